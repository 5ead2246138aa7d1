import sys
from xml.etree import ElementTree

import networkx as nx
import networkx_answers as answers
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.image import imread
from oracles import networkx_trussness

import gbtruss as gt

KARATE = nx.karate_club_graph()


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_sizes_are_those_of_networkx(ax):
    edges, vertices = gt.plot.sizes(KARATE, ax=ax).lines
    trusses = {k: nx.k_truss(KARATE, k) for k in range(2, 6)}
    assert edges.get_xydata().tolist() == [[k, truss.size()] for k, truss in trusses.items()]
    assert vertices.get_xydata().tolist() == [[k, len(truss)] for k, truss in trusses.items()]


def test_each_edge_is_drawn_in_the_colour_of_its_trussness(ax):
    *levels, dots = gt.plot.graph(KARATE, ax=ax).collections
    node_at = {tuple(point): node for node, point in enumerate(dots.get_offsets().tolist())}
    drawn = {
        frozenset(node_at[tuple(end)] for end in segment.tolist()): int(lines.get_label())
        for lines in levels
        for segment in lines.get_segments()
    }
    assert drawn == networkx_trussness(KARATE)
    assert len({tuple(lines.get_color()[0]) for lines in levels}) == 4


@pytest.mark.parametrize(
    "graph", [nx.path_graph(2), nx.star_graph(9), nx.caveman_graph(3, 4), KARATE]
)
def test_vertices_are_drawn_apart(ax, graph):
    points = np.asarray(gt.plot.graph(graph, ax=ax).collections[-1].get_offsets())
    gaps = np.linalg.norm(points[:, None] - points, axis=2)
    assert gaps[np.triu_indices(len(graph), 1)].min() > 0.2


def test_the_tree_keeps_its_highest_branches(ax):
    cliques = nx.disjoint_union_all(map(nx.complete_graph, range(3, 9)))
    cliques.add_edges_from(("hub", min(part)) for part in list(nx.connected_components(cliques)))
    dots = gt.plot.tree(cliques, leaves=3, ax=ax).collections[0].get_offsets().tolist()
    assert dots == [[0, 2], [0, 8], [1, 7], [2, 6]]
    assert "3 of 6" in ax.get_title()


@pytest.mark.parametrize("edges", [[], [("$\\oops$", "<b>\x00")], nx.path_graph(501)])
def test_odd_graphs_make_valid_pictures(tmp_path, edges):
    gt.plot.save(edges, tmp_path / "odd.svg")
    assert ElementTree.parse(tmp_path / "odd.svg").getroot().tag.endswith("svg")


def test_command_draws(cli, tmp_path):
    assert cli("decompose", answers.KARATE_FILE, "--plot", tmp_path / "all.png")[0] == 0
    assert imread(tmp_path / "all.png").std() > 0.05
    assert (
        cli("decompose", answers.KARATE_FILE, "--plot", tmp_path / "t.svg", "--plot-kind", "tree")[
            0
        ]
        == 0
    )
    assert "Nested trusses" in (tmp_path / "t.svg").read_text()
    assert "Size of each" not in (tmp_path / "t.svg").read_text()


def test_a_refused_picture_leaves_the_old_file(tmp_path):
    (tmp_path / "old.png").write_text("old")
    with pytest.raises(ValueError, match="too large to draw"):
        gt.plot.save(nx.path_graph(501), tmp_path / "old.png", kind="graph")
    with pytest.raises(ValueError, match="the kinds are"):
        gt.plot.save(KARATE, tmp_path / "old.png", kind="pie")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--plot", "out.txt"], ".png"),
        (["--plot-kind", "tree"], "needs --plot"),
        (["--plot", "out.png", "--engine", "mpi"], "one process"),
        (["--plot", "out.png"], "'plot' extra"),
    ],
)
def test_command_refuses_before_it_reads(cli, monkeypatch, tmp_path, flags, message):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    status, _, err = cli("decompose", tmp_path / "missing.txt", *flags)
    assert status == 2
    assert message in err
