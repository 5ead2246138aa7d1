"""NetworkX's functions, with its signatures, types and exceptions, on the public interface."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

import gbtruss as gt


def k_truss(G: Any, k: float) -> Any:
    graph = _without_loops(G, "k_truss")
    # NetworkX takes any number, and drops the edges in fewer than k - 2 triangles.
    truss = gt.ktruss(graph, math.ceil(min(k, len(G) + 2)) if k > 2 else 2)
    later: dict[Any, set[Any]] = {node: set() for node in truss.labels.tolist()}
    for u, v in zip(*truss.edges.T.tolist(), strict=True):
        later[u].add(v)
    # Built in the order of G.copy(), so that nodes and neighbours iterate as NetworkX's would.
    H = G.__class__()
    H.graph.update(G.graph)
    H.add_nodes_from(item for item in G.nodes.items() if item[0] in later)
    H.add_edges_from(
        (u, v, data)
        for u, neighbours in G.adjacency()
        if (kept := later.get(u))
        for v, data in neighbours.items()
        if v in kept
    )
    return H


def core_number(G: Any) -> Any:
    return dict(zip(G, gt.core_numbers(_without_loops(G, "core_number")).tolist(), strict=True))


def k_core(G: Any, k: float | None = None, core_number: Any = None) -> Any:
    cores = _core_number(G) if core_number is None else core_number
    least = max(cores.values()) if k is None else k
    return G.subgraph(node for node, core in cores.items() if core >= least).copy()


_core_number = core_number


def triangles(G: Any, nodes: Any = None) -> Any:
    if nodes is not None:
        _refuse_multigraph(G)
    return _chosen(G, nodes, gt.vertex_triangles(G).tolist())


def all_triangles(G: Any, nbunch: Any = None) -> Iterator[tuple[Any, ...]]:
    blocks = gt.list_triangles(G)
    found = itertools.chain.from_iterable(zip(*block.T.tolist(), strict=True) for block in blocks)
    if nbunch is None:
        yield from found
        return
    # A triangle's corners are ordered as in NetworkX: the chosen nodes, then their neighbours.
    chosen = dict.fromkeys(G.nbunch_iter(nbunch))
    others = [v for u in chosen for v in G[u] if v not in chosen]
    rank = {node: i for i, node in enumerate([*chosen, *others])}
    for corners in found:
        if not chosen.keys().isdisjoint(corners):
            yield tuple(sorted(corners, key=rank.__getitem__))


def clustering(G: Any, nodes: Any = None, weight: None = None) -> Any:
    _refuse_multigraph(G)
    return _chosen(G, nodes, (value or 0 for value in gt.clustering(G).tolist()))


def average_clustering(
    G: Any, nodes: Any = None, weight: None = None, count_zeros: bool = True
) -> Any:
    values = [value for value in clustering(G, nodes).values() if value or count_zeros]
    return sum(values) / len(values)


def transitivity(G: Any) -> float:
    _refuse_multigraph(G)
    return gt.transitivity(G) or 0


def generalized_degree(G: Any, nodes: Any = None) -> Any:
    _refuse_multigraph(G)
    graph = gt.as_graph(G)
    # A support is less than n, so one integer holds an end of an edge and its support.
    n = graph.num_vertices
    keys = _positions(G, graph.edges) * n + gt.edge_support(graph)[:, None]
    distinct, counts = np.unique(keys, return_counts=True)
    degrees: list[Counter[int]] = [Counter() for _ in G]
    for key, count in zip(distinct.tolist(), counts.tolist(), strict=True):
        degrees[key // n][key % n] = count
    return _chosen(G, nodes, degrees)


def _without_loops(G: Any, function: str) -> gt.Graph:
    graph = gt.as_graph(G)
    if graph.loops_dropped:
        raise nx.NetworkXNotImplemented(
            f"Input graph has self loops, which {function} does not permit. "
            "G.remove_edges_from(nx.selfloop_edges(G)) removes them."
        )
    return graph


def _positions(G: Any, labels: NDArray[Any]) -> NDArray[np.int64]:
    position = dict(zip(G, itertools.count()))
    flat = np.fromiter(map(position.__getitem__, labels.ravel().tolist()), np.int64, labels.size)
    return flat.reshape(labels.shape)


def _chosen(G: Any, nodes: Any, values: Iterable[Any]) -> Any:
    """Return the value of one node, or a dictionary of several or of all."""
    by_node = dict(zip(G, values, strict=True))
    if nodes is None:
        return by_node
    return by_node[nodes] if nodes in G else {node: by_node[node] for node in G.nbunch_iter(nodes)}


def _refuse_multigraph(G: Any) -> None:
    if G.is_multigraph():
        raise nx.NetworkXNotImplemented("not implemented for multigraph type")
