"""A graph from more rows than the memory could hold as they come."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from gbtruss._common.machine import check_memory
from gbtruss._graph.graph import Graph, graph_of_pattern, pattern_of
from gbtruss._graph.labels import Labels
from gbtruss._graph.pattern import Counts, Ids, Mask, Pattern
from gbtruss._native import kernels as _kernels
from gbtruss._native import scanner as _scanner

# Rows wait until they are this many, and a share of the edges so far. A row that waits takes 16
# bytes and an edge 4, so the peak is about 13 bytes an edge.
FEWEST_ROWS = 3 << 20
_SHARE = 0.55


class Collector:
    """Takes rows of two 64-bit keys, and now and then merges those that wait into a clean graph.

    Attributes
    ----------
    blocks : list of arrays
        The rows that wait, each block with its keys in pairs.
    merged : Graph or None
        The rows before those. Its labels are the keys.
    roles : (2, n) array or None
        If it was asked for, which of those labels have been a source, and which a target.
    """

    def __init__(
        self,
        threads: int,
        may_merge: Callable[[Collector], bool] = lambda _: True,
        keeps_roles: bool = False,
    ) -> None:
        self.blocks: list[Counts] = []
        self.merged: Graph | None = None
        self.roles: Mask | None = np.zeros((2, 0), bool) if keeps_roles else None
        self._threads, self._may_merge = threads, may_merge
        self._waiting, self._limit = 0, FEWEST_ROWS

    def add(self, keys: Counts) -> None:
        self.blocks.append(keys)
        self._waiting += len(keys) // 2
        if self._waiting >= self._limit:
            self._check_memory()
            if self._may_merge(self):
                self.graph()
            held = self._waiting + (self.merged.num_edges if self.merged else 0)
            self._limit = self._waiting + FEWEST_ROWS + int(_SHARE * held)

    def add_ends(self, sources: Labels, targets: Labels) -> None:
        keys = _scanner.room_for_keys(2 * len(sources))
        keys[0::2], keys[1::2] = sources, targets
        self.add(keys)

    def add_graph(self, graph: Graph) -> None:
        """Add the edges of a graph whose labels are int64, and a loop for each lone vertex."""
        pattern = pattern_of(graph)
        sources = pattern.sources()
        for first in range(0, graph.num_edges, FEWEST_ROWS):
            ends = (x[first : first + FEWEST_ROWS] for x in (sources, pattern.targets))
            self.add_ends(*map(graph.labels.take, ends))
        self.add(graph.labels[pattern.degrees == 0].repeat(2))

    def graph(self) -> Graph:
        """Merge the rows that wait, and return the graph of all."""
        rows, before = sum(map(len, self.blocks)) // 2, self.merged
        self.blocks += [before.labels.repeat(2)] if before else []
        keys, ranks = _scanner.rank(self.blocks, 2, self._threads)
        ids = ranks.reshape(2, -1)
        if self.roles is not None:
            earlier_roles, self.roles = self.roles, np.zeros((2, len(keys)), bool)
            for role, earlier, column in zip(self.roles, earlier_roles, ids, strict=True):
                role[column[rows:]] = earlier
                role[column[:rows]] = True
        (sources, targets), moved = ids[:, :rows], ids[0, rows:]
        self.merged = _extended(before, keys, moved, sources, targets, self._threads)
        self._waiting = 0
        return self.merged

    def _check_memory(self) -> None:
        edges, vertices = (
            (self.merged.num_edges, self.merged.num_vertices) if self.merged else (0, 0)
        )
        needed = 4 * edges + 64 * vertices + 16 * FEWEST_ROWS
        check_memory(needed, f"going on after {edges + self._waiting:,} edges")


def on_vertices(graph: Graph, size: int, threads: int) -> Graph:
    """Give a graph whose labels are among 1..size all those vertices."""
    if graph.num_vertices == size:
        return graph
    none, ids = np.empty(0, np.uint32), (graph.labels - 1).astype(np.uint32)
    return _extended(graph, np.arange(1, size + 1), ids, none, none, threads)


def _extended(
    graph: Graph | None, labels: Counts, ids: Ids, sources: Ids, targets: Ids, threads: int
) -> Graph:
    earlier = (pattern_of(graph), ids) if graph else ()
    arrays, loops, repeats = _kernels.clean(len(labels), sources, targets, threads, *earlier)
    if graph:
        loops, repeats = loops + graph.loops_dropped, repeats + graph.repeats_merged
    return graph_of_pattern(labels, Pattern(*arrays), loops, repeats)
