"""What the recipes need of their arguments."""

from collections.abc import Collection
from numbers import Integral
from typing import Any

from graphblas import Matrix, binary

from ._memory import free


def as_matrix(A: Any) -> Matrix:
    """Compute a transpose or an expression. A matrix is returned as it is."""
    M = A.new() if type(A).__module__.startswith("graphblas") and hasattr(A, "new") else A
    if not isinstance(M, Matrix):
        raise TypeError(f"expected a graphblas.Matrix, not {type(M).__name__}")
    return M


def as_square(A: Any) -> Matrix:
    M = as_matrix(A)
    if M.nrows != M.ncols:
        raise ValueError(f"an adjacency matrix must be square, not {M.nrows} x {M.ncols}")
    return M


def as_pattern(A: Matrix) -> Matrix:
    """Replace values of a user-defined type, which no built-in operator takes."""
    return A if A.dtype.np_type.kind in "biufc" else A.S.new()


def as_adjacency(A: Any, check: bool) -> Matrix:
    """Refuse all but a simple undirected graph. Only the pattern counts, never the values."""
    M = as_pattern(as_square(A))
    if not check:
        return M
    L, U = M.select("tril", -1).new(), M.select("triu", 1).new()
    off_diagonal = L.nvals + U.nvals
    L << L.ewise_mult(U.T, binary.first)
    loops, one_way = M.nvals - off_diagonal, off_diagonal - 2 * L.nvals
    free(L, U)
    if loops:
        raise ValueError(
            f"the matrix has self-loops ({loops} on its diagonal); A.select('offdiag') drops them"
        )
    if one_way:
        raise ValueError(
            f"the matrix is not symmetric (no mirror image for {one_way} of its entries); "
            "A.ewise_add(A.T, 'any') makes it so"
        )
    return M


def check_k(k: int) -> int:
    problem = f"k must be an integer of at least 2, not {k!r}"
    if isinstance(k, bool) or not isinstance(k, Integral | int):
        raise TypeError(problem)
    if k < 2:
        raise ValueError(problem)
    return int(k)


def check_method(method: str, methods: Collection[str]) -> None:
    if method not in methods:
        raise ValueError(f"there is no method {method!r}; the methods are {', '.join(methods)}")
