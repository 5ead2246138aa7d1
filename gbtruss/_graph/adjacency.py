"""A graph, with a value on each edge, as a symmetric SciPy or GraphBLAS matrix."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.arguments import check_integer
from gbtruss._common.extras import require
from gbtruss._graph.labels import Labels, label_array
from gbtruss._graph.pattern import Counts, Pattern
from gbtruss._native import kernels as _kernels

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_MAX_SIZE = 2**60  # the most rows that GraphBLAS allows


def scipy_matrix(
    labels: Labels, pattern: Pattern, values: NDArray[Any], size: int | None
) -> csr_array[Any]:
    """Row i is ``labels[i]``, or with `size` the vertex labelled i."""
    from scipy.sparse import csr_array

    if size is None:
        indices = pattern.targets.astype(np.int32), pattern.offsets.astype(np.int32)
        half = csr_array((values, *indices), shape=(len(labels), len(labels)))
    else:
        rows, size = _rows(labels, size)
        u, v = rows[pattern.sources()], rows[pattern.targets]
        index = np.int32 if size < 2**31 else np.int64  # Much of SciPy takes only 32 bits.
        half = csr_array((values, (u.astype(index), v.astype(index))), shape=(size, size))
    return csr_array(half + half.T)


def graphblas_matrix(
    labels: Labels, pattern: Pattern, values: Counts | bool, size: int | None, threads: int = 2
) -> Any:
    """Return the same as a graphblas.Matrix. One value may stand for all."""
    Matrix, n = require("graphblas").Matrix, len(labels)
    rows, size = (np.arange(n), n) if size is None else _rows(labels, size)
    offsets, iso = np.zeros(n + 1, np.uint64), isinstance(values, bool)
    np.cumsum(pattern.degrees, out=offsets[1:])
    columns = mirrored(pattern, [], threads, np.uint64)
    both = np.array([values]) if iso else mirrored(pattern, values, threads)
    rises = bool((rows[1:] > rows[:-1]).all())
    if not (rises and rows[-1:].sum() == n - 1):
        columns = rows.astype(np.uint64).take(columns.view(np.int64))
    if not (rises and len(columns) and hasattr(Matrix, "ss")):
        sources = rows.repeat(pattern.degrees)
        return Matrix.from_coo(sources, columns, values if iso else both, nrows=size, ncols=size)
    entries = {"indptr": offsets, "col_indices": columns, "values": both, "is_iso": iso}
    entries |= {"nrows": size, "ncols": size, "sorted_cols": True, "take_ownership": True}
    if size == n:
        return Matrix.ss.import_csr(**entries)
    return Matrix.ss.import_hypercsr(rows=rows.astype(np.uint64), **entries)


def mirrored(pattern: Pattern, values: Any, threads: int, dtype: type = np.int64) -> NDArray[Any]:
    """Give the value of each entry of the symmetric CSR, or without values its column."""
    entries: NDArray[Any] = np.empty(2 * pattern.num_edges, dtype)  # SuiteSparse takes no view.
    _kernels.mirror(
        pattern, np.ascontiguousarray(values, np.int64), entries.view(np.int64), threads
    )
    return entries


def _rows(labels: Labels, size: int) -> tuple[NDArray[Any], int]:
    """Return the row of each vertex, and the number of rows."""
    size = check_integer("size", size, 0)
    if size > _MAX_SIZE:
        raise ValueError(f"size must be at most 2**60, not {size}")
    index = labels if labels.dtype.kind in "iu" else label_array(labels.tolist())
    if index.dtype.kind not in "iu" or index.min(initial=0) < 0:
        raise ValueError(
            "size= uses the labels as indices, so they must be integers from 0 up, and these are "
            f"{reprlib.repr(labels[:7].tolist())}: without size=, row i is labels[i]"
        )
    if len(index) and (last := int(index.max())) >= size:
        raise ValueError(f"size={size} has no row for the label {last}: it needs {last + 1}")
    return index, size
