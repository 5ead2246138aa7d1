"""Graphs for the tests of the algebra, and their answers according to NetworkX."""

import gc

import networkx as nx
import numpy as np
from graphblas import Matrix, Vector
from oracles import networkx_trussness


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
