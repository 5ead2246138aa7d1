"""One rank's share of a clean graph, and its renumbering by falling degree."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Counts, Ids, Pattern
from gbtruss._native import blocks as _blocks
from gbtruss.distributed._dealing import even_cuts, run_lengths
from gbtruss.distributed._ranks import Array, Ranks, split

Pairs = NDArray[np.uint64]


@dataclass(frozen=True, eq=False)
class Share:
    """Some edges of a simple graph on the ids 0..n-1, each of which is on exactly one rank.

    Rank r owns the facts about the vertices ``cuts[r]`` to ``cuts[r + 1]``. The ends of the edges
    are positions in `known`, the ascending ids that this rank has to know about. That is None,
    for all ids, if they are few beside the edges.
    """

    cuts: list[int]
    known: Ids | None
    sources: Ids
    targets: Ids

    @classmethod
    def of_ids(cls, ranks: Ranks, cuts: list[int], sources: Ids, targets: Ids) -> Share:
        # All ranks must choose alike, since the owners' side of a `Directory` depends on it.
        if cuts[-1] <= min(ranks.each(len(sources))):
            return cls(cuts, None, sources, targets)
        return cls(cuts, *_blocks.compact(cuts[-1], sources, targets, ranks.threads))

    @classmethod
    def of_pattern(cls, ranks: Ranks, graph: Pattern) -> Share:
        """Take an even slice of a graph that every rank has."""
        start, stop = even_cuts(graph.num_edges, ranks.size)[ranks.rank : ranks.rank + 2]
        offsets: Ids = graph.offsets.clip(start, stop)
        sources = np.repeat(np.arange(graph.num_vertices, dtype=np.uint32), np.diff(offsets))
        cuts = even_cuts(graph.num_vertices, ranks.size)
        return cls.of_ids(ranks, cuts, sources, graph.targets[start:stop])

    @property
    def num_vertices(self) -> int:
        return self.cuts[-1]

    @property
    def num_known(self) -> int:
        return self.num_vertices if self.known is None else len(self.known)


class Directory:
    """Moves values between the vertices that a rank knows about and their owners."""

    def __init__(self, ranks: Ranks, share: Share) -> None:
        self._ranks = ranks
        first, last = share.cuts[ranks.rank : ranks.rank + 2]
        self._owned = last - first
        self._asked: Sequence[Array | slice]
        if share.known is None:
            self._counts: list[int] = np.diff(share.cuts).tolist()
            self._asked = [slice(None)] * ranks.size
        else:
            self._counts = run_lengths(
                share.known, np.array(share.cuts[1:-1], np.uint32), ranks.size
            )
            asked, lengths = ranks.alltoall(share.known, self._counts)
            self._asked = split(asked.astype(np.intp) - first, lengths)

    def total(self, values: Array) -> Array:
        """Add up all ranks' values of known vertices, for each owned vertex."""
        totals = np.zeros(self._owned, values.dtype)
        parts = split(*self._ranks.alltoall(values, self._counts))
        for asked, part in zip(self._asked, parts, strict=True):
            totals[asked] += part
        return totals

    def answers(self, owned: Array) -> dict[int, Array]:
        """Return the values of owned vertices that each rank knows about."""
        return {rank: owned[asked] for rank, asked in enumerate(self._asked)}

    def fetch(self, owned: Array) -> Array:
        """Turn a number for each owned vertex into one for each known vertex."""
        return self._ranks.swap(self.answers(owned), range(self._ranks.size), owned.dtype)[0]


def degrees(ranks: Ranks, share: Share, directory: Directory) -> Ids:
    """Return the degree of each owned vertex."""
    ends = np.zeros(share.num_known, np.uint32)
    for ids in (share.sources, share.targets):
        np.add.at(ends, ids, np.uint32(1))
    return directory.total(ends)


def vertex_sums(ranks: Ranks, share: Share, values: Ids) -> Counts:
    """Return the sum of the values of its edges, for each owned vertex."""
    sums, wide = np.zeros(share.num_known, np.int64), values.astype(np.int64)
    np.add.at(sums, share.sources, wide)
    np.add.at(sums, share.targets, wide)
    return Directory(ranks, share).total(sums)


def lower_entries(ranks: Ranks, share: Share) -> Pairs:
    """Return each edge as an entry of L, the lower triangle in falling degree order."""
    directory = Directory(ranks, share)
    new_id = directory.fetch(_falling_order(ranks, degrees(ranks, share, directory)))
    return _blocks.lower_entries(share.sources, share.targets, new_id, ranks.threads)


def _falling_order(ranks: Ranks, degree: Ids) -> Ids:
    """A counting sort across ranks. Only the distinct degrees travel: O(sqrt m) of them."""
    histogram = np.bincount(degree)
    distinct = np.flatnonzero(histogram)
    all_degrees, lengths = ranks.allgather(distinct)
    all_counts, _ = ranks.allgather(histogram[distinct])
    order = np.argsort(-all_degrees, kind="stable")
    starts = np.empty_like(all_counts)
    starts[order] = np.cumsum(all_counts[order]) - all_counts[order]
    first = np.zeros(len(histogram), np.uint32)
    first[distinct] = split(starts, lengths)[ranks.rank]
    return _blocks.number_by_key(degree, first)
