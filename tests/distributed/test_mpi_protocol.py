"""The peeling protocol on more ranks than a test can launch, all played by one process."""

import networkx as nx
import numpy as np
import pytest

from gbtruss._native import blocks
from gbtruss.distributed._ranks import split


def exchange(sent):
    """Take each rank's (values, counts), and return each rank's as they would arrive."""
    parts = [split(*message) for message in sent]
    return [(np.concatenate(x), [len(part) for part in x]) for x in zip(*parts, strict=True)]


def peel(graph, size, quota=10**9):
    """Return the trussness of the edges in triangles, and the most that a rank heard."""
    edges = np.array([(max(e), min(e)) for e in graph.edges], np.uint64)
    support = np.array([len(graph[u].keys() & graph[v].keys()) for u, v in edges.tolist()], "u4")
    edges, support = edges[support > 0], support[support > 0]
    entries = edges[:, 0] << 32 | edges[:, 1]
    homes, mirrors = ([edges[:, end] % size == rank for rank in range(size)] for end in (1, 0))
    peelers = [
        blocks.Peeler(
            len(graph), len(edges), rank, size, entries[h], support[h], entries[m], support[m], 1
        )
        for rank, (h, m) in enumerate(zip(homes, mirrors, strict=True))
    ]
    level = 0
    while peelers[0].edges_left:
        lowest = min([peeler.open_level(level) for peeler in peelers])
        again = {True}
        while again != {False}:
            alarms = exchange([peeler.alarms() for peeler in peelers])
            verdicts = [p.verdicts(x, quota) for p, (x, _) in zip(peelers, alarms, strict=True)]
            again = {p.apply(*x) for p, x in zip(peelers, exchange(verdicts), strict=True)}
            assert len(again) == 1
        level = max(level + 1, lowest)
    found = {}
    for peeler, home in zip(peelers, homes, strict=True):
        found |= dict(
            zip(map(frozenset, edges[home].tolist()), peeler.take_trussness(), strict=True)
        )
    return found, max(peeler.removals_heard for peeler in peelers)


# An audience takes a second word from 33 ranks on, and an id one more bit from 256 vertices on.
@pytest.mark.parametrize(
    ("size", "vertices"), [(7, 255), (16, 256), (32, 257), (33, 99), (70, 300)]
)
@pytest.mark.parametrize("quota", [2, 10**9])
def test_trussness_is_that_of_networkx(size, vertices, quota):
    graph = nx.powerlaw_cluster_graph(vertices, 7, 0.8, seed=size)
    expected, k, truss = {}, 3, graph
    while truss := nx.k_truss(truss, k):
        expected |= dict.fromkeys(map(frozenset, truss.edges), k)
        k += 1
    assert peel(graph, size, quota)[0] == expected


def test_a_rank_hears_less_as_ranks_are_added():
    graph = nx.powerlaw_cluster_graph(2000, 4, 0.9, seed=1)
    few, more, most = (peel(graph, size)[1] for size in (4, 16, 36))
    assert few > 1.5 * more > 2.25 * most
