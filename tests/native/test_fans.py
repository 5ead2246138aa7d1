"""The fan form, forced, agrees with the baseline, with the other forms and with closed forms."""

import functools
import itertools

import numpy as np
import pytest

import gbtruss as gt
from gbtruss import generate
from gbtruss._graph import pattern_of
from gbtruss._native import kernels
from gbtruss._native.kernels import Strategy

AMPLE = 1 << 30


@pytest.fixture(params=kernels.instruction_sets())
def _every_instruction_set(request, monkeypatch):
    monkeypatch.setenv("GBTRUSS_ISA", request.param)


def kernel_for(g, threads=2, strategy=Strategy.FANS, budget=AMPLE):
    return kernels.Kernel(pattern_of(g), threads, budget, lambda _: None, strategy)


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


@functools.cache
def with_rows_of(slots):
    """Hubs of unequal density, and lesser vertices that each join `slots` of them.

    Every hub has more neighbours than that, so those edges make the rows of the lesser vertices.
    Thin parts of the hubs' graph go before the edges into them, which calls for searches.
    """
    rng = np.random.default_rng(slots)
    hubs, lesser = slots + slots // 4, slots + slots // 2
    weights = rng.uniform(0.3, 1, hubs)
    among = np.argwhere(np.triu(rng.random((hubs, hubs)) < np.outer(weights, weights), 1))
    chosen = rng.permuted(np.tile(np.arange(hubs), (lesser, 1)), axis=1)[:, :slots]
    g = gt.Graph.from_edges(
        np.r_[among[:, 0], np.repeat(hubs + np.arange(lesser), slots)],
        np.r_[among[:, 1], chosen.ravel()],
    )
    return g, gt.truss_decomposition(g, method="serial").trussness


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


@functools.cache
def overlapping_groups():
    """Groups of all sizes over members of skewed popularity, as in a projection."""
    rng = np.random.default_rng(1)
    popularity = np.arange(1, 3001) ** -0.7
    popularity /= popularity.sum()
    groups = [rng.choice(3000, size, False, popularity) for size in [*range(3, 90, 2), 140, 200]]
    groups += [rng.choice(3000, 5, False, popularity) for _ in range(1500)]
    pairs = np.concatenate([x[np.column_stack(np.triu_indices(len(x), 1))] for x in groups])
    g = gt.Graph.from_edges(*pairs.T)
    return g, gt.truss_decomposition(g, method="serial").trussness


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


def test_a_budget_that_holds_only_the_later_part_of_the_work():
    g = generate.rmat(13, seed=2)
    trussness = gt.truss_decomposition(g, method="serial").trussness
    forms = set()
    for bytes_an_edge in (0, 4, 8, 16, 32, 128):
        kernel = kernel_for(g, budget=bytes_an_edge * g.num_edges)
        assert np.array_equal(kernel.trussness("auto"), trussness)
        forms.add(frozenset(kernel.seconds_by_phase) & {"fans", "rounds"})
    assert {frozenset({"fans"}), frozenset({"fans", "rounds"})} <= forms


def test_a_traced_call_gives_the_same_answer_and_its_steps():
    g, trussness = overlapping_groups()
    kernel = kernel_for(g, threads=64)
    kernel.traces = True
    assert np.array_equal(kernel.trussness("auto"), trussness)
    assert len(kernel.steps) > len(set(trussness))
    assert sum(tasks for _, tasks, _ in kernel.steps) == len(kernel.task_seconds())
    assert kernel.task_seconds().min() >= 0 < kernel.task_seconds().sum()
