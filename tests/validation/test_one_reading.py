"""An answer has one kind, all that it says is checked, and the advice on a failure works."""

import json
import re

import answer_shapes as shapes
import networkx as nx
import networkx_answers
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gbtruss as gt
from gbtruss._validation import communities

K = nx.karate_club_graph()
TRUSSNESS = shapes.right_answer("trussness", K, None)
SUPPORT = shapes.right_answer("support", K, 4)
TABLE = shapes.frame(TRUSSNESS, "source", "target", "trussness")
T = shapes.symmetric(TRUSSNESS, K).tocsr()
EDGES, IN_TRUSS = list(SUPPORT), TABLE.trussness >= 4


def check(answer, graph=K, **asked):
    return gt.validate(graph, trussness=answer, engine="native", **asked)


def valued(value, name=None):
    rows = [(u, v, value) for u, v in EDGES]
    return rows if name is None else pd.DataFrame(rows, columns=["u", "v", name])


WRONG = {
    "a triangle for an empty truss": (6, [(0, 1), (1, 2), (2, 0)]),
    "a pair that sums like a histogram": (5, [(13, 14)]),
    "a pair that is part of the histogram": (5, [(5, 14)]),
    "a pair that counts nothing": (6, [(7, 0)]),
    "a histogram that is only at least k": (4, {4: 25}),
    "a histogram that is wrong below k": (6, {2: 78}),
    "a histogram whose faults cancel": (None, {2: 11, 3: 42, 4: 11, 5: 14, 8: 1, 9: -1}),
    "a summary's triangles": (None, {"histogram": {2: 11, 3: 42, 4: 11, 5: 14}, "triangles": 44}),
    "a summary's kmax": (None, {"histogram": {2: 11, 3: 42, 4: 11, 5: 14}, "kmax": 6}),
    "stored False": (3, sparse.csr_array((T.data > 9, T.indices, T.indptr))),
    "stored zeros": (2, sparse.csr_array((T.data * 0, T.indices, T.indptr))),
    "False beside each edge": (4, valued(False)),
    "k beside each edge": (4, valued(4, "k")),
    "an unknown name": (4, valued(999, "sup")),
    "a count": (4, valued(999, "count")),
    "attributes": (4, valued({"support": 999})),
    "the support beside the trussness": (None, TABLE.assign(support=999)),
    "the same with k": (4, TABLE.assign(support=999)),
    "directions that disagree": (None, sparse.triu(T) + 2 * sparse.tril(T)),
    "entries that SciPy sums": (
        None,
        sparse.coo_array((np.tile(T.tocoo().data, 2), np.tile(T.nonzero(), 2))),
    ),
    "a diagonal": (None, T + 2 * sparse.eye_array(34)),
    "a loop": (4, [*EDGES, (1, 1)]),
    "an unknown vertex": (4, [*EDGES, (1, "x")]),
    "an edge added with 0": (4, SUPPORT | {(0, 11): 0}),
    "an edge below k dropped": (4, {e: k for e, k in TRUSSNESS.items() if e != (0, 11)}),
    "the 2-truss without its zeros": (2, shapes.symmetric(shapes.right_answer("support", K, 3), K)),
    "a matrix that counts from 1": (None, sparse.coo_array((T.data, np.add(T.nonzero(), 1)))),
    "no vertices for an empty truss": (6, pd.DataFrame({"vertex": [], "triangles": []})),
}


@pytest.mark.parametrize(("k", "answer"), WRONG.values(), ids=WRONG)
def test_a_wrong_answer_fails(k, answer):
    assert not check(answer, k=k).ok


