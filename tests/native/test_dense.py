"""Rows of bits and the removal of whole cliques agree with serial peeling on dense graphs."""

import functools

import numpy as np
import pytest

import gbtruss as gt
from gbtruss._engines import start
from gbtruss._graph import pattern_of
from gbtruss._native import kernels
from gbtruss._native.kernels import Strategy

STRATEGIES = [Strategy.AUTO, Strategy.CLIQUES, Strategy.BITS, Strategy.HALF_BITS]


def uniform(rng, size, share):
    return rng.random((size, size)) < share


def skewed(rng, size):
    weights = rng.random(size) ** 2
    return rng.random((size, size)) < 2 * np.outer(weights, weights)


def nested(rng, size):
    return np.add.outer(np.arange(size), np.arange(size)) < size


def overlapping_cliques(rng, size, largest):
    matrix = uniform(rng, size, 0.005)
    for members in np.geomspace(5, largest, 12).astype(int):
        chosen = rng.choice(size, members, replace=False)
        matrix[np.ix_(chosen, chosen)] = True
    return matrix


def shared_members(rng, small, large):
    """Three vertices lose `small` edges in one round, and keep more than that."""
    matrix = np.zeros((small + large,) * 2, bool)
    matrix[: small + 3, : small + 3] = matrix[small:, small:] = True
    return matrix


SHAPES = {
    "one word": (uniform, 64, 0.6),
    "a word and a bit": (uniform, 65, 0.9),
    "half full": (uniform, 270, 0.5),
    "thin": (uniform, 600, 0.08),
    "skewed": (skewed, 400),
    "nested": (nested, 260),
    "few cliques": (overlapping_cliques, 300, 100),
    "scattered cliques": (overlapping_cliques, 2500, 90),
    "more than a byte of losses": (shared_members, 260, 290),
}


@functools.cache
def case(shape):
    make, *arguments = SHAPES[shape]
    rng = np.random.default_rng(list(SHAPES).index(shape))
    upper = np.triu(make(rng, *arguments), 1)
    g = gt.as_graph(map(tuple, rng.permutation(len(upper))[np.argwhere(upper)].tolist()))
    adjacency, pattern = g.to_scipy().astype(np.int64), pattern_of(g)
    support = np.asarray((adjacency @ adjacency)[pattern.sources(), pattern.targets]).ravel()
    return g, support, gt.truss_decomposition(g, method="serial").trussness


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("strategy", STRATEGIES)
@pytest.mark.parametrize("isa", kernels.instruction_sets())
def test_dense_graphs(monkeypatch, isa, strategy, shape):
    g, support, trussness = case(shape)
    monkeypatch.setenv("GBTRUSS_ISA", isa)
    for threads in (1, 3):
        kernel = kernels.Kernel(pattern_of(g), threads, 1 << 30, lambda _: None, strategy)
        assert 3 * kernel.triangle_count("auto") == support.sum()
        assert np.array_equal(kernel.edge_support(), support)
        assert kernel.vertex_triangles().sum() == support.sum()
        assert np.array_equal(kernel.trussness("auto"), trussness)
        for k in (max(int(np.median(trussness)), 3), int(trussness.max())):
            assert np.array_equal(kernel.ktruss(k), trussness >= k)
        kmax, edges = kernel.max_truss()
        assert kmax == trussness.max()
        assert np.array_equal(edges, trussness == kmax)


@pytest.mark.parametrize("budget", [0, 100_000, 1_000_000])
def test_a_budget_that_holds_only_part_of_the_dense_form(budget):
    g, _, trussness = case("skewed")
    assert np.array_equal(gt.truss_decomposition(g, memory_budget=budget).trussness, trussness)


@pytest.mark.parametrize(
    ("engine", "method", "counts"),
    [("native", "auto", True), ("native", "pkt", False), ("baseline", "auto", False)],
)
def test_a_decomposition_gives_the_triangles_that_it_met(engine, method, counts):
    g, support, trussness = case("one word")
    with start("decompose", engine, method, 2) as chosen:
        found, triangles = chosen.decompose(pattern_of(g))
    assert np.array_equal(found, trussness)
    assert triangles == (support.sum() // 3 if counts else None)
