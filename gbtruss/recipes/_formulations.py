"""The published formulations of the triangle count, each the sum of one masked product.

They need only the standard API. `X = kept_sparse(X)` is a hint for speed on a graph so dense that
SuiteSparse would store it as a bitmap, and a printed recipe leaves it out.
"""

from graphblas import Matrix, semiring

from ._extensions import kept_sparse
from ._memory import free


def burkhardt_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<A> = A * A) / 6. A is symmetric with an empty diagonal."""
    A = kept_sparse(A.dup())
    # C<A> = A * A
    C = A.mxm(A, semiring.plus_pair["INT64"]).new(mask=A.S)
    # triangles = sum(C) / 6
    triangles = int(C.reduce_scalar("plus").new().get(0)) // 6
    free(A, C)
    return triangles


def cohen_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<A> = L * U) / 2. A is symmetric with an empty diagonal."""
    # L = tril(A, -1)
    L = A.select("tril", -1).new()
    # U = triu(A, 1)
    U = A.select("triu", 1).new()
    # M = A, copied: SuiteSparse 9.4.5 can hang on this mask if it is a bitmap with few entries.
    M = A.select("offdiag").new()
    # C<M> = L * U
    C = L.mxm(U, semiring.plus_pair["INT64"]).new(mask=M.S)
    # triangles = sum(C) / 2
    triangles = int(C.reduce_scalar("plus").new().get(0)) // 2
    free(L, U, M, C)
    return triangles


def sandia_ll_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<L> = L * L). A is symmetric with an empty diagonal."""
    # L = tril(A, -1)
    L = A.select("tril", -1).new()
    L = kept_sparse(L)
    # C<L> = L * L
    C = L.mxm(L, semiring.plus_pair["INT64"]).new(mask=L.S)
    # triangles = sum(C)
    triangles = int(C.reduce_scalar("plus").new().get(0))
    free(L, C)
    return triangles


def sandia_uu_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<U> = U * U). A is symmetric with an empty diagonal."""
    # U = triu(A, 1)
    U = A.select("triu", 1).new()
    U = kept_sparse(U)
    # C<U> = U * U
    C = U.mxm(U, semiring.plus_pair["INT64"]).new(mask=U.S)
    # triangles = sum(C)
    triangles = int(C.reduce_scalar("plus").new().get(0))
    free(U, C)
    return triangles


def sandia_lut_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<L> = L * U'). A is symmetric with an empty diagonal.

    With a transposed operand, SuiteSparse takes dot products instead of summing rows.
    """
    # L = tril(A, -1)
    L = A.select("tril", -1).new()
    # U = triu(A, 1)
    U = A.select("triu", 1).new()
    L = kept_sparse(L)
    # C<L> = L * U'
    C = L.mxm(U.T, semiring.plus_pair["INT64"]).new(mask=L.S)
    # triangles = sum(C)
    triangles = int(C.reduce_scalar("plus").new().get(0))
    free(L, U, C)
    return triangles


def sandia_ult_triangle_count(A: Matrix) -> int:
    """Count the triangles as sum(C<U> = U * L'). A is symmetric with an empty diagonal.

    With a transposed operand, SuiteSparse takes dot products instead of summing rows.
    """
    # L = tril(A, -1)
    L = A.select("tril", -1).new()
    # U = triu(A, 1)
    U = A.select("triu", 1).new()
    U = kept_sparse(U)
    # C<U> = U * L'
    C = U.mxm(L.T, semiring.plus_pair["INT64"]).new(mask=U.S)
    # triangles = sum(C)
    triangles = int(C.reduce_scalar("plus").new().get(0))
    free(L, U, C)
    return triangles
