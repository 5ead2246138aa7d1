"""The distributed algorithms behind the ordinary interface.

Every rank passes the same graph and gets the whole answer, so this shares the work but not the
memory. `gbtruss.distributed` shares both.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np

from gbtruss._common.machine import available_cores
from gbtruss._common.progress import Report
from gbtruss._engines.protocol import Engine, Job
from gbtruss._graph import Counts, Mask, Pattern
from gbtruss.distributed import _peeling, _triangles
from gbtruss.distributed._ranks import Ranks, together
from gbtruss.distributed._share import Share


class MpiEngine(Engine):
    methods: ClassVar[Mapping[Job, tuple[str, ...]]] = {
        "count": ("auto",),
        "support": ("auto",),
        "ktruss": ("auto",),
        "decompose": ("auto",),
    }

    def triangle_count(self, graph: Pattern) -> int:
        with self._shared("triangle_count", graph) as (ranks, share):
            return _triangles.count(ranks, share)

    def edge_support(self, graph: Pattern) -> Counts:
        with self._shared("edge_support", graph) as (ranks, share):
            support = _triangles.edge_support(ranks, share)
            return ranks.allgather(support)[0].astype(np.int64)

    def ktruss(self, graph: Pattern, k: int) -> Mask:
        with self._shared(f"ktruss with k = {k}", graph) as (ranks, share):
            return ranks.allgather(_peeling.ktruss(ranks, share, k))[0]

    def trussness(self, graph: Pattern) -> Counts:
        with self._shared("truss_decomposition", graph) as (ranks, share):
            trussness, _ = _peeling.trussness(ranks, share, self._reporter(ranks))
            return ranks.allgather(trussness)[0].astype(np.int64)

    def _reporter(self, ranks: Ranks) -> Report | None:
        return self.report if ranks.rank == 0 else None

    @contextlib.contextmanager
    def _shared(self, operation: str, graph: Pattern) -> Iterator[tuple[Ranks, Share]]:
        # All the cores is the default, which here means this rank's part of them.
        threads = None if self.threads == available_cores() else self.threads
        with together(f"{operation} on a whole graph", threads=threads) as ranks:
            # A sum that wraps around is checksum enough to catch ranks that pass their own shares.
            checksum = int(graph.targets.sum(dtype=np.uint32) ^ graph.offsets.sum(dtype=np.uint32))
            ranks.require_same(
                [graph.num_vertices, graph.num_edges, checksum],
                "the mpi engine needs the same graph on every rank, as gbtruss.distributed does "
                "not: the same vertices, edges and checksum",
            )
            yield ranks, Share.of_pattern(ranks, graph)
