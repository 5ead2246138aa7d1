"""The reference's answers, and the search for edges among them.

Nothing here is used by what it checks: the answers come straight from the engine, with no result
object and no subgraph, and the search is NumPy's and not the native one.
"""

from __future__ import annotations

from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._api import core_numbers
from gbtruss._common.progress import Report
from gbtruss._engines import start
from gbtruss._graph import Counts, Graph, Mask, Pattern, pattern_of


class Reference:
    def __init__(self, graph: Graph, engine: str, method: str, threads: int | None) -> None:
        self.graph, self._pattern = graph, pattern_of(graph)
        self._engine, self._method, self._threads = engine, method, threads

    def trussness(self, report: Report) -> Counts:
        with start("decompose", self._engine, self._method, self._threads, report) as engine:
            return engine.trussness(self._pattern)

    def truss(self, k: int, report: Report) -> Mask:
        with start("ktruss", self._engine, self._method, self._threads, report) as engine:
            if k == 2 or k > self.graph.num_vertices:
                return np.full(self.graph.num_edges, k == 2)
            return engine.ktruss(self._pattern, k)

    def support(self, report: Report, within: Mask | None = None) -> Counts:
        """Count the triangles on each edge, of the graph or of the marked edges alone."""
        pattern = self._pattern
        if within is not None:
            u, v, n = pattern.sources()[within], pattern.targets[within], pattern.num_vertices
            offsets = np.searchsorted(u, np.arange(n + 1)).astype(np.uint32)
            pattern = Pattern(offsets, v, np.bincount(np.r_[u, v], minlength=n).astype(np.uint32))
        with start("support", self._engine, "auto", self._threads, report) as engine:
            return engine.edge_support(pattern)

    def core_numbers(self) -> Counts:
        if self._engine == "native":
            return core_numbers(self.graph, threads=self._threads)
        matrix = self.graph.to_graphblas()
        from gbtruss import recipes

        cores: Counts = recipes.core_numbers(matrix, check=False).to_dense(0)
        return cores

    def at_ends(self, values: Counts | Mask) -> Counts:
        """Sum the values of the edges at each vertex."""
        sums = np.zeros(self.graph.num_vertices, np.int64)
        for ends in (self._pattern.sources(), self._pattern.targets):
            np.add.at(sums, ends, values)
        return sums

    def locate(self, sources: NDArray[Any], targets: NDArray[Any]) -> Counts:
        """Return the position of each pair's edge in the graph's `edges`, or -1."""
        u, v = self.ids(sources), self.ids(targets)
        # An unknown end is -1, which gives a key that no edge has.
        wanted = np.minimum(u, v).astype(np.uint64) << 32 | np.maximum(u, v).astype(np.uint64)
        known = self._pattern.sources().astype(np.uint64) << 32 | self._pattern.targets
        return _positions(known, wanted)

    def ids(self, ends: NDArray[Any]) -> Counts:
        """Find vertices by their labels, or else by their spelling, as a file has them."""
        labels = self.graph.labels
        if labels.dtype.kind == ends.dtype.kind == "i":
            return _positions(labels, ends)
        known = labels.tolist()
        ids = {str(label): at for at, label in enumerate(known)} | {
            x: at for at, x in enumerate(known)
        }
        found = {end: ids.get(end, ids.get(str(end), -1)) for end in set(ends.tolist())}
        return np.fromiter(map(found.get, ends.tolist(), repeat(-1)), np.int64, len(ends))


def _positions(known: NDArray[Any], wanted: NDArray[Any]) -> Counts:
    if not len(known):
        return np.full(len(wanted), -1)
    order = np.argsort(known, kind="stable")
    nearest = order.take(np.searchsorted(known[order], wanted), mode="clip")
    return np.where(known[nearest] == wanted, nearest, -1)
