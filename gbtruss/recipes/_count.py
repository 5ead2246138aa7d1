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
from ._orientation import by_degree, is_hypersparse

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
    L = A.select("tril", -1).new()
    if presort is None:
        # A presort also drops the empty rows of a hypersparse matrix.
        presort = is_hypersparse(A) or worth_presorting(L, row_lengths(A))
    return count_in_lower(L, presort)


def count_in_lower(L: Matrix, presort: bool) -> int:
    """Count the triangles, given the lower triangle, which is used up."""
    if presort:
        L << L.ewise_add(L.T, binary.any)
        p = by_degree(L)
        L, A = L[p, p].new(), L
        L << L.select("tril", -1)  # L = tril(P A P')
        free(A)
        left = L.T.new()  # Sorted, L has short rows, and L'L takes only pairs from within one row.
        temporaries = [L, left]
    else:
        left, temporaries = L, [L]
    # Gustavson's workspace of size n is faster than hashing, once there is work to repay it.
    hint = "gustavson" if L.nvals > L.nrows else "default"
    product = left.mxm(L, semiring.plus_pair["INT64"])
    return summed(product.new(mask=kept_sparse(L).S, axb_method=hint), *temporaries)


def worth_presorting(L: Matrix, degree: NDArray[np.float64]) -> bool:
    """Say whether hubs in the middle of the order make L * L cost far more than a presort."""
    enough = 80 * L.nvals  # A presort costs about 30 wedges an edge, and may save only a third.
    below = row_lengths(L)
    if (below * (degree - below)).sum() <= enough:  # the wedges of L * L, counted in O(n)
        return False
    # Row by row: SuiteSparse searches a row that is far longer than the mask, and does not scan it.
    w = Vector.from_dense(below)
    w << L.mxv(w, semiring.plus_second["FP64"])
    rows, wedges = w.to_coo()
    free(w)
    if np.minimum(wedges, 16 * below[rows] ** 2).sum() <= enough:
        return False
    linked = degree[degree > 0]
    return bool(linked.std() > linked.mean() / 2)  # Among equal degrees no order is better.


def row_lengths(A: Matrix) -> NDArray[np.float64]:
    ones, d = Vector.from_scalar(1, A.ncols, "FP64"), Vector.from_scalar(0, A.nrows, "FP64")
    d(binary.plus) << A.mxv(ones, semiring.plus_pair["FP64"])  # d += A 1
    lengths: NDArray[np.float64] = d.to_coo(indices=False)[1]
    free(ones, d)
    return lengths
