"""A clean graph spread over ranks, and the results that are spread with it."""

from __future__ import annotations

import itertools
from collections import Counter
from functools import cached_property

import numpy as np

from gbtruss._graph import Counts, Graph, Ids, Mask, Pattern, graph_of_pattern, pattern_of
from gbtruss._graph.labels import Labels, Numbered
from gbtruss._io.parts import Findings
from gbtruss._native import kernels as _kernels
from gbtruss.distributed._dealing import run_lengths, sample, splitters
from gbtruss.distributed._labels import number, swap_labels
from gbtruss.distributed._ranks import Ranks
from gbtruss.distributed._share import Directory, Pairs, Share, degrees


class DistributedGraph:
    """A simple undirected graph, of which each rank holds a part. Make one with `as_graph`.

    Joined in rank order, the parts' `labels` and `edges` are those of the same `gbtruss.Graph`.

    Attributes
    ----------
    num_vertices, num_edges, loops_dropped, repeats_merged : int
        Of the whole graph.
    labels : array
        This rank's vertices.
    """

    def __init__(
        self, ranks: Ranks, share: Share, labels: Labels, loops: int = 0, repeats: int = 0
    ) -> None:
        self._comm = ranks.parent
        self._share = share
        self._found = Findings()  # how its files were read
        self._known_labels, _ = swap_labels(ranks, Directory(ranks, share).answers(labels))
        self.labels = labels
        self.labels.flags.writeable = False
        self.num_vertices = share.num_vertices
        self.num_edges = ranks.sum(len(share.sources))
        self.loops_dropped, self.repeats_merged = loops, repeats

    @cached_property
    def edges(self) -> Labels:
        """The labels of the ends of this rank's edges, a row each."""
        edges: Labels = self._known_labels[
            np.column_stack([self._share.sources, self._share.targets])
        ]
        edges.flags.writeable = False
        return edges

    def __repr__(self) -> str:
        return f"<DistributedGraph: {self.num_vertices:,} vertices, {self.num_edges:,} edges>"


class DistributedDecomposition:
    """The trussness of every edge, of which each rank holds a part.

    Attributes
    ----------
    graph : DistributedGraph
    trussness : int64 array
        Of this rank's `edges`.
    kmax, triangles : int
        Of the whole graph.
    histogram : dict
        From each trussness to its number of edges in the whole graph.
    """

    def __init__(
        self, ranks: Ranks, graph: DistributedGraph, trussness: Ids, triangles: int
    ) -> None:
        self.graph = graph
        self.trussness: Counts = trussness.astype(np.int64)
        self.trussness.flags.writeable = False
        self.triangles = triangles
        own = np.bincount(self.trussness)
        totals: Counter[int] = Counter()
        for part in ranks.share([(int(k), int(own[k])) for k in np.flatnonzero(own)]):
            totals.update(dict(part))
        self.histogram = dict(sorted(totals.items()))
        self.kmax = max(totals, default=0)

    @property
    def edges(self) -> Labels:
        """The labels of the ends of this rank's edges, a row each."""
        return self.graph.edges

    def __repr__(self) -> str:
        return f"<DistributedDecomposition: {self.graph.num_edges:,} edges, kmax {self.kmax}>"


def findings_of(graph: DistributedGraph) -> Findings:
    return graph._found


def local_graph(numbered: Numbered, threads: int) -> Graph:
    """Clean one rank's pairs, on no more than that rank's threads."""
    labels, sources, targets = numbered
    arrays, loops, repeats = _kernels.clean(len(labels), sources, targets, threads)
    return graph_of_pattern(labels, Pattern(*arrays), loops, repeats)


def unite(ranks: Ranks, part: Graph) -> DistributedGraph:
    """Return the union of the ranks' graphs, with its edges sorted across the ranks."""
    owned, cuts, ids = number(ranks, part.labels)
    loops, repeats = part.loops_dropped, part.repeats_merged
    # Ids ascend with the labels, so these are in order already.
    pairs = _as_pairs(pattern_of(part), ids)
    del part, ids
    samples, _ = ranks.allgather(sample(ranks, pairs))
    counts = run_lengths(pairs, splitters(samples, ranks.size), ranks.size)
    pairs, _ = ranks.alltoall(pairs, counts)
    pairs.sort()
    fresh = np.ones(len(pairs), np.bool_)
    np.not_equal(pairs[1:], pairs[:-1], out=fresh[1:])
    pairs = pairs[fresh]
    repeats += len(fresh) - len(pairs)
    share = Share.of_ids(ranks, cuts, (pairs >> 32).astype(np.uint32), pairs.astype(np.uint32))
    return DistributedGraph(ranks, share, owned, ranks.sum(loops), ranks.sum(repeats))


def subgraph(ranks: Ranks, graph: DistributedGraph, keep: Mask) -> DistributedGraph:
    """Return the edges that `keep` marks, without isolated vertices."""
    whole = graph._share
    kept = Share(whole.cuts, whole.known, whole.sources[keep], whole.targets[keep])
    directory = Directory(ranks, kept)
    used = degrees(ranks, kept, directory) > 0
    cuts = [0, *itertools.accumulate(ranks.each(np.count_nonzero(used)))]
    renumbered = np.zeros(len(used), np.uint32)
    renumbered[used] = np.arange(cuts[ranks.rank], cuts[ranks.rank + 1])
    new_id = directory.fetch(renumbered)
    share = Share.of_ids(ranks, cuts, new_id[kept.sources], new_id[kept.targets])
    return DistributedGraph(ranks, share, graph.labels[used])


def _as_pairs(pattern: Pattern, ids: Ids) -> Pairs:
    pairs: Pairs = np.repeat(ids.astype(np.uint64) << 32, np.diff(pattern.offsets))
    pairs |= ids[pattern.targets]
    return pairs
