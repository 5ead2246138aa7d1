"""The bundled C++ kernels."""

from collections.abc import Mapping
from typing import ClassVar

from gbtruss._common.machine import check_memory
from gbtruss._engines.protocol import Engine, Job
from gbtruss._graph import Counts, Mask, Pattern
from gbtruss._native import kernels as _kernels

_PEELERS = ("auto", "serial", "msp", "and", "pkt", "wc", "ros")

# Below this many edges, asking the system about memory would cost a share of the run.
_SMALL = 1 << 16
_ASSUMED_MEMORY = 256 << 20
_MAIL_AND_STACK = 3 << 20
# Counting takes no budget. Its rows of bits keep in proportion to the graph by themselves.
_NO_BUDGET = 1 << 62


class NativeEngine(Engine):
    methods: ClassVar[Mapping[Job, tuple[str, ...]]] = {
        "count": ("auto", "simple", "mark", "bit", "logm", "dot"),
        "support": ("auto",),
        "ktruss": _PEELERS,
        "decompose": _PEELERS,
    }

    def triangle_count(self, graph: Pattern) -> int:
        return self._kernel(graph).triangle_count(self.method)

    def edge_support(self, graph: Pattern) -> Counts:
        return self._kernel(graph).edge_support()

    def vertex_triangles(self, graph: Pattern) -> Counts:
        return self._kernel(graph).vertex_triangles()

    def trussness(self, graph: Pattern) -> Counts:
        return self._peeler(graph).trussness(self.method)

    def decompose(self, graph: Pattern) -> tuple[Counts, int | None]:
        kernel = self._peeler(graph)
        return kernel.trussness(self.method), kernel.triangles

    def ktruss(self, graph: Pattern, k: int) -> Mask:
        if self.method == "auto":
            return self._peeler(graph).ktruss(k)
        return self.trussness(graph) >= k

    def max_truss(self, graph: Pattern) -> tuple[int, Mask]:
        if self.method == "auto":
            return self._peeler(graph).max_truss()
        return super().max_truss(graph)

    def _kernel(self, graph: Pattern, budget: int = _NO_BUDGET) -> _kernels.Kernel:
        return _kernels.Kernel(graph, self.threads, budget, self.report, _kernels.Strategy.AUTO)

    def _peeler(self, graph: Pattern) -> _kernels.Kernel:
        """Return a kernel with its memory budget, or refuse a graph that cannot fit."""
        a_thread = 2 * graph.num_vertices + _MAIL_AND_STACK
        needed = 40 * graph.num_edges + 32 * graph.num_vertices + self.threads * a_thread
        purpose = f"peeling {graph.num_edges:,} edges on {self.threads} threads"
        available = check_memory(needed, purpose) if graph.num_edges > _SMALL else None
        if available is None:
            available = needed + _ASSUMED_MEMORY
        budget = available // 4 if self.memory_budget is None else self.memory_budget
        return self._kernel(graph, min(budget, available - needed))
