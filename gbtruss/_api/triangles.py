"""Lists of triangles, and the ratios made of their counts."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._api.counts import triangle_count, vertex_triangles
from gbtruss._api.listing import lister
from gbtruss._common.arguments import check_threads
from gbtruss._common.progress import Progress
from gbtruss._engines import engine_class
from gbtruss._graph import Counts, Graph, pattern_of
from gbtruss._io import as_graph

_MAX_ROWS = 1 << 20


def list_triangles(
    graph: Any, *, engine: str = "native", method: str = "auto", threads: int | None = None
) -> Iterator[NDArray[Any]]:
    """List each triangle once, a block at a time, in bounded memory.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine : {"native", "graphblas", "baseline"}
    method, threads
        As for `truss_decomposition`. The only method is "auto".

    Returns
    -------
    iterator of (t, 3) arrays of labels
        No block is empty, and none has more than 2**20 rows. Each row, and the rows among
        themselves, follow the order of the graph's `labels`.

    Examples
    --------
    >>> import gbtruss as gt
    >>> for block in gt.list_triangles([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]):
    ...     print(block.tolist())
    [[0, 1, 2], [1, 2, 3]]
    """
    blocks = lister(engine, method)
    chosen = engine_class(engine)
    threads = chosen.default_threads() if threads is None else check_threads(threads)
    return (
        block[start : start + _MAX_ROWS]
        for block in blocks(as_graph(graph), threads)
        for start in range(0, len(block), _MAX_ROWS)
    )


def clustering(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> NDArray[np.float64]:
    """Find, for each vertex, the share of the pairs of its neighbours that are joined.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine, method, threads, progress
        As for `truss_decomposition`.

    Returns
    -------
    (n,) float64 array
        Aligned with the graph's `labels`, and 0 where a vertex has fewer than two neighbours.
        Its mean is the average clustering coefficient.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.clustering([(0, 1), (0, 2), (1, 2), (2, 3)]).round(2).tolist()
    [1.0, 1.0, 0.33, 0.0]
    """
    whole = as_graph(graph)
    closed = vertex_triangles(
        whole, engine=engine, method=method, threads=threads, progress=progress
    )
    return closed / np.maximum(_wedges(whole), 1)


def transitivity(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> float:
    """Find the share of the paths of two edges that a third edge closes.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine, method, threads, progress
        As for `truss_decomposition`.

    Returns
    -------
    float
        0 for a graph with no such path.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.transitivity([(0, 1), (0, 2), (1, 2), (2, 3)])
    0.6
    """
    whole = as_graph(graph)
    count = triangle_count(whole, engine=engine, method=method, threads=threads, progress=progress)
    return 3 * count / max(int(_wedges(whole).sum()), 1)


def _wedges(graph: Graph) -> Counts:
    degrees = pattern_of(graph).degrees.astype(np.int64)
    return degrees * (degrees - 1) // 2
