"""The entries of SciPy, GraphBLAS and dense matrices, and the edges that they stand for."""

from __future__ import annotations

import sys
import warnings
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Zeros = Literal["keep", "drop"] | None
Indices = NDArray[Any]


class Entries(NamedTuple):
    rows: Indices
    columns: Indices
    shape: tuple[int, int]


def is_instance(thing: Any, module: str, *names: str) -> bool:
    """Test for a library's types without importing it: unimported, it has made no objects."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(thing, tuple(getattr(loaded, x) for x in names))


def is_sparse(thing: Any) -> bool:
    return is_instance(thing, "scipy.sparse", "sparray", "spmatrix") or is_instance(
        thing, "graphblas.core.matrix", "Matrix", "TransposedMatrix", "MatrixExpression"
    )


def check_zeros(zeros: Any) -> None:
    if zeros not in (None, "keep", "drop"):
        raise ValueError(f'zeros must be "keep" or "drop", not {zeros!r}')


def warn_of_zeros(count: int) -> None:
    warnings.warn(
        f'{count:,} stored zeros were taken as edges: say zeros="keep" to confirm that, '
        'or zeros="drop" to leave them out',
        stacklevel=4,
    )


def entries_of(matrix: Any, zeros: Zeros) -> Entries:
    """Return the stored entries of a sparse matrix, or the non-zeros of a dense one."""
    check_zeros(zeros)
    if not is_sparse(matrix):
        dense = np.asarray(np.ma.filled(matrix, 0))
        if dense.ndim != 2 or dense.dtype.kind not in "biufc":
            raise ValueError(f"expected a matrix of numbers, not {dense.ndim}-D {dense.dtype}")
        rows, columns = np.nonzero(dense)
        return Entries(rows, columns, dense.shape)
    if len(matrix.shape) != 2:
        raise ValueError(f"expected a matrix, not an array of shape {matrix.shape}")
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo(copy=False)
        rows, columns, values = stored.row, stored.col, stored.data
        if matrix.format in ("bsr", "dia"):
            zeros = "drop"  # These formats pad their blocks and diagonals with zeros.
    else:
        rows, columns, values = (matrix.new() if hasattr(matrix, "new") else matrix).to_coo()
    if zeros != "keep" and (count := len(values) - int(np.count_nonzero(values))):
        if zeros == "drop":
            rows, columns = rows[values != 0], columns[values != 0]
        else:
            warn_of_zeros(count)
    return Entries(rows, columns, matrix.shape)


def incidence_ends(edges: Indices, vertices: Indices) -> tuple[Indices, Indices] | None:
    """Pair up the vertices of each edge, or return None if an edge has more than two.

    An edge with one vertex is a loop.
    """
    if (edges[1:] < edges[:-1]).any():
        order = np.argsort(edges, kind="stable")
        edges, vertices = edges[order], vertices[order]
    if (edges[2:] == edges[:-2]).any():
        return None
    first, last = np.ones((2, len(edges)), dtype=bool)
    first[1:] = last[:-1] = edges[1:] != edges[:-1]
    return vertices[first], vertices[last]


def each_twice(indices: Indices) -> bool:
    """Tell whether every index occurs exactly twice, as the edges of an incidence matrix do."""
    if len(indices) == 0 or len(indices) % 2:
        return False
    ordered = np.sort(indices)
    return bool((ordered[::2] == ordered[1::2]).all() and (ordered[2:] != ordered[:-2]).all())
