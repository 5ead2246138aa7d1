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


def as_pattern(A: Any, *, square: bool = True) -> Matrix:
    """Take anything that has a matrix's pattern. Printed recipes leave `A = as_pattern(A)` out."""
    if type(A).__name__ in ("MatrixEwiseAddExpr", "MatrixEwiseMultExpr"):
        A = binary.any(A)  # By itself python-graphblas computes A | B and A & B only for BOOL.
    M = as_square(A) if square else as_matrix(A)
    # No built-in operator takes values of a user-defined type.
    return M if M.dtype.np_type.kind in "biufc" else M.S.new()


def as_adjacency(A: Matrix, check: bool) -> Matrix:
    A = as_pattern(A)
    if check:
        L, U = A.select("tril", -1).new(), A.select("triu", 1).new()
        loops = A.nvals - L.nvals - U.nvals
        L << L.ewise_mult(U.T, binary.first)
        one_way = A.nvals - loops - 2 * L.nvals
        free(L, U)
        if loops:
            raise ValueError(f"A has self-loops ({loops} of them); A.select('offdiag') drops them")
        if one_way:
            problem = f"A is not symmetric (no mirror image for {one_way} of its entries)"
            raise ValueError(f"{problem}; A.ewise_add(A.T, 'any') makes it so")
    return A


def check_integer(name: str, value: int, least: int) -> int:
    problem = f"{name} must be an integer of at least {least}, not {value!r}"
    if isinstance(value, bool) or not isinstance(value, Integral | int):
        raise TypeError(problem)
    if value < least:
        raise ValueError(problem)
    return int(value)


def check_method(method: str, methods: Collection[str]) -> None:
    if method not in methods:
        raise ValueError(f"there is no method {method!r}; the methods are {', '.join(methods)}")
