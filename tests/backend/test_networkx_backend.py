import importlib.metadata
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import small_graphs

import gbtruss as gt
from gbtruss._networkx import FUNCTIONS
from gbtruss._networkx.interface import backend

pytestmark = [
    pytest.mark.skipif(
        not list(importlib.metadata.distributions(name="gbtruss")),
        reason="NetworkX finds the backend only when gbtruss is installed",
    ),
    pytest.mark.filterwarnings("error"),
]

NETWORKX_SUITE = """
import collections, json, sys, pytest
from gbtruss._networkx import FUNCTIONS
from gbtruss._networkx.interface import backend

calls = collections.Counter()
for name in FUNCTIONS:
    def counted(*args, _name=name, _function=getattr(backend, name), **kwargs):
        calls[_name] += 1
        return _function(*args, **kwargs)
    setattr(backend, name, counted)
modules = [f"networkx.algorithms.tests.{name}" for name in ("test_core", "test_cluster")]
status = pytest.main(["-q", "-c", "pytest.ini", "--confcutdir", "/", "--pyargs", *modules])
print(json.dumps(calls))
sys.exit(status)
"""


def python(code, folder, **variables):
    path = os.pathsep.join([str(Path(gt.__file__).parents[1]), os.environ.get("PYTHONPATH", "")])
    environment = os.environ | {"PYTHONPATH": path} | variables
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def spelled(value):
    """Return a form that is equal only for equal values, types and orders."""
    if isinstance(value, nx.Graph):
        return type(value), value.graph, list(value.nodes.items()), spelled(dict(value.adjacency()))
    if isinstance(value, Iterator):
        return Iterator, sorted(value, key=repr)
    if type(value) is dict:
        return [(key, spelled(item)) for key, item in value.items()]
    return type(value), value


def outcome(name, *args, **kwargs):
    try:
        return spelled(getattr(nx, name)(*args, **kwargs))
    except (nx.NetworkXException, ZeroDivisionError, AttributeError, ValueError) as error:
        return type(error)


def check(name, *args, **kwargs):
    ours = outcome(name, *args, **kwargs, backend="gbtruss")
    assert ours == outcome(name, *args, **kwargs, backend="networkx")


@st.composite
def untidy_graphs(draw):
    graph = draw(small_graphs(12, shuffled=True))
    if draw(st.booleans()):
        graph = nx.relabel_nodes(graph, {0: "a", 1: (2, 3)})
    graph.add_edges_from((v, v) for v in draw(st.lists(st.sampled_from(list(graph)), max_size=1)))
    graph.graph["name"] = "untidy"
    nx.set_node_attributes(graph, {v: repr(v) for v in graph}, "text")
    nx.set_edge_attributes(graph, {edge: i for i, edge in enumerate(graph.edges)}, "weight")
    return draw(st.sampled_from([nx.Graph, nx.Graph, nx.MultiGraph]))(graph)


@given(untidy_graphs(), st.sampled_from([-1, 0, 2, 3, 3.5, 4, 5, 99, float("inf"), float("nan")]))
def test_k_truss_equals_networkx(graph, k):
    check("k_truss", graph, k)


@given(untidy_graphs(), st.data())
def test_triangle_functions_equal_networkx(graph, data):
    node = st.sampled_from([*graph, 99])
    nodes = data.draw(st.none() | node | st.lists(node, max_size=4))
    for name in ("triangles", "all_triangles", "clustering", "generalized_degree"):
        check(name, graph, nodes)
    check("average_clustering", graph, nodes, count_zeros=data.draw(st.booleans()))
    check("transitivity", graph)


@pytest.mark.parametrize("name", FUNCTIONS)
@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiGraph])
def test_the_null_graph(name, kind):
    check(name, kind(), *[3] * (name == "k_truss"))


def test_k_truss_of_a_subclass_and_of_views():
    class Club(nx.Graph):
        pass

    club = Club(nx.karate_club_graph())
    for graph in (club, club.subgraph(range(20)), nx.DiGraph(club).to_undirected(as_view=True)):
        check("k_truss", graph, k=4)


def test_k_truss_copies_attributes_and_refuses_loops():
    graph = nx.Graph([(0, 1, {"w": 1}), (0, 2), (1, 2)], name="T")
    truss = nx.k_truss(graph, 3, backend="gbtruss")
    assert (type(truss), truss.name, truss[1][0]) == (nx.Graph, "T", {"w": 1})
    truss[0][1]["w"] = 2
    assert (truss[1][0], graph[0][1]) == ({"w": 2}, {"w": 1})
    graph.add_edge(1, 1)
    with pytest.raises(nx.NetworkXNotImplemented):
        nx.k_truss(graph, 3, backend="gbtruss")


def test_a_second_call_sees_changes():
    graph = nx.complete_graph(3)
    assert nx.k_truss(graph, 3, backend="gbtruss")[0][1] == {}
    graph[0][1]["colour"] = "red"
    assert nx.k_truss(graph, 3, backend="gbtruss")[0][1] == {"colour": "red"}
    graph.remove_edge(0, 1)
    assert len(nx.k_truss(graph, 3, backend="gbtruss")) == 0


@pytest.mark.parametrize(
    ("name", "kind", "options"),
    [
        ("clustering", nx.DiGraph, {}),
        ("clustering", nx.Graph, {"weight": "weight"}),
        ("average_clustering", nx.Graph, {"weight": "weight"}),
        ("transitivity", nx.DiGraph, {}),
    ],
)
def test_what_is_not_implemented_is_declined(name, kind, options):
    graph = kind(nx.karate_club_graph())
    assert "not supported" in backend.can_run(name, (graph,), options)
    with pytest.raises(NotImplementedError):
        getattr(nx, name)(graph, **options, backend="gbtruss")
    with nx.config.backend_priority(algos=["gbtruss"]):
        assert outcome(name, graph, **options) == outcome(
            name, graph, **options, backend="networkx"
        )


def test_automatic_dispatch(monkeypatch):
    converted, as_graph = [], gt.as_graph
    monkeypatch.setattr(gt, "as_graph", lambda graph: converted.append(graph) or as_graph(graph))
    graph = nx.complete_graph(4)
    with nx.config.backend_priority(algos=["gbtruss"], generators=["gbtruss"]):
        assert nx.generalized_degree(graph, 0) == {2: 3}
        assert converted == []
        assert nx.generalized_degree(graph)[0] == {2: 3}
        assert len(nx.k_truss(graph, 4)) == 4
    assert converted == [graph, graph]


def test_the_tests_of_networkx_pass_on_our_code(tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\n")
    variables = {"NETWORKX_TEST_BACKEND": "gbtruss", "NETWORKX_FALLBACK_TO_NX": "True"}
    calls = json.loads(python(NETWORKX_SUITE, tmp_path, **variables).splitlines()[-1])
    assert calls.keys() == FUNCTIONS.keys()


def test_importing_networkx_stays_cheap(tmp_path):
    code = (
        "import networkx, sys; print(*sys.modules); assert 'gbtruss' in networkx.triangles.__doc__"
    )
    modules = set(python(code, tmp_path).split())
    assert {name for name in modules if "gbtruss" in name} == {"gbtruss", "gbtruss._networkx"}
    assert not modules & {"graphblas", "numba", "mpi4py", "numpy"}
