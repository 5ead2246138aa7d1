"""What the recipes need of their arguments."""

from collections.abc import Collection
from numbers import Integral

import numpy as np
from graphblas import Matrix, binary
from numpy.typing import ArrayLike, NDArray

from ._memory import _free


def _check_square(A: Matrix) -> None:
    if not isinstance(A, Matrix):
        raise TypeError(f"expected a graphblas.Matrix, not {type(A).__name__}")
    if A.nrows != A.ncols:
        raise ValueError(f"an adjacency matrix must be square, not {A.nrows} x {A.ncols}")


def _check_graph(A: Matrix, check: bool) -> None:
    """Refuse all but a simple undirected graph. Only the pattern counts, never the values."""
    _check_square(A)
    if not check:
        return
    L, U = A.select("tril", -1).new(), A.select("triu", 1).new()
    off_diagonal = L.nvals + U.nvals
    L << L.ewise_mult(U.T, binary.first)
    loops, one_way = A.nvals - off_diagonal, off_diagonal - 2 * L.nvals
    _free(L, U)
    if loops:
        raise ValueError(
            f"the matrix has self-loops ({loops} on its diagonal); A.select('offdiag') drops them"
        )
    if one_way:
        raise ValueError(
            f"the matrix is not symmetric (no mirror image for {one_way} of its entries); "
            "A.ewise_add(A.T, 'any') makes it so"
        )


def _check_k(k: int) -> int:
    problem = f"k must be an integer of at least 2, not {k!r}"
    if isinstance(k, bool) or not isinstance(k, Integral | int):
        raise TypeError(problem)
    if k < 2:
        raise ValueError(problem)
    return int(k)


def _check_method(method: str, methods: Collection[str]) -> None:
    if method not in methods:
        raise ValueError(f"there is no method {method!r}; the methods are {', '.join(methods)}")


def _check_vertices(vertices: ArrayLike, n: int | None) -> NDArray[np.int64]:
    v = np.asarray(vertices)
    if v.ndim != 1 or (v.size and v.dtype.kind not in "iu"):
        raise TypeError("vertices must be given as a one-dimensional array of integers")
    end = 2**60 if n is None else n  # the most rows that a matrix can have
    if v.size and not 0 <= v.min() <= v.max() < end:
        raise ValueError(f"vertex {v.min() if v.min() < 0 else v.max()} is not in 0..{end - 1}")
    return v.astype(np.int64, copy=False)
