"""A simple undirected graph with the caller's labels."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss import _kernels
from gbtruss._graph.pattern import Mask, Pattern
from gbtruss._machine import available_cores


class Graph:
    """A simple undirected graph with the caller's vertex labels."""

    _pattern: Pattern
    labels: NDArray[Any]
    loops_dropped: int
    repeats_merged: int

    @classmethod
    def _from_pattern(
        cls, labels: NDArray[Any], pattern: Pattern, loops: int = 0, repeats: int = 0
    ) -> Graph:
        graph = cls.__new__(cls)
        graph._pattern, graph.labels = pattern, labels
        graph.loops_dropped, graph.repeats_merged = loops, repeats
        return graph

    @classmethod
    def _from_ids(cls, labels: NDArray[Any], sources: NDArray[Any], targets: NDArray[Any]) -> Graph:
        """Clean pairs of positions in `labels`."""
        u, v = (np.ascontiguousarray(ids, dtype=np.uint32) for ids in (sources, targets))
        arrays, loops, repeats = _kernels.clean(len(labels), u, v, available_cores())
        return cls._from_pattern(labels, Pattern(*arrays), loops, repeats)

    @classmethod
    def from_edges(cls, pairs: Any) -> Graph:
        """Make a graph from pairs of labels."""
        labels, ids = np.unique(np.array(list(pairs)).reshape(-1), return_inverse=True)
        return cls._from_ids(labels, ids[0::2], ids[1::2])

    def _subgraph(self, keep: Mask, threads: int | None = None) -> Graph:
        """Return the edges that `keep` marks, in their order, without isolated vertices."""
        arrays, vertices = _kernels.subgraph(self._pattern, keep, threads or available_cores())
        return self._from_pattern(self.labels.take(vertices), Pattern(*arrays))

    @property
    def num_vertices(self) -> int:
        return self._pattern.num_vertices

    @property
    def num_edges(self) -> int:
        return self._pattern.num_edges

    @cached_property
    def edges(self) -> NDArray[Any]:
        return self.labels[np.column_stack([self._pattern.sources(), self._pattern.targets])]
