import csv
import itertools
import json

import networkx as nx
import networkx_answers as answers
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import small_graphs

import gbtruss as gt

BOWTIE = [(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)]


def edges_of(communities):
    found = [answers.edge_set(community.graph.edges.tolist()) for community in communities]
    assert len(set(found)) == len(found)
    return set(found)


def check_sizes(communities, graph):
    for i, community in enumerate(communities):
        own = nx.Graph(community.graph.edges.tolist())
        assert list(community) == [node for node in graph if node in own]
        assert communities.num_vertices[i] == community.num_vertices == len(own)
        assert communities.num_edges[i] == community.num_edges == own.number_of_edges()
        assert communities.density[i] == community.density == pytest.approx(nx.density(own))
    sizes = list(zip(communities.num_vertices, communities.num_edges, strict=True))
    assert sizes == sorted(sizes, reverse=True)


def test_a_bowtie_is_one_component_and_two_triangle_communities():
    found = gt.truss_decomposition(BOWTIE)
    assert list(map(list, found.communities(3))) == [[0, 1, 2, 3, 4]]
    assert list(map(list, found.communities(3, triangle_connected=True))) == [[0, 1, 2], [2, 3, 4]]
    assert len(found.communities(around=[2], triangle_connected=True)) == 2
    assert len(found.communities(around=[0, 4], triangle_connected=True)) == 0


@given(small_graphs(20, shuffled=True), st.integers(2, 6), st.booleans())
def test_communities_agree_with_networkx(graph, k, by_triangles):
    found = gt.truss_decomposition(graph).communities(k, triangle_connected=by_triangles)
    assert edges_of(found) == answers.communities(graph, k, by_triangles)
    check_sizes(found, graph)
    rows = [(node, i) for node in graph for i, members in enumerate(found) if node in members]
    assert list(found.to_pandas().itertuples(index=False)) == rows


@given(small_graphs(12, shuffled=True), st.booleans(), st.data())
def test_communities_around_vertices_agree_with_networkx(graph, by_triangles, data):
    around = data.draw(st.lists(st.sampled_from(list(graph)), min_size=1, max_size=3))
    found = gt.truss_decomposition(graph)
    highest = (2, set())
    for k in range(2, found.kmax + 2):
        every = answers.communities(graph, k, by_triangles)
        expected = {edges for edges in every if set(around) <= set().union(*edges)}
        highest = (k, expected) if expected else highest
        at_k = found.communities(k, around=around, triangle_connected=by_triangles)
        assert edges_of(at_k) == expected
    best = found.communities(around=around, triangle_connected=by_triangles)
    assert (best.k, edges_of(best)) == highest


@pytest.mark.parametrize("link", range(2, 10))
def test_the_highest_k_is_that_of_the_weakest_link(link):
    # A chain of cliques, each sharing one vertex with the next, and lone cliques of every size.
    graph = nx.disjoint_union_all(map(nx.complete_graph, range(2, 13)))
    for clique in (range(100, 112), range(111, 111 + link), range(110 + link, 122 + link)):
        graph.add_edges_from(itertools.combinations(clique, 2))
    best = gt.truss_decomposition(graph).communities(around=[100, 121 + link])
    assert (best.k, list(map(list, best))) == (link, [list(range(100, 122 + link))])


@given(small_graphs(30, shuffled=True))
def test_the_tree_holds_each_connected_truss_once(graph):
    found = gt.truss_decomposition(graph)
    tree = found.tree()
    check_sizes(tree, graph)
    below = np.where(tree.parent < 0, 1, tree.k[tree.parent])
    for k in range(2, found.kmax + 2):
        whole_at_k = np.flatnonzero((below < k) & (k <= tree.k))
        assert edges_of(tree[i] for i in whole_at_k) == answers.communities(graph, k)
    assert len(edges_of(tree)) == len(tree) == len(tree.to_pandas())
    for node, parent in enumerate(tree.parent):
        assert parent < node
        assert node in tree.children(parent)
        assert parent < 0 or set(tree[node]) <= set(tree[parent])
        assert (node in tree.leaves) == (len(tree.children(node)) == 0)


@pytest.mark.parametrize("by_triangles", [False, True])
def test_threads_change_nothing(by_triangles):
    graph = nx.powerlaw_cluster_graph(9000, 4, 0.6, seed=1)
    found = gt.truss_decomposition(graph)
    one, many = (found.communities(3, triangle_connected=by_triangles, threads=t) for t in (1, 5))
    assert one.to_pandas().equals(many.to_pandas())
    assert edges_of(many) == answers.communities(graph, 3, by_triangles)
    assert found.tree(threads=1).to_pandas().equals(found.tree(threads=5).to_pandas())


