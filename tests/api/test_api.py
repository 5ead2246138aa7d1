"""The main functions against NetworkX and the known answers, and their refusals."""

import json

import networkx as nx
import numpy as np
import pytest
from oracles import edge_set, networkx_support, networkx_trussness, pairs, per_edge, seeded_graphs

import gbtruss as gt

GRAPHS = seeded_graphs()


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("engine", ["native", "graphblas", "baseline"])
def test_engines_agree_with_networkx(engine, name):
    source = GRAPHS[name]
    g = gt.as_graph(source)
    triangles, trussness = nx.triangles(source), networkx_trussness(source)
    assert gt.triangle_count(g, engine=engine) == sum(triangles.values()) // 3
    assert gt.vertex_triangles(g, engine=engine).tolist() == [triangles[v] for v in g.labels]
    assert per_edge(g, gt.edge_support(g, engine=engine)) == networkx_support(source)
    assert per_edge(g, gt.truss_decomposition(g, engine=engine).trussness) == trussness
    kmax, top = gt.max_truss(g, engine=engine)
    assert kmax == max(trussness.values())
    for k, truss in [(kmax, top), *((k, gt.ktruss(g, k, engine=engine)) for k in (3, 4, 7))]:
        expected = nx.k_truss(source, k)
        assert edge_set(truss) == set(map(frozenset, expected.edges))
        assert set(truss.labels.tolist()) == set(expected)


def test_native_gives_the_known_answers(data):
    answers = json.loads((data / "graphs" / "expected.json").read_text())
    assert len(answers) >= 14
    for name, answer in answers.items():
        g = gt.read(data / "graphs" / name)
        found = gt.truss_decomposition(g)
        assert {
            "vertices": g.num_vertices,
            "edges": g.num_edges,
            "triangles": gt.triangle_count(g),
            "kmax": found.kmax,
            "histogram": {str(k): edges for k, edges in found.histogram.items()},
        } == answer, name
        assert gt.edge_support(g).sum() == gt.vertex_triangles(g).sum() == 3 * answer["triangles"]
        kmax, top = gt.max_truss(g)
        assert kmax == answer["kmax"], name
        for k, truss in [(kmax, top), *((k, gt.ktruss(g, k)) for k in (3, kmax // 2 + 1))]:
            assert np.array_equal(truss.edges, g.edges[found.trussness >= k]), (name, k)


@pytest.mark.parametrize("engine", ["graphblas", "baseline"])
def test_engines_agree_edge_for_edge_on_a_real_graph(data, engine):
    g = gt.read(data / "graphs" / "ca-GrQc.txt.gz")
    assert gt.triangle_count(g, engine=engine) == 48_260
    assert np.array_equal(gt.edge_support(g, engine=engine), gt.edge_support(g))
    expected = gt.truss_decomposition(g).trussness
    assert np.array_equal(gt.truss_decomposition(g, engine=engine).trussness, expected)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"k": 1}, ValueError, "k must be an integer of at least 2, not 1"),
        ({"k": 3.0}, TypeError, "k must be an integer"),
        ({"k": "3"}, TypeError, "k must be an integer"),
        ({"k": True}, TypeError, "k must be an integer"),
        ({"threads": 0}, ValueError, "threads must be"),
        ({"memory_budget": -1}, ValueError, "memory_budget must be"),
        ({"progress": "yes"}, TypeError, "progress must be"),
        ({"engine": "gpu"}, ValueError, "engines are native, graphblas, baseline, mpi"),
        ({"method": "davis"}, ValueError, "methods are auto, serial, msp"),
    ],
)
def test_bad_arguments_are_named(options, error, message):
    with pytest.raises(error, match=message):
        gt.ktruss(pairs("T"), **{"k": 3} | options)


def test_every_public_name_loads():
    assert all(getattr(gt, name) for name in dir(gt))
    with pytest.raises(AttributeError, match="no attribute 'truss'"):
        _ = gt.truss
