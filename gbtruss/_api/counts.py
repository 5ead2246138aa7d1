"""The triangles of a graph, of each vertex and of each edge, on any engine."""

from __future__ import annotations

from typing import Any

from gbtruss._common.doubts import warn
from gbtruss._common.progress import Progress
from gbtruss._engines import start
from gbtruss._graph import Counts, columns_of, pattern_of
from gbtruss._graph.lookup import values_on
from gbtruss._io import as_graph, make_options
from gbtruss._io.folders import files_in
from gbtruss._io.inputs import Input
from gbtruss._io.kinds import Kind, in_memory, kind_of
from gbtruss._results.rows import values_on_own_edges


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
    order: str = "graph",
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> Counts:
    """Count the triangles on each edge.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    order : {"graph", "input"}
        "input" gives a value for each row or edge of `graph` as you passed it. Repeats each get
        their edge's value, and a loop gets 0.
    engine, method, threads, progress
        As for `truss_decomposition`.

    Returns
    -------
    (m,) int64 array
        Aligned with the graph's `edges`, or with the input.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.edge_support([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    array([1, 1, 2, 1, 1])
    >>> gt.edge_support([(3, 2), (2, 1), (1, 1), (0, 2), (1, 0), (1, 2)], order="input")
    array([0, 1, 0, 1, 1, 1])
    """
    if order not in ("graph", "input"):
        raise ValueError(f"order must be one of graph, input, not {order!r}")
    with start("support", engine, method, threads, progress) as chosen:
        if order == "graph":
            return chosen.edge_support(pattern_of(as_graph(graph)))
        if kind_of(graph := in_memory(graph)) is not Kind.FILES:
            if (whole := as_graph(graph)) is graph and columns_of(whole):
                warn('a Graph has sorted its rows: for order="input", pass its file or table')
            return values_on_own_edges(whole, chosen.edge_support(pattern_of(whole)), graph)
        files = Input(files_in(graph), make_options(threads=threads), keeps_rows=True)
        if (ends := files.row_ids()) is None:
            raise ValueError(f'order="input" needs rows of edges, not {files.found[0].format}')
        return values_on(files.graph, chosen.edge_support(pattern_of(files.graph)), *ends)
