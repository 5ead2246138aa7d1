"""The communities of a truss by SciPy alone, and another grouping beside them."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from gbtruss._graph import Counts

_ENTRIES_AT_ONCE = 1 << 22


def connected(u: Counts, v: Counts, vertices: int) -> Counts:
    """Number the edges so that two have one number if a path joins them."""
    return _components(u, v, vertices)[u]


def triangle_connected(u: Counts, v: Counts, vertices: int) -> Counts:
    """Number the edges so that two have one number if a chain of triangles joins them."""
    from scipy.sparse import csr_array

    # Each edge points to its end of higher degree, so rows are short and a triangle is met once.
    degrees, size = np.bincount(np.r_[u, v], minlength=vertices), len(u)
    u, v = np.where(degrees[u] <= degrees[v], (u, v), (v, u))
    edge_at = csr_array((np.arange(1, size + 1), (u, v)), shape=(vertices, vertices))
    lengths = np.diff(edge_at.indptr)
    work = np.cumsum(lengths[u] + lengths[v], dtype=np.int64) // max(_ENTRIES_AT_ONCE, size)
    groups = np.arange(size)
    for start, end in pairwise([0, *(np.flatnonzero(np.diff(work)) + 1), size]):
        at_u, at_v = edge_at[u[start:end]], edge_at[v[start:end]]
        # Row e holds the numbers of the two other edges of each triangle on e.
        sides = [a.multiply(b.astype(bool)).tocoo() for a, b in ((at_u, at_v), (at_v, at_u))]
        edges = np.concatenate([side.row + start for side in sides])
        others = np.concatenate([side.data - 1 for side in sides])
        groups = _components(groups[edges], groups[others], size)[groups]
    return groups


def _components(u: Counts, v: Counts, size: int) -> Counts:
    from scipy.sparse import csgraph, csr_array

    links = csr_array((np.ones(len(u), bool), (u, v)), shape=(size, size))
    return csgraph.connected_components(links, directed=False)[1].astype(np.int64)


class Unmatched(NamedTuple):
    """The groups, each as its number and its members, that only one side has."""

    theirs: list[tuple[int, Any]]
    expected: list[tuple[int, Any]]


def unmatched(theirs: tuple[Counts, Counts], expected: tuple[Counts, Counts]) -> Unmatched:
    """Each side is the members, and the number of each one's group. The numbers may differ."""
    sides = _groups(*theirs), _groups(*expected)
    return Unmatched(_not_among(*sides), _not_among(*sides[::-1]))


def _groups(members: Counts, numbers: Counts) -> list[tuple[int, Any]]:
    names, places = np.unique(numbers, return_inverse=True)
    rows = np.unique(places.astype(np.uint64) << 32 | members.astype(np.uint64))
    parts = np.split(rows & 0xFFFFFFFF, np.flatnonzero(np.diff(rows >> 32)) + 1)
    return list(zip(names.tolist(), parts, strict=False))  # Nothing splits into one empty part.


def _not_among(
    groups: list[tuple[int, Any]], others: list[tuple[int, Any]]
) -> list[tuple[int, Any]]:
    left, strays = Counter(members.tobytes() for _, members in others), []
    for number, members in groups:
        left[key := members.tobytes()] -= 1
        if left[key] < 0:
            strays.append((number, members))
    return strays
