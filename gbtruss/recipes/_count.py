"""Triangle counting: the choice of a formulation, and of an order of the vertices."""

import numpy as np
from graphblas import Matrix, Vector, binary, semiring
from numpy.typing import NDArray

from ._checks import as_adjacency, check_method
from ._formulations import (
    burkhardt_triangle_count,
    cohen_triangle_count,
    sandia_ll_triangle_count,
    sandia_lut_triangle_count,
    sandia_ult_triangle_count,
    sandia_uu_triangle_count,
    summed,
)
from ._masks import kept_sparse
from ._memory import free
from ._orientation import by_degree, degrees

# Each with the order of degrees that leaves it the shortest rows.
FORMULATIONS = {
    "burkhardt": (burkhardt_triangle_count, ">"),
    "cohen": (cohen_triangle_count, "<"),
    "sandia_ll": (sandia_ll_triangle_count, ">"),
    "sandia_uu": (sandia_uu_triangle_count, "<"),
    "sandia_lut": (sandia_lut_triangle_count, ">"),
    "sandia_ult": (sandia_ult_triangle_count, "<"),
}
COUNT_METHODS = ("auto", *FORMULATIONS)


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
    p = by_degree(A, order)
    B = A[p, p].new()
    triangles = count(B)
    free(B)
    return triangles


def auto_triangle_count(A: Matrix, presort: bool | None = None) -> int:
    """Count the triangles, after sorting by degree if that pays.

    A is symmetric with an empty diagonal.
    """
    return count_in_lower(A.select("tril", -1).new(), degrees(A), presort)


def count_in_lower(L: Matrix, d: Vector, presort: bool | None = None) -> int:
    """Count the triangles, given the lower triangle and the degrees, which are used up."""
    if worth_presorting(L, d) if presort is None else presort:
        L << L.ewise_add(L.T, binary.any)
        p = by_degree(L)
        L, A = L[p, p].new(), L
        L << L.select("tril", -1)  # L = tril(P A P')
        free(A)
        left = L.T.new()  # Sorted, L has short rows, and L'L takes only pairs from within one row.
        temporaries = [L, left, d]
    else:
        left, temporaries = L, [L, d]
    # Gustavson's workspace of size n is faster than hashing, once there is work to repay it.
    hint = "gustavson" if L.nvals > L.nrows else "default"
    product = left.mxm(L, semiring.plus_pair["INT64"])
    return summed(product.new(mask=kept_sparse(L).S, axb_method=hint), *temporaries)


def worth_presorting(L: Matrix, d: Vector) -> bool:
    """Say whether hubs in the middle of the order make L * L cost far more than a presort."""
    if L.nrows > 2**25 + 8 * L.nvals:
        return True  # which also drops the empty rows of a hypersparse matrix
    enough = 80 * L.nvals  # A presort costs about 30 wedges an edge, and may save only a third.
    w = degrees(L)
    degree, below = dense(d), dense(w)
    wedges = (below * (degree - below)).sum()  # of L * L, counted in O(n)
    if wedges > enough:
        # Row by row: SuiteSparse searches a row that is far longer than the mask, and no more.
        w << L.mxv(w, semiring.plus_second["INT64"])
        wedges = np.minimum(dense(w), 16 * below**2).sum()
    free(w)
    if wedges <= enough:
        return False
    linked = degree[degree > 0]
    return bool(linked.std() > linked.mean() / 2)  # Among equal degrees no order is better.


def dense(v: Vector) -> NDArray[np.float64]:
    indices, values = v.to_coo()
    array = np.zeros(v.size)
    array[indices.view(np.int64)] = values
    return array
