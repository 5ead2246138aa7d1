"""Results come back from their files, explain themselves, and go onto the caller's tables."""

import itertools
import json
import pickle
from importlib.resources import files
from pathlib import Path
from unittest import mock

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import gbtruss as gt
from gbtruss._engines.native import NativeEngine

EXAMPLES = files("gbtruss") / "examples"
G = nx.karate_club_graph()
TRUSSNESS = {frozenset(e): k for k in range(2, 6) for e in nx.k_truss(G, k).edges}
LOGINS = pd.read_csv(str(EXAMPLES / "synthetic_logins.csv"), comment="#")
STORED = sorted(Path(__file__).parent.parent.glob("released/*/stored.*"))


def by_edge(found):
    return dict(zip(map(frozenset, found.edges.tolist()), found.trussness.tolist(), strict=True))


def load(data):
    with mock.patch.object(NativeEngine, "_peel", side_effect=AssertionError):
        return gt.load(data)


@pytest.mark.parametrize("name", ["x.csv", "x.tsv.gz", "x.txt", "x.parquet", "x.mtx", "x.graphml"])
@pytest.mark.parametrize(
    "label", [int, lambda v: v + 1, "=n {}".format, lambda v: f"{v}.0" if v else "V"]
)
def test_every_format_that_holds_trussness(name, label, tmp_path):
    graph = nx.relabel_nodes(G, label)
    graph.add_node(label(99))
    gt.write(gt.truss_decomposition(graph), tmp_path / name)
    back = load(tmp_path / name)
    assert by_edge(back) == {frozenset(map(label, e)): k for e, k in TRUSSNESS.items()}
    assert back.graph.num_vertices == 34 + (name in ("x.mtx", "x.graphml"))
    gt.write(gt.truss_decomposition([]), tmp_path / name)
    assert load(tmp_path / name).kmax == 0


@pytest.mark.filterwarnings("ignore:.*missing value")
@pytest.mark.parametrize(
    "path", [x for x in STORED if x.suffix != ".pickle"], ids=lambda x: f"{x.parent.name}/{x.name}"
)
def test_what_each_release_stored(path):
    rows = json.loads(path.with_name("answer.json").read_text("utf-8"))
    assert by_edge(load(path)) == {frozenset((u, v)): k for u, v, k in rows}


def test_tables_graphs_and_matrices(tmp_path):
    d = gt.truss_decomposition(G)
    rows = pd.DataFrame([*G.edges, (1, 0), (5, 5)], columns=["payer", "payee"]).assign(fee=0.5)
    table = d.annotate(rows)
    table.astype({"trussness": float}).to_csv(tmp_path / "floats.csv", index=False)
    nx.write_gml(
        nx.Graph((u, v, x) for u, v, x in d.to_networkx().edges(data=True)), tmp_path / "x.gml"
    )
    triples = np.column_stack([d.edges, d.trussness])
    graphs = d.to_networkx(), d.annotate(igraph.Graph(list(G.edges)))
    for data in (
        table,
        pl.from_pandas(table),
        tmp_path / "floats.csv",
        tmp_path / "x.gml",
        triples,
        d.to_scipy(),
        d.to_scipy().toarray(),
        *graphs,
    ):
        assert by_edge(load(data)) == TRUSSNESS


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,2,3\n2,3,3\n1,3,3\n2,1,2", "1 - 2 has both|2 - 1 has both"),
        ("1,2,3\n2,3,3\n1,3,1", "has 1, which is no trussness"),
        ("1,2,3\n2,3,3\n1,3,70000", "has 70000, which is no trussness"),
        ("1,2,3\n2,3,3\n1,3,2.5", "must be an integer"),
        ("1,2,3\n2,3,3\n1,3,", "must be an integer"),
    ],
)
def test_what_is_no_trussness_is_refused(rows, cause, tmp_path):
    (path := tmp_path / "t.csv").write_text("source,target,trussness\n" + rows)
    for data in (path, pd.read_csv(path)):
        with pytest.raises(ValueError, match=cause):
            load(data)


