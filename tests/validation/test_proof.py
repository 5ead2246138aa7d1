"""The checker of proofs against NetworkX, and `validate` with an engine that is broken."""

import itertools
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from kernel_cases import overlapping_groups

import gbtruss as gt
from gbtruss._engines import proof, start
from gbtruss._engines.baseline import BaselineEngine
from gbtruss._engines.native import NativeEngine
from gbtruss._graph import pattern_of

KARATE = nx.karate_club_graph()


def truth(G, graph):
    """Return NetworkX's trussness, in the order of the graph's edges."""
    values, k = {}, 2
    while (G := nx.k_truss(G, k)).number_of_edges():
        values, k = values | dict.fromkeys(map(frozenset, G.edges), k), k + 1
    return np.array([values[frozenset(edge)] for edge in graph.edges.tolist()], np.int64)


def peeling_order(G, graph, rng):
    """Remove, again and again, any edge of the least support."""
    G, order = G.copy(), []
    left = dict(enumerate(graph.edges.tolist()))
    while left:
        order.append(min(left, key=lambda e: (len(nx.common_neighbors(G, *left[e])), rng.random())))
        G.remove_edge(*left.pop(order[-1]))
    return np.array(order, np.uint32)


def proves(graph, trussness, order):
    return proof.proves(pattern_of(graph), np.asarray(trussness), np.asarray(order), lambda _: None)


@pytest.fixture
def triangles_once(monkeypatch):
    """List a graph's triangles once, so that millions of claims can be tried on it."""
    listing = proof._triangles

    def remember(graph):
        identity = np.arange(graph.num_edges)
        blocks = list(listing(pattern_of(graph), identity, lambda _: None))

        def renamed(_, order, __):
            places = np.argsort(order)
            return ([places[side] for side in block] for block in blocks)

        monkeypatch.setattr(proof, "_triangles", renamed)

    return remember


def small_graphs(most_edges):
    return [
        G
        for G in nx.graph_atlas_g()[:209]
        if 0 < len(G.edges) <= most_edges and min(dict(G.degree).values())
    ]


def test_every_claim_under_every_order(triangles_once):
    for G in small_graphs(6):
        graph, m = gt.as_graph(G), len(G.edges)
        right, passed = truth(G, graph), set()
        if m > 4 and right.max() == 2:
            continue
        triangles_once(graph)
        # Values that fall along the order are refused by the first rule, which is tried below.
        rising = list(itertools.combinations_with_replacement(range(2, 6), m))
        for order in map(np.array, itertools.permutations(range(m))) if m < 6 else some_orders(m):
            for values in rising:
                claim = np.array(values)[np.argsort(order)]
                passed |= {tuple(claim)} if proves(graph, claim, order) else set()
        assert passed <= {tuple(right)}
        assert passed or m == 6


def some_orders(m):
    return np.random.default_rng(m).permuted(np.tile(np.arange(m), (40, 1)), axis=1)


@pytest.mark.parametrize("part", [0, pytest.param(1, marks=pytest.mark.slow)])
def test_every_graph_of_up_to_seven_vertices(part, triangles_once):
    rng = np.random.default_rng(0)
    for G in (nx.graph_atlas_g()[:209], nx.graph_atlas_g()[209:])[part]:
        graph = gt.as_graph(G)
        right, order = truth(G, graph), peeling_order(G, graph, rng)
        triangles_once(graph)
        assert proves(graph, right, order)
        for edge, step in itertools.product(range(len(right)), (-1, 1)):
            wrong = right + step * (np.arange(len(right)) == edge)
            assert not proves(graph, wrong, order)
            assert not proves(graph, wrong, order[np.argsort(wrong[order], kind="stable")])


@pytest.mark.parametrize("seed", range(6))
def test_larger_graphs_in_many_blocks(seed, monkeypatch):
    monkeypatch.setattr(proof, "_BLOCK_ENTRIES", 500)
    rng, G = np.random.default_rng(seed), nx.powerlaw_cluster_graph(60, 3 + seed, 0.7, seed)
    graph = gt.as_graph(G)
    right, order = truth(G, graph), peeling_order(G, graph, rng)
    assert proves(graph, right, order)
    for level, step in itertools.product(np.unique(right), (-1, 1)):
        for share in (0.05, 1):
            wrong = right + step * ((right == level) & (rng.random(len(right)) < share))
            fitted = order[np.argsort(wrong[order], kind="stable")]
            assert proves(graph, wrong, fitted) == np.array_equal(wrong, right)


def test_an_order_must_list_each_edge_once():
    graph = gt.as_graph([(0, 1), (0, 2), (1, 2)])
    assert proves(graph, [3, 3, 3], [2, 0, 1])
    for order in ([0, 1], [0, 1, 1], [0, 1, 3], [0, 1, -1], [0, 1, 2, 2]):
        assert not proves(graph, [3, 3, 3], order)


@pytest.mark.parametrize("threads", [1, 2, 7])
def test_the_kernels_order_proves_its_trussness(threads):
    for graph in (overlapping_groups()[0], gt.generate.rmat(12), gt.generate.grid(90)):
        with start("decompose", "native", "auto", threads) as engine:
            pattern = pattern_of(graph)
            assert proves(graph, engine.trussness(pattern), engine.removal_order(pattern))


def test_a_proof_spares_the_baseline_its_peeling():
    with mock.patch.object(BaselineEngine, "trussness", side_effect=AssertionError):
        assert "checked its proof" in str(report := gt.validate(KARATE))
    assert report.ok
    assert "proof" not in str(gt.validate(KARATE, method="challenge"))


def test_a_broken_kernel_is_shown_edge_by_edge(monkeypatch):
    graph, real = gt.as_graph(KARATE), NativeEngine.trussness
    right = truth(KARATE, graph)
    wrong = right + np.isin(np.arange(78), (0, 40))
    monkeypatch.setattr(NativeEngine, "trussness", lambda *x: real(*x) + wrong - right)
    report = gt.validate(graph)
    (failed,) = (check for check in report.checks if not check.ok)
    assert (failed.subject, failed.quantity) == ("native", "trussness")
    assert [x.edge for x in failed.first] == list(map(tuple, graph.edges[[0, 40]].tolist()))
    assert "proof failed" in str(report)
    assert gt.validate(graph, trussness=right).ok
    assert not gt.validate(graph, trussness=wrong).ok
