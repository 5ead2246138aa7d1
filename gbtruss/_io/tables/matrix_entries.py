"""Matrices whose rows and columns are different things: incidence and bipartite."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._graph.labels import Labels, number_ends
from gbtruss._graph.matrices import Indices, each_twice, incidence_ends
from gbtruss._io.findings import Reading
from gbtruss._io.tables.table import Row
from gbtruss._io.tables.vertex_labels import numbered_graph

_SURELY_EDGES = 20


def named_incidence(reading: Reading) -> bool:
    return not {"inc", "incidence"}.isdisjoint(reading.words)


def may_be_incidence(rows: Sequence[Row], reading: Reading) -> bool:
    """Tell from the first rows whether `is_incidence` has to see the rest."""
    counts = ([str(first + i // 2) for i in range(len(rows))] for first in (0, 1))
    columns = [[row.cell(side) for row in rows] for side in (0, 1)]
    suspect = named_incidence(reading) or any(count in columns for count in counts)
    return suspect and reading.options.format is None and reading.options.columns is None


def is_incidence(
    u: Indices, v: Indices, labels: Labels, triples: bool, headed: bool, reading: Reading
) -> bool:
    """Tell whether rows of integers are the entries of an incidence matrix, or raise if unsure.

    There one column numbers the edges, from 0 or 1 without a gap, and has each number twice.
    """
    named = named_incidence(reading) and (triples or not headed)
    if len(u) < 4 or not (named or triples or _counts_in_pairs(v[:64])) or labels[0] not in (0, 1):
        return False
    edges = next((x for x in (v, u) if _numbers_edges(x, labels)), None)
    if named and edges is not None:
        return True
    if (edges is None and not (named and triples)) or "adj" in reading.words or _symmetric(u, v):
        return False
    if edges is not None:
        vertices = u if edges is v else v
        count, surplus = len(u) // 2, len(u) // 2 - len(np.unique(vertices))
        if triples and edges is v and surplus > 0 and (count >= _SURELY_EDGES or (u == v).any()):
            reading.warn(
                "it was read as an incidence matrix: "
                + reading.either("format", "incidence", "edgelist")
            )
            return True
        if headed or (surplus <= 1 and not (triples and (u == v).any())):
            return False
    raise ValueError(
        "these may be edges, or the entries of an incidence matrix: "
        + reading.either("format", "edgelist", "incidence")
    )


def incidence_graph(
    rows: Indices, columns: Indices, reading: Reading, shape: tuple[int, int] | None = None
) -> Graph:
    """Read entries as a vertex and an edge, or the other way round if only that fits."""
    reading.found.format = "incidence"
    sides = [(0, rows, columns), (1, columns, rows)]
    if each_twice(rows) and not each_twice(columns):
        sides.reverse()
    for axis, vertices, edges in sides:
        if ends := incidence_ends(edges, vertices):
            if shape is not None:
                return numbered_graph(shape[axis], *ends, reading)
            if 2 * len(ends[0]) != len(edges):
                reading.warn("edges with one end were dropped as loops: is the file cut short?")
            return graph_of_ids(
                *number_ends(*ends, reading.options.threads), reading.options.threads
            )
    raise ValueError("this is no incidence matrix: an edge would have more than two ends")


def bipartite_graph(rows: Indices, columns: Indices, reading: Reading) -> Graph:
    """Keep the sides apart by naming row 7 "r7" and column 7 "c7"."""
    (left, u), (right, v) = (np.unique(x, return_inverse=True) for x in (rows, columns))
    names = [f"r{x}" for x in left.tolist()] + [f"c{x}" for x in right.tolist()]
    labels, positions = np.unique(np.array(names, dtype=object), return_inverse=True)
    return graph_of_ids(labels, positions[u], positions[len(left) + v], reading.options.threads)


def graph_of_rows(labels: Labels, u: Indices, v: Indices, reading: Reading) -> Graph:
    """Make the graph of a table's rows, which are edges unless the format says otherwise."""
    if reading.options.format == "incidence":
        return incidence_graph(labels[u], labels[v], reading)
    if reading.options.format == "bipartite":
        return bipartite_graph(labels[u], labels[v], reading)
    if reading.options.keeps_rows:
        reading.found.rows = labels, u, v
    return graph_of_ids(labels, u, v, reading.options.threads)


def graph_of_entries(
    rows: Indices, columns: Indices, shape: tuple[int, int], reading: Reading
) -> Graph:
    """Make the graph of a matrix whose indices count from 1."""
    if reading.options.format == "bipartite":
        return bipartite_graph(rows, columns, reading)
    if reading.options.format == "incidence":
        return incidence_graph(rows, columns, reading, shape)
    if shape[0] != shape[1]:
        raise ValueError(
            f"a {shape[0]} x {shape[1]} matrix is not square, so it is no adjacency matrix: "
            + reading.either(
                "format", "bipartite", *["incidence"] * (each_twice(rows) or each_twice(columns))
            )
        )
    return numbered_graph(shape[0], rows, columns, reading)


def _counts_in_pairs(ids: Indices) -> bool:
    return bool(np.array_equal(ids - ids[0], np.arange(len(ids)) // 2))


def _numbers_edges(ids: Indices, labels: Labels) -> bool:
    low, high = labels[ids.min()], labels[ids.max()]
    return low in (0, 1) and 2 * (high - low + 1) == len(ids) and each_twice(ids)


def _symmetric(u: Indices, v: Indices) -> bool:
    forward, backward = (np.sort(a.astype(np.uint64) << 32 | b) for a, b in ((u, v), (v, u)))
    return bool(np.array_equal(forward, backward))
