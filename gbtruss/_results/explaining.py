"""The groups that tie each community of a projection together."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.extras import require
from gbtruss._graph import Graph, projection_of
from gbtruss._graph.lookup import ABSENT, ids_of
from gbtruss._graph.matrices import is_instance
from gbtruss._graph.projection import Memberships
from gbtruss._io.two_mode import memberships_again
from gbtruss._results.sequence import CommunitySequence, members_of


def explanation(found: CommunitySequence, data: Any) -> Any:
    """Return the table in the library of `data`, or else as a dict of columns."""
    graph = members_of(found)[0]
    columns = shared_groups(found, memberships_again(graph, data))
    if is_instance(data, "pandas", "DataFrame"):
        return require("pandas").DataFrame(columns)
    if is_instance(data, "polars", "DataFrame", "LazyFrame"):
        return require("polars").DataFrame(_of_one_type(columns))
    if is_instance(data, "pyarrow", "Table", "RecordBatch"):
        return require("pyarrow").table(_of_one_type(columns))
    return columns


def shared_groups(found: CommunitySequence, data: Memberships) -> dict[str, NDArray[Any]]:
    from scipy.sparse import csr_array

    graph, members = members_of(found)
    members, made = members.select(np.arange(len(found))), projection_of(graph)
    assert made is not None
    # B marks each member's groups, and M each community's members. M * B counts what is shared.
    marks = np.ones(len(data.members), bool), (data.members, data.groups)
    B = csr_array(marks, shape=(len(data.labels), data.num_groups)).astype(np.int64)
    offsets = np.append(members.first_vertex, len(members.vertex_ids))
    entries = np.ones(offsets[-1], np.int64), _rows_in(data, graph, members.vertex_ids), offsets
    shared = (csr_array(entries, shape=(len(found), len(data.labels))) @ B).tocoo()
    sizes = np.bincount(B.indices, minlength=data.num_groups)[shared.col]
    order = np.lexsort((shared.col, sizes, -shared.data, shared.row))
    order = order[((shared.data > 1) & (sizes <= (made.max_group or len(data.labels))))[order]]
    names, labels = data.column_and_label(shared.col[order])
    counts = {"inside": shared.data[order], "members": sizes[order]}
    return {
        "community": shared.row[order].astype(np.int64),
        "column": names,
        "group": labels,
    } | counts


def _rows_in(data: Memberships, graph: Graph, vertices: NDArray[Any]) -> NDArray[Any]:
    rows, ids = np.full(graph.num_vertices, -1), ids_of(graph, data.labels)
    rows[ids[ids != ABSENT]] = np.flatnonzero(ids != ABSENT)
    for stranger in vertices[rows[vertices] < 0][:1]:
        name = graph.labels.item(stranger)
        raise ValueError(f"the member {name!r} is not in this data: pass what was projected")
    return rows.take(vertices)


def _of_one_type(columns: dict[str, NDArray[Any]]) -> dict[str, Any]:
    """One column may number its groups and another name them, and Arrow cannot hold both."""
    listed = {name: x.tolist() if x.dtype == object else x for name, x in columns.items()}
    if len(set(map(type, listed["group"]))) > 1:
        listed["group"] = list(map(str, listed["group"]))
    return listed
