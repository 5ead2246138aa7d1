import itertools

import networkx as nx
import numpy as np
import pytest

import gbtruss as gt


def test_the_tree_keeps_its_highest_branches(ax):
    cliques = nx.disjoint_union_all(map(nx.complete_graph, range(3, 9)))
    cliques.add_edges_from(("hub", min(part)) for part in list(nx.connected_components(cliques)))
    dots = gt.plot.tree(cliques, leaves=3, ax=ax).collections[0].get_offsets().tolist()
    assert dots == [[0, 2], [0, 8], [1, 7], [2, 6]]
    assert "3 of 6" in ax.get_title()


@pytest.mark.parametrize("as_tree", [False, True])
def test_a_branch_is_named_by_the_members_with_most_edges_in_it(ax, as_tree):
    graph = nx.karate_club_graph()
    found = gt.truss_decomposition(graph).tree() if as_tree else graph
    names = [name.get_text() for name in gt.plot.tree(found, ax=ax).get_xticklabels()]
    expected = []
    for k, member in ((5, 0), (4, 33)):
        truss = nx.k_truss(graph, k)
        part = nx.node_connected_component(truss, member)
        ranked = sorted(part, key=lambda v: (-truss.degree(v), -graph.degree(v), v))
        expected.append(", ".join(map(str, ranked[:3])))
    assert names == expected


def test_dots_do_not_touch_and_every_truss_is_drawn(ax):
    # Vertex v is joined to the first 160 - v, so that there is a new truss at every k.
    chain = gt.truss_decomposition([(u, v) for v in range(160) for u in range(min(v, 160 - v))])
    dots, stems, _ = gt.plot.tree(chain, ax=ax).collections
    ax.figure.draw_without_rendering()
    centres = ax.transData.transform(dots.get_offsets()) * 72 / ax.figure.dpi
    circles = zip(centres, np.sqrt(dots.get_sizes()) / 2, strict=True)
    assert len(centres) > 5
    for (a, r), (b, s) in itertools.combinations(circles, 2):
        assert np.linalg.norm(a - b) > r + s
    assert [stem[1, 1] for stem in stems.get_segments()] == list(range(2, 82))
    assert dots.get_offsets()[:, 1].max() == 81


def test_the_names_of_many_branches_keep_apart(ax):
    gt.plot.tree(nx.caveman_graph(90, 3), leaves=90, ax=ax).figure.draw_without_rendering()
    boxes = [name.get_window_extent() for name in ax.get_xticklabels()]
    assert len(boxes) >= 30
    assert not any(a.fully_overlaps(b) for a, b in itertools.pairwise(boxes))
