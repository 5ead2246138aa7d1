import itertools
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import rgb_to_hsv
from matplotlib.figure import Figure
from oracles import networkx_trussness
from scipy.spatial import procrustes

import gbtruss as gt

KARATE = nx.karate_club_graph()
MISERABLES = nx.les_miserables_graph()


def dots_of(ax):
    dots = next(x for x in ax.collections if not hasattr(x, "get_segments"))
    return np.asarray(dots.get_offsets())


def edges_of(ax, nodes):
    """The trussness of each drawn edge, where the dots stand for `nodes` in order."""
    node_at = dict(zip(map(tuple, dots_of(ax).tolist()), nodes, strict=True))
    return {
        frozenset(node_at[tuple(end)] for end in segment.tolist()): int(lines.get_label())
        for lines in ax.collections
        if hasattr(lines, "get_segments")
        for segment in lines.get_segments()
    }


def rings_of(ax):
    (rings,) = (x for x in ax.collections if x.get_gid() == "highlight")
    return rings.get_offsets().tolist()


def names_of(ax):
    ax.figure.draw_without_rendering()
    return {text.get_text(): text for text in ax.texts if text.get_visible()}


def overlapping(boxes):
    return [(a, b) for a, b in itertools.combinations(boxes, 2) if a.fully_overlaps(b)]


def test_each_edge_is_drawn_in_the_colour_of_its_trussness(ax):
    *levels, _ = gt.plot.graph(KARATE, ax=ax).collections
    assert edges_of(ax, KARATE) == networkx_trussness(KARATE)
    assert len({tuple(lines.get_color()[0]) for lines in levels}) == 4


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(2),
        nx.star_graph(9),
        nx.caveman_graph(3, 4),
        nx.Graph([*nx.complete_graph(5).edges, (0, 5), (0, 6), (0, 7), (1, 8)]),
        nx.disjoint_union(nx.path_graph(3), nx.empty_graph(3)),
        KARATE,
    ],
)
def test_vertices_are_drawn_apart(ax, graph):
    points = dots_of(gt.plot.graph(graph, ax=ax))
    gaps = np.linalg.norm(points[:, None] - points, axis=2)
    assert gaps[np.triu_indices(len(graph), 1)].min() > 0.2


def test_components_stand_apart_with_the_highest_k_first_and_largest(ax):
    shapes = [nx.path_graph(30), *map(nx.complete_graph, [3, 6, 2, 4, 5] * 4), nx.wheel_graph(9)]
    graph = nx.disjoint_union_all(shapes)
    points, trussness = dots_of(gt.plot.graph(graph, ax=ax)), networkx_trussness(graph)
    parts = []
    for part in nx.connected_components(graph):
        k = max(trussness[frozenset(edge)] for edge in graph.subgraph(part).edges)
        parts.append((k, points[list(part)].min(axis=0), points[list(part)].max(axis=0)))
    for (k, low, high), (other_k, other_low, other_high) in itertools.permutations(parts, 2):
        assert np.any(high < other_low) or np.any(other_high < low)
        if k > other_k:
            above, left = low[1] > other_high[1], high[0] < other_low[0]
            assert above or (left and high[1] >= other_low[1])
            assert max(high - low) > max(other_high - other_low) - 1e-9


def test_of_too_many_components_the_highest_and_the_highlighted_are_drawn(ax):
    pairs = [(2 * i, 2 * i + 1) for i in range(600)]
    gt.plot.graph([*pairs, (2000, 2001), (2001, 2002), (2000, 2002)], highlight=[1199], ax=ax)
    assert "the top 499 of 601 components" in ax.get_title()
    assert len(dots_of(ax)) == 999
    assert {"1199", "2000"} <= {text.get_text() for text in ax.texts}


def test_names_keep_apart_at_any_size(ax):
    gt.plot.graph(MISERABLES, ax=ax)
    shown = []
    for inches in (3, 11):
        ax.figure.set_size_inches(1.4 * inches, inches)
        names = names_of(ax)
        assert overlapping(name.get_window_extent() for name in names.values()) == []
        shown.append(len(names))
    assert 10 < shown[0] < 70 < shown[1]


