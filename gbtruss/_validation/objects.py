"""An answer held in any library's object, put into one of our shapes with nothing left out."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterable, Mapping, Set
from itertools import chain
from numbers import Real
from typing import Any

import numpy as np

from gbtruss._graph import Graph, header_of
from gbtruss._graph.labels import label_array
from gbtruss._graph.matrices import computed, is_instance, is_sparse
from gbtruss._results import (
    Communities,
    Community,
    TrussDecomposition,
    community_of_each_edge,
    members_of,
)
from gbtruss._validation.answers import Given, ends_in_order, read_answer, table_of
from gbtruss._validation.shapes import Column, Shape, Sparse, Summary, Table, UnclearAnswer

_ENDS = ["source", "target"]


def shape_of(answer: Any, given: Given, kind: str | None = None) -> Shape:
    """The input and `kind` settle a few doubts, such as whether a pair is an edge or a vertex."""
    graph = given.graph
    if isinstance(answer, str | os.PathLike):
        answer = read_answer(answer, given)
    if type(answer).__module__.startswith("graphblas."):
        answer = computed(answer)
        answer = answer if answer.ndim else answer.value
    if isinstance(answer, Table | Sparse):
        return answer
    if isinstance(answer, Real) and not isinstance(answer, bool):
        return Summary({"triangles": answer})
    if is_sparse(answer) or is_instance(answer, "graphblas.core.vector", "Vector"):
        return _of_sparse(answer)
    if (table := _of_graph(answer)) is not None:
        return table
    if is_instance(answer, "pandas", "Series"):
        return _of_series(answer, graph, kind)
    # NetworkX's view of edges is a mapping too, from each pair to its attributes.
    if isinstance(answer, Mapping) and not isinstance(answer, Set):
        return _of_mapping(answer, graph)
    if (table := table_of(answer)) is not None:
        return table
    if hasattr(answer, "__array__"):
        return _of_array(np.asanyarray(answer), graph)
    if isinstance(answer, Iterable) and not isinstance(answer, bytes):
        return _of_rows(list(answer), kind)
    raise UnclearAnswer(f"cannot read an answer from a {type(answer).__name__}")


def columns_of(given: Given) -> Table | None:
    """Return the input as a table, with its ends first if it has no header."""
    if isinstance(given.original, Graph | Community):
        return Table(list(header), []) if (header := header_of(given.graph)) else None
    with contextlib.suppress(ValueError, TypeError):
        shape = shape_of(given.original, given)
        if isinstance(shape, Table):
            # --annotate gives a column that had no name this one.
            return shape._replace(names=[x or f"column_{at}" for at, x in enumerate(shape.names)])
        if isinstance(shape, Sparse) and shape.values is not None:
            return Table([""] * 3, [*shape.indices, shape.values])
    return Table([], [])


def _of_sparse(matrix: Any) -> Sparse:
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo(copy=True)
        # SciPy's value at a repeated entry is the sum. Ones only mark an edge, however often.
        if not (stored.data == 1).all():
            stored.sum_duplicates()
        indices = [stored.row, stored.col][-stored.ndim :]
        values = stored.data
    else:
        *indices, values = matrix.to_coo()
    return Sparse(tuple(x.astype(np.int64) for x in indices), values, max(matrix.shape))


def _of_graph(graph: Any) -> Table | None:
    if isinstance(graph, TrussDecomposition):
        return Table([*_ENDS, "trussness"], [*graph.edges.T, graph.trussness], "graph")
    if isinstance(graph, Communities):
        numbers = community_of_each_edge(graph)
        return Table([*_ENDS, "community"], [*members_of(graph)[0].edges.T, numbers], "graph")
    if is_instance(graph, "networkx", "Graph"):
        attributes = _attributes([data for *_, data in graph.edges(data=True)])
    elif is_instance(graph, "igraph", "Graph"):
        attributes = {name: _column(graph.es[name]) for name in graph.es.attributes()}
    elif isinstance(graph, Graph | Community):
        attributes = {}
    else:
        return None
    return Table([*_ENDS, *attributes], [*ends_in_order(graph), *attributes.values()], "graph")


def _of_series(series: Any, graph: Graph, kind: str | None) -> Table:
    """The index holds the keys, unless it only numbers the rows."""
    name, index = series.name if isinstance(series.name, str) else "", series.index
    values = _column(series.tolist())
    numbered = index.name is None and np.array_equal(index, np.arange(len(index)))
    # The column of a table of edges keeps that table's index, whatever it is.
    of_edges = kind in (None, "trussness", "support", "edges") and len(index) == graph.num_edges
    keys = index.tolist()
    if name != "count" and (numbered or (of_edges and not _are_edges(keys, graph))):
        return Table([name], [values])
    return _of_items(keys, series.tolist(), graph, name)


def _of_mapping(answer: Mapping[Any, Any], graph: Graph) -> Shape:
    if isinstance(answer.get("elements"), Mapping):  # as Cytoscape nests it
        answer = answer["elements"]
    for links in (answer.get("links"), answer.get("edges")):
        if isinstance(links, list) and set(map(type, links)) <= {dict}:
            return _of_node_link(answer.get("nodes") or [], links)
    counts = answer.get("histogram")
    if isinstance(counts, Mapping) or {"vertices", "edges", "triangles"} <= answer.keys():
        totals = {name: answer[name] for name in ("triangles", "kmax") if name in answer}
        if not isinstance(counts, Mapping):
            return Summary(totals)
        return Summary(totals, _of_items(list(counts), list(counts.values()), graph))
    return table_of(answer) or _of_items(list(answer), list(answer.values()), graph)


def _of_items(keys: list[Any], values: list[Any], graph: Graph, name: str = "") -> Table:
    if not keys:
        return Table([], [])
    if _are_edges(keys, graph):
        return _of_edge_rows([(*_pair(key), x) for key, x in zip(keys, values, strict=True)], name)
    if all(isinstance(key, str) and key.isdecimal() and str(int(key)) == key for key in keys):
        keys = list(map(int, keys))  # JSON's keys are always text.
    return Table(["", name], [label_array(keys), _column(values)], "mapping")


def _are_edges(keys: list[Any], graph: Graph) -> bool:
    """Pairs are edges, unless they are the graph's vertices, as in a grid."""
    pairs = all(isinstance(key, tuple | frozenset) and len(_pair(key)) == 2 for key in keys)
    return pairs and (graph.labels.dtype != object or set(keys).isdisjoint(graph.labels.tolist()))


