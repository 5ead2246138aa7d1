"""Which vertex an index of a matrix or a vector stands for."""

from __future__ import annotations

import numpy as np

from gbtruss._graph.matrices import is_sparse
from gbtruss._validation.answers import Given
from gbtruss._validation.shapes import Column

# The indices as labels, and what the report should say of that.
Numbered = tuple[tuple[Column, ...], str]


def numberings(
    indices: tuple[Column, ...],
    size: int,
    given: Given,
    from_one: bool = False,
    dense: bool = False,
) -> list[Numbered]:
    """Index i is ``labels[i]``, the vertex i or the vertex i + 1: whichever gives this size.

    If none does, a sparse answer may still stop at its own last vertex, or have room to spare.
    Matrices of one shape share their indices, as does one in memory that has room for every id.
    """
    graph = given.graph
    if is_sparse(given.original) and given.original.shape[0] == size:
        return [(indices, "")]
    try:
        ids = graph.labels.astype(np.int64)  # NetworkX reads a file's numbers as text.
    except (ValueError, TypeError, OverflowError):
        ids = np.empty(0, np.int64)
    possible = (0,) if (ids < 1).any() else (0, 1)
    starts = [start for start in possible if len(ids) and ids.max() == start + size - 1]
    found, why = [], "Index i"
    if size == graph.num_vertices:
        found.append((tuple(graph.labels[x] for x in indices), ""))
        starts = [x for x in starts if not np.array_equal(ids, np.arange(x, x + size))]
    elif not starts and not dense:
        starts = list(possible) if from_one or size <= ids.max(initial=0) else [0]
        why = f"Its size is {size:,}, for {graph.num_vertices:,} vertices, so index i"
    return found + [
        (tuple(x + start for x in indices), f"{why} was read as the vertex i{' + 1' * start}.")
        for start in starts
    ]
