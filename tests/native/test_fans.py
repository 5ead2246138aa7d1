"""The fan form, forced, agrees with the baseline, with the other forms and with closed forms."""

import itertools

import numpy as np
import pytest
from kernel_cases import kernel_for, overlapping_groups, with_rows_of

import gbtruss as gt
from gbtruss._graph import graph_of_ids
from gbtruss._native import kernels
from gbtruss._native.kernels import Strategy


@pytest.fixture(params=kernels.instruction_sets())
def _every_instruction_set(request, monkeypatch):
    monkeypatch.setenv("GBTRUSS_ISA", request.param)


def check_fans(g, trussness):
    for threads, strategy in [(1, Strategy.FANS), (2, Strategy.FANS), (7, Strategy.SPLIT_FANS)]:
        kernel = kernel_for(g, threads, strategy)
        assert np.array_equal(kernel.trussness("auto"), trussness)
        assert "fans" in kernel.seconds_by_phase
    k = max(int(np.median(trussness)), 3)
    assert np.array_equal(kernel.ktruss(k), trussness >= k)
    kmax, edges = kernel.max_truss()
    assert kmax == trussness.max()
    assert np.array_equal(edges, trussness == kmax)


@pytest.mark.usefixtures("_every_instruction_set")
@pytest.mark.parametrize("slots", [15, 16, 17, 32, 33, 63, 64, 65, 128, 129, 300])
def test_rows_at_the_edges_of_blocks_and_words(slots):
    check_fans(*with_rows_of(slots))


@pytest.mark.parametrize("slots", [63, 64, 65, 129])
def test_against_the_baseline_and_the_other_forms(slots):
    g, _ = with_rows_of(slots)
    found = kernel_for(g).trussness("auto")
    for strategy in (Strategy.PEEL, Strategy.BITS):
        assert np.array_equal(found, kernel_for(g, strategy=strategy).trussness("auto"))
    assert np.array_equal(found, gt.truss_decomposition(g, engine="baseline").trussness)


@pytest.mark.usefixtures("_every_instruction_set")
def test_overlapping_groups():
    check_fans(*overlapping_groups())


@pytest.mark.usefixtures("_every_instruction_set")
@pytest.mark.parametrize("pages", [32_763, 32_764, 32_765, 65_531, 65_532, 65_533, 140_000])
def test_supports_past_the_width_of_a_counter(pages):
    # Books on two edges of a 6-clique, which adds 4 to their supports. A page is in one triangle,
    # so the pages go at 3, and the spines stay with the clique only if they are counted right.
    leaves = 6 + np.arange(2 * pages)
    ends = np.repeat([0, 2], pages)
    u, v = np.triu_indices(6, 1)
    g = gt.Graph.from_edges(np.r_[u, ends, ends + 1], np.r_[v, leaves, leaves])
    check_fans(g, np.where(g.edges.max(axis=1) < 6, 6, 3))


def test_edges_in_no_triangle_when_the_first_levels_are_empty():
    # Without hubs, plain supports come first, and the level has risen before fans take over.
    sizes = np.r_[2, 2, 6, np.repeat(np.arange(12, 40), 3)]
    firsts = np.cumsum(sizes) - sizes
    pairs = [
        at + np.array(np.triu_indices(size, 1)) for at, size in zip(firsts, sizes, strict=True)
    ]
    g = gt.Graph.from_edges(*np.concatenate(pairs, axis=1))
    kernel = kernel_for(g, strategy=Strategy.AUTO)
    assert np.array_equal(kernel.trussness("auto"), np.repeat(sizes, sizes)[g.edges[:, 0]])
    assert "fans" in kernel.seconds_by_phase


def test_a_level_whose_visits_post_nothing_still_has_its_searches():
    # Each edge v-w is only the base of one triangle, so it goes without breaking any of its own,
    # and w has a long row, so no letter is written.
    ids, edges = itertools.count(), []

    def clique(*members, more=0):
        edges.extend(itertools.combinations([*members, *itertools.islice(ids, more)], 2))

    first, *hubs = itertools.islice(ids, 121)
    clique(*hubs)
    edges.extend((hub, next(ids)) for hub in hubs[:70] for _ in range(400))
    for w in hubs[70:] * 40:
        v, u = next(ids), next(ids)
        edges.extend([(v, first), (v, w)])
        clique(v, more=9)
        clique(u, v, more=3)
        clique(u, w, more=3)
    g = gt.Graph.from_edges(*np.array(edges).T)
    check_fans(g, gt.truss_decomposition(g, method="serial").trussness)


def test_a_traced_call_gives_the_same_answer_and_its_steps():
    g, trussness = overlapping_groups()
    kernel = kernel_for(g, threads=64)
    kernel.traces = True
    assert np.array_equal(kernel.trussness("auto"), trussness)
    assert len(kernel.steps) > len(set(trussness))
    assert sum(tasks for _, tasks, _ in kernel.steps) == len(kernel.task_seconds())
    assert min(kernel.task_seconds()) >= 0 < sum(kernel.task_seconds())


def beside_a_book(among, pages):
    """These edges, and many vertices that are each joined to one triangle."""
    corners = among.max() + 1 + np.arange(3)
    leaves = corners[-1] + 1 + np.arange(pages)
    book = np.c_[
        np.r_[corners, leaves.repeat(3)], np.r_[np.roll(corners, 1), np.tile(corners, pages)]
    ]
    return gt.Graph.from_edges(np.r_[among, book])


@pytest.mark.parametrize("matched", [1, 250])
def test_no_fans_are_kept_for_long_rows_with_next_to_no_triangles(matched):
    sides = np.argwhere(np.ones((500, 500))) + np.array([0, 500])
    g = beside_a_book(np.r_[sides, np.arange(2 * matched).reshape(-1, 2)], 35_000)
    kernel = kernel_for(g, strategy=Strategy.AUTO)
    assert np.array_equal(
        kernel.trussness("auto"), gt.truss_decomposition(g, method="msp").trussness
    )
    assert "fans" not in kernel.seconds_by_phase or "compact" in kernel.seconds_by_phase


@pytest.mark.slow
def test_a_row_too_long_for_fans_falls_back():
    # One edge within a side of a complete bipartite graph makes a book, and nothing else.
    side = np.arange(8192, dtype=np.uint32)
    others = np.arange(8192, 8192 + 8193, dtype=np.uint32)
    u, v = np.append(side.repeat(8193), side[0]), np.append(np.tile(others, 8192), side[1])
    g = graph_of_ids(np.arange(8192 + 8193), u, v)
    kernel = kernel_for(g, budget=1 << 60)
    trussness, book = kernel.trussness("auto"), 2 * 8193 + 1
    assert (trussness[:book] == 3).all()
    assert (trussness[book:] == 2).all()
    assert "compact" in kernel.seconds_by_phase  # Fans would have peeled it in one stage.
