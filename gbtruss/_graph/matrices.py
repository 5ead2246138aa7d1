"""The entries of SciPy, GraphBLAS and dense matrices, and the edges that they stand for."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.doubts import warn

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
    return is_instance(thing, "scipy.sparse", "sparray", "spmatrix") or _is_graphblas(thing)


def _is_graphblas(thing: Any) -> bool:
    """Recognise a matrix, or whatever computes one: A.T, A | A.T, A[:20, :20] and the like."""
    if not type(thing).__module__.startswith("graphblas."):
        return is_instance(thing, "graphblas.core.matrix", "Matrix")  # a subclass
    return hasattr(type(thing), "nrows")


def computed(matrix: Any) -> Any:
    """Return the graphblas.Matrix that an expression stands for."""
    # By itself python-graphblas computes A | B and A & B only for BOOL.
    for kind, operator in ("MatrixEwiseAddExpr", "lor"), ("MatrixEwiseMultExpr", "land"):
        if is_instance(matrix, "graphblas.core.infix", kind):
            return getattr(sys.modules["graphblas"].binary, operator)(matrix).new()
    return matrix.new() if hasattr(matrix, "new") else matrix


def check_zeros(zeros: Any) -> None:
    if zeros not in (None, "keep", "drop"):
        raise ValueError(f'zeros must be "keep" or "drop", not {zeros!r}')


def are_edges(
    rows: Indices, columns: Indices, values: Indices, shape: tuple[int, ...], missing: Zeros
) -> tuple[NDArray[np.bool_], bool]:
    """Mark the edges among a dense matrix's non-zeros, and say whether that was in doubt.

    NaN is no edge. Nor is inf, unless the matrix already has zeros for the pairs that are none.
    """
    apart = (rows != columns) | (shape[0] != shape[1])
    doubt = missing is None and not np.isfinite(values[apart]).all()
    pairs = shape[0] * (shape[1] - (shape[0] == shape[1]))
    if missing is None and np.count_nonzero(apart) < pairs:
        return ~np.isnan(values) | ~apart, doubt
    return np.isfinite(values) | (missing == "keep") | ~apart, doubt


NOT_FINITE = (
    "the matrix holds NaN or inf. NaN was read as no edge, as was inf unless it holds 0 too"
)


def entries_of(
    matrix: Any, zeros: Zeros, missing: Zeros = None, say: Callable[[str], None] = warn
) -> Entries:
    """Return the stored entries of a sparse matrix, or the non-zeros of a dense one."""
    check_zeros(zeros)
    if not is_sparse(matrix):
        dense = np.asarray(np.ma.filled(matrix, 0))
        if dense.ndim != 2 or dense.dtype.kind not in "biufc":
            raise ValueError(f"expected a matrix of numbers, not {dense.ndim}-D {dense.dtype}")
        rows, columns = np.nonzero(dense)
        if dense.dtype.kind in "fc":
            edges, doubt = are_edges(rows, columns, dense[rows, columns], dense.shape, missing)
            rows, columns = rows[edges], columns[edges]
            if doubt:
                say(f'{NOT_FINITE}: say missing="drop" or missing="keep" to as_graph or read')
        return Entries(rows, columns, dense.shape)
    if len(matrix.shape) != 2:
        raise ValueError(f"expected a matrix, not an array of shape {matrix.shape}")
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo(copy=False)
        rows, columns, values = stored.row, stored.col, stored.data
        if matrix.format in ("bsr", "dia"):
            zeros = "drop"  # These formats pad their blocks and diagonals with zeros.
    else:
        rows, columns, values = computed(matrix).to_coo()
    if zeros != "keep" and (count := len(values) - int(np.count_nonzero(values))):
        if zeros == "drop":
            rows, columns = rows[values != 0], columns[values != 0]
        else:
            say(stored_zeros(count))
    return Entries(rows, columns, matrix.shape)


def stored_zeros(count: int) -> str:
    return (
        f'{count:,} stored zeros were taken as edges: say zeros="keep" to confirm that, or '
        'zeros="drop" to leave them out (--zeros keep or --zeros drop on the command line)'
    )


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
