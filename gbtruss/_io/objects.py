"""Graphs held in other libraries' objects."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from itertools import chain
from typing import Any

import numpy as np

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._graph.labels import (
    Labels,
    is_2d_array,
    label_array,
)
from gbtruss._graph.matrices import is_instance, is_sparse
from gbtruss._io.containers import as_table, from_array, from_neighbours, from_rows
from gbtruss._io.reading import make_request, read
from gbtruss._io.tables.frame_edges import frame_graph
from gbtruss._io.tables.records import is_node_link, node_link_graph
from gbtruss._io.transport.request import Choice, Columns


def as_graph(
    graph: Any,
    *,
    columns: Columns = None,
    zeros: Choice = None,
    missing: Choice = None,
    where: str | Sequence[str] | None = None,
) -> Graph:
    """Make a `Graph` of a file or of another library's object, which is left unchanged.

    Parameters
    ----------
    graph
        A `Graph` or `Community`; a path, an open file, or a list of paths; a SciPy sparse,
        GraphBLAS or square dense matrix; a NetworkX or igraph graph, or node-link data; a pandas,
        Polars or Arrow table; a dict from each vertex to its neighbours; or pairs of labels, as an
        iterable, an (m, 2) array or a (2, m) array.
    columns : pair of str or int, optional
        The source and target columns of a table, by name or by position from 0.
    zeros, missing, where
        As for `read`.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.as_graph([(0, 1), (1, 2), (2, 0), (1, 0)])
    <Graph: 3 vertices, 3 edges>
    """
    if isinstance(graph, Graph) and not (columns or zeros or missing or where):
        return graph
    if _is_file(graph) or (isinstance(graph, list | tuple) and graph and all(map(_is_path, graph))):
        return read(graph, columns=columns, zeros=zeros, missing=missing, where=where)
    request = make_request(None, where, columns=columns, zeros=zeros, missing=missing)
    if type(graph) is dict and is_node_link(graph):
        return node_link_graph(graph, request)
    if (frame := as_table(graph, columns is not None)) is not None:
        return frame_graph(frame, request)
    if columns is not None or where:
        raise ValueError(
            f"columns= and where= are for files and tables, not for a {type(graph).__name__}"
        )
    if isinstance(graph, Graph):
        return graph
    if hasattr(type(graph), "graph") and isinstance(graph.graph, Graph):
        return graph.graph  # of a Community
    if is_sparse(graph):
        return Graph.from_adjacency(graph, zeros=zeros)
    if is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if is_2d_array(graph):
        return from_array(np.asanyarray(graph), request)
    # NetworkX's view of edges is both: a set of pairs, and a mapping to their attributes.
    if isinstance(graph, Mapping) and not isinstance(graph, Set):
        return from_neighbours(graph, request)
    if isinstance(graph, Iterable) and not isinstance(graph, bytes):
        return from_rows(list(graph), request)
    raise TypeError(
        f"cannot make a graph of a {type(graph).__name__}: pass a path, a matrix, a NetworkX or "
        "igraph graph, a table, or pairs of labels"
    )


def _is_file(thing: Any) -> bool:
    return isinstance(thing, str | os.PathLike) or hasattr(thing, "readline")


def _is_path(thing: Any) -> bool:
    return isinstance(thing, os.PathLike) or (isinstance(thing, str) and "." in thing)


def _from_networkx(graph: Any) -> Graph:
    position = {node: i for i, node in enumerate(graph)}
    ids = np.fromiter(map(position.__getitem__, chain.from_iterable(graph.edges())), np.uint32)
    return graph_of_ids(label_array(list(position)), ids[0::2], ids[1::2])


def _from_igraph(graph: Any) -> Graph:
    ids = np.array(graph.get_edgelist(), dtype=np.uint32).reshape(-1, 2)
    return graph_of_ids(igraph_labels(graph), ids[:, 0], ids[:, 1])


def igraph_labels(graph: Any) -> Labels:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    usable = len(set(names) - {None}) == graph.vcount()
    return label_array(names if usable else range(graph.vcount()))
