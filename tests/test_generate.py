"""The generators against Davis's tables (HPEC 2018), whose k is the first empty truss."""

import json

import numpy as np
import pytest

import gbtruss as gt
from gbtruss import generate


@pytest.mark.parametrize(
    ("leaves", "variant", "million_vertices", "million_edges", "first_empty"),
    [
        ([3, 4, 5, 9, 16], "B1k", 0.02, 0.22, 20),
        ([3, 4, 5, 9, 16], "B2k", 0.02, 0.22, 7),
        ([256, 625], "Bk", 0.16, 0.32, 3),
        ([256, 625], "B2k", 0.16, 0.32, 4),
        ([4, 5, 9, 16, 25], "Bk", 0.13, 1.15, 3),
        ([4, 5, 9, 16, 25], "B1k", 0.13, 1.58, 29),
        ([4, 5, 9, 16, 25], "B2k", 0.13, 1.58, 7),
        ([25, 81, 256], "B1k", 0.55, 2.13, 29),
        ([25, 81, 256], "B2k", 0.55, 2.13, 5),
        ([9, 16, 25, 81], "B2k", 0.36, 2.61, 6),
    ],
)
def test_theory_graphs(leaves, variant, million_vertices, million_edges, first_empty):
    g = generate.theory(leaves, variant)
    assert round(g.num_vertices / 1e6, 2) == million_vertices
    assert round(g.num_edges / 1e6, 2) == million_edges
    assert gt.truss_decomposition(g).kmax == first_empty - 1


@pytest.mark.parametrize(
    ("leaves", "variant", "edges", "triangles"),
    [
        ([3, 4, 5, 9, 16], "B1k", 217_255, 465_427),
        ([4, 5, 9, 16, 25], "B1k", 1_582_861, 3_548_463),
        ([25, 81, 256], "B2k", 2_132_284, 7),
    ],
)
def test_exact_theory_counts(leaves, variant, edges, triangles):
    g = generate.theory(leaves, variant)
    assert (g.num_edges, gt.triangle_count(g)) == (edges, triangles)


@pytest.mark.parametrize(("side", "edges"), [(256, 260_610), (512, 1_045_506), (1024, 4_188_162)])
def test_grids(side, edges):
    g = generate.grid(side)
    assert (g.num_vertices, g.num_edges) == (side**2, edges)
    assert gt.triangle_count(g) == 4 * (side - 1) ** 2
    assert gt.truss_decomposition(g).histogram == {4: edges}


def test_a_grid_of_one_row_is_a_path():
    assert generate.grid(1, 4).edges.tolist() == [[0, 1], [1, 2], [2, 3]]


def test_rmat_has_the_size_of_the_graph500_instance():
    g = generate.rmat(18)
    assert g.num_vertices == pytest.approx(0.17e6, rel=0.03)
    assert g.num_edges == pytest.approx(3.80e6, rel=0.01)


def test_rmat_follows_its_seed_alone(monkeypatch):
    first = generate.rmat(12, seed=7).edges
    monkeypatch.setattr(generate, "available_cores", lambda: 5)
    assert np.array_equal(generate.rmat(12, seed=7).edges, first)
    assert not np.array_equal(generate.rmat(12, seed=8).edges, first)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: generate.rmat(10**9), "the limit is 30"),
        (lambda: generate.rmat(30), "the limit is 2,000,000,000"),
        (lambda: generate.grid(10**6), "the limit is 2,000,000,000"),
        (lambda: generate.grid(0), "rows must be"),
        (lambda: generate.theory([]), "at least one star"),
        (lambda: generate.theory([3], "B3k"), "B1k, B2k, Bk"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(ValueError, match=message):
        make()


@pytest.mark.parametrize(
    ("words", "graph"),
    [
        (["rmat", 8, "--edge-factor", 4, "--seed", 2], generate.rmat(8, 4, seed=2)),
        (["theory", 3, 4, "--variant", "B2k"], generate.theory([3, 4], "B2k")),
        (["grid", 3, 5], generate.grid(3, 5)),
    ],
)
def test_the_command_writes_the_same_graph(cli, tmp_path, words, graph):
    status, out, _ = cli("generate", *words, "-o", tmp_path / "g.tsv", "--json")
    assert (status, json.loads(out)["edges"]) == (0, graph.num_edges)
    assert np.array_equal(gt.read(tmp_path / "g.tsv").edges, graph.edges)
