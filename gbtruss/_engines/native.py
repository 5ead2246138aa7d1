"""The bundled C++ kernels."""

import contextlib
from collections.abc import Callable, Mapping
from typing import ClassVar, TypeVar

import numpy as np

from gbtruss._common.machine import check_memory
from gbtruss._engines.protocol import Engine, Job
from gbtruss._graph import Counts, Ids, Mask, Pattern
from gbtruss._native import kernels as _kernels

_T = TypeVar("_T")
_PEELERS = ("auto", "serial", "msp", "and", "pkt", "wc", "ros")

# Below this many edges, asking the system about memory would cost a share of the run.
_SMALL = 1 << 16
_ASSUMED_MEMORY = 256 << 20
_PUBLISHED_BYTES = 40  # an edge
_MAIL_AND_STACK = 3 << 20
# What is left to other programs, of the memory beyond the leanest form's.
_SHARE_LEFT = 0.25
# Counting takes no budget from the caller. This lets a small graph reuse its pages.
_COUNTING_BUDGET = 1 << 30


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
        return self.decompose(graph)[0]

    def decompose(self, graph: Pattern) -> tuple[Counts, int | None]:
        return self._peel(graph, lambda kernel: (kernel.trussness(self.method), kernel.triangles))

    def ktruss(self, graph: Pattern, k: int) -> Mask:
        if self.method == "auto":
            return self._peel(graph, lambda kernel: kernel.ktruss(k))
        return self.trussness(graph) >= k

    def max_truss(self, graph: Pattern) -> tuple[int, Mask]:
        if self.method == "auto":
            return self._peel(graph, _kernels.Kernel.max_truss)
        return super().max_truss(graph)

    def removal_order(self, graph: Pattern) -> Ids:
        """List the edges in an order in which peeling can remove them."""
        listed = self._peel(graph, _kernels.Kernel.removal_order)
        # The kernel leaves out the edges in no triangle, which go first.
        listed, unlisted = listed[listed < graph.num_edges], np.ones(graph.num_edges, bool)
        unlisted[listed] = False
        return np.concatenate([np.flatnonzero(unlisted).astype(np.uint32), listed])

    def _kernel(self, graph: Pattern, budget: int = _COUNTING_BUDGET) -> _kernels.Kernel:
        return _kernels.Kernel(graph, self.threads, budget, self.report, _kernels.Strategy.AUTO)

    def _peel(self, graph: Pattern, job: Callable[[_kernels.Kernel], _T]) -> _T:
        """Run a job within its budget, or refuse a graph that the leanest form cannot hold."""
        m, n = graph.num_edges, graph.num_vertices
        # A thread takes 2 bytes a vertex to mark them, and 4 to sort by them if there are few.
        threads = self.threads * (2 * n + _MAIL_AND_STACK) + 4 * min(self.threads * n, m)
        bytes_an_edge = _kernels.LEAN_BYTES if self.method == "auto" else _PUBLISHED_BYTES
        needed = bytes_an_edge * m + 16 * n + threads
        purpose = f"peeling {m:,} edges on {self.threads} threads"
        available = check_memory(needed, purpose) if m > _SMALL else None
        spare = _ASSUMED_MEMORY if available is None else available - needed
        asked = self.memory_budget
        budget = int(spare * (1 - _SHARE_LEFT)) if asked is None else min(asked, spare)
        if budget > 0 and self.method == "auto":
            # The system may refuse memory that it seemed to have.
            with contextlib.suppress(MemoryError):
                return job(self._kernel(graph, budget))
        try:
            return job(self._kernel(graph, 0))
        except MemoryError:
            raise MemoryError(
                f"{purpose} needs {needed >> 20:,} MiB, which the system refused"
            ) from None
