"""Graphs for tests, and answers that come from NetworkX."""

import itertools

import networkx as nx
from hypothesis import strategies as st


def pairs(text):
    """Read "0-1 0-2", where T and K4 stand for those cliques."""
    text = text.replace("K4", "T 0-3 1-3 2-3").replace("T", "0-1 0-2 1-2")
    return [tuple(map(int, edge.split("-"))) for edge in text.split()]


def clique(vertices):
    return list(itertools.combinations(vertices, 2))


def per_edge(graph, values):
    return dict(zip(map(frozenset, graph.edges.tolist()), values.tolist(), strict=True))


def edge_set(graph):
    return set(map(frozenset, graph.edges.tolist()))


def networkx_support(graph):
    return {frozenset(e): len(set(graph[e[0]]) & set(graph[e[1]])) for e in graph.edges}


def networkx_trussness(graph):
    trussness = {}
    for k in itertools.count(2):
        graph = nx.k_truss(graph, k)
        if not graph.edges:
            return trussness
        trussness.update(dict.fromkeys(map(frozenset, graph.edges), k))


def seeded_graphs():
    """Sparse, dense, skewed, clustered and geometric, and one with hubs far above the rest."""
    hubs = nx.powerlaw_cluster_graph(700, 2, 0.5, seed=6)
    hubs.add_edges_from((hub, v) for hub in (5, 350, 699) for v in range(700) if v != hub)
    caves = nx.relaxed_caveman_graph(8, 12, 0.2, seed=4)
    caves.remove_edges_from(list(nx.selfloop_edges(caves)))
    return {
        "sparse": nx.gnm_random_graph(200, 700, seed=1),
        "dense": nx.gnp_random_graph(60, 0.6, seed=2),
        "skewed": nx.powerlaw_cluster_graph(300, 7, 0.6, seed=3),
        "caves": caves,
        "geometric": nx.random_geometric_graph(200, 0.16, seed=5),
        "hubs": hubs,
    }


@st.composite
def small_graphs(draw, most_vertices=30, shuffled=False):
    """Overlapping cliques on the vertices 0..n-1, with edges added and taken away."""
    nodes = range(draw(st.integers(2, most_vertices)))
    graph, vertex = (
        nx.empty_graph(draw(st.permutations(nodes)) if shuffled else nodes),
        st.sampled_from(nodes),
    )
    graph.add_edges_from(draw(st.lists(st.tuples(vertex, vertex), max_size=2 * len(nodes))))
    for members in draw(
        st.lists(st.sets(vertex, max_size=most_vertices * 2 // 5 + 1), max_size=10)
    ):
        graph.add_edges_from(clique(members))
    graph.remove_edges_from(draw(st.lists(st.tuples(vertex, vertex), max_size=20)))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return graph