@pytest.mark.parametrize(
    ("answer", "asked", "message"),
    [
        (TABLE.astype("Int64").replace({"source": {0: pd.NA}}), {}, "row 0 .* lacks an end"),
        (TABLE.astype(float).replace({"target": {2: np.nan}}), {}, "row 1 .* lacks an end"),
        (np.ma.masked_equal(TABLE.to_numpy(), 0), {}, "lacks an end"),
        (TABLE.astype("Int64").replace({"trussness": {2: pd.NA}}), {}, "one is missing"),
        (valued(np.nan), {"k": 4}, "one is nan"),
        (valued(np.nan, "level"), {"k": 4}, "one is missing"),
        (valued(1.5), {"k": 4}, 'one is 1.5.*kind="edges"'),
        (valued("999"), {"k": 4}, "one is '999'"),
        ([(*edge, 99, 99) for edge in EDGES], {"k": 4}, "several columns"),
        (T >= 4, {"k": 4, "kind": "trussness"}, "no numbers"),
        (T, {"kind": "cores"}, "a matrix cannot"),
        (TABLE, {"kind": "histogram"}, "a table of edges cannot"),
        (EDGES, {"kind": "edges"}, "say with k"),
        ([0] * 33, {"kind": "triangles"}, "33 values, for 34 vertices"),
        (0, {"k": 6}, "a number"),
        (TABLE, {"order": "input"}, "one value for each edge"),
        ([3] * 77, {"order": "input"}, "77 values, and the input has 78 rows"),
        (TABLE, {"kind": "truss"}, "kind must be one of"),
        (TABLE, {"order": "mine"}, "order must be one of"),
        (None, {"kind": "edges"}, "give it as trussness="),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_what_is_no_answer_is_an_error(answer, asked, message):
    with pytest.raises(ValueError, match=message):
        check(answer, **asked)


@pytest.mark.parametrize(
    ("last", "message"), [("0 11", "missing"), ("0 1 nan", "'nan'"), ("7", "lacks an end")]
)
def test_a_damaged_line_is_an_error(last, message, tmp_path):
    shapes.text(path := tmp_path / "a.txt", [*shapes.rows(SUPPORT), [last]])
    with pytest.raises(ValueError, match=f"a.txt: .*{message}"):
        check(path, k=4)


def test_no_row_of_a_file_is_passed_over(tmp_path):
    path, graph = tmp_path / "a.txt", [("u", "v"), ("a", "b"), ("b", "c"), ("a", "c")]
    shapes.text(path, graph)
    assert (check(path, graph, k=2).ok, check(path, graph, k=3).ok) == (True, False)
    shapes.text(path, [*EDGES, (0, 1, 0, 11)])
    with pytest.raises(ValueError, match="missing"):
        check(path, k=4)
    nx.write_pajek(nx.Graph([*EDGES, (1, 1)]), path := tmp_path / "a.net")
    with pytest.raises(ValueError, match="to itself"):
        check(path, k=4)


def test_the_recipes_matrices():
    pytest.importorskip("graphblas")
    from gbtruss import recipes

    A, trussness = gt.as_graph(K).to_graphblas(), shapes.graphblas_matrix(TRUSSNESS, K)
    C = recipes.ktruss(A, 4)
    for answer, kind in ((C, "support"), (trussness, "trussness"), (trussness >= 4, "edges")):
        assert [(x.ok, x.kind) for x in gt.validate(K, k=4, trussness=answer).checks] == [
            (True, kind)
        ]
    assert gt.validate(K, k=2, trussness=recipes.ktruss(A, 2)).ok
    assert gt.validate(K, trussness=recipes.core_numbers(A), kind="cores").ok
    assert "counted 2 times" in str(doubled := gt.validate(K, k=4, trussness=(2 * C).new()))
    assert not doubled.ok
    assert not gt.validate(K, k=4, trussness=C.apply("second", right=999).new()).ok


def test_one_wrong_support_is_named():
    support = shapes.right_answer("support", K, 3)
    report = check(shapes.symmetric(support | {(0, 1): 8}, K), k=3)
    assert report.checks[0].first == (("wrong", (0, 1), 7, 8),)
    assert "convention" not in str(report)
    assert "kind=" in str(report)


def test_the_advice_works(cli, tmp_path):
    nx.write_edgelist(K, graph := tmp_path / "g.txt", data=False)
    nx.write_weighted_edgelist(nx.k_truss(K, 4), tmp_path / "edges")
    shapes.text(tmp_path / "support", shapes.rows(shapes.right_answer("support", K, None)))
    (tmp_path / "triangles").write_text(json.dumps(nx.triangles(K)))
    (tmp_path / "cores").write_text(json.dumps(nx.core_number(K)))
    for kind in ("edges", "support", "triangles", "cores"):
        words = ["validate", graph, "--trussness", tmp_path / kind, "--engine", "native"]
        words += ["-k", 4] * (kind == "edges")
        status, out, _ = cli(*words)
        assert (status, re.findall(r"\(--kind (\w+)\)", out)) == (1, [kind])
        status, out, _ = cli(*words, "--kind", kind, "--json")
        assert (status, json.loads(out)["checks"][0]["kind"]) == (0, kind)


def test_values_in_the_inputs_own_order(cli, tmp_path):
    edges = list(TRUSSNESS)[::-1]
    values = [TRUSSNESS[edge] for edge in edges]
    shapes.text(tmp_path / "g.txt", edges)
    shapes.text(tmp_path / "k.txt", zip(values))
    for graph in (edges, np.array(edges), pd.DataFrame(edges), tmp_path / "g.txt"):
        assert 'order="input"' in str(report := check(values, graph))
        assert not report.ok
        assert check(values, graph, order="input").ok
        assert not check(values[::-1], graph, order="input").ok
    words = ["--trussness", tmp_path / "k.txt", "--order", "input", "--engine", "native"]
    assert cli("validate", tmp_path / "g.txt", *words)[0] == 0
    rows = [(0, 1), (2, 2), (1, 2), (0, 2), (1, 0)]
    for values, ok in (([3, 2, 3, 3, 3], True), ([3, 3, 3, 3, 3], False), ([3, 0, 3, 3, 2], False)):
        assert check(values, rows).ok == ok


def test_the_inputs_own_columns_are_no_claims(tmp_path):
    table = TABLE[["source", "target"]]
    for name, values in (("packets", range(78)), ("k", 7), ("support", 0.5), ("community", 1)):
        own = table.assign(**{name: values})
        assert f"not checked: {name!r}" in str(report := check(own[IN_TRUSS], own, k=4))
        assert report.ok
    assert check(table.assign(packets=9)[IN_TRUSS], gt.as_graph(K), k=4).ok
    for extras in ([0.37], [5, 1700000000]):
        shapes.text(graph := tmp_path / "g.txt", [(*edge, *extras) for edge in TRUSSNESS])
        shapes.text(truss := tmp_path / "t.txt", [(*edge, *extras) for edge in EDGES])
        assert check(truss, graph, k=4).ok
    assert not check(valued(999, "value"), table.assign(value=1), k=4).ok
    both = valued(999, "support")
    assert not check(both, both, k=4).ok


@pytest.mark.parametrize("k", [4, 9])
@pytest.mark.parametrize("header", [[], [("gene1", "gene2", "papers")]])
def test_an_annotated_truss(cli, tmp_path, header, k):
    shapes.text(graph := tmp_path / "g.txt", [*header, *K.edges(data="weight")])
    cli("ktruss", graph, "-k", k, "--annotate", "-o", truss := tmp_path / "t.csv")
    assert (check(truss, graph, k=k).ok, check(truss, graph, k=5).ok) == (True, False)


@pytest.mark.parametrize("k", [None, 4])
def test_support_beside_trussness(k):
    table = TABLE.assign(support=shapes.right_answer("support", K, None).values())
    report = check(table if k is None else table[IN_TRUSS], k=k)
    assert [(x.ok, x.kind) for x in report.checks] == [(True, "trussness"), (True, "support")]


def test_which_vertex_an_index_is():
    shuffled, from_one = nx.Graph(list(K.edges)[::-1]), nx.relabel_nodes(K, lambda v: v + 1)
    for graph in (shuffled, from_one, nx.relabel_nodes(shuffled, str)):
        assert check(T, graph).ok
        assert check(gt.truss_decomposition(graph).to_scipy(), graph).ok
    assert check(sparse.coo_array((T.data, np.add(T.nonzero(), 1))), from_one).ok
    named = nx.relabel_nodes(K, "n{}".format)
    assert check(sparse.coo_array((0, 0)), named, k=6).ok
    assert "Its size is 6, for 34" in str(check(gt.ktruss(named, 5).to_scipy(), named, k=5))


def test_vertices_that_are_pairs():
    grid = nx.triangular_lattice_graph(3, 4)
    assert check(nx.triangles(grid), grid, kind="triangles").ok
    assert check(dict.fromkeys(nx.k_truss(grid, 3).edges, 3), grid, k=3).ok
    assert check(nx.node_link_data(nx.k_truss(grid, 3), edges="edges"), grid, k=3).ok


@pytest.mark.parametrize("kind", ["trussness", "support", "edges", "histogram", "communities"])
@pytest.mark.parametrize("graph", [[], nx.empty_graph(3)], ids=["nothing", "no edges"])
def test_a_graph_without_edges(graph, kind):
    assert check([], graph, k=2, kind=kind).ok
    one = [(0, 1)] if kind in ("edges", "histogram") else [(0, 1, 2)]
    assert not check(one, graph, k=2, kind=kind).ok
    assert not check([(1, 0)], graph, k=3).ok


@pytest.mark.parametrize("flags", [[], ["--triangle-connected"]])
@pytest.mark.parametrize("annotate", [[], ["--annotate"]])
def test_communities_swapped_in_part(cli, tmp_path, flags, annotate):
    TABLE[["source", "target"]].to_csv(graph := tmp_path / "g.csv", index=False)
    cli("communities", graph, "-k", 4, *flags, *annotate, "-o", path := tmp_path / "c.csv")
    assert check(path, graph, k=4).ok
    table = pd.read_csv(path)
    swapped = [table.index[table.community == number][-1] for number in (0, 1)]
    table.loc[swapped, "community"] = [1, 0]
    table.to_csv(path, index=False)
    assert "should not hold" in str(report := check(path, graph, k=4))
    assert not report.ok


def test_a_communities_object_brings_its_k_and_kind():
    found = gt.truss_decomposition(K).communities(3, triangle_connected=True)
    assert [(x.ok, x.kind) for x in check(found).checks] == [(True, "triangle-communities")]
    assert not check(found, kind="communities").ok
    assert not check(found, k=4).ok


@pytest.mark.parametrize("k", [2, 3, 4])
def test_chains_of_triangles_across_blocks(k, monkeypatch):
    monkeypatch.setattr(communities, "_ENTRIES_AT_ONCE", 1)
    G = nx.powerlaw_cluster_graph(150, 4, 0.7, seed=k)
    edges = np.array(nx.k_truss(G, k).edges)
    numbers = communities.triangle_connected(*edges.T, len(G))
    found = {networkx_answers.edge_set(edges[numbers == x].tolist()) for x in set(numbers)}
    assert found == networkx_answers.communities(G, k, triangle_connected=True)
