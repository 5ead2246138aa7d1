"""Edge lists: SNAP, KONECT, Network Repository, GraphChallenge, STRING and CSV."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph, Ids, graph_of_ids
from gbtruss._graph.labels import Labels
from gbtruss._io.tables.dialect import Keys, scan_keys
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.naming import number_keys, numbered_graph
from gbtruss._io.tables.rectangles import bipartite_graph, incidence_graph, is_incidence
from gbtruss._io.transport.request import Request
from gbtruss._io.transport.stream import Stream
from gbtruss._native import scanner as _scanner

# Below this, a first row that counts the others may be chance.
_SURELY_SIZES = 10


def read_edge_list(stream: Stream, layout: Layout, request: Request) -> Graph:
    stream.skip(layout.offset)
    scanner = _scanner.Scanner(layout.dialect)
    blocks = scan_keys(scanner, stream, layout.line)
    rows = sum(map(len, blocks)) // 2
    if _starts_with_sizes(blocks, layout, request):
        request.facts["size_line"] = True
        blocks[0] = blocks[0][2:]
    labels, (u, v) = number_keys(scanner, blocks, 2, request, layout.guarded)
    if scanner.doubtful_comments:
        request.warn(
            f"{scanner.doubtful_comments:,} lines that start with # or % were skipped as comments "
            "but look like edges: if they are, put their names in quotes"
        )
    # Some files count each edge in both directions and list it in one.
    if layout.rows is not None and rows < layout.rows != 2 * rows:
        request.warn(f"it declares {layout.rows:,} edges and has {rows:,}: is it cut short?")
    if request.format == "bipartite":
        return bipartite_graph(labels[u], labels[v])
    if request.format == "incidence" or _looks_like_incidence(labels, u, v, layout, request):
        return incidence_graph(labels[u], labels[v], request)
    if labels.dtype == object:
        _warn_of_doubts(labels, u, v, layout, request)
    elif layout.vertices and layout.rows == rows and _lie_within(labels, layout.vertices):
        return numbered_graph(layout.vertices, labels[u], labels[v], request)
    return graph_of_ids(labels, u, v)


def _lie_within(labels: Labels, size: int) -> bool:
    return 0 < len(labels) < size and labels[0] >= 1 and labels[-1] <= size


def _starts_with_sizes(blocks: list[Keys], layout: Layout, request: Request) -> bool:
    if not blocks or layout.sizes is None:
        return False
    (vertices, edges), others = layout.sizes, sum(map(len, blocks)) // 2 - 1
    square = len(layout.first) == 3 and layout.first[0] == layout.first[1]
    if others not in (edges, 2 * edges) or others < 3:
        return False
    largest = max(int(keys.max(initial=0)) for keys in (blocks[0][2:], *blocks[1:]))
    if largest not in (vertices - 1, vertices):
        return False
    if square or (edges > vertices + 1 and vertices >= _SURELY_SIZES):
        return True
    request.warn(
        f"line {layout.line} was read as an edge, but may count the vertices and edges: "
        "settle it with --header or --no-header (header= in Python)"
    )
    return False


def _looks_like_incidence(labels: Labels, u: Ids, v: Ids, layout: Layout, request: Request) -> bool:
    if request.format or request.columns or labels.dtype != np.int64:
        return False
    return is_incidence(u, v, labels, layout.triples, bool(layout.names), request)


def _warn_of_doubts(labels: Labels, u: Ids, v: Ids, layout: Layout, request: Request) -> None:
    if layout.dialect.marked_names:
        start, stop = np.searchsorted(labels, ["#", "&"])  # "$" lies between, and is left out below
        marked = [i for i in range(start, stop) if labels[i][0] != "$"]
        if marked and not layout.guarded and not np.isin(v, marked).any():
            request.warn(f"the line that starts with {labels[marked[0]]!r} was read as an edge")
    if request.header is None and not layout.names and len(u) >= 4 and _only_first_is_apart(u, v):
        request.warn(
            f"line {layout.line} was read as an edge, but {labels[u[0]]!r} and {labels[v[0]]!r} "
            "occur nowhere else: settle it with --header or --no-header (header= in Python)"
        )


def _only_first_is_apart(u: NDArray[Any], v: NDArray[Any]) -> bool:
    """Tell whether the first edge touches no other, in a graph where that is rare."""
    if any((ends[1:] == vertex).any() for ends in (u, v) for vertex in (u[0], v[0])):
        return False
    once = np.bincount(np.concatenate([u, v])) == 1
    return bool(np.count_nonzero(once[u] & once[v]) <= 1 + len(u) // 10)