def test_pos_is_kept_exactly_and_asks_for_lines(ax):
    dense = nx.complete_graph(25)
    pos = nx.circular_layout(dense) | {"not in the graph": (9, 9)}
    gt.plot.graph(dense, pos=pos, ax=ax)
    assert dots_of(ax).tolist() == [pos[node].tolist() for node in dense]
    assert edges_of(ax, dense) == networkx_trussness(dense)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("place", [lambda i: (i, 0), lambda i: (1, 1), lambda i: (1e9 * i, i % 2)])
def test_flat_positions_are_drawn(ax, place):
    names = names_of(gt.plot.graph(nx.path_graph(4), pos={i: place(i) for i in range(4)}, ax=ax))
    assert len(names) >= 2
    assert overlapping(name.get_window_extent() for name in names.values()) == []


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        ({0: "Mr $Hi^$", 33: 7, 99: "absent"}, {"Mr $Hi^$": 0, "7": 33}),
        (pd.Series({5: "two\nlines"}), {"two\nlines": 5}),
        ({}, {}),
        (False, {}),
        (True, {str(node): node for node in KARATE}),
    ],
)
def test_labels_name_only_their_vertices(ax, labels, expected):
    names = names_of(gt.plot.graph(KARATE, labels=labels, ax=ax))
    points = dots_of(ax).tolist()
    assert {text: points.index(list(name.xy)) for text, name in names.items()} == expected


def test_highlighted_vertices_are_ringed_and_named_in_a_crowd(ax):
    grid = nx.grid_2d_graph(12, 12)
    gt.plot.graph(grid, highlight={(0, 0), (3, 4)}, pos={node: node for node in grid}, ax=ax)
    assert sorted(rings_of(ax)) == [[0, 0], [3, 4]]
    assert {"(0, 0)", "(3, 4)"} <= names_of(ax).keys()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"highlight": "Valjean"}, TypeError, r"highlight must be a list .*\['Valjean'\]"),
        ({"highlight": ["valjean"]}, ValueError, "the nearest is 'Valjean'"),
        ({"labels": ["a"]}, TypeError, "labels must be a dict"),
        ({"names": ["a"]}, TypeError, "names must be a dict"),
        ({"pos": [(0, 0)]}, TypeError, "pos must be a dict"),
        ({"pos": {"Valjean": (0, 0)}}, ValueError, "no position for the vertex 'Napoleon'"),
        ({"pos": dict.fromkeys(MISERABLES, (0, 0, 0))}, ValueError, "two finite numbers"),
        ({"pos": dict.fromkeys(MISERABLES, (0, np.nan))}, ValueError, "two finite numbers"),
        ({"pos": dict.fromkeys(MISERABLES, "xy")}, ValueError, "two finite numbers"),
    ],
)
def test_bad_options_are_refused(ax, options, error, message):
    with pytest.raises(error, match=message):
        gt.plot.graph(MISERABLES, ax=ax, **options)


def test_a_dense_graph_is_its_matrix_with_each_truss_in_one_run(ax):
    graph = nx.disjoint_union_all([nx.complete_graph(6), nx.gnp_random_graph(26, 0.9, seed=1)])
    graph.add_edges_from([(0, 10), (1, 32), (2, 32), (33, 34)])
    graph.add_node(35)
    graph = nx.relabel_nodes(graph, {node: node * 7 % 36 for node in graph})
    graph = nx.compose(nx.empty_graph(36), graph)
    names = names_of(gt.plot.graph(graph, highlight=[14], ax=ax))
    row = {int(text): int(name.xy[1]) for text, name in names.items()}
    expected, trussness = np.zeros((36, 36), int), networkx_trussness(graph)
    for (u, v), k in trussness.items():
        expected[row[u], row[v]] = expected[row[v], row[u]] = k
    assert ax.images[0].get_array().filled(0).tolist() == expected.tolist()
    assert expected[0].max() == expected.max()
    assert rings_of(ax) == [[row[14]] * 2]
    for k in set(trussness.values()):
        for part in nx.connected_components(nx.k_truss(graph, k)):
            assert np.ptp([row[node] for node in part]) == len(part) - 1


def test_a_large_matrix_merges_rows_by_their_highest_trussness(ax):
    gt.plot.graph([*nx.complete_graph(30).edges, *nx.path_graph(range(29, 1500)).edges], ax=ax)
    cells = ax.images[0].get_array()
    assert cells.shape == (500, 500)
    assert np.all(cells[:10, :10] == 30)
    assert cells[10:].max() == 2
    assert "3 \u00d7 3" in ax.get_xlabel()


