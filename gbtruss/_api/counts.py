"""The triangles of a graph, of each vertex and of each edge, on any engine."""

from __future__ import annotations

from typing import Any

from gbtruss._common.progress import Progress
from gbtruss._engines import start
from gbtruss._graph import Counts, pattern_of
from gbtruss._io import as_graph


def triangle_count(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> int:
    """Count the triangles.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine, method, threads, progress
        As for `truss_decomposition`.

    Returns
    -------
    int

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.triangle_count([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    2
    """
    with start("count", engine, method, threads, progress) as chosen:
        return chosen.triangle_count(pattern_of(as_graph(graph)))


def vertex_triangles(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> Counts:
    """Count the triangles at each vertex.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine, method, threads, progress
        As for `truss_decomposition`.

    Returns
    -------
    (n,) int64 array
        Aligned with the graph's `labels`.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.vertex_triangles([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    array([1, 2, 2, 1])
    """
    with start("support", engine, method, threads, progress) as chosen:
        return chosen.vertex_triangles(pattern_of(as_graph(graph)))


def edge_support(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> Counts:
    """Count the triangles on each edge.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine, method, threads, progress
        As for `truss_decomposition`.

    Returns
    -------
    (m,) int64 array
        Aligned with the graph's `edges`.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.edge_support([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    array([1, 1, 2, 1, 1])
    """
    with start("support", engine, method, threads, progress) as chosen:
        return chosen.edge_support(pattern_of(as_graph(graph)))
