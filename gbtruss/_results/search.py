"""The communities around given vertices."""

from __future__ import annotations

import difflib
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from gbtruss._graph import Counts, Graph, Ids, pattern_of
from gbtruss._native import components as _components
from gbtruss._results.level import Communities
from gbtruss._results.sequence import Members
from gbtruss._results.tree import TrussTree

# Up to this many labels, one scan for each is faster than hashing every label of the graph.
_FEW_LABELS = 16


def vertex_ids(graph: Graph, labels: Iterable[Any]) -> Ids:
    """Return the distinct ids of the vertices with these labels."""
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise TypeError(f"around must be a list of vertices, such as [{labels!r}]")
    wanted = dict.fromkeys(int(x) if isinstance(x, np.integer) else x for x in labels)
    if not wanted:
        raise ValueError("around must name at least one vertex")
    if len(wanted) <= _FEW_LABELS and all(type(label) in (int, str) for label in wanted):
        ids = np.flatnonzero(np.any([graph.labels == label for label in wanted], axis=0))
    else:
        ids = np.flatnonzero(np.fromiter(map(wanted.__contains__, graph.labels.tolist()), bool))
    if len(ids) < len(wanted):
        present = set(graph.labels[ids].tolist())
        missing = next(label for label in wanted if label not in present)
        raise ValueError(f"the graph has no vertex {missing!r}{_suggestion(graph, missing)}")
    return ids.astype(np.uint32)


def _suggestion(graph: Graph, label: Any) -> str:
    labels = graph.labels
    if labels.dtype.kind in "iu" and len(labels) and re.fullmatch(r"-?\d{1,30}", str(label)):
        return f": the nearest is {labels.item(np.abs(labels - float(label)).argmin())!r}"
    spelled = dict(zip(map(str.casefold, map(str, labels.tolist())), labels.tolist(), strict=True))
    text = str(label).casefold()
    # Comparing is slow, so among very many only those that start or end alike are tried.
    few = len(spelled) < 50_000
    near = [x for x in spelled if few or x[:3] == text[:3] or x[-3:] == text[-3:]][:50_000]
    found = [text] if text in spelled else difflib.get_close_matches(text, near, 1)
    return f": the nearest is {spelled[found[0]]!r}" if found else ""


def tightest_connected(tree: TrussTree, around: Ids) -> Communities:
    """Return the innermost node of the tree that holds all the vertices, if there is one."""
    members = tree._members
    # A node's members are one range, so it is enough that it spans the first and the last of them.
    places = np.flatnonzero(np.isin(members.vertex_ids, around))
    spans = (members.first_vertex <= places[0]) & (
        places[-1] < members.first_vertex + members.num_vertices
    )
    innermost = np.flatnonzero(spans)[-1:]
    k = int(tree.k[innermost].max(initial=2))
    return Communities(tree._graph, members.select(innermost), k, False, tree._trussness)


def tightest_by_triangles(
    graph: Graph, trussness: Counts, highest: int, around: Ids, threads: int
) -> Communities:
    """Return those that hold all the vertices, at the largest k up to `highest` that has any."""
    arrays, k = _components.tightest_by_triangles(
        pattern_of(graph), trussness, highest, around, threads
    )
    return Communities(graph, Members(*arrays), k, True, trussness)
