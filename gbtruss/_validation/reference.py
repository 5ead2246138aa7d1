"""The reference's answers, and the search for edges among them.

Nothing here is used by what it checks: the answers come straight from the engine, with no result
object and no subgraph, and the search is NumPy's and not the native one. The native engine does
offer the baseline a trussness and an order of removal, but those count only once they are proved.
"""

from __future__ import annotations

from functools import cached_property
from itertools import count, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._api import core_numbers
from gbtruss._common.progress import Report, part_of
from gbtruss._engines import engine_class, start
from gbtruss._graph import Counts, Graph, Mask, Pattern, pattern_of

_ROWS_AT_ONCE = 1 << 20
_BUDGET = 64 << 20  # With so little, the kernels need less memory than the check does.
_PROVED = "The expected trussness is the native engine's, and the baseline checked its proof."
_DISPROVED = (
    "The native engine's proof failed, so the expected trussness was peeled by the baseline."
)


class Reference:
    """`basis` says whether a proof was tried, and how that went."""

    def __init__(self, graph: Graph, engine: str, method: str, threads: int | None) -> None:
        self.graph, self._pattern, self.basis = graph, pattern_of(graph), ""
        self._engine, self._method, self._threads = engine, method, threads
        self._by_proof = (engine, method) == ("baseline", "auto")
        self._trussness: Counts | None = None

    def trussness(self, report: Report) -> Counts:
        if self._trussness is None and self._by_proof:
            self._trussness = self._proved(report)
            self.basis = _DISPROVED if self._trussness is None else _PROVED
        if self._trussness is None:
            with start("decompose", self._engine, self._method, self._threads, report) as engine:
                self._trussness = engine.trussness(self._pattern)
        return self._trussness

    def _proved(self, report: Report) -> Counts | None:
        def run(engine: str, call: str, done: tuple[float, float], *more: Any) -> Any:
            part = part_of(report, *done)
            with start("decompose", engine, "auto", self._threads, part, _BUDGET) as chosen:
                return getattr(chosen, call)(self._pattern, *more)

        engine_class("baseline")  # If GraphBLAS is missing, say so before the work.
        trussness = run("native", "trussness", (0, 0.1))
        order = run("native", "removal_order", (0.1, 0.2))
        return trussness if run("baseline", "proves", (0.2, 1), trussness, order) else None

    def truss(self, k: int, report: Report) -> Mask:
        with start("ktruss", self._engine, self._method, self._threads, report) as engine:
            if k == 2 or k > self.graph.num_vertices:
                return np.full(self.graph.num_edges, k == 2)
            if self._by_proof or self._trussness is not None:
                return self.trussness(report) >= k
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
        known = self._pattern.sources().astype(np.uint64) << 32 | self._pattern.targets
        places = np.empty(len(sources), np.int64)
        for first in range(0, len(places), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            # An unknown end is -1, which gives a key that no edge has.
            u, v = (self.ids(ends[rows]).astype(np.uint64) for ends in (sources, targets))
            places[rows] = _positions(known, np.minimum(u, v) << 32 | np.maximum(u, v))
        return places

    def ids(self, ends: NDArray[Any]) -> Counts:
        """Find vertices by their labels, or else by their spelling, as a file has them."""
        labels = self.graph.labels
        if labels.dtype.kind == ends.dtype.kind == "i":
            size = int(labels.max(initial=0)) + 1
            if labels.min(initial=0) < 0 or size > 4 * len(labels):
                return _positions(labels, ends)
            table = np.full(size + 1, -1)  # Its last entry stands for all that lie outside.
            table[labels] = np.arange(len(labels))
            places: Counts = table[np.clip(ends.astype(np.int64), -1, size)]
            return places
        ids = self._ids
        found = {end: ids.get(end, ids.get(str(end), -1)) for end in set(ends.tolist())}
        return np.fromiter(map(found.get, ends.tolist(), repeat(-1)), np.int64, len(ends))

    @cached_property
    def _ids(self) -> dict[Any, int]:
        ids = dict(zip(self.graph.labels.tolist(), count()))
        return dict(zip(map(str, ids), count())) | ids


def _positions(known: NDArray[Any], wanted: NDArray[Any]) -> Counts:
    if not len(known):
        return np.full(len(wanted), -1)
    order = None if (known[1:] > known[:-1]).all() else np.argsort(known)
    nearest = np.searchsorted(known[:-1] if order is None else known[order[:-1]], wanted)
    nearest = nearest if order is None else order[nearest]
    return np.where(known[nearest] == wanted, nearest, -1)
