"""Graphs that reach the corners of the kernels, with the answers of serial peeling."""

import functools

import numpy as np

import gbtruss as gt
from gbtruss._graph import pattern_of
from gbtruss._native import kernels
from gbtruss._native.kernels import Strategy

AMPLE = 1 << 30


def kernel_for(g, threads=2, strategy=Strategy.FANS, budget=AMPLE):
    return kernels.Kernel(pattern_of(g), threads, budget, lambda _: None, strategy)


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
