"""The rounds of a distributed truss decomposition. _native/blocks/peeler.hpp has the protocol."""

from __future__ import annotations

import numpy as np

from gbtruss._common.progress import Report
from gbtruss._graph import Ids, Mask
from gbtruss._native import blocks as _blocks
from gbtruss.distributed._dealing import Route
from gbtruss.distributed._ranks import Ranks
from gbtruss.distributed._share import Pairs, Share, lower_entries
from gbtruss.distributed._triangles import support

# One round could remove the whole graph, which no rank has room for. So a rank hears in one round
# of at most this part of its share of the edges. That adds O(P) rounds, however large the graph.
_SHARE_A_ROUND = 0.5
_LEAST_QUOTA = 256

# Counting afresh is cheaper than peeling when this fraction of the edges has too little support.
_WORTH_RECOUNTING = 0.2


def trussness(ranks: Ranks, share: Share, report: Report | None = None) -> tuple[Ids, int]:
    """Return the trussness of this rank's edges, and the triangles of the whole graph."""
    entries = lower_entries(ranks, share)
    counts, triangles = support(ranks, share.num_vertices, entries)
    peeler, route = _load(ranks, share.num_vertices, entries, counts)
    del entries, counts
    level = 0
    while peeler.edges_left:
        # Levels at which nothing would happen are skipped.
        level = max(level + 1, min(ranks.each(_peel(ranks, peeler, level))))
        if report:
            report(1 - peeler.edges_left / peeler.edges)
    found = peeler.take_trussness()
    del peeler
    return np.maximum(route.answer(found), 2), triangles


def ktruss(ranks: Ranks, share: Share, k: int) -> Mask:
    """Mark this rank's edges that are in the k-truss."""
    if not 2 < k <= share.num_vertices:
        return np.full(len(share.sources), k == 2)
    entries = lower_entries(ranks, share)
    keep = np.ones(len(entries), np.bool_)
    while True:
        counts, _ = support(ranks, share.num_vertices, entries)
        strong = counts >= k - 2
        if not ranks.sum(np.count_nonzero(counts[~strong])):
            break  # the weak edges are in no triangle, so no other will miss them
        if ranks.sum(np.count_nonzero(~strong)) < _WORTH_RECOUNTING * ranks.sum(len(entries)):
            peeler, route = _load(ranks, share.num_vertices, entries, counts)
            _peel(ranks, peeler, k - 3)
            strong &= route.answer(peeler.take_trussness()) == 0
            break
        entries = entries[strong]
        keep[keep.copy()] = strong
    keep[keep.copy()] = strong
    return keep


def _load(ranks: Ranks, vertices: int, entries: Pairs, counts: Ids) -> tuple[_blocks.Peeler, Route]:
    """Send each edge that is in a triangle to the ranks of both its ends."""
    home, mirror = (
        Route(ranks, _blocks.slab_owners(entries, counts, ranks.size, by_row, ranks.threads))
        for by_row in (False, True)
    )
    peeler = _blocks.Peeler(
        vertices,
        ranks.sum(np.count_nonzero(counts)),
        ranks.rank,
        ranks.size,
        home.send(entries),
        home.send(counts),
        mirror.send(entries),
        mirror.send(counts),
        ranks.threads,
    )
    return peeler, home


def _peel(ranks: Ranks, peeler: _blocks.Peeler, level: int) -> int:
    """Remove edges until all have more support than `level`. Returns what `open_level` does."""
    quota = max(int(_SHARE_A_ROUND * peeler.edges / ranks.size**2), _LEAST_QUOTA)
    lowest = peeler.open_level(level)
    rounds, again = ranks.tally.get("rounds", 0), True
    while again:
        alarms, _ = ranks.alltoall(*peeler.alarms())
        again = peeler.apply(*ranks.alltoall(*peeler.verdicts(alarms, quota)))
        rounds += 1
    ranks.tally |= {
        "rounds": rounds,
        "heard": peeler.removals_heard,
        "broken": peeler.triangles_broken,
    }
    return lowest
