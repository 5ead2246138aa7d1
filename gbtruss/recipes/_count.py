"""Triangle counting: the choice of a formulation, and of an order of the vertices."""

from graphblas import Matrix, Vector, binary, semiring

from ._checks import as_adjacency, check_method
from ._compact import compacting
from ._formulations import (
    burkhardt_triangle_count,
    cohen_triangle_count,
    sandia_ll_triangle_count,
    sandia_lut_triangle_count,
    sandia_ult_triangle_count,
    sandia_uu_triangle_count,
)
from ._memory import free
from ._orientation import by_degree, degrees

# Each with the order of degrees that leaves it the shortest rows: -1 falls, and 1 rises.
FORMULATIONS = {
    "burkhardt": (burkhardt_triangle_count, -1),
    "cohen": (cohen_triangle_count, 1),
    "sandia_ll": (sandia_ll_triangle_count, -1),
    "sandia_uu": (sandia_uu_triangle_count, 1),
    "sandia_lut": (sandia_lut_triangle_count, -1),
    "sandia_ult": (sandia_ult_triangle_count, 1),
}
COUNT_METHODS = ("auto", *FORMULATIONS)


@compacting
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
    check_method(method, COUNT_METHODS)
    A = as_adjacency(A, check)
    if method == "auto":
        return auto_triangle_count(A, presort)
    count, order = FORMULATIONS[method]
    if not presort:
        return count(A)
    # B = P A P', where P sorts by degree
    p = by_degree(A, order)
    B = A[p, p].new()
    triangles = count(B)
    free(B)
    return triangles


def auto_triangle_count(A: Matrix, presort: bool | None = None) -> int:
    """Count the triangles, after sorting by degree if that pays.

    A is symmetric with an empty diagonal.
    """
    # L = tril(A, -1)
    L = A.select("tril", -1).new()
    if presort is None:
        d = degrees(A)
        presort = worth_presorting(L, d)
        free(d)
    return count_in_lower(L, presort)


def count_in_lower(L: Matrix, presort: bool) -> int:
    if presort:
        # L = tril(P (L + L') P', -1), where P sorts by falling degree and so shortens the rows
        L << L.ewise_add(L.T, binary.any)
        p = by_degree(L)
        B = L[p, p].new()
        free(L)
        L = B.select("tril", -1).new()
        free(B)
    hints = {}
    if hasattr(L, "ss") and L.nvals > L.nrows:  # SuiteSparse is faster without bitmaps or hashing.
        L.ss.config["sparsity_control"] = {"hypersparse", "sparse"}
        hints["axb_method"] = "gustavson"
    # C<L> = L * L, or once sorted L' * L, which takes only pairs from within one short row
    X = L.T.new() if presort else L
    C = X.mxm(L, semiring.plus_pair["INT64"]).new(mask=L.S, **hints)
    triangles = int(C.reduce_scalar("plus").new().get(0))
    free(L, X, C)
    return triangles


def worth_presorting(L: Matrix, d: Vector) -> bool:
    """Say whether L * L costs over 80 an edge. A presort costs 30, and may save only a third."""
    b, enough = degrees(L), 80 * L.nvals
    # w = b .* (d - b), the paths through each vertex, which has b = L 1 neighbours below it
    w = d.ewise_mult(b, binary.minus).new()
    w << w.ewise_mult(b, binary.times)
    if costly := w.reduce().new().get(0) > enough:
        # w = min(L b, 16 b.^2), since a row far longer than the mask is searched and not scanned
        w << L.mxv(b, semiring.plus_second["INT64"])
        b << b.ewise_mult(b, binary.times)
        b << b.apply(binary.times, right=16)
        w << w.ewise_mult(b, binary.min)
        degree = d.to_coo()[1]  # Among nearly equal degrees no order is better.
        costly = w.reduce().new().get(0) > enough and degree.std() > degree.mean() / 2
    free(b, w)
    return bool(costly or L.nrows > 2**25 + 16 * L.nvals)  # A presort also drops empty rows.
