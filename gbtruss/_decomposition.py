"""The result of a truss decomposition."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._arguments import check_k
from gbtruss._graph import Counts, Graph


class TrussDecomposition:
    """The trussness of every edge of a graph."""

    def __init__(self, graph: Graph, trussness: Counts) -> None:
        trussness.flags.writeable = False
        self.graph = graph
        self.trussness = trussness

    @property
    def edges(self) -> NDArray[Any]:
        return self.graph.edges

    @cached_property
    def kmax(self) -> int:
        return int(self.trussness.max(initial=0))

    @property
    def histogram(self) -> dict[int, int]:
        return {k: edges for k, edges in enumerate(np.bincount(self.trussness).tolist()) if edges}

    def ktruss(self, k: int) -> Graph:
        return self.graph._subgraph(self.trussness >= min(check_k(k), self.kmax + 1))