def test_edges_and_weights_are_refused(tmp_path):
    gt.write(G, tmp_path / "g.csv"), gt.write(G, tmp_path / "g.mtx")
    for data in (G, gt.as_graph(G), nx.to_pandas_edgelist(G), *tmp_path.iterdir()):
        with pytest.raises(ValueError, match="no trussness"):
            load(data)
    with pytest.raises(ValueError, match=r"gbtruss\.load"):
        gt.TrussDecomposition(gt.as_graph(G), np.array([3, 3, 3]))


def test_the_commands_load(cli, tmp_path):
    karate, stored = EXAMPLES / "karate.txt", tmp_path / "d.parquet"
    cli("decompose", karate, "-o", stored)
    for words in (["decompose"], ["ktruss", "-k", 4], ["communities", "-k", 4]):
        peeled = cli(*words, karate, "--json")
        with mock.patch.object(NativeEngine, "_peel", side_effect=AssertionError):
            assert cli(*words, stored, "--load", "--json") == peeled
    assert "no trussness" in cli("decompose", karate, "--load")[2]


def joined_by_pandas(rings, logins, most):
    long = logins.melt("account", var_name="column", value_name="group").dropna().drop_duplicates()
    sizes = long.groupby(["column", "group"]).size().rename("members")
    inside = rings.to_pandas().merge(long, left_on="vertex", right_on="account")
    table = inside.groupby(["community", "column", "group"]).size().rename("inside").reset_index()
    table = table.merge(sizes.reset_index()).query(f"inside > 1 and members <= {most}")
    return sorted(table.itertuples(index=False, name=None))


@pytest.mark.parametrize("triangle_connected", [False, True])
@pytest.mark.parametrize("k", [2, 3, 4, 99])
def test_explain_is_a_join(k, triangle_connected):
    graph = gt.project(LOGINS, "account", via=["device", "card"], max_group=20)
    rings = gt.truss_decomposition(graph).communities(k, triangle_connected=triangle_connected)
    table = pickle.loads(pickle.dumps(rings)).explain(LOGINS)
    assert list(table) == ["community", "column", "group", "inside", "members"]
    assert sorted(table.itertuples(index=False, name=None)) == joined_by_pandas(rings, LOGINS, 20)
    assert table.equals(table.sort_values(["community", "inside"], ascending=[True, False]))
    assert rings.explain(pl.from_pandas(LOGINS)).rows() == list(
        table.itertuples(index=False, name=None)
    )


def test_explain_reads_the_data_as_the_projection_did(cli, tmp_path):
    path, asked = EXAMPLES / "synthetic_logins.csv", {"via": ["device", "card"], "max_group": 20}
    rings = gt.truss_decomposition(
        gt.project(path, "account", where="card!=C023", **asked)
    ).communities(3)
    expected = joined_by_pandas(rings, LOGINS.query("card != 'C023'"), 20)
    words = [
        "--onto",
        "account",
        "--via",
        "device,card",
        "--max-group",
        20,
        "--where",
        "card!=C023",
    ]
    assert cli("communities", path, *words, "-k", 3, "--explain", tmp_path / "why.csv")[0] == 0
    for table in (rings.explain(path), rings.explain(LOGINS), pd.read_csv(tmp_path / "why.csv")):
        assert sorted(pd.DataFrame(table).itertuples(index=False, name=None)) == expected
    with pytest.raises(ValueError, match="not in this data"):
        rings.explain(LOGINS[:9])
    with pytest.raises(ValueError, match=r"gbtruss\.project"):
        gt.truss_decomposition(G).communities(4).explain(LOGINS)
    assert (
        "for a projection"
        in cli("communities", EXAMPLES / "karate.txt", "--explain", tmp_path / "x.csv")[2]
    )