@pytest.mark.parametrize("threads", [1, 5])
@pytest.mark.parametrize("by_triangles", [False, True])
def test_the_highest_k_on_a_graph_of_many_levels(by_triangles, threads):
    graph = nx.random_geometric_graph(2000, 0.04, seed=3)
    found = gt.truss_decomposition(graph)
    options = {"triangle_connected": by_triangles, "threads": threads}
    levels = {k: found.communities(k, **options) for k in range(2, found.kmax + 1)}
    seen = set()
    for start in range(40):
        pair = {start, list(nx.bfs_tree(graph, start, depth_limit=1 + start % 4))[-1]}
        holding = {k: [c for c in level if pair <= set(c)] for k, level in levels.items()}
        k = max((k for k in levels if holding[k]), default=2)
        best = found.communities(around=pair, **options)
        assert (best.k, list(map(list, best))) == (k, list(map(list, holding[k])))
        assert len(best.to_pandas()) == sum(map(len, holding[k]))
        seen.add(k)
    assert len(seen) > 4


def test_a_hub_in_very_many_communities():
    blades = np.arange(1, 140_001).reshape(-1, 2)
    spokes = np.column_stack([np.zeros(blades.size, int), blades.ravel()])
    found = gt.truss_decomposition(np.vstack([blades, spokes]))
    around_hub = found.communities(around=[0], triangle_connected=True)
    assert (around_hub.k, len(around_hub)) == (3, 70_000)
    assert list(around_hub[-1]) == [0, 139_999, 140_000]
    assert len(repr(around_hub)) < 100
    assert around_hub._repr_html_().count("<tr>") < 20


def test_any_labels_can_be_searched_for():
    found = gt.truss_decomposition(nx.complete_graph([1, "a", (2, 3)]))
    for around in ([1], ["a", 1], [(2, 3)], iter([1, 1]), np.array([1])):
        assert list(found.communities(around=around)[0]) == [1, "a", (2, 3)]
    large = gt.truss_decomposition([(2**53, 2**53 + 1), (5, 2**63 - 1)])
    assert list(large.communities(around=[2**53 + 1])[0]) == [2**53, 2**53 + 1]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"k": 1}, ValueError, "at least 2"),
        ({"k": 2.5}, TypeError, "integer"),
        ({"threads": 0}, ValueError, "threads"),
        ({"around": []}, ValueError, "at least one"),
        ({"around": [0, 9]}, ValueError, "no vertex 9"),
        ({"around": ["0"]}, ValueError, "no vertex '0'"),
        ({"around": [10**30]}, ValueError, "no vertex 1000"),
        ({"around": 0}, TypeError, r"such as \[0\]"),
        ({"around": "ab"}, TypeError, "list of vertices"),
    ],
)
def test_bad_arguments_are_named(arguments, error, message):
    with pytest.raises(error, match=message):
        gt.truss_decomposition(BOWTIE).communities(**arguments)


def test_html_escapes_labels():
    found = gt.truss_decomposition(nx.complete_graph(["<script>", "a&b", "c"]))
    for result in (found.communities(3), found.communities(3)[0], found.tree()):
        assert "<script>" not in result._repr_html_()
        assert "&lt;script&gt;" in result._repr_html_()


def test_command_lists_and_writes_communities(cli, tmp_path):
    status, out, _ = cli(
        "communities", answers.KARATE_FILE, "-k", 4, "--json", "-o", tmp_path / "c.csv"
    )
    truss = nx.k_truss(nx.read_edgelist(answers.KARATE_FILE, nodetype=int), 4)
    parts = sorted(nx.connected_components(truss), key=lambda part: -truss.subgraph(part).size())
    assert status == 0
    assert json.loads(out)["communities"] == [
        {
            "vertices": len(part),
            "edges": truss.subgraph(part).size(),
            "density": pytest.approx(nx.density(truss.subgraph(part))),
            "members": sorted(part),
        }
        for part in parts
    ]
    header, *rows = csv.reader((tmp_path / "c.csv").read_text().splitlines())
    assert header == ["vertex", "community"]
    assert {int(v): int(c) for v, c in rows} == {v: c for c, p in enumerate(parts) for v in p}


def test_command_finds_the_highest_k(cli):
    facts = json.loads(cli("communities", answers.KARATE_FILE, "--around", 33, 34, "--json")[1])
    assert (facts["k"], facts["communities"][0]["members"]) == (4, [9, 24, 30, 31, 33, 34])


def test_command_with_text_labels_prints_no_control_character(cli, tmp_path):
    (tmp_path / "g.csv").write_text("source,target\n7,b\x1b[2J\n7,c\nb\x1b[2J,c\n")
    status, out, _ = cli("communities", tmp_path / "g.csv", "--around", "7")
    assert status == 0
    assert "7, b\\x1b[2J, c" in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["-k", 1], "at least 2"),
        (["--around", 99], "no vertex 99"),
        (["--engine", "mpi"], "native"),
    ],
)
def test_command_refuses_bad_flags(cli, flags, message):
    status, out, err = cli("communities", answers.KARATE_FILE, *flags)
    assert (status, out) == (2, "")
    assert message in err
