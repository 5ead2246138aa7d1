"""Triangle counting, in each published formulation."""

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring

from ._checks import _check_graph, _check_method
from ._memory import _free
from ._operations import extract_subgraph
from ._orientation import _Integers, _lower, _row_counts

# sum(C<mask> = left * right) meets each triangle `times` times. A name that ends in ' is a
# transposed operand, for which SuiteSparse takes dot products instead of summing rows.
_FORMULATIONS = {
    # method: ((mask, left, right), times)
    "burkhardt": (("A", "A", "A"), 6),
    "cohen": (("A", "L", "U"), 2),
    "sandia_ll": (("L", "L", "L"), 1),
    "sandia_uu": (("U", "U", "U"), 1),
    "sandia_lut": (("L", "L", "U'"), 1),
    "sandia_ult": (("U", "U", "L'"), 1),
}
_COUNT_METHODS = ("auto", *_FORMULATIONS)
# These do least work when U, not L, has the short rows.
_RISING_DEGREE = ("cohen", "sandia_uu", "sandia_ult")


def triangle_count(
    A: Matrix, *, method: str = "auto", presort: bool | None = None, check: bool = True
) -> int:
    """Count the triangles, as the sum of one masked product.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    method : str
        With L and U the strict triangles of A:

        ============  ==============================================
        "burkhardt"   sum(C<A> = A * A) / 6
        "cohen"       sum(C<A> = L * U) / 2
        "sandia_ll"   sum(C<L> = L * L)
        "sandia_uu"   sum(C<U> = U * U)
        "sandia_lut"  sum(C<L> = L * U')
        "sandia_ult"  sum(C<U> = U * L')
        "auto"        "sandia_ll", or sum(C<L> = U * L) if presorted
        ============  ==============================================
    presort : bool, optional
        Whether to renumber the vertices by degree first. By default "auto" does so where the
        graph's shape repays it, and the other methods do not.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    int

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> triangle_count(K4), triangle_count(K4, method="cohen", presort=True)
    (4, 4)
    """
    _check_method(method, _COUNT_METHODS)
    _check_graph(A, check)
    return _count(_lower(A), _row_counts(A), method, presort)


def _count(L: Matrix, degree: _Integers, method: str, presort: bool | None = None) -> int:
    """Count the triangles, given the lower triangle L, which is used up."""
    if presort is None:
        presort = method == "auto" and _worth_presorting(L, degree)
    if presort:
        B = extract_subgraph(L, np.argsort(degree if method in _RISING_DEGREE else -degree))
        B << B.ewise_add(B.T, binary.any)
        L << B.select("tril", -1)  # L = tril(P A P')
        _free(B)
    if method == "auto":
        # Sorted, L has short rows, and L'L takes only pairs from within one row.
        names, times = ("L", "U" if presort else "L", "L"), 1
    else:
        names, times = _FORMULATIONS[method]
    named = {"L": L}
    if names != ("L", "L", "L"):
        named["U"] = L.T.new()
    if "A" in names:
        named["A"] = L.ewise_add(named["U"], binary.any).new()
    mask, left, right = (named[x[0]].T if x.endswith("'") else named[x] for x in names)

    # Gustavson's workspace of size n is faster than hashing, once there is work to repay it.
    hint = "gustavson" if method == "auto" and L.nvals > L.nrows else "default"
    product = left.mxm(right, semiring.plus_pair["INT64"])
    C = product.new(mask=mask.S, axb_method=hint)  # C<mask> = left * right
    total = int(C.reduce_scalar(monoid.plus).new().get(0))
    _free(C, *named.values())
    return total // times


def _worth_presorting(L: Matrix, degree: _Integers) -> bool:
    """Say whether hubs in the middle of the order make L * L cost far more than a presort."""
    enough = 80 * L.nvals  # A presort costs about 30 wedges an edge, and may save only a third.
    below = _row_counts(L).astype(float)
    if (below * (degree - below)).sum() <= enough:  # the wedges of L * L, counted in O(n)
        return False
    # Row by row: SuiteSparse searches a row that is far longer than the mask, and does not scan it.
    w = Vector.from_dense(below)
    w << L.mxv(w, semiring.plus_second["FP64"])
    rows, wedges = w.to_coo()
    _free(w)
    if np.minimum(wedges, 16 * below[rows] ** 2).sum() <= enough:
        return False
    linked = degree[degree > 0]
    return bool(linked.std() > linked.mean() / 2)  # Among equal degrees no order is better.
