"""The projection of matrices, against NetworkX and SciPy, and the refusal of what cannot fit."""

import signal
import sys

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import gbtruss as gt
from gbtruss._graph import projection

WINDOW = 2**18  # of ids that the kernel merges at a time


def matrix_of(groups, members):
    rows = np.repeat(np.arange(len(groups)), list(map(len, groups)))
    entries = np.ones(len(rows), np.int64), (rows, np.concatenate(groups))
    return (sparse.csr_array(entries, shape=(len(groups), members)) > 0).astype(np.int64)


def by_scipy(B, min_shared=1):
    shared = sparse.triu(B.T @ B, 1, format="csr") >= min_shared
    shared.sort_indices()
    return np.column_stack(shared.nonzero())


@given(
    st.lists(st.lists(st.integers(0, 14), min_size=1, max_size=12), min_size=1, max_size=12),
    st.integers(1, 4),
    st.none() | st.integers(1, 8),
)
def test_small_projections_agree_with_networkx(groups, min_shared, max_group):
    kept = [x for x in groups if len(set(x)) <= (max_group or 99)]
    two_mode = nx.Graph((("group", i), x) for i, group in enumerate(kept) for x in group)
    two_mode.add_nodes_from(range(15))
    two_mode.add_node("an empty group")
    weighted = nx.bipartite.weighted_projected_graph(two_mode, range(15))
    expected = sorted(sorted(e) for *e, w in weighted.edges(data="weight") if w >= min_shared)
    graph = gt.project(matrix_of(groups, 15), min_shared=min_shared, max_group=max_group)
    assert graph.labels.tolist() == list(range(15))
    assert graph.edges.tolist() == expected
    assert graph.groups_dropped == len(groups) - len(kept)
    assert gt.core_numbers(graph).tolist() == gt.core_numbers(graph.to_scipy()).tolist()


@pytest.mark.parametrize("min_shared", [1, 2, 3])
@pytest.mark.parametrize("members", [1500, 3 * WINDOW + 5])
def test_groups_of_very_different_sizes_over_several_windows(members, min_shared):
    rng = np.random.default_rng(members)
    edge_cases = np.array([0, 1, WINDOW - 1, WINDOW, WINDOW + 1, members - 1]) % members
    active = np.r_[edge_cases, rng.integers(members, size=1500)]
    sizes = [1200, 900, 700, *rng.integers(1, 7, size=6000)]
    B = matrix_of([edge_cases] * 3 + [rng.choice(active, size) for size in sizes], members)
    expected = by_scipy(B, min_shared)
    for threads in (1, 3):
        graph = gt.project(B, min_shared=min_shared, threads=threads)
        assert np.array_equal(graph.edges, expected)


def test_a_huge_group_is_only_searched_where_it_alone_joins_nobody():
    """Its 5e11 pairs would take many minutes to visit."""
    members = np.arange(10**6)
    graph = gt.project(matrix_of([members, *members[:2000].reshape(-1, 2)], 10**6), min_shared=2)
    assert np.array_equal(graph.edges, members[:2000].reshape(-1, 2))


@pytest.fixture
def memory(monkeypatch):
    return lambda size: monkeypatch.setattr(projection, "available_memory", lambda: size)


def test_more_edges_than_the_limit_are_refused_and_the_largest_groups_named(memory):
    memory(2**50)
    table = {"user": np.arange(300_000), "city": np.repeat([7, 8, 9], [10, 199_990, 100_000])}
    named = r"city 8 \(199,990 members\), city 9 \(100,000 members\), city 7 \(10 members\)"
    with pytest.raises(ValueError, match=f"at least 24,997,850,100 edges.*{named}.*--max-group"):
        gt.project(table, "user")
    graph = gt.project(table, "user", max_group=10)
    assert (graph.num_vertices, graph.num_edges, graph.groups_dropped) == (300_000, 45, 2)


def test_huge_groups_that_overlap_are_refused_before_any_pair_is_visited(memory, monkeypatch):
    memory(2**50)
    monkeypatch.delattr(projection._projection, "project")
    user = np.arange(400_000)
    table = {"user": user, "country": user % 2, "system": user // 2 % 2, "phone": user}
    with pytest.raises(ValueError, match=f"at least {4 * 100_000 * 99_999 // 2:,} edges"):
        gt.project(table, "user", ["country", "system", "phone"], min_shared=2)


@pytest.mark.parametrize("min_shared", [1, 2])
def test_the_refusal_follows_the_edges_and_not_the_pairs_seen(memory, min_shared):
    # Each of 900 members is in three of four groups, so every two share at least two.
    B = matrix_of([np.flatnonzero(np.arange(900) % 4 != i) for i in range(4)] * 2, 900)
    edges = 900 * 899 // 2
    memory(8 * edges)
    assert gt.project(B, min_shared=min_shared).num_edges == edges
    memory(8 * edges - 1)
    with pytest.raises(MemoryError, match=r"at least 404,550 edges.*row 0 \(675 members\)"):
        gt.project(B, min_shared=min_shared)


@pytest.mark.parametrize(
    "arguments",
    [{"min_shared": 0}, {"min_shared": 1.5}, {"max_group": 0}, {"max_group": True}, {"threads": 0}],
)
def test_bad_numbers_are_refused(arguments):
    with pytest.raises((ValueError, TypeError), match=next(iter(arguments))):
        gt.project([{1, 2}], **arguments)


def test_numbers_beyond_32_bits():
    assert gt.project([{1, 2}], min_shared=2**70).num_edges == 0
    assert gt.project([{1, 2}], max_group=2**70).num_edges == 1
    B = sparse.coo_array(([1, 1], ([2**40, 2**40], [5, 2**41])), shape=(2**42, 2**42))
    assert gt.project(B).edges.tolist() == [[5, 2**41]]


@pytest.mark.parametrize("nothing", [[], {}, [[]], sparse.csr_array((0, 0)), np.zeros((3, 0))])
def test_no_members(nothing):
    assert gt.truss_decomposition(gt.project(nothing)).graph.num_vertices == 0


def test_the_film_actors(data):
    graph = gt.project(data / "two-mode" / "actor.dat.gz", format="groups")
    assert (graph.num_edges, gt.triangle_count(graph)) == (15_038_083, 346_813_199)
    assert np.count_nonzero(gt.core_numbers(graph)) == 382_219


@pytest.mark.slow
def test_one_film_explains_the_highest_truss_of_the_actors(data):
    graph = gt.project(data / "two-mode" / "actor.dat.gz", format="groups")
    with pytest.warns(UserWarning, match="one group explains the highest truss.* 294 members"):
        assert gt.truss_decomposition(graph).kmax == 294


@pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")
def test_a_signal_stops_the_kernel(memory, monkeypatch):
    """Every member is in 200 groups of 20,000, so there are 4e10 pairs to visit."""
    memory(2**50)
    B = sparse.csr_array(np.ones((200, 20_000), bool))
    kernel = projection._projection.project

    def interrupted(*arguments):
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        return kernel(*arguments)

    monkeypatch.setattr(projection._projection, "project", interrupted)
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            gt.project(B)
    finally:
        signal.signal(signal.SIGALRM, before)
