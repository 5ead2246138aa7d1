"""A community's own rows, and results in files, against NetworkX."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from oracles import networkx_trussness

import gbtruss as gt
from gbtruss._graph import lookup

CLUB = nx.relabel_nodes(nx.karate_club_graph(), "m{}".format)
KNOWN = networkx_trussness(CLUB)
ROWS = pd.DataFrame([*CLUB.edges, *(e[::-1] for e in CLUB.edges)], columns=["gene1", "gene2"])
ROWS["score"] = 900.5


def community_of(pair, found):
    """Return the number of the component of NetworkX's k-truss that holds an edge."""
    inside = nx.k_truss(CLUB, found.k).has_edge(*pair)
    return next((i for i, x in enumerate(found) if inside and pair[0] in x), -1)


def test_communities_annotate_rows_and_graphs():
    found = gt.truss_decomposition(ROWS).communities(4)
    for chosen in (found, found[np.array([False, True])], found[found.density > 2]):
        wanted = [community_of(x, chosen) for x in zip(ROWS.gene1, ROWS.gene2, strict=True)]
        pd.testing.assert_frame_equal(chosen.annotate(ROWS), ROWS.assign(community=wanted))
        assert chosen.annotate(pl.from_pandas(ROWS), name="c")["c"].to_list() == wanted
    copy = found.annotate(CLUB)
    assert all(x == community_of(e, found) for *e, x in copy.edges(data="community"))
    with pytest.raises(ValueError, match="overwrite=True"):
        found.annotate(copy)


def test_a_weaker_edge_between_members_is_outside():
    rows = [(i, (i + step) % 8) for i in range(8) for step in (1, 2)]
    rows += [(0, 8), (8, 9), (0, 9)]
    table = pd.DataFrame([*rows, (4, 8), (4, 4), (4, 99)], columns=["u", "v"])
    found = gt.truss_decomposition(table[:-1]).communities(3)
    assert {4, 8} <= set(found[0])
    assert found.annotate(table).community.tolist() == [0] * len(rows) + [-1] * 3


@pytest.mark.parametrize("ending", ["csv", "parquet"])
def test_communities_and_trees_are_written_as_their_tables(tmp_path, ending):
    found, path = gt.truss_decomposition(CLUB), tmp_path / f"x.{ending}"
    for result in (found.communities(4), found.tree()):
        gt.write(result, path)
        back = getattr(pd, f"read_{ending}")(path)
        pd.testing.assert_frame_equal(back, result.to_pandas(), check_dtype=False)


def test_graphml_of_communities_has_their_trussness(tmp_path):
    found, path = gt.truss_decomposition(CLUB), tmp_path / "m.graphml"
    groups = found.communities(4)
    modules = [groups[1], found.tree()[2], found.communities(around=["m0", "m8"])[0]]
    modules += [found.communities(around=["m0", "m1"], triangle_connected=True)[0]]
    modules += [pickle.loads(pickle.dumps(groups))[0], pickle.loads(pickle.dumps(groups[0]))]
    for module in modules:
        gt.write(module, path)
        back = {frozenset(e): x for *e, x in nx.read_graphml(path).edges(data="trussness")}
        assert back == {e: KNOWN[e] for e in map(frozenset, module.graph.edges.tolist())}
    gt.write(groups, path)
    assert {frozenset(e): data for *e, data in nx.read_graphml(path).edges(data=True)} == {
        frozenset(e): {"trussness": KNOWN[frozenset(e)], "community": community_of(e, groups)}
        for e in nx.k_truss(CLUB, 4).edges
    }