def test_communities_that_share_a_vertex_are_drawn_apart(ax):
    found = gt.truss_decomposition(KARATE).communities(3, triangle_connected=True)
    gt.plot.graph(found, highlight=[0], ax=ax)
    expected = {edge: k for edge, k in networkx_trussness(KARATE).items() if k >= 3}
    assert edges_of(ax, itertools.chain(*found)) == expected
    assert len(rings_of(ax)) == 2
    assert {"#0", "#1", "#2"} <= names_of(ax).keys()


@pytest.mark.parametrize("side", [22, 23, 60])  # the method changes past 500 vertices
def test_a_large_mesh_is_drawn_flat(ax, side):
    mesh = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side), label_attribute="at")
    points = dots_of(gt.plot.graph(mesh, ax=ax))
    assert edges_of(ax, mesh).keys() == set(map(frozenset, mesh.edges))
    assert procrustes([at for _, at in mesh.nodes("at")], points)[2] < 0.01


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(501),
        nx.star_graph(600),
        nx.complete_bipartite_graph(2, 600),
        nx.disjoint_union_all([nx.complete_graph(5), nx.cycle_graph(1200), nx.wheel_graph(700)]),
    ],
)
def test_every_edge_of_a_large_sparse_graph_is_drawn(ax, graph):
    assert edges_of(gt.plot.graph(graph, ax=ax), graph) == networkx_trussness(graph)


def test_the_leaves_of_a_hub_surround_it(ax):
    hub, *leaves = dots_of(gt.plot.graph(nx.star_graph(600), ax=ax))
    sectors = np.histogram(np.angle((leaves - hub) @ (1, 1j)), 8)[0]
    assert sectors.min() > 60


def test_no_graph_is_too_large_to_draw(ax):
    assert len(gt.plot.graph([(i, i + 1) for i in range(20_000)], ax=ax).images) == 1


@pytest.mark.parametrize("size", [4, 12, 30])
def test_a_module_of_one_trussness_has_thin_light_lines_under_clear_dots(ax, size):
    lines, dots = gt.plot.graph(nx.complete_graph(size), labels=False, ax=ax).collections
    assert rgb_to_hsv(lines.get_color()[0, :3])[1] < 0.3
    assert lines.get_color()[0, :3].mean() > dots.get_facecolor()[0, :3].mean() + 0.4
    assert max(lines.get_linewidth()) < np.sqrt(dots.get_sizes().min()) / 6
    assert dots.zorder > lines.zorder


def test_the_matrix_numbers_each_community_beside_its_square(ax):
    # The second is the largest, so it is number 0, but it has the lowest k and so comes last.
    parts = [nx.complete_graph(30), nx.wheel_graph(60), nx.complete_graph(40)]
    found = gt.truss_decomposition(nx.disjoint_union_all(parts)).communities(3)
    names = names_of(gt.plot.graph(found, ax=ax))
    rows = {text: name.xy[1] for text, name in names.items() if text.startswith("#")}
    assert rows == {"#1": 19.5, "#2": 54.5, "#0": 99.5}


def test_names_stand_for_labels_and_the_rest_keep_theirs(ax):
    names = pd.Series({"a": "TP53", "b": None, "c": "TP53", "z": "absent"})
    edges = [("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")]
    gt.plot.graph(edges, names=names, highlight=["a"], ax=ax)
    assert sorted(text.get_text() for text in ax.texts) == ["TP53", "TP53", "b", "d"]
    (branch,) = gt.plot.tree(edges, names=names, ax=Figure().subplots()).get_xticklabels()
    assert branch.get_text() == "TP53, TP53, b"
    assert gt.plot.explore(edges, names=names).data[0].labels[-1].endswith("TP53, TP53, b")


def test_names_for_other_vertices_give_a_warning(ax):
    with pytest.warns(UserWarning, match="keys such as '0', and the graph has vertices such as 0"):
        gt.plot.graph(KARATE, names={"0": "Mr Hi"}, ax=ax)


def test_the_legend_keeps_off_the_next_panel_without_a_layout():
    left, right = Figure((8, 4)).subplots(1, 2)
    gt.plot.graph(KARATE, ax=left).figure.draw_without_rendering()
    assert left.get_legend().get_window_extent().x1 < right.bbox.x0


def test_a_figure_survives_a_pickle(ax):
    gt.plot.graph([("ann", "bob")], ax=ax)
    assert names_of(pickle.loads(pickle.dumps(ax))).keys() == {"ann", "bob"}
