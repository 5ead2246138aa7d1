"""Every instruction set, strategy, thread count and published method gives the same answers."""

import functools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import (
    clique,
    networkx_support,
    networkx_trussness,
    per_edge,
    seeded_graphs,
    small_graphs,
)
from scipy.spatial import KDTree

import gbtruss as gt
from gbtruss import generate
from gbtruss._graph import pattern_of
from gbtruss._native import kernels as _kernels
from gbtruss._native.kernels import Strategy

GRAPHS = seeded_graphs()
COUNTERS = ["simple", "mark", "bit", "logm", "dot"]
PEELERS = ["serial", "msp", "and", "pkt", "wc", "ros"]
BUDGETS = [0, 2_000, 1 << 30]


def in_edge_order(g, answers):
    return np.array([answers[frozenset(edge)] for edge in g.edges.tolist()], np.int64)


def with_answers(source):
    g = gt.as_graph(source)
    return (
        g,
        in_edge_order(g, networkx_support(source)),
        in_edge_order(g, networkx_trussness(source)),
    )


def with_other_answers(g):
    """For a graph too large for NetworkX. Rossi's method shares no algorithm with auto."""
    adjacency = g.to_scipy().astype(np.int64)
    support = (adjacency @ adjacency)[pattern_of(g).sources(), pattern_of(g).targets]
    return g, np.asarray(support).ravel(), gt.truss_decomposition(g, method="ros").trussness


@functools.cache
def case(name):
    if name in GRAPHS:
        return with_answers(GRAPHS[name])
    return with_other_answers(generate.rmat(12, seed=3))  # every parallel loop splits


def check_kernel(g, support, trussness, threads, budget, strategy):
    kernel = _kernels.Kernel(pattern_of(g), threads, budget, lambda _: None, strategy)
    assert 3 * kernel.triangle_count("auto") == support.sum()
    assert np.array_equal(kernel.edge_support(), support)
    assert np.array_equal(kernel.trussness("auto"), trussness)
    assert kernel.triangles == support.sum() // 3
    kmax = int(trussness.max(initial=0))
    for k in {3, 4, max(kmax // 2, 3), max(kmax, 3), kmax + 3}:
        assert np.array_equal(kernel.ktruss(k), trussness >= k)
    found, edges = kernel.max_truss()
    assert found == kmax
    assert np.array_equal(edges, trussness == kmax)


@pytest.mark.parametrize("strategy", Strategy)
@pytest.mark.parametrize("isa", _kernels.instruction_sets())
def test_each_instruction_set_and_strategy(monkeypatch, isa, strategy):
    monkeypatch.setenv("GBTRUSS_ISA", isa)
    assert _kernels.instruction_set() == isa
    for name in GRAPHS:
        for threads, budget in zip([1, 2, 5], BUDGETS, strict=True):
            check_kernel(*case(name), threads, budget, strategy)
    for budget in (0, 1 << 30):
        check_kernel(*case("rmat"), 2, budget, strategy)


@pytest.mark.parametrize("threads", [1, 2, 7])
@pytest.mark.parametrize("shape", ["stencil", "shuffled stencil", "hubs in the middle"])
def test_graphs_that_are_taken_as_stored(shape, threads):
    # Even rows, bases in the rows of other tasks, and short rows that are sought in long ones.
    rng = np.random.default_rng(threads)
    edges = KDTree(np.argwhere(np.ones((70, 70)))).query_pairs(1.5, output_type="ndarray")
    if shape == "shuffled stencil":
        edges = rng.permutation(4900)[edges]
    elif shape == "hubs in the middle":
        spokes = np.argwhere(rng.random((4900, 5)) < 0.5)
        edges = np.r_[edges, spokes + np.array([0, 2000])]
    g = gt.Graph.from_edges(*edges.T)
    check_kernel(*with_other_answers(g), threads, 1 << 30, Strategy.AS_GIVEN)


@pytest.mark.parametrize("neighbours", [4, 16, 40])
def test_graphs_with_and_without_hubs_through_several_stages(neighbours):
    points = np.random.default_rng(neighbours).random((3000, 3))
    near = KDTree(points).query(points, neighbours + 1)[1]
    g = gt.Graph.from_edges(np.repeat(near[:, 0], neighbours), near[:, 1:].ravel())
    for strategy in (Strategy.AUTO, Strategy.AS_GIVEN):
        check_kernel(*with_other_answers(g), 2, 1 << 30, strategy)


@pytest.mark.parametrize("threads", [1, 3, 8, 64])
def test_any_number_of_threads(threads):
    for budget in (0, 1 << 30):
        check_kernel(*case("rmat"), threads, budget, Strategy.AUTO)


@given(small_graphs(), st.integers(1, 4), st.sampled_from(BUDGETS), st.sampled_from(Strategy))
def test_small_graphs(source, threads, budget, strategy):
    check_kernel(*with_answers(source), threads, budget, strategy)


@pytest.mark.parametrize("method", COUNTERS)
def test_published_counters(method):
    for name in [*GRAPHS, "rmat"]:
        g, support, _ = case(name)
        assert 3 * gt.triangle_count(g, method=method, threads=3) == support.sum()


@pytest.mark.parametrize("method", PEELERS)
def test_published_peelers(method):
    for name in [*GRAPHS, "rmat"]:
        g, _, trussness = case(name)
        assert np.array_equal(
            gt.truss_decomposition(g, method=method, threads=3).trussness, trussness
        )
    g, _, trussness = case("skewed")
    assert np.array_equal(gt.ktruss(g, 4, method=method).edges, g.edges[trussness >= 4])
    assert gt.max_truss(g, method=method)[0] == trussness.max()


@given(small_graphs())
def test_published_methods_on_small_graphs(source):
    g, expected = gt.as_graph(source), networkx_trussness(source)
    for method in PEELERS:
        assert per_edge(g, gt.truss_decomposition(g, method=method).trussness) == expected
    for method in COUNTERS:
        assert 3 * gt.triangle_count(g, method=method) == sum(networkx_support(source).values())


@pytest.mark.parametrize("strategy", Strategy)
def test_cliques_with_empty_levels_between_them(strategy):
    sizes = [3, 4, 40, 41, 150]
    g = gt.as_graph([(f"{n}.{u}", f"{n}.{v}") for n in sizes for u, v in clique(range(n))])
    trussness = np.array([int(u.split(".")[0]) for u in g.edges[:, 0]])
    check_kernel(g, trussness - 2, trussness, 2, 0, strategy)


def test_an_instruction_set_that_is_not_there(monkeypatch):
    monkeypatch.setenv("GBTRUSS_ISA", "neon9")
    with pytest.raises(ValueError, match=r"'neon9', but this machine has .*portable"):
        gt.triangle_count([(0, 1)])


def test_sizes_past_the_index_width_are_refused():
    none = np.zeros(0, np.uint32)
    with pytest.raises(ValueError, match="the limit is 2000000000"):
        _kernels.clean(2**31, none, none, 1)
