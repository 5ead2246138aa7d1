"""What the pictures read off the tree of nested trusses.

The tree keeps the members of a node as one range: those of its children, and then its own, which
lie in no inner truss. The loops here run once for each k, since a child's k is above its parent's.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Counts, Ids, pattern_of
from gbtruss._results import TrussDecomposition, TrussTree, members_of


class Nesting:
    """The tree of a decomposition. Of two equally connected vertices, the higher `fame` leads."""

    def __init__(self, found: TrussDecomposition, fame: Ids) -> None:
        self._found, self._fame = found, fame.astype(np.int64)
        self.tree = found.tree()
        self._members = members_of(self.tree)[1]
        self._levels = _groups(self.tree.k)

    @cached_property
    def peaks(self) -> Counts:
        """For each node, the highest k inside it."""
        return self.gathered(np.maximum, self.tree.k)

    def gathered(self, combine: np.ufunc, values: NDArray[Any]) -> NDArray[Any]:
        """Combine the value of each node with those of all the nodes inside it."""
        totals = np.append(values, 0)  # the roots' parent, -1, takes the last place
        for nodes in reversed(self._levels):
            combine.at(totals, self.tree.parent[nodes], totals[nodes])
        return totals[:-1]

    @cached_property
    def own_edges(self) -> Counts:
        """For each node, how many of its edges lie in no inner truss."""
        return self.tree.num_edges - _in_children(self.tree, self.tree.num_edges)

    @cached_property
    def homes(self) -> Counts:
        """For each vertex, the innermost node that holds it, or -1 if it has no edge."""
        homes, members = np.full(len(self._fame), -1), self._members
        homes[members.vertex_ids] = _owners(self.tree, members.first_vertex, members.num_vertices)
        return homes

    @cached_property
    def starts(self) -> Counts:
        """For each node, where its vertices start in `order`."""
        tree = self.tree
        siblings = np.lexsort((-self.peaks, tree.parent))
        before = np.cumsum(tree.num_vertices[siblings]) - tree.num_vertices[siblings]
        eldest = tree.parent[siblings].searchsorted(tree.parent[siblings])
        starts = np.zeros(len(tree) + 1, np.int64)
        starts[siblings] = before - before[eldest]
        for nodes in self._levels:
            starts[nodes] += starts[tree.parent[nodes]]
        return starts[:-1]

    @cached_property
    def order(self) -> Counts:
        """The vertices, each truss in one run: its highest branch first, its own members last."""
        own_starts = self.starts + _in_children(self.tree, self.tree.num_vertices)
        places = np.append(own_starts, len(self._fame))[self.homes]
        degrees = pattern_of(self._found.graph).degrees.astype(np.int64)
        return np.lexsort((-self._fame, -degrees, places))

    def leaders(self, nodes: Counts, count: int) -> list[Ids]:
        """Return, for each of the nodes, the members with most edges within it."""
        pattern, trussness = pattern_of(self._found.graph), self._found.trussness
        ks = self.tree.k[nodes]
        # The edges that the k-truss has beyond the next higher one that is asked for.
        steps = np.unique(ks).searchsorted(trussness, side="right")
        edges, bounds = np.argsort(steps, kind="stable"), np.cumsum(np.bincount(steps))
        sources, degrees = pattern.sources(), np.zeros(pattern.num_vertices, np.int64)
        found: dict[int, Ids] = {}
        for step, places in reversed(list(enumerate(_groups(ks)))):
            added = edges[bounds[step] : bounds[step + 1]]
            np.add.at(degrees, np.concatenate([sources[added], pattern.targets[added]]), 1)
            for place in places.tolist():
                first = self._members.first_vertex[nodes[place]]
                ids = self._members.vertex_ids[first:][: self.tree.num_vertices[nodes[place]]]
                ids = ids[degrees[ids] >= np.sort(degrees[ids])[-count:][0]]
                found[place] = ids[np.lexsort((ids, -self._fame[ids], -degrees[ids]))[:count]]
        return [found[place] for place in range(len(nodes))]


def trussness_in(tree: TrussTree) -> Counts:
    """Recover the trussness of each edge: the k of the innermost node that holds it."""
    members = members_of(tree)[1]
    trussness = np.empty(len(members.edge_ids), np.int64)
    trussness[members.edge_ids] = tree.k[_owners(tree, members.first_edge, members.num_edges)]
    return trussness


def _owners(tree: TrussTree, firsts: Counts, sizes: Counts) -> Counts:
    """Return the innermost node at each place of the tree's array of vertices, or of edges."""
    inner = _in_children(tree, sizes)
    nodes = np.argsort(firsts + inner)
    return np.repeat(nodes, (sizes - inner)[nodes])


def _in_children(tree: TrussTree, sizes: Counts) -> Counts:
    return np.bincount(tree.parent + 1, sizes, len(tree) + 1)[1:].astype(np.int64)


def _groups(values: Counts) -> list[Counts]:
    """Return the places of each distinct value, by rising value."""
    order = np.argsort(values, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(values[order])) + 1)
