"""Values of a graph's edges, in the order of the caller's own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from gbtruss._common.doubts import warn
from gbtruss._graph import Counts, Graph, Ids, columns_of
from gbtruss._graph.labels import as_labels, is_2d_array, two_columns
from gbtruss._graph.lookup import ABSENT, ids_of, values_on
from gbtruss._io.annotation.own_edges import OwnEdges, own_edges


def values_on_own_edges(
    graph: Graph,
    values: Counts,
    edges: Any,
    targets: Any = None,
    columns: Sequence[str | int] | None = None,
    outside: int = 0,
) -> Counts:
    """Return the value of each of the caller's edges, and `outside` for what is no edge."""
    if targets is None and columns is None and _are_two_long_rows(edges):
        u, v = _ids_of_two_rows(graph, edges)
    else:
        u, v = _ids(graph, own_edges(edges, targets, columns, columns_of(graph)))
        if targets is None and is_2d_array(edges) and len(u) == 2 and v[0] != u[1]:
            _doubt_of_square(graph, u, v)
    if len(u) > 2 and graph.num_edges and ABSENT in (u.min(), v.min()):
        warn(
            "no source, or no target, is a vertex of the graph: are these the right "
            "columns and labels?"
        )
    return values_on(graph, values, u, v, outside)


def _ids(graph: Graph, own: OwnEdges) -> tuple[Ids, Ids]:
    u, v = ids_of(graph, own.sources), ids_of(graph, own.targets)
    if own.absent is not None:
        u[own.absent] = ABSENT
    return u, v


def _doubt_of_square(graph: Graph, u: Ids, v: Ids) -> None:
    """A 2 x 2 array may as well be two columns of a (2, m) one, if those are edges too."""
    sources, targets = np.stack([u, v], axis=1)
    if values_on(graph, np.ones(graph.num_edges, np.int64), sources, targets).all():
        warn(
            "a 2 x 2 array was read as two pairs, one in each row: if its rows are the sources and "
            "the targets, call trussness_of(array[0], array[1]), and if not, pass array.tolist()"
        )


def _are_two_long_rows(edges: Any) -> bool:
    listed = isinstance(edges, list | tuple) and len(edges) == 2
    return listed and all(isinstance(x, list | tuple) and len(x) > 2 for x in edges)


def _ids_of_two_rows(graph: Graph, rows: Sequence[Sequence[Any]]) -> tuple[Ids, Ids]:
    """They may be two edges with their attributes, or the sources and the targets.

    Take the reading in which more of the pairs are edges, and say so if the other has any.
    """
    first, second = rows
    as_edges = _ids(graph, OwnEdges(*map(as_labels, zip(first[:2], second[:2], strict=True))))
    try:
        as_ends = _ids(graph, OwnEdges(*two_columns(first, second)))
    except (TypeError, ValueError):  # An attribute is a dict, or one row has more of them.
        return as_edges
    ones = np.ones(graph.num_edges, np.int64)
    edge_share, end_share = (values_on(graph, ones, *x).mean() for x in (as_edges, as_ends))
    weighted = isinstance(first, tuple) and len(first) == 3
    are_edges = weighted if edge_share == end_share else edge_share > end_share
    if bool(edge_share) == bool(end_share):
        reading = "two edges with attributes" if are_edges else "the sources and the targets"
        warn(
            f"two rows of {len(first):,} were read as {reading}: to be sure, pass pairs, or the "
            "sources and the targets as two arguments"
        )
    return as_edges if are_edges else as_ends
