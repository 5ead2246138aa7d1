"""Compares every engine and method on graphs with thousands of vertices and long rows.

Usage: python tests/engines/sweep.py FIRST_SEED LAST_SEED

At these sizes SuiteSparse changes between hashing and Gustavson's method, searches long rows, and
stores masks as bitmaps. The reference is the native `serial` method, which the tests of the native
engine hold to NetworkX.
"""

import sys

import numpy as np

import gbtruss as gt
from gbtruss import recipes
from gbtruss._engines import engine_class


def pairs(members):
    return np.asarray(members)[np.column_stack(np.triu_indices(len(members), 1))]


def skewed(rng):
    graph = gt.generate.rmat(11, int(rng.integers(4, 8)), seed=int(rng.integers(1000)))
    return graph.edges


def cliques(rng):
    size, shared = rng.integers(258, 275), rng.integers(1, 20)
    second = np.arange(size - shared, 2 * size - shared)
    return np.vstack([pairs(np.arange(size)), pairs(second), [[0, second[-1]]]])


def books(rng):
    edges = []
    for _ in range(3):
        spine, pages = rng.choice(40, 2, replace=False), rng.choice(3000, rng.integers(300, 900))
        edges += [[spine], *(np.column_stack([np.full_like(pages, end), pages]) for end in spine)]
    return np.vstack([*edges, pairs(rng.choice(60, 9, replace=False))])


def graph_of(seed):
    """Scatter a shape among many isolated vertices, in its own order or shuffled."""
    rng = np.random.default_rng(seed)
    edges = (skewed, cliques, books)[seed % 3](rng)
    size = int(rng.integers(4000, 20_000))
    ids = rng.permutation(size) if seed % 2 else np.arange(size)
    A = recipes.build(*ids[edges].T, size=size)
    return gt.as_graph(A)


def compare(seed):
    g = graph_of(seed)
    assert g.to_scipy().sum(axis=0).max() > 256
    trussness = gt.truss_decomposition(g, method="serial").trussness
    support = gt.edge_support(g)
    for engine in ("native", "graphblas", "baseline"):
        methods = engine_class(engine).methods
        for method in methods["count"]:
            assert gt.triangle_count(g, engine=engine, method=method) == support.sum() // 3
        assert np.array_equal(gt.edge_support(g, engine=engine), support)
        assert np.array_equal(gt.vertex_triangles(g, engine=engine), gt.vertex_triangles(g))
        for method in methods["decompose"]:
            # It counts again for every k, and the cliques have hundreds.
            if seed % 3 != 1 or method != "davis":
                found = gt.truss_decomposition(g, engine=engine, method=method)
                assert np.array_equal(found.trussness, trussness), (seed, engine, method)
            for k in {3 + seed % 4, int(trussness.max())}:
                truss = gt.ktruss(g, k, engine=engine, method=method)
                assert np.array_equal(truss.edges, g.edges[trussness >= k]), (seed, engine, method)
    A, hub = g.to_graphblas(), int(g.to_scipy().sum(axis=0).argmax())
    assert recipes.bfs(A, [hub]).nvals > 256
    assert recipes.ktruss(A, 5, method="challenge").isequal(recipes.ktruss(A, 5))


if __name__ == "__main__":
    for seed in range(int(sys.argv[1]), int(sys.argv[2]) + 1):
        compare(seed)
        print(seed, "agrees", flush=True)
