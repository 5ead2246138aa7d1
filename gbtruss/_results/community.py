"""One dense group of vertices."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.display import first_labels, html_table
from gbtruss._common.pickling import Stored
from gbtruss._graph import Counts, Graph, Ids, as_part_of, graph_of_ids, pattern_of


class Community(Stored):
    """A connected part of a k-truss: an item of `Communities` or of a `TrussTree`.

    It iterates over its vertices, so it serves wherever a collection of labels does. Where a
    graph is expected, it stands for its `graph`.

    Attributes
    ----------
    k : int
    num_vertices, num_edges : int

    Examples
    --------
    >>> import gbtruss as gt
    >>> found = gt.truss_decomposition([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> community = found.communities(3)[0]
    >>> community
    <Community: k 3, 3 vertices, 3 edges, density 1.00: 'a', 'b', 'c'>
    >>> sorted(community), "d" in community
    (['a', 'b', 'c'], False)
    """

    _trussness: Counts | None = None  # of the whole graph's edges; older pickles have none

    def __init__(
        self, whole: Graph, k: int, vertex_ids: Ids, edge_ids: Ids, trussness: Counts | None = None
    ) -> None:
        self._trussness = trussness
        self._whole, self._vertex_ids, self._edge_ids = whole, vertex_ids, edge_ids
        self.k, self.num_vertices, self.num_edges = k, len(vertex_ids), len(edge_ids)

    @property
    def density(self) -> float:
        """The share of the pairs of its vertices that its edges join."""
        return 2 * self.num_edges / (self.num_vertices * (self.num_vertices - 1))

    @cached_property
    def vertices(self) -> NDArray[Any]:
        """The labels of its members, in the order of the whole graph. Read-only."""
        labels = self._whole.labels.take(np.sort(self._vertex_ids))
        labels.flags.writeable = False
        return labels

    @cached_property
    def graph(self) -> Graph:
        """Its own edges as a graph, which leaves out weaker edges between its members."""
        pattern, edges = pattern_of(self._whole), np.sort(self._edge_ids)
        members = np.sort(self._vertex_ids)
        sources = np.searchsorted(pattern.offsets[members], edges, side="right") - 1
        targets = np.searchsorted(members, pattern.targets[edges])
        return as_part_of(graph_of_ids(self.vertices, sources, targets), self._whole)

    def _own_trussness(self) -> Counts | None:
        return None if self._trussness is None else self._trussness[np.sort(self._edge_ids)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Community):
            return NotImplemented
        if hash(self) != hash(other) or not np.array_equal(self.vertices, other.vertices):
            return False
        return self.k == other.k and np.array_equal(self.graph.edges, other.graph.edges)

    def __hash__(self) -> int:
        return hash((self.k, self.num_vertices, self.num_edges, self.vertices.item(0)))

    def _state(self) -> dict[str, Any]:
        return {"graph": self.graph, "k": self.k, "trussness": self._own_trussness()}

    def _restore(self, **state: Any) -> None:
        sizes = state["graph"].num_vertices, state["graph"].num_edges
        vertex_ids, edge_ids = (np.arange(x, dtype=np.uint32) for x in sizes)
        Community.__init__(
            self, state["graph"], state["k"], vertex_ids, edge_ids, state.get("trussness")
        )

    def __len__(self) -> int:
        return self.num_vertices

    def __iter__(self) -> Iterator[Any]:
        yield from self.vertices.tolist()

    def __contains__(self, label: object) -> bool:
        return label in self._labels

    @cached_property
    def _labels(self) -> frozenset[Any]:
        return frozenset(self)

    def __repr__(self) -> str:
        return (
            f"<Community: k {self.k}, {self.num_vertices:,} vertices, {self.num_edges:,} edges, "
            f"density {self.density:.2f}: {first_labels(self.vertices)}>"
        )

    def _repr_html_(self) -> str:
        return html_table("Community", COLUMNS, [self._cells()], 1)

    def _cells(self) -> tuple[object, ...]:
        sizes = (self.num_vertices, self.num_edges, f"{self.density:.2f}")
        return (self.k, *sizes, first_labels(self.vertices))


COLUMNS = ("k", "vertices", "edges", "density", "members")
