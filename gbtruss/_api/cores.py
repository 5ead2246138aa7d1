"""The k-cores."""

from __future__ import annotations

from typing import Any, SupportsIndex

from gbtruss._common.arguments import check_integer, check_threads
from gbtruss._graph import Counts, Graph, pattern_of, subgraph_of
from gbtruss._io import as_graph
from gbtruss._native import components as _components


def core_numbers(graph: Any, *, threads: int | None = None) -> Counts:
    """Find the core number of every vertex: the largest k whose k-core holds it.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    threads : int, optional
        By default, the cores that the process may use.

    Returns
    -------
    (n,) int64 array
        Aligned with the graph's `labels`.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.core_numbers([(0, 1), (0, 2), (1, 2), (2, 3)])
    array([2, 2, 2, 1])
    """
    threads = check_threads(threads)
    return _components.core_numbers(pattern_of(as_graph(graph)), threads)


def kcore(graph: Any, k: SupportsIndex, *, threads: int | None = None) -> Graph:
    """Find the largest subgraph in which every vertex has at least k neighbours.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    k : int
        At least 0. Only the 0-core holds isolated vertices.
    threads : int, optional
        By default, the cores that the process may use.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.kcore([(0, 1), (0, 2), (1, 2), (2, 3)], 2).labels.tolist()
    [0, 1, 2]
    """
    k, whole = check_integer("k", k, 0), as_graph(graph)
    if k == 0:
        return whole
    inside, pattern = (
        core_numbers(whole, threads=threads) >= min(k, whole.num_vertices),
        pattern_of(whole),
    )
    return subgraph_of(whole, inside[pattern.sources()] & inside[pattern.targets], threads)