def _pair(key: Any) -> tuple[Any, ...]:
    return tuple(key) * (2 if isinstance(key, frozenset) and len(key) == 1 else 1)


def _of_node_link(nodes: list[Any], links: list[Any]) -> Table:
    nodes, links = ([x.get("data", x) for x in items] for items in (nodes, links))
    columns = _attributes(links)
    if not links:
        return Table([], [])
    if not columns.keys() >= set(_ENDS):
        return Table(list(columns), list(columns.values()))
    ends = [columns.pop(end) for end in _ENDS]
    # D3's older files give their nodes names and no ids, and point at them by position.
    if nodes and all("id" not in x and "name" in x for x in nodes) and ends[0].dtype.kind == "i":
        names = dict(enumerate(x["name"] for x in nodes))
        ends = [label_array([names.get(x, x) for x in side.tolist()]) for side in ends]
    return Table([*_ENDS, *columns], [*ends, *columns.values()], "graph")


def _of_array(array: Any, graph: Graph) -> Shape:
    if array.ndim == 0:
        return Summary({"triangles": array.item()})
    if array.ndim > 2:
        raise UnclearAnswer(f"it is an array of shape {array.shape}")
    if array.ndim == 2 and array.shape[0] == array.shape[1] > 1 and array.dtype.kind in "biuf":
        dense = np.asarray(np.ma.filled(array, 0))
        # Three rows of source, target and value are square too, but their diagonal is not empty.
        if len(dense) == graph.num_vertices > 3 or not dense.diagonal().any():
            indices = np.nonzero(dense)
            return Sparse(indices, dense[indices], len(dense))
    if np.ma.is_masked(array):
        array = np.where(array.mask, np.array(None), array.data)
    array = np.asarray(array)
    if array.ndim == 1 and (array.dtype == object or array.dtype.names):
        return _of_rows(array.tolist(), None)
    columns = [array] if array.ndim == 1 else list(array if _lies_flat(*array.shape) else array.T)
    return Table([""] * len(columns), columns)


def _lies_flat(height: int, width: int) -> bool:
    """Tell whether the rows are the sources, the targets and perhaps the values."""
    return height in (2, 3) and width > 3


def _of_rows(rows: list[Any], kind: str | None) -> Table:
    if not rows:
        return Table([], [])
    if all(isinstance(x, Set | Community) for x in rows):
        sizes = list(map(len, rows))
        if "communities" in (kind or "") or max(sizes) > 2:
            numbers = np.repeat(np.arange(len(rows)), sizes)
            return Table(["vertex", "community"], [label_array([*chain(*rows)]), numbers])
        rows = list(map(_pair, rows))
    nested = [
        issubclass(x, Iterable) and not issubclass(x, str | bytes) for x in {*map(type, rows)}
    ]
    if not any(nested):
        return Table([""], [_column(rows)])
    if not all(nested) or len(set(map(len, rows))) > 1:
        raise UnclearAnswer("its rows differ in length")
    if _lies_flat(len(rows), len(rows[0])):
        return Table([""] * len(rows), [_column(list(row)) for row in rows])
    return _of_edge_rows(rows)


def _of_edge_rows(rows: list[Any], name: str = "") -> Table:
    """The last of three cells is a value with that name, or a dict of attributes."""
    cells = list(zip(*rows, strict=True))
    if len(cells) == 3 and all(isinstance(x, Mapping) for x in cells[2]):
        attributes = _attributes(cells[2])
        columns = [*map(_column, cells[:2]), *attributes.values()]
        return Table([*_ENDS, *attributes], columns, "graph")
    return Table([*_ENDS, name] if name else [""] * len(cells), list(map(_column, cells)))


def _attributes(records: Any) -> dict[str, Column]:
    names = dict.fromkeys(chain.from_iterable(records))
    return {str(name): _column([x.get(name) for x in records]) for name in names}


def _column(cells: Any) -> Column:
    kinds = set(map(type, cells))
    if kinds and kinds <= {bool, np.bool_}:
        return np.array(cells, bool)
    # JSON has no tuples, so NetworkX writes such a label as a list.
    return label_array(
        [tuple(x) if type(x) is list else x for x in cells] if list in kinds else cells
    )
