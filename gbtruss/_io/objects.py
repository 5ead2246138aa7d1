"""Graphs held in other libraries' objects."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Set
from itertools import chain
from typing import Any

import numpy as np

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._graph.labels import label_array, number_ends, number_objects
from gbtruss._graph.matrices import Zeros, check_zeros, is_instance, is_sparse
from gbtruss._io.reading import read
from gbtruss._io.tables.columns import Columns
from gbtruss._io.tables.frames import as_frame, labelled_adjacency


def as_graph(graph: Any, *, columns: Columns = None, zeros: Zeros = None) -> Graph:
    """Make a `Graph` of a file or of another library's object, which is left unchanged.

    Parameters
    ----------
    graph
        A `Graph`; a path or an open file; a SciPy sparse, GraphBLAS or square dense matrix; a
        NetworkX or igraph graph; a pandas, Polars or Arrow table; a dict from each vertex to its
        neighbours; or pairs of labels, as an iterable or an (m, 2) array.
    columns : pair of str or int, optional
        The source and target columns of a table, by name or by position from 0.
    zeros : {"keep", "drop"}, optional
        Whether a stored zero of a sparse matrix is an edge. By default it is, with a warning.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.as_graph([(0, 1), (1, 2), (2, 0), (1, 0)])
    <Graph: 3 vertices, 3 edges>
    """
    check_zeros(zeros)
    if isinstance(graph, str | os.PathLike) or hasattr(graph, "readline"):
        return read(graph, columns=columns, zeros=zeros)
    if (frame := as_frame(graph)) is not None:
        return (None if columns else labelled_adjacency(graph)) or frame.graph(columns)
    if columns is not None:
        raise ValueError(f"columns= is for files and tables, not for a {type(graph).__name__}")
    if isinstance(graph, Graph):
        return graph
    if is_sparse(graph):
        return Graph.from_adjacency(graph, zeros=zeros)
    if is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph)
    if is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph)
    if isinstance(graph, np.ndarray) and graph.ndim == 2:
        return _from_array(graph)
    # NetworkX's view of edges is both: a set of pairs, and a mapping to their attributes.
    if isinstance(graph, Mapping) and not isinstance(graph, Set):
        return _from_neighbours(graph)
    if isinstance(graph, Iterable) and not isinstance(graph, bytes):
        return _from_rows(list(graph))
    raise TypeError(
        f"cannot make a graph of a {type(graph).__name__}: pass a path, a matrix, a NetworkX or "
        "igraph graph, a table, or pairs of labels"
    )


def _from_networkx(graph: Any) -> Graph:
    position = {node: i for i, node in enumerate(graph)}
    ids = np.fromiter(map(position.__getitem__, chain.from_iterable(graph.edges())), np.uint32)
    return graph_of_ids(label_array(list(position)), ids[0::2], ids[1::2])


def _from_igraph(graph: Any) -> Graph:
    ids = np.array(graph.get_edgelist(), dtype=np.uint32).reshape(-1, 2)
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    usable = len(set(names) - {None}) == graph.vcount()
    return graph_of_ids(label_array(names if usable else range(graph.vcount())), *ids.T)


def _from_array(array: Any) -> Graph:
    height, width = array.shape
    if height == width and array.dtype.kind in "biufc":
        # [[0, 1], [1, 0]] is the same graph either way.
        if width == 2 and array.dtype != bool and array.tolist() != [[0, 1], [1, 0]]:
            raise ValueError(
                "a 2 x 2 array may be two edges or an adjacency matrix: "
                "use Graph.from_edges or Graph.from_adjacency"
            )
        return Graph.from_adjacency(array)
    if width != 2:
        raise ValueError(
            f"a {height} x {width} array of {array.dtype} is neither (m, 2) pairs nor a square "
            "matrix of numbers: pass its two columns of ends, or use Graph.from_incidence"
        )
    return graph_of_ids(*number_ends(*np.asarray(array).T))


def _from_rows(rows: list[Any]) -> Graph:
    square = len(rows) > 2 and all(
        isinstance(row, list | tuple | np.ndarray) and len(row) == len(rows) for row in rows
    )
    if square and all(isinstance(x, int | float | np.number) for x in rows[0]):
        raise ValueError(
            f"{len(rows)} rows of {len(rows)} numbers may be edges or an adjacency matrix: "
            "use Graph.from_edges or Graph.from_adjacency"
        )
    return Graph.from_edges(rows)


def _from_neighbours(neighbours: Mapping[Any, Any]) -> Graph:
    if any(isinstance(x, str) or not isinstance(x, Iterable) for x in neighbours.values()):
        raise TypeError("a dict must map each vertex to a collection of its neighbours")
    if {"source", "target"} <= {str(key).lower() for key in neighbours}:
        raise ValueError("this dict looks like a table: pass the zip of its two columns")
    vertices = list(neighbours)
    sources, targets = vertices.copy(), vertices.copy()
    for vertex, others in neighbours.items():
        targets.extend(others)
        sources.extend([vertex] * (len(targets) - len(sources)))
    if {type(x) for x in vertices} == {tuple} and tuple not in map(type, targets[len(vertices) :]):
        raise ValueError("the keys of this dict look like edges, not vertices: pass list(the_dict)")
    labels, u, v = number_objects(sources, targets)
    return graph_of_ids(labels, u[len(vertices) :], v[len(vertices) :])
