"""The published formulations of the triangle count, each the sum of one masked product."""

from graphblas import Matrix, semiring

from ._masks import kept_sparse
from ._memory import free


def burkhardt_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<A> = A * A) / 6. A is symmetric with an empty diagonal."""
    M = A.select("offdiag").new()
    C = M.mxm(M, semiring.plus_pair["INT64"]).new(mask=kept_sparse(M).S)  # C<A> = A * A
    return summed(C, M) // 6


def cohen_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<A> = L * U) / 2. A is symmetric with an empty diagonal."""
    M, L, U = A.select("offdiag").new(), A.select("tril", -1).new(), A.select("triu", 1).new()
    C = L.mxm(U, semiring.plus_pair["INT64"]).new(mask=kept_sparse(M).S)  # C<A> = L * U
    return summed(C, M, L, U) // 2


def sandia_ll_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<L> = L * L). A is symmetric with an empty diagonal."""
    L = A.select("tril", -1).new()  # L = tril(A)
    C = L.mxm(L, semiring.plus_pair["INT64"]).new(mask=kept_sparse(L).S)  # C<L> = L * L
    return summed(C, L)


def sandia_uu_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<U> = U * U). A is symmetric with an empty diagonal."""
    U = A.select("triu", 1).new()  # U = triu(A)
    C = U.mxm(U, semiring.plus_pair["INT64"]).new(mask=kept_sparse(U).S)  # C<U> = U * U
    return summed(C, U)


def sandia_lut_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<L> = L * U'). A is symmetric with an empty diagonal.

    With a transposed operand, SuiteSparse takes dot products instead of summing rows.
    """
    L, U = A.select("tril", -1).new(), A.select("triu", 1).new()
    C = L.mxm(U.T, semiring.plus_pair["INT64"]).new(mask=kept_sparse(L).S)  # C<L> = L * U'
    return summed(C, L, U)


def sandia_ult_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<U> = U * L'). A is symmetric with an empty diagonal.

    With a transposed operand, SuiteSparse takes dot products instead of summing rows.
    """
    L, U = A.select("tril", -1).new(), A.select("triu", 1).new()
    C = U.mxm(L.T, semiring.plus_pair["INT64"]).new(mask=kept_sparse(U).S)  # C<U> = U * L'
    return summed(C, L, U)


def summed(C: Matrix, *temporaries: Matrix) -> int:
    """Return sum(C), and free it and the others."""
    total = int(C.reduce_scalar("plus").new().get(0))
    free(C, *temporaries)
    return total
