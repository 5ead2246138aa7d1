"""What an engine provides. Arrays are in the pattern's edge order or vertex order."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import ClassVar, Literal

import numpy as np

from gbtruss._common.machine import available_cores
from gbtruss._common.progress import Report
from gbtruss._graph import Counts, Mask, Pattern

# "count" is triangle_count, "support" is edge_support and vertex_triangles, "ktruss" is one k,
# and "decompose" is trussness and max_truss.
Job = Literal["count", "support", "ktruss", "decompose"]


@dataclass(frozen=True)
class Engine(ABC):
    """One call's choice of algorithm and resources. The arguments are already checked."""

    methods: ClassVar[Mapping[Job, tuple[str, ...]]]

    method: str
    threads: int
    report: Report
    memory_budget: int | None = None
    steps: list[int] = field(default_factory=list)  # that each truss took, in the algebra

    @staticmethod
    def default_threads() -> int:
        return available_cores()

    @abstractmethod
    def triangle_count(self, graph: Pattern) -> int: ...

    @abstractmethod
    def edge_support(self, graph: Pattern) -> Counts: ...

    @abstractmethod
    def ktruss(self, graph: Pattern, k: int) -> Mask:
        """Mark the edges of the k-truss, for 3 <= k <= the number of vertices."""

    @abstractmethod
    def trussness(self, graph: Pattern) -> Counts: ...

    def decompose(self, graph: Pattern) -> tuple[Counts, int | None]:
        """Return the trussness, and the number of triangles if the engine met it on its way."""
        return self.trussness(graph), None

    def vertex_triangles(self, graph: Pattern) -> Counts:
        # Each triangle at a vertex supports two of the vertex's edges.
        support = self.edge_support(graph)
        twice = np.zeros(graph.num_vertices, np.int64)
        np.add.at(twice, graph.sources(), support)
        np.add.at(twice, graph.targets, support)
        return twice // 2

    def max_truss(self, graph: Pattern) -> tuple[int, Mask]:
        trussness = self.trussness(graph)
        kmax = int(trussness.max(initial=0))
        return kmax, trussness == kmax