def test_support_in_the_inputs_order(cli, tmp_path):
    rows = [*((v, u) for u, v in reversed(list(G.edges))), (0, 1), (3, 3)]
    expected = [len(nx.common_neighbors(G, u, v)) * (u != v) for u, v in rows]
    table = pd.DataFrame(rows, columns=["from", "to"])
    table.to_csv(path := tmp_path / "g.csv", index=False)
    for data in (rows, iter(rows), table, np.array(rows).T, path):
        assert gt.edge_support(data, order="input").tolist() == expected
    assert cli("triangles", path, "--annotate", "-o", path)[0] == 0
    assert pd.read_csv(path).equals(table.assign(support=expected))
    assert gt.validate(G, trussness=path, engine="native").ok


def test_vertices_take_their_values(tmp_path):
    d = gt.truss_decomposition(G)
    highest = {v: max(TRUSSNESS[frozenset(e)] for e in G.edges(v)) for v in G}
    rings, people = d.communities(4), pd.DataFrame({"id": [33, 11, 0, 99, None]})
    assert d.annotate(people, vertex="id").trussness.tolist() == [4, 2, 5, 0, 0]
    assert rings.annotate(people, vertex="id").community.tolist() == [1, -1, 0, -1, -1]
    gt.write(d, tmp_path / "d.graphml"), gt.write(rings, tmp_path / "c.graphml")
    for graph in (d.to_networkx(), d.annotate(G), nx.read_graphml(tmp_path / "d.graphml", int)):
        assert dict(graph.nodes(data="trussness")) == highest
    for graph in (rings.annotate(G), nx.read_graphml(tmp_path / "c.graphml", int)):
        assert (graph.nodes[0]["community"], graph.nodes[33]["community"]) == (0, 1)
    assert d.annotate(igraph.Graph(list(G.edges))).vs["trussness"] == list(highest.values())
    own = nx.Graph(G)
    own.nodes[0]["community"] = "mine"
    with pytest.warns(UserWarning, match="keep their own"):
        assert rings.annotate(own).nodes[0]["community"] == "mine"


def test_doubts(tmp_path):
    edge_index = np.array(list(itertools.combinations(range(4), 2))).T
    with pytest.warns(UserWarning, match=r"trussness_of\(array\[0\], array\[1\]\)"):
        gt.truss_decomposition(edge_index).trussness_of(edge_index[:, :2])
    logins = pd.DataFrame({"user": [1, 2, 3, 1, 2, 3, 4], "item": [1, 1, 1, 2, 2, 3, 3]})
    rings = gt.truss_decomposition(gt.project(logins, "user", min_shared=2)).communities(2)
    with pytest.warns(UserWarning, match="two kinds of thing"):
        gt.write(rings.annotate(logins), tmp_path / "x.graphml")


def test_a_graph_says_that_it_has_lost_the_order_of_its_rows():
    table = pd.DataFrame({"source": [3, 1, 2, 1], "target": [4, 2, 3, 3]})
    assert gt.edge_support(table, order="input").tolist() == [0, 1, 1, 1]
    with pytest.warns(UserWarning, match="pass its file or table"):
        gt.edge_support(gt.as_graph(table), order="input")


def test_the_advice_on_annotated_rows_that_are_no_edges_works():
    table = pd.DataFrame({"source": ["a", "b", "a", "c", None], "target": [*"bccda"]})
    annotated = gt.truss_decomposition(table[:3]).annotate(table)
    with pytest.raises(ValueError, match=r"load a table without such rows$"):
        gt.load(annotated)
    with pytest.raises(ValueError, match=r"has 0.*leave such rows out"):
        gt.load(annotated.dropna())
    assert gt.load(annotated.query("trussness > 0")).histogram == {3: 3}


def test_an_answer_whose_ids_are_shifted_says_so(tmp_path):
    with pytest.warns(UserWarning, match="no place for labels"):
        gt.write(gt.truss_decomposition([(0, 1)]), tmp_path / "a.tsv", format="challenge")
