"""Random graphs, and their trusses and communities as NetworkX finds them."""

import itertools
from importlib.resources import files

import networkx as nx
from hypothesis import strategies as st

KARATE_FILE = files("gbtruss") / "examples" / "karate.txt"


@st.composite
def clumpy_graphs(draw, most_vertices=20):
    """Unions of a few cliques and stray edges, with isolated vertices, in a shuffled order."""
    nodes = draw(st.permutations(range(draw(st.integers(2, most_vertices)))))
    graph = nx.empty_graph(nodes)
    for clique in draw(st.lists(st.sets(st.sampled_from(nodes), max_size=6), max_size=10)):
        graph.add_edges_from(itertools.combinations(clique, 2))
    return graph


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
