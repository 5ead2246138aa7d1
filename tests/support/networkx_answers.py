"""Trusses and communities as NetworkX finds them."""

import itertools
from importlib.resources import files

import networkx as nx

KARATE_FILE = files("gbtruss") / "examples" / "karate.txt"


def edge_set(edges):
    return frozenset(map(frozenset, edges))


def communities(graph, k, triangle_connected=False):
    """Return each community as a set of edges."""
    truss = nx.k_truss(graph, k)
    if not triangle_connected:
        return {edge_set(truss.edges(part)) for part in nx.connected_components(truss)}
    links = nx.empty_graph(edge_set(truss.edges))
    for triangle in nx.all_triangles(truss):
        nx.add_path(links, edge_set(itertools.combinations(triangle, 2)))
    return set(map(frozenset, nx.connected_components(links)))
