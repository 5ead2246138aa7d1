"""Graphs for the tests of the algebra, and their answers according to NetworkX."""

import gc
import itertools

import networkx as nx
import numpy as np
from graphblas import Matrix, Vector
from hypothesis import strategies as st
from oracles import networkx_trussness


@st.composite
def graphs(draw):
    """Overlapping cliques and stray edges on the vertices 0..n-1."""
    n = draw(st.integers(1, 16))
    vertex = st.integers(0, n - 1)
    G = nx.empty_graph(n)
    for clique in draw(st.lists(st.sets(vertex, max_size=7), max_size=14)):
        G.add_edges_from(itertools.combinations(clique, 2))
    return G


def social(n=250, seed=1):
    """Hubs, many levels, and frontiers small enough to be peeled and not recounted."""
    G = nx.powerlaw_cluster_graph(n, 9, 0.8, seed=seed)
    G.add_edges_from(nx.gnm_random_graph(n, n, seed=seed).edges)
    return G


def matrix(G):
    return Matrix.from_dense(nx.to_numpy_array(G, range(len(G)), bool), missing_value=False)


def entries(S):
    rows, columns, values = (array.tolist() for array in S.to_coo())
    return dict(zip(zip(rows, columns, strict=True), values, strict=True))


def both_ways(G):
    return [*G.edges, *((v, u) for u, v in G.edges)]


def supports(G):
    return {(u, v): len(G[u].keys() & G[v].keys()) for u, v in both_ways(G)}


def trussness(G):
    found = networkx_trussness(G)
    return {edge: found[frozenset(edge)] for edge in both_ways(G)}


def graphblas_objects():
    return sum(type(x) in (Matrix, Vector) for x in gc.get_objects())


def in_edge_order(graph, values):
    return np.array([values[u, v] for u, v in graph.edges.tolist()], np.int64)
