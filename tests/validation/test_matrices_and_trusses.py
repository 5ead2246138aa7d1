"""Answers from GraphBLAS programs and the Challenge: none passes that says something false."""

import graphblas as gb
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gbtruss as gt
from gbtruss import recipes

G = nx.karate_club_graph()
A = gt.as_graph(G).to_graphblas()
C = recipes.ktruss(A, 4)
SIZES = {k: nx.k_truss(G, k).number_of_edges() for k in range(3, 6)}


def triangle(*ids):
    ends = np.array([(u, v) for u in ids for v in ids if u != v]).T
    return gb.Matrix.from_coo(*ends, 3, nrows=2**40, ncols=2**40)


@pytest.mark.parametrize("convert", [lambda M: M, gt.as_graph])
def test_matrices_of_one_shape_share_their_indices(convert):
    graph = convert(triangle(10, 20, 30))
    assert gt.validate(graph, trussness=triangle(10, 20, 30)).ok
    assert not gt.validate(graph, trussness=triangle(9, 19, 29)).ok


@pytest.mark.parametrize("header", ["u,v\n", ""])
def test_a_graph_remembers_which_columns_were_its_own(tmp_path, header):
    (tmp_path / "g.csv").write_text(header + "".join(f"{u},{v}\n" for u, v in G.edges))
    truss = pd.DataFrame(nx.k_truss(G, 4).edges, columns=["u", "v"]).assign(sup=99)
    assert not gt.validate(gt.read(tmp_path / "g.csv"), k=4, trussness=truss).ok
    own = pd.DataFrame(G.edges, columns=["u", "v"]).assign(sup=99)
    assert gt.validate(gt.as_graph(own), k=4, trussness=truss).ok


def test_a_matrix_has_each_edge_once_or_each_both_ways():
    lopsided = C.dup()
    del lopsided[1, 0]
    report = gt.validate(A, k=4, trussness=lopsided)
    assert (report.ok, "only one way (0, 1)" in str(report)) == (False, True)
    assert gt.validate(A, k=4, trussness=C.select("tril").new()).ok


def test_a_function_that_forgot_to_return():
    with pytest.warns(UserWarning, match="trussness is None"):
        assert gt.validate(A, trussness=None).ok
    with pytest.raises(ValueError, match="describe an answer"):
        gt.validate(A, trussness=None, kind="trussness")


def test_a_pass_says_what_it_left_unchecked():
    padded = C.ewise_union(A, gb.binary.first["INT64"], 0, 0).new()
    for options, said in (
        ({"trussness": 45, "kind": "triangles"}, "k played no part"),
        ({"trussness": padded}, "106 stored zeros"),
        ({"trussness": C.apply(gb.unary.one).new()}, "not checked as supports"),
    ):
        report = gt.validate(A, k=4, **options)
        assert (report.ok, said in str(report)) == (True, True)


def test_every_truss():
    right = dict(recipes.all_ktruss(A))
    for answer in (
        right,
        recipes.all_ktruss(A),
        gt.all_ktruss(G),
        {k: nx.k_truss(G, k) for k in range(2, 7)},
    ):
        assert gt.validate(A, trussness=answer).ok
    for answer in ({3: right[3], 5: right[5]}, right | {4: right[5]}, right | {6: right[5]}, {}):
        assert not gt.validate(A, trussness=answer, kind="trusses").ok
    assert gt.validate([(0, 1)], trussness={}, kind="trusses").ok


def test_davis_s_table(tmp_path):
    table = pd.DataFrame({"k": [*SIZES, 6], "edges": [*SIZES.values(), 0], "steps": 2})
    table.to_csv(tmp_path / "t.csv", index=False)
    for answer in (table, tmp_path / "t.csv", SIZES):
        assert gt.validate(A, trussness=answer).checks[0].kind == "trusses"
        assert gt.validate(A, trussness=answer).ok
    for answer in (SIZES | {4: 24}, {3: 67, 4: 25}, SIZES | {6: 1}, {2: 11, 3: 42, 4: 11, 5: 14}):
        assert not gt.validate(A, trussness=answer, kind="trusses").ok


def test_kmax(cli, tmp_path):
    assert [gt.validate(A, trussness=k, kind="kmax").ok for k in (4, 5, 6)] == [False, True, False]
    gt.write(G, path := tmp_path / "g.csv")
    assert [cli("validate", path, "--trussness", k, "--kind", "kmax")[0] for k in (5, 6)] == [0, 1]


def test_the_challenges_layouts(tmp_path, cli):
    edges = [(1, 2), (1, 3), (2, 3), (3, 4)]
    gt.write(edges, adj := tmp_path / "g_adj.tsv", format="challenge")
    assert adj.read_text().split("\n")[:4] == ["2\t1\t1", "3\t1\t1", "1\t2\t1", "3\t2\t1"]
    inc = tmp_path / "t_inc.tsv"
    assert cli("ktruss", adj, "-k", 3, "-o", inc, "--output-format", "incidence")[0] == 0
    assert inc.read_text().split() == list("111211121321231331")
    assert gt.validate(adj, k=3, trussness=inc).ok
    assert not gt.validate(adj, k=2, trussness=inc).ok
    gt.write(gt.truss_decomposition(edges), inc, format="incidence")
    assert gt.validate(adj, trussness=inc).ok
    with pytest.warns(UserWarning, match="no place for labels"):
        gt.write([("a", "b")], adj, format="challenge")


def test_the_layouts_are_those_of_the_challenges_own_files(data, tmp_path):
    graph = gt.read(data / "formats" / "as20000102_adj.tsv")
    for name, format in (("adj", "challenge"), ("inc", "incidence")):
        gt.write(graph, tmp_path / "x.tsv", format=format)
        theirs = (data / "formats" / f"as20000102_{name}.tsv").read_text()
        assert (tmp_path / "x.tsv").read_text().split() == theirs.split()


def test_writing_a_matrix_says_that_its_values_are_dropped(tmp_path):
    with pytest.warns(UserWarning, match=r"write\(load\(matrix\), path\)"):
        gt.write(K := recipes.truss_decomposition(A), tmp_path / "t.mtx")
    gt.write(gt.load(K), tmp_path / "t.mtx")
    assert gt.validate(A, trussness=tmp_path / "t.mtx").ok


def test_a_graph_of_graphblas_algorithms():
    algorithms = pytest.importorskip("graphblas_algorithms")
    theirs = algorithms.Graph.from_networkx(nx.Graph([("c", "a"), ("a", "b")]))
    assert gt.as_graph(theirs).edges.tolist() == [["c", "a"], ["a", "b"]]
