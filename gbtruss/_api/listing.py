"""Blocks of triangles u < v < w in lexicographic order, from C++ or from GraphBLAS."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.extras import require
from gbtruss._graph import Graph, pattern_of
from gbtruss._native import components as _components

_ENTRIES_AT_ONCE = 1 << 21


def lister(engine: str, method: str) -> Callable[[Graph, int], Iterator[NDArray[Any]]]:
    """Return the function of a graph and a thread count that lists on this engine."""
    listers = {"native": _by_kernel, "graphblas": _by_incidence, "baseline": _by_incidence}
    if not isinstance(engine, str) or engine not in listers:
        raise ValueError(
            f"there is no engine {engine!r} for listing triangles; "
            f"the engines are {', '.join(listers)}"
        )
    if method != "auto":
        raise ValueError(f"there is no method {method!r} for listing triangles; the method is auto")
    return listers[engine]


def _by_kernel(graph: Graph, threads: int) -> Iterator[NDArray[Any]]:
    # The kernel writes integer labels itself, which saves a pass over the output.
    direct = graph.labels.dtype == np.int64
    names = np.ascontiguousarray(graph.labels) if direct else np.arange(graph.num_vertices)
    edge = 0
    while edge < graph.num_edges:
        corners, edge = _components.triangle_block(pattern_of(graph), names, edge, threads)
        yield (corners if direct else graph.labels.take(corners)).reshape(-1, 3)


def _by_incidence(graph: Graph, threads: int) -> Iterator[NDArray[Any]]:
    """With E the incidence matrix and U the upper triangle, (E*U)(uv, w) = 2 where u < v < w."""
    gb = require("graphblas")
    limit = {"nthreads": threads} if hasattr(gb, "ss") else {}
    pattern, n = pattern_of(graph), graph.num_vertices
    ends = np.column_stack([pattern.sources(), pattern.targets])
    entries = np.cumsum(np.diff(pattern.offsets)[ends].sum(axis=1, dtype=np.int64))
    upper = gb.Matrix.from_coo(*ends.T, True, nrows=n, ncols=n)
    for part in np.split(ends, np.flatnonzero(np.diff(entries // _ENTRIES_AT_ONCE)) + 1):
        rows = np.arange(len(part)).repeat(2)
        incidence = gb.Matrix.from_coo(rows, part.ravel(), True, nrows=len(part), ncols=n)
        shared = incidence.mxm(upper, gb.semiring.plus_pair[np.int64]).new(**limit)
        shared(**limit) << shared.select("==", 2)
        edges, thirds, _ = shared.to_coo(values=False)
        # Only the cycle collector frees a Matrix.
        incidence.clear()
        shared.clear()
        yield graph.labels.take(np.column_stack([part[edges], thirds]).astype(np.intp))
    upper.clear()
