"""A graph, with a value on each edge, as a symmetric SciPy or GraphBLAS matrix."""

from __future__ import annotations

import reprlib
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.arguments import check_integer
from gbtruss._common.extras import require
from gbtruss._graph.labels import Labels, label_array
from gbtruss._graph.pattern import Pattern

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
        u, v, size = _indices(labels, pattern, size)
        index = np.int32 if size < 2**31 else np.int64  # Much of SciPy takes only 32 bits.
        half = csr_array((values, (u.astype(index), v.astype(index))), shape=(size, size))
    return csr_array(half + half.T)


def graphblas_matrix(
    labels: Labels, pattern: Pattern, values: NDArray[Any] | bool, size: int | None
) -> Any:
    """Return the same as a graphblas.Matrix. One value may stand for all."""
    Matrix = require("graphblas").Matrix
    n = len(labels)
    if size is None or (
        check_integer("size", size, 0) == n and np.array_equal(labels, np.arange(n))
    ):
        A = Matrix.from_csr(pattern.offsets, pattern.targets, values, ncols=n)
    else:
        u, v, size = _indices(labels, pattern, size)
        A = Matrix.from_coo(u, v, values, nrows=size, ncols=size)
    A << A.ewise_add(A.T, "any")
    return A


def _indices(
    labels: Labels, pattern: Pattern, size: int | None
) -> tuple[NDArray[Any], NDArray[Any], int]:
    """Return the row and the column of each edge, and the number of rows."""
    if size is None:
        return pattern.sources(), pattern.targets, len(labels)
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
    index = index.astype(np.uint64)
    return index[pattern.sources()], index[pattern.targets], size
