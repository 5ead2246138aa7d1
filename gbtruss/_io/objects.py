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
    as_labels,
    ends_of_pairs,
    is_missing,
    label_array,
    number_ends,
    number_objects,
)
from gbtruss._graph.matrices import entries_of, is_instance, is_sparse
from gbtruss._io.reading import make_request, read
from gbtruss._io.tables.frames import Frame, as_frame, check_labels, frame_graph
from gbtruss._io.tables.records import frame_of_records, is_node_link, node_link_graph
from gbtruss._io.tables.table import MARKERS
from gbtruss._io.transport.request import Choice, Columns, Request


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
    if isinstance(graph, np.ndarray) and graph.ndim == 2:
        return _from_array(graph, request)
    # NetworkX's view of edges is both: a set of pairs, and a mapping to their attributes.
    if isinstance(graph, Mapping) and not isinstance(graph, Set):
        return _from_neighbours(graph, request)
    if isinstance(graph, Iterable) and not isinstance(graph, bytes):
        return _from_rows(list(graph), request)
    raise TypeError(
        f"cannot make a graph of a {type(graph).__name__}: pass a path, a matrix, a NetworkX or "
        "igraph graph, a table, or pairs of labels"
    )


def as_table(thing: Any, has_columns: bool = False) -> Frame | None:
    """Return a library's table, a list of dicts or a dict of columns as a frame."""
    if isinstance(thing, list) and thing and isinstance(thing[0], dict):
        return frame_of_records(thing) if set(map(type, thing)) == {dict} else None
    if isinstance(thing, dict) and not is_sparse(thing) and _may_be_columns(thing):
        lists = [x if isinstance(x, np.ndarray) else label_array(list(x)) for x in thing.values()]
        named = {"source", "target"} <= set(map(str.lower, thing))
        # No vertex has the same neighbour twice.
        if has_columns or named or any(len(set(x[:1000].tolist())) < len(x[:1000]) for x in lists):
            return Frame(list(thing), len(lists[0]), lists.__getitem__)
    return as_frame(thing)


def is_of_neighbours(mapping: Mapping[Any, Any]) -> bool:
    """Tell a dict of neighbours from one of columns: its keys are among its values, or no text."""
    if isinstance(mapping, Set) or not all(isinstance(key, str) for key in mapping):
        return True
    lists = [x for x in mapping.values() if isinstance(x, Iterable) and not hasattr(x, "dtype")]
    names = filter(str.__instancecheck__, chain.from_iterable(lists))
    return not {"source", "vertex"} & mapping.keys() and not mapping.keys().isdisjoint(names)


def _may_be_columns(mapping: Mapping[Any, Any]) -> bool:
    listed = all(
        isinstance(x, list | tuple | range) or hasattr(x, "dtype") for x in mapping.values()
    )
    if not (listed and len(mapping) > 1 and len(set(map(len, mapping.values()))) == 1):
        return False
    return not is_of_neighbours(mapping) and not mapping.keys() & set(
        map(str, next(iter(mapping.values()))[:1000])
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


def _from_array(array: Any, request: Request) -> Graph:
    height, width = array.shape
    if height == width and array.dtype.kind in "biufc":
        # [[0, 1], [1, 0]] is the same graph either way.
        if width == 2 and array.dtype != bool and array.tolist() != [[0, 1], [1, 0]]:
            raise ValueError(
                "a 2 x 2 array may be two edges or an adjacency matrix: "
                "use Graph.from_edges or Graph.from_adjacency"
            )
        rows, columns, _ = entries_of(array, request.zeros, request.missing)
        return graph_of_ids(np.arange(width), rows, columns)
    if height == 2 != width and (
        array.dtype.kind not in "bf" or np.abs(array).max(initial=2 * (not width)) > 1
    ):
        array = array.T
    elif width != 2:
        raise ValueError(
            f"a {height} x {width} array of {array.dtype} is neither (m, 2) or (2, m) pairs nor a "
            "square matrix of numbers: pass its two columns of ends, or use Graph.from_incidence"
        )
    return _from_ends(np.asarray(array).T, request)


def _from_ends(ends: Iterable[Any], request: Request) -> Graph:
    sources, targets = ends
    if request.missing == "drop" and (
        sources.dtype.kind not in "iu" or targets.dtype.kind not in "iu"
    ):
        kept = ~(_are_missing(sources) | _are_missing(targets))
        sources, targets = sources[kept], targets[kept]
    numbered = number_ends(sources, targets)
    check_labels(numbered, request)
    return graph_of_ids(*numbered)


def _are_missing(ends: Any) -> Any:
    gaps = {x for x in set(ends.tolist()) if is_missing(x) or x in ("", *MARKERS)}
    return (ends != ends) | np.fromiter(map(gaps.__contains__, ends.tolist()), bool, len(ends))


def _from_rows(rows: list[Any], request: Request) -> Graph:
    square = len(rows) > 2 and all(
        isinstance(row, list | tuple | np.ndarray) and len(row) == len(rows) for row in rows
    )
    if square and all(isinstance(x, int | float | np.number) for x in rows[0]):
        raise ValueError(
            f"{len(rows)} rows of {len(rows)} numbers may be edges or an adjacency matrix: "
            "use Graph.from_edges or Graph.from_adjacency"
        )
    if len(rows) == 2 and all(
        hasattr(x, "__len__") and not isinstance(x, str | bytes | Mapping) for x in rows
    ):
        if len(rows[0]) == len(rows[1]) > 3:
            return _from_ends(map(as_labels, rows), request)
        if len(rows[0]) == len(rows[1]) == 3 and all(
            row[2] in [*rows[0][:2], *rows[1][:2]] for row in rows
        ):
            request.warn(
                "two rows of three were read as two edges with weights: if they are the sources "
                "and the targets, use Graph.from_edges(sources, targets), or else "
                "Graph.from_edges(rows)"
            )
    return _from_ends((np.fromiter(x, object, len(x)) for x in ends_of_pairs(rows)), request)


def _from_neighbours(neighbours: Mapping[Any, Any], request: Request) -> Graph:
    if any(isinstance(x, str) or not isinstance(x, Iterable) for x in neighbours.values()):
        raise TypeError("a dict must map each vertex to a collection of its neighbours")
    if _may_be_columns(neighbours) and len(neighbours) < len(next(iter(neighbours.values()))):
        request.warn(
            "this dict was read as vertices with their neighbours: if it is a table, "
            + request.either("columns", tuple(neighbours)[:2])
        )
    vertices = list(neighbours)
    sources, targets = vertices.copy(), vertices.copy()
    for vertex, others in neighbours.items():
        targets.extend(others)
        sources.extend([vertex] * (len(targets) - len(sources)))
    if {type(x) for x in vertices} == {tuple} and tuple not in map(type, targets[len(vertices) :]):
        raise ValueError("the keys of this dict look like edges, not vertices: pass list(the_dict)")
    labels, u, v = number_objects(sources, targets)
    check_labels((labels, u, v), request)
    return graph_of_ids(labels, u[len(vertices) :], v[len(vertices) :])
