"""Members and groups in a matrix, or in a graph whose vertices are of two kinds."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from gbtruss._graph import Graph, pattern_of
from gbtruss._graph.labels import Labels, as_labels
from gbtruss._graph.lookup import ABSENT, ids_of
from gbtruss._graph.matrices import entries_of
from gbtruss._graph.projection import Memberships
from gbtruss._io.findings import Reading
from gbtruss._io.tables.labels import numbered
from gbtruss._io.two_mode.sides import Sides

# As in `Graph.from_adjacency`, a matrix with more members than this and than its entries account
# for is hypersparse, and keeps only the indices that occur.
_SPARE_MEMBERS = 2**25


def members_are_rows(sides: Sides) -> bool:
    sides.refuse_table_arguments("a matrix")
    if not (sides.onto is None or sides.of_matrix):
        raise ValueError(
            f'the members of a matrix are its "columns" or its "rows", not {sides.onto!r:.60}'
        )
    return bool(sides.onto == "rows")


def matrix_memberships(
    matrix: Any, sides: Sides, reading: Reading, names: tuple[Labels, Labels] | None = None
) -> Memberships:
    """Take each row for a group, or each column. `names` are those of the rows and the columns."""
    options, by_row = reading.options, members_are_rows(sides)
    rows, columns, shape = entries_of(matrix, options.zeros, options.missing, reading.warn)
    groups, members, size = (columns, rows, shape[0]) if by_row else (rows, columns, shape[1])
    if names is not None:
        labels, places = numbered(names[not by_row], options.threads)
        members = places[members]
    elif size > _SPARE_MEMBERS + 8 * len(members):
        labels, members = numbered(members, options.threads)
    else:
        labels = np.arange(size, dtype=np.int64)
    indices, groups = numbered(groups, options.threads)
    shown = indices if names is None else names[by_row][indices]
    return Memberships(labels, members, groups, [("column" if by_row else "row", shown)])


def graph_memberships(graph: Graph, members: Iterable[Any]) -> Memberships:
    """Take the vertices other than `members` for the groups."""
    wanted = as_labels(members)
    ids = ids_of(graph, wanted)
    if ABSENT in ids:
        raise ValueError(f"the member {wanted.item(ids.argmax())!r} is no vertex of the graph")
    is_member = np.zeros(graph.num_vertices, bool)
    is_member[ids] = True
    u, v = pattern_of(graph).sources(), pattern_of(graph).targets
    for edge in np.flatnonzero(is_member[u] == is_member[v])[:1]:
        first, second = graph.labels[[u[edge], v[edge]]].tolist()
        kind = "members" if is_member[u[edge]] else "groups"
        raise ValueError(
            f"every edge must join a member to a group, but {first!r} and {second!r} are {kind}"
        )
    places = np.cumsum(is_member) - 1
    return Memberships(
        graph.labels[is_member],
        places[np.where(is_member[u], u, v)],
        np.where(is_member[u], v, u),
        [("the vertex", graph.labels)],
    )