def test_pairs_that_are_listed_both_ways_can_be_written_once(tmp_path):
    path = tmp_path / "m.graphml"
    with pytest.warns(UserWarning, match='156 edges for 78 pairs.*repeats="drop"'):
        gt.write(ROWS, path)
    for table in (ROWS, pl.from_pandas(ROWS), pl.from_pandas(ROWS).to_arrow()):
        for repeats, edges in (("keep", 156), ("drop", 78)):
            gt.write(table, path, repeats=repeats)
            assert {x for *_, x in nx.read_graphml(path).edges(data="score")} == {900.5}
            assert nx.read_graphml(path).number_of_edges() == edges
    gt.write(ROWS, path := tmp_path / "m.csv", repeats="drop")
    pd.testing.assert_frame_equal(pd.read_csv(path), ROWS[:78])


def test_a_graph_remembers_its_columns(tmp_path):
    table = pd.DataFrame({"source": [1, 3, 3, 1], "target": [3, 4, 4, 4]})
    table = table.assign(u=[1, 2, 3, 3], v=[2, 3, 1, 4])
    table.to_csv(path := tmp_path / "t.csv", index=False)
    for source in (table, path, [path, path]):
        for columns in (("u", "v"), (2, 3)):
            graph = gt.as_graph(source, columns=columns)
            for held in (graph, pickle.loads(pickle.dumps(graph)), gt.ktruss(graph, 2)):
                found = gt.truss_decomposition(held)
                assert found.annotate(table).trussness.tolist() == [3, 3, 3, 2]
    assert found.communities(3).annotate(table).community.tolist() == [0, 0, 0, -1]
    assert gt.truss_decomposition(found.communities(3)[0]).trussness_of(table)[1] == 3
    assert found.trussness_of(table, columns=("source", "target")).tolist() == [3, 2, 2, 0]
    assert found.trussness_of(table[["source", "target"]]).tolist() == [3, 2, 2, 0]


def test_two_rows_with_attributes():
    found = gt.truss_decomposition([(1, 2), (2, 3), (3, 1), (3, 4)])
    with pytest.warns(UserWarning, match="two edges with attributes"):
        assert found.trussness_of([[1, 2, 50], [2, 3, 70]]).tolist() == [3, 3]
    with pytest.warns(UserWarning, match="as the sources and the targets"):
        assert found.trussness_of([[1, 2, 3], [3, 3, 4]]).tolist() == [3, 3, 2]
    assert found.trussness_of([(1, 2, 5, "wire"), (4, 3, 7, "ach")]).tolist() == [3, 2]
    assert found.trussness_of([(1, 2, {}), (2, 3, {})]).tolist() == [3, 3]


@pytest.mark.parametrize("name", [int, lambda v: 10**12 * (-1) ** v * v, "v{}".format])
def test_few_edges_among_many_labels(name, monkeypatch):
    graph = nx.relabel_nodes(nx.path_graph(500), name)
    graph.add_edge(name(499), name(497))
    found = gt.truss_decomposition(graph)
    pairs = [(name(u), name(v)) for u, v in [(1, 0), (498, 499), (5, 7), (1, 500), (-1, 501)]]
    assert found.trussness_of(pairs).tolist() == [2, 3, 0, 0, 0]
    # Whatever goes through all the labels has been done by now.
    monkeypatch.setattr(lookup._scanner, "rank", None)
    monkeypatch.setattr(lookup, "_Index", None)
    assert [found.trussness_of([pair])[0] for pair in pairs] == [2, 3, 0, 0, 0]


def test_a_module_of_a_file_that_lists_pairs_both_ways(cli, tmp_path):
    ROWS.to_csv(source := tmp_path / "links.txt", sep=" ", index=False)
    command = ["communities", source, "-k", 5, "--annotate", "-o", out := tmp_path / "m.graphml"]
    assert "28 edges for 14 pairs: say --repeats drop" in cli(*command)[2]
    assert cli(*command, "--repeats", "drop")[::2] == (0, "")
    back = nx.read_graphml(out)
    assert nx.utils.edges_equal(back.edges(), nx.k_truss(CLUB, 5).edges)
    assert all(x == {"score": 900.5, "community": 0} for *_, x in back.edges(data=True))
