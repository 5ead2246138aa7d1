import gc
import json

import algebra_oracle as oracle
import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from oracles import small_graphs

import gbtruss as gt
from gbtruss._engines import baseline, engine_class

ENGINES = ["graphblas", "baseline"]
PEELERS = [(e, m) for e in ENGINES for m in engine_class(e).methods["decompose"]]


def agrees_with_networkx(G, engine):
    g = gt.as_graph(list(G.edges))
    methods = engine_class(engine).methods
    triangles = nx.triangles(G)
    trussness = oracle.in_edge_order(g, oracle.trussness(G))
    for method in methods["count"]:
        assert gt.triangle_count(g, engine=engine, method=method) == sum(triangles.values()) // 3
    for method in methods["support"]:
        support = gt.edge_support(g, engine=engine, method=method)
        assert support.dtype == np.int64
        assert support.tolist() == oracle.in_edge_order(g, oracle.supports(G)).tolist()
        at_vertex = gt.vertex_triangles(g, engine=engine, method=method)
        assert at_vertex.tolist() == [triangles[v] for v in g.labels.tolist()]
    for method in methods["decompose"]:
        found = gt.truss_decomposition(g, engine=engine, method=method)
        assert found.trussness.tolist() == trussness.tolist()
        for k in (3, 4, 6):
            truss = gt.ktruss(g, k, engine=engine, method=method)
            assert truss.edges.tolist() == g.edges[trussness >= k].tolist()


@pytest.mark.parametrize("engine", ENGINES)
@settings(max_examples=30)
@given(small_graphs(16))
def test_small_graphs(engine, G):
    agrees_with_networkx(G, engine)


@pytest.mark.parametrize("block", [1500, 1 << 20])
def test_any_block_size(block, monkeypatch):
    monkeypatch.setattr(baseline, "_BLOCK_ENTRIES", block * 4)
    agrees_with_networkx(oracle.social(), "baseline")


@pytest.mark.parametrize("engine", ENGINES)
def test_where_the_user_stores_matrices_by_column(engine):
    gb.ss.config["format"] = "by_col"
    try:
        agrees_with_networkx(oracle.social(120), engine)
    finally:
        gb.ss.config["format"] = "by_row"


@pytest.mark.parametrize("engine", ENGINES)
def test_ca_grqc(data, engine):
    g = gt.read(data / "graphs/ca-GrQc.txt.gz")
    expected = json.loads((data / "graphs/expected.json").read_text())["ca-GrQc.txt.gz"]
    found = gt.truss_decomposition(g, engine=engine)
    assert {str(k): edges for k, edges in found.histogram.items()} == expected["histogram"]
    assert np.array_equal(found.trussness, gt.truss_decomposition(g).trussness)
    assert gt.triangle_count(g, engine=engine) == expected["triangles"]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("spine", [(0, 1), (35_000, 35_001), (0, 70_001)])
def test_a_book_with_its_spine_anywhere_in_the_order(engine, spine):
    pages = np.setdiff1d(np.arange(70_002), spine)
    sides = [np.column_stack([pages, np.full_like(pages, end)]) for end in spine]
    g = gt.as_graph(np.vstack([[spine], *sides]))
    assert gt.triangle_count(g, engine=engine) == 70_000
    assert gt.edge_support(g, engine=engine).max() == 70_000
    assert gt.truss_decomposition(g, engine=engine).histogram == {3: 140_001}


@pytest.mark.parametrize(("engine", "method"), PEELERS)
def test_nothing_is_left_for_the_cycle_collector(engine, method):
    g = gt.as_graph(list(oracle.social(60).edges))
    repeats = 200 if (engine, method) == ("graphblas", "auto") else 2
    gc.collect()
    gc.disable()
    try:
        before = oracle.graphblas_objects()
        for _ in range(repeats):
            gt.truss_decomposition(g, engine=engine, method=method)
        gt.ktruss(g, 3, engine=engine, method=method)
        gt.ktruss(g, 11, engine=engine, method=method)
        for function in (gt.triangle_count, gt.edge_support, gt.vertex_triangles):
            function(g, engine=engine)
        assert oracle.graphblas_objects() == before
    finally:
        gc.enable()


@pytest.mark.parametrize(("engine", "method"), PEELERS)
def test_threads_apply_to_the_call_alone_even_if_it_is_cancelled(engine, method):
    from graphblas.core.ss.context import threadlocal

    g = gt.as_graph(list(oracle.social(60).edges))
    before, context = dict(gb.ss.config), threadlocal.context
    during = []

    def cancel(fraction):
        during.append((threadlocal.context["nthreads"], dict(gb.ss.config)))
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        gt.truss_decomposition(g, engine=engine, method=method, threads=7, progress=cancel)
    assert during == [(7, before)]
    assert dict(gb.ss.config) == before
    assert threadlocal.context is context


@pytest.mark.parametrize("engine", ENGINES)
def test_a_limit_set_in_graphblas_holds(engine):
    from graphblas.core.ss.context import threadlocal

    def threads_used():
        seen = []
        watch = lambda _: seen.append(threadlocal.context["nthreads"])  # noqa: E731
        gt.truss_decomposition(oracle.social(60), engine=engine, progress=watch)
        return set(seen)

    with gb.ss.Context(nthreads=1):
        assert threads_used() == {1}
    before, gb.ss.config["nthreads"] = gb.ss.config["nthreads"], 1
    try:
        assert threads_used() == {1}
    finally:
        gb.ss.config["nthreads"] = before


@pytest.mark.parametrize(("engine", "method"), PEELERS)
def test_progress_moves(engine, method):
    seen = []
    edges = list(oracle.social(60).edges)
    gt.truss_decomposition(edges, engine=engine, method=method, progress=seen.append)
    assert len({fraction for fraction in seen if 0 < fraction < 1}) > 2
