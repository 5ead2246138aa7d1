"""The lean form, forced, agrees with the baseline, with the other forms and with closed forms."""

import itertools

import numpy as np
import pytest
from kernel_cases import kernel_for, overlapping_groups, with_rows_of

import gbtruss as gt
from gbtruss import generate
from gbtruss._native import kernels
from gbtruss._native.kernels import Strategy

# A budget of 0 seeks each edge in the whole graph, and an ample one names the edges.
WAYS = [
    (1, Strategy.PEEL, 0),
    (2, Strategy.PEEL, 1 << 30),
    (2, Strategy.CLIQUES, 0),
    (7, Strategy.PEEL, 0),
]


@pytest.fixture(params=kernels.instruction_sets(), autouse=True)
def _every_instruction_set(request, monkeypatch):
    monkeypatch.setenv("GBTRUSS_ISA", request.param)


def check_lean(g, trussness, ways=WAYS):
    for way in ways:
        kernel = kernel_for(g, *way)
        assert np.array_equal(kernel.trussness("auto"), trussness)
        assert {"lean peel", "fan peel", "dense peel"} & set(kernel.seconds_by_phase) == {
            "lean peel"
        }
    k = max(int(np.median(trussness)), 3)
    assert np.array_equal(kernel.ktruss(k), trussness >= k)
    kmax, edges = kernel.max_truss()
    assert kmax == trussness.max()
    assert np.array_equal(edges, trussness == kmax)


@pytest.mark.parametrize("slots", [7, 8, 9, 16, 17, 32, 33, 129, 200])
def test_rows_at_the_edges_of_vectors(slots):
    check_lean(*with_rows_of(slots))


def test_against_the_baseline_in_the_smallest_batches():
    g, _ = with_rows_of(33)
    trussness = gt.truss_decomposition(g, engine="baseline").trussness
    check_lean(g, trussness, [(threads, Strategy.SPLIT, 0) for threads in (1, 2, 7)])


def test_against_the_other_forms():
    g, trussness = overlapping_groups()
    check_lean(g, trussness)
    for strategy in (Strategy.FANS, Strategy.BITS):
        assert np.array_equal(kernel_for(g, strategy=strategy).trussness("auto"), trussness)


@pytest.mark.parametrize("pages", [32_764, 65_532, 70_000])
def test_supports_past_16_bits(pages):
    # The pages of a book go at 3, and its spine stays with the 6-clique only if counted right.
    leaves, ends = 6 + np.arange(2 * pages), np.repeat([0, 2], pages)
    u, v = np.triu_indices(6, 1)
    g = gt.Graph.from_edges(np.r_[u, ends, ends + 1], np.r_[v, leaves, leaves])
    check_lean(g, np.where(g.edges.max(axis=1) < 6, 6, 3))


def test_hubs_that_go_before_the_rows_that_hold_them():
    # Each spoke to the hub has one triangle, with a rim edge that a 5-clique holds.
    ids, edges = itertools.count(2), []
    for _ in range(600):
        members = list(itertools.islice(ids, 5))
        edges += [*itertools.combinations(members, 2), (0, members[0]), (0, members[1])]
        edges += [(1, members[0]), (1, next(ids))]
    g = gt.Graph.from_edges([(0, 1), *edges])
    check_lean(g, gt.truss_decomposition(g, method="serial").trussness)


def test_compaction_in_the_middle_of_a_level():
    # A triangulated grid unravels from its rim, all at level 1, and leaves the clique beside it.
    cell = 8 + np.arange(3600).reshape(60, 60)
    pairs = [(cell[1:], cell[:-1]), (cell[:, 1:], cell[:, :-1]), (cell[1:, 1:], cell[:-1, :-1])]
    u, v = (
        np.concatenate([x[side].ravel() for x in [*pairs, np.triu_indices(8, 1)]])
        for side in (0, 1)
    )
    g = gt.Graph.from_edges(u, v)
    trussness = np.where(g.edges[:, 1] < 8, 8, 3)
    check_lean(g, trussness)
    kernel = kernel_for(g, 2, Strategy.PEEL, 0)
    assert np.array_equal(kernel.ktruss(4), trussness >= 4)
    assert "compact" in kernel.seconds_by_phase


def test_a_budget_that_holds_only_the_later_part_of_the_work():
    g = generate.rmat(13, seed=2)
    trussness = gt.truss_decomposition(g, method="serial").trussness
    forms = set()
    for bytes_an_edge in (0, 4, 8, 16, 32, 128):
        kernel = kernel_for(g, budget=bytes_an_edge * g.num_edges)
        assert np.array_equal(kernel.trussness("auto"), trussness)
        forms.add(frozenset(kernel.seconds_by_phase) & {"fan peel", "lean peel"})
    assert {frozenset({"fan peel"}), frozenset({"fan peel", "lean peel"})} <= forms
