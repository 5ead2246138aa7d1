import csv
import json
import pickle
from collections import Counter

import networkx as nx
import networkx_answers as answers
import numpy as np
import pytest
from hypothesis import given
from oracles import networkx_trussness, small_graphs

import gbtruss as gt
from gbtruss._cli.chart import bar_chart


@given(small_graphs(20, shuffled=True))
def test_every_view_agrees_with_networkx(graph):
    expected = networkx_trussness(graph)
    nx.set_edge_attributes(graph, {tuple(edge): k for edge, k in expected.items()}, "k")
    found = gt.truss_decomposition(graph)
    assert list(found.histogram.items()) == sorted(Counter(expected.values()).items())
    assert found.kmax == max(expected.values(), default=0)
    matrix = nx.to_numpy_array(graph, weight="k")
    assert np.array_equal(found.to_scipy().toarray(), matrix)
    assert np.array_equal(found.to_graphblas().to_dense(fill_value=0), matrix)
    assert np.array_equal(found.vertex_trussness, matrix.max(axis=1))
    rows = found.to_pandas().itertuples()
    assert {frozenset((row.source, row.target)): row.trussness for row in rows} == expected
    for k in (2, 4, 10**30):
        truss = {edge for edge, level in expected.items() if level >= k}
        assert answers.edge_set(found.ktruss(k).edges.tolist()) == truss


def test_a_graph_without_vertices():
    found = gt.truss_decomposition([])
    assert (found.kmax, found.histogram, found.vertex_trussness.tolist()) == (0, {}, [])
    assert found.to_scipy().shape == found.to_graphblas().shape == (0, 0)
    assert list(found.to_pandas()) == ["source", "target", "trussness"]
    assert len(found.communities()) == len(found.communities(3)) == len(found.tree()) == 0
    assert "0 edges" in found._repr_html_()


def test_what_is_handed_out_cannot_change_the_result():
    found = gt.truss_decomposition(answers.KARATE_FILE)
    found.histogram.clear()
    found.to_scipy().data[:] = 0
    frame = found.to_pandas()
    frame.loc[:, "trussness"] = 0
    for array in (found.trussness, found.vertex_trussness, found.tree().k):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 9
    assert found.histogram == Counter(found.trussness.tolist()) == {2: 11, 3: 42, 4: 11, 5: 14}


def test_results_survive_pickling():
    found = gt.truss_decomposition(answers.KARATE_FILE)
    for result in (found, found.communities(4), found.communities(4)[1], found.tree()):
        assert pickle.loads(pickle.dumps(result))._repr_html_() == result._repr_html_()


def test_command_reports_json_and_writes_trussness(cli, tmp_path):
    status, out, err = cli("decompose", answers.KARATE_FILE, "--json", "-o", tmp_path / "out.csv")
    assert (status, err) == (0, "")
    assert json.loads(out) == {
        "vertices": 34,
        "edges": 78,
        "loops_dropped": 0,
        "repeats_merged": 0,
        "triangles": 45,
        "kmax": 5,
        "histogram": {"2": 11, "3": 42, "4": 11, "5": 14},
    }
    header, *rows = csv.reader((tmp_path / "out.csv").read_text().splitlines())
    assert header == ["source", "target", "trussness"]
    written = {frozenset((int(u) - 1, int(v) - 1)): int(k) for u, v, k in rows}
    assert written == networkx_trussness(nx.karate_club_graph())


def test_command_summary_has_a_chart(cli):
    _, out, _ = cli("decompose", answers.KARATE_FILE)
    assert out.splitlines()[-4:-2] == [
        f"        2     11  {'#' * 11}",
        f"        3     42  {'#' * 40}",
    ]


def test_command_on_a_published_graph(cli, data):
    facts = json.loads(cli("decompose", data / "graphs" / "soc-Epinions1.txt.gz", "--json")[1])
    assert (facts["edges"], facts["triangles"], facts["kmax"]) == (405_740, 1_624_481, 33)


@pytest.mark.parametrize(
    "values", [range(2, 19), range(2, 3000), [*range(2, 30), 155], range(90, 120)]
)
def test_a_long_chart_stays_compact_and_loses_no_edge(values):
    histogram = {k: 10**9 // k**2 for k in values}
    lines = bar_chart(histogram).splitlines()[1:]
    assert 5 < len(lines) <= 16
    assert max(map(len, lines)) < 80
    seen = []
    for name, edges, _bar in map(str.split, lines):
        low, _, high = name.partition("-")
        covered = [k for k in values if int(low) <= k <= int(high or low)]
        assert int(edges.replace(",", "")) == sum(histogram[k] for k in covered)
        seen += covered
    assert seen == list(values)
