"""The trusses, on any engine."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, SupportsIndex

import numpy as np

from gbtruss._api.counts import triangle_count
from gbtruss._common.arguments import check_k
from gbtruss._common.progress import Progress
from gbtruss._engines import start
from gbtruss._graph import Graph, pattern_of, projection_of, subgraph_of
from gbtruss._io import as_graph
from gbtruss._results import TrussDecomposition


def ktruss(
    graph: Any,
    k: SupportsIndex,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    memory_budget: int | None = None,
    progress: Progress = None,
) -> Graph:
    """Find the largest subgraph in which every edge lies in at least k - 2 triangles.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    k : int
        At least 2.
    engine, method, threads, memory_budget, progress
        As for `truss_decomposition`.

    Returns
    -------
    Graph
        The k-truss, without isolated vertices. It need not be connected.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.ktruss([(0, 1), (0, 2), (1, 2), (2, 3)], 3).edges.tolist()
    [[0, 1], [0, 2], [1, 2]]
    """
    k = check_k(k)
    with start("ktruss", engine, method, threads, progress, memory_budget) as chosen:
        whole = as_graph(graph)
        if 2 < k <= whole.num_vertices:
            keep = chosen.ktruss(pattern_of(whole), k)
        else:
            keep = np.full(whole.num_edges, k == 2)
        return subgraph_of(whole, keep, chosen.threads)


def all_ktruss(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    memory_budget: int | None = None,
    progress: Progress = None,
) -> Iterator[tuple[int, Graph]]:
    """Find every non-empty k-truss from k = 3 up, from one decomposition.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine, method, threads, memory_budget, progress
        As for `truss_decomposition`.

    Returns
    -------
    iterator of (int, Graph)
        Each k with its truss, which is built when the iterator reaches it.

    Examples
    --------
    >>> import gbtruss as gt
    >>> clique = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]
    >>> [(k, truss.num_edges) for k, truss in gt.all_ktruss(clique + [(2, 4), (3, 4)])]
    [(3, 8), (4, 6)]
    """
    found = truss_decomposition(
        graph,
        engine=engine,
        method=method,
        threads=threads,
        memory_budget=memory_budget,
        progress=progress,
    )
    return ((k, found.ktruss(k)) for k in range(3, found.kmax + 1))


def max_truss(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    memory_budget: int | None = None,
    progress: Progress = None,
) -> tuple[int, Graph]:
    """Find the non-empty k-truss with the largest k.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine, method, threads, memory_budget, progress
        As for `truss_decomposition`.

    Returns
    -------
    kmax : int
        0 for a graph with no edges.
    truss : Graph

    Examples
    --------
    >>> import gbtruss as gt
    >>> kmax, truss = gt.max_truss([(0, 1), (0, 2), (1, 2), (2, 3)])
    >>> kmax, truss.labels.tolist()
    (3, [0, 1, 2])
    """
    with start("decompose", engine, method, threads, progress, memory_budget) as chosen:
        whole = as_graph(graph)
        kmax, keep = chosen.max_truss(pattern_of(whole))
        if made := projection_of(whole):
            made.warn_if_one_group_explains(kmax)
        return kmax, subgraph_of(whole, keep, chosen.threads)


def truss_decomposition(
    graph: Any,
    *,
    engine: str = "native",
    method: str = "auto",
    threads: int | None = None,
    memory_budget: int | None = None,
    progress: Progress = None,
) -> TrussDecomposition:
    """Find the trussness of every edge: the largest k whose k-truss holds it.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    engine : {"native", "graphblas", "baseline", "mpi"}
        What does the work. No result depends on it.
    method : str
        "auto" is the engine's fastest. The other names select a published algorithm, and an
        unknown name gives an error that lists them.
    threads : int, optional
        By default, the cores that the process may use.
    memory_budget : int, optional
        Bytes that the native engine may add for speed, beyond the 15 an edge that it needs. By
        default, three quarters of the memory that is left. A small budget costs time and never
        changes the result.
    progress : bool or callable, optional
        True draws a bar on a terminal once the work has taken a second. A function is called
        with the fraction done, and may cancel the work by raising.

    Returns
    -------
    TrussDecomposition

    Examples
    --------
    >>> import gbtruss as gt
    >>> found = gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)])
    >>> found.kmax, found.trussness.tolist()
    (3, [3, 3, 3, 2])
    """
    with start("decompose", engine, method, threads, progress, memory_budget) as chosen:
        whole = as_graph(graph)
        return TrussDecomposition(whole, chosen.trussness(pattern_of(whole)))


def decompose_and_count(graph: Graph, **options: Any) -> tuple[TrussDecomposition, int]:
    """Decompose, and take the number of triangles from the first supports where it can."""
    with start("decompose", **options) as chosen:
        trussness, triangles = chosen.decompose(pattern_of(graph))
    if triangles is None:
        shared = {name: options[name] for name in ("engine", "threads", "progress")}
        triangles = triangle_count(graph, **shared)
    return TrussDecomposition(graph, trussness), triangles
