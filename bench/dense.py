"""The dense suite: graphs with tens to hundreds of triangles on an edge, as projections and
similarity networks have."""

import numpy as np
import scipy.sparse as sp
from scipy.spatial import KDTree

import gbtruss as gt


def _graph(u: np.ndarray, v: np.ndarray) -> gt.Graph:
    ids, ends = np.unique(np.r_[u, v], return_inverse=True)
    u, v = np.split(ends, 2)
    entries = np.ones(len(ends), bool), (np.r_[u, v], np.r_[v, u])
    return gt.as_graph(sp.coo_array(entries, shape=(len(ids),) * 2).tocsr())


def _projection(sizes: np.ndarray, members: np.ndarray) -> gt.Graph:
    """Join every two members of a group. The groups follow one another in `members`."""
    groups = sp.coo_array(
        (np.ones(len(members)), (np.repeat(np.arange(len(sizes)), sizes), members))
    ).tocsr()
    return _graph(*sp.triu(groups.T @ groups, 1).nonzero())


def coexpression(genes: int = 3000, share: float = 0.2, seed: int = 1) -> gt.Graph:
    """The strongest correlations among noisy mixtures of 12 factors."""
    rng = np.random.default_rng(seed)
    loadings = rng.normal(size=(genes, 12)) * 0.75 ** np.arange(12) * rng.gamma(2, 1, (genes, 1))
    samples = loadings @ rng.normal(size=(12, 80)) + 1.5 * rng.normal(size=(genes, 80))
    u, v = np.triu_indices(genes, 1)
    strength = np.abs(np.corrcoef(samples))[u, v]
    keep = strength > np.quantile(strength, 1 - share)
    return _graph(u[keep], v[keep])


def baskets(count: int = 20_000, items: int = 6000, seed: int = 3) -> gt.Graph:
    """Items bought together, with Zipf popularity."""
    rng = np.random.default_rng(seed)
    popularity = np.arange(1, items + 1) ** -0.8
    sizes = np.minimum(rng.geometric(0.1, count), 300)
    return _projection(
        sizes,
        rng.permutation(items)[rng.choice(items, sizes.sum(), p=popularity / popularity.sum())],
    )


def coauthors(
    authors: int = 200_000, papers: int = 20_000, largest: int = 900, seed: int = 6
) -> gt.Graph:
    """A sparse graph that holds a few very large cliques."""
    rng = np.random.default_rng(seed)
    sizes = np.minimum((4 * rng.pareto(1.6, papers) + 2).astype(int), largest)
    return _projection(sizes, rng.integers(0, authors, sizes.sum()))


def proximity(points: int = 5000, radius: float = 0.28, seed: int = 4) -> gt.Graph:
    return _graph(
        *KDTree(np.random.default_rng(seed).random((points, 3)))
        .query_pairs(radius, output_type="ndarray")
        .T
    )


def nested(size: int = 2000) -> gt.Graph:
    """A threshold graph: each neighbourhood holds the next, and there are size/2 levels."""
    u, v = np.triu_indices(size, 1)
    return _graph(u[u + v < size], v[u + v < size])


def uniform(size: int = 2000, share: float = 0.5, seed: int = 2) -> gt.Graph:
    return _graph(*np.nonzero(np.triu(np.random.default_rng(seed).random((size, size)) < share, 1)))


def clique(size: int = 2000) -> gt.Graph:
    return _graph(*np.triu_indices(size, 1))


SUITE = {
    make.__name__: make
    for make in (coexpression, baskets, coauthors, proximity, nested, uniform, clique)
}
