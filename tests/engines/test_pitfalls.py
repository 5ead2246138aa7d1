"""Inputs on which other graph libraries have failed, on every engine."""

import math

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from oracles import clique, edge_set, pairs, per_edge

import gbtruss as gt


@pytest.fixture(params=["native", "graphblas", "baseline"])
def engine(request):
    return request.param


def test_trussness_and_trusses_of_a_clique_with_a_tail(engine):
    g = gt.as_graph(pairs("K4 2-4 3-4 4-5"))
    assert gt.triangle_count(g, engine=engine) == 5
    expected = {
        frozenset(e): k for k, text in [(4, "K4"), (3, "2-4 3-4"), (2, "4-5")] for e in pairs(text)
    }
    assert per_edge(g, gt.truss_decomposition(g, engine=engine).trussness) == expected
    assert [gt.ktruss(g, k, engine=engine).num_edges for k in (2, 3, 4, 5, 10**30)] == [
        9,
        8,
        6,
        0,
        0,
    ]
    assert [(k, t.num_edges) for k, t in gt.all_ktruss(g, engine=engine)] == [(3, 8), (4, 6)]
    kmax, truss = gt.max_truss(g, engine=engine)
    assert (kmax, truss.labels.tolist()) == (4, [0, 1, 2, 3])


def test_removal_cascades(engine):
    g = gt.as_graph(pairs("T 0-3 1-3 1-4 2-4 0-5 2-5"))
    support = per_edge(g, gt.edge_support(g, engine=engine))
    assert [support[frozenset(e)] for e in pairs("T")] == [2, 2, 2]
    assert gt.ktruss(g, 4, engine=engine).num_vertices == 0


def test_a_truss_is_not_an_induced_subgraph(engine):
    cliques = clique(range(4)) + clique(range(4, 8))
    assert edge_set(gt.ktruss([*cliques, (3, 4)], 4, engine=engine)) == set(map(frozenset, cliques))


def test_triangles_that_share_a_vertex_are_one_truss(engine):
    truss = gt.ktruss(pairs("T 2-3 2-4 3-4"), 3, engine=engine)
    assert truss.num_edges == 6
    assert nx.is_connected(truss.to_networkx())


@pytest.mark.filterwarnings("ignore:.*no edges")
@pytest.mark.parametrize(
    ("text", "kmax"), [("", 0), ("0 0", 0), ("0 1", 2), ("# only\n# this\n", 0)]
)
def test_graphs_with_next_to_nothing(engine, tmp_path, text, kmax):
    path = tmp_path / "graph.txt"
    path.write_text(text)
    assert gt.triangle_count(path, engine=engine) == 0
    assert gt.truss_decomposition(path, engine=engine).kmax == kmax
    assert gt.max_truss(path, engine=engine)[0] == kmax
    assert not gt.edge_support(path, engine=engine).any()
    assert not gt.vertex_triangles(path, engine=engine).any()
    assert gt.ktruss(path, 3, engine=engine).num_edges == 0
    assert list(gt.all_ktruss(path, engine=engine)) == []


@pytest.mark.parametrize(
    ("source", "loops", "repeats"),
    [
        (pairs("T 1-1"), 1, 0),
        (pairs("T 0-1"), 0, 1),
        (pairs("T 1-0 2-0 2-1"), 0, 3),
        (nx.DiGraph(pairs("0-1 1-2 2-0")), 0, 0),
        (sp.csr_array(np.triu(np.ones((3, 3)), 1)), 0, 0),
        (sp.csr_array(np.tril(np.ones((3, 3)), -1)), 0, 0),
        (pairs("100-200 200-300 100-300"), 0, 0),
    ],
)
def test_dirty_triangles(engine, source, loops, repeats):
    g = gt.as_graph(source)
    assert (g.num_vertices, g.num_edges, g.loops_dropped, g.repeats_merged) == (
        3,
        3,
        loops,
        repeats,
    )
    assert gt.triangle_count(g, engine=engine) == 1


def test_values_never_cancel_an_edge(engine, tmp_path):
    path = tmp_path / "weighted.txt"
    path.write_text("0 1 5\n1 0 -5\n0 2 nan\n1 2 0.5\n")
    assert gt.triangle_count(path, engine=engine) == 1


def test_unsorted_csr_with_repeats_is_left_unchanged(engine):
    indices = [2, 1, 1, 2, 0, 0, 1, 0]
    matrix = sp.csr_array((np.ones(8), indices, [0, 3, 6, 8]), shape=(3, 3))
    assert gt.edge_support(matrix, engine=engine).tolist() == [1, 1, 1]
    assert (matrix.indptr.tolist(), matrix.indices.tolist()) == ([0, 3, 6, 8], indices)
    assert matrix.data.tolist() == [1] * 8


def test_a_matrix_keeps_its_isolated_vertices(engine):
    matrix = sp.coo_array(([1, 1, 1], ([0, 0, 1], [1, 2, 2])), shape=(5, 5))
    assert gt.vertex_triangles(matrix, engine=engine).tolist() == [1, 1, 1, 0, 0]


def test_huge_ids_come_back_exactly(engine):
    ids = [2**53, 2**53 + 1, 2**63 - 1]
    assert gt.ktruss(clique(ids), 3, engine=engine).labels.tolist() == ids


def test_labels_that_cannot_be_sorted(engine):
    labels = [1, "a", (2, 3)]
    assert gt.ktruss(nx.complete_graph(labels), 3, engine=engine).labels.tolist() == labels


def test_support_outgrows_the_type_of_the_matrix(engine):
    matrix = sp.csr_array(1 - np.eye(260, dtype=np.int8))
    support = gt.edge_support(matrix, engine=engine)
    assert support.dtype == np.int64
    assert support.tolist() == [258] * math.comb(260, 2)


@pytest.mark.parametrize(
    "engine",
    ["native", *(pytest.param(name, marks=pytest.mark.slow) for name in ("graphblas", "baseline"))],
)
def test_a_count_outgrows_32_bits(engine):
    edges = np.column_stack(np.triu_indices(2955, 1))
    assert gt.triangle_count(edges, engine=engine) == 4_296_157_285


def test_support_outgrows_16_bits(engine):
    pages = np.arange(2, 70_002)
    spines = [np.column_stack([np.full_like(pages, end), pages]) for end in (0, 1)]
    g = gt.as_graph(np.vstack([[0, 1], *spines]))
    assert gt.edge_support(g, engine=engine).tolist() == [70_000] + [1] * 140_000
    assert gt.truss_decomposition(g, engine=engine).histogram == {3: 140_001}
