import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from oracles import small_graphs

import gbtruss as gt

ENGINES = ["native", "graphblas", "baseline"]


def rows(graph, **options):
    return [tuple(row) for block in gt.list_triangles(graph, **options) for row in block.tolist()]


def in_node_order(graph):
    position = {node: i for i, node in enumerate(graph)}
    return sorted(nx.all_triangles(graph), key=lambda corners: [position[v] for v in corners])


@pytest.mark.parametrize("engine", ENGINES)
@given(small_graphs(20, shuffled=True))
def test_rows_are_those_of_networkx_in_order(engine, graph):
    assert rows(graph, engine=engine) == in_node_order(graph)


@pytest.mark.parametrize(("engine", "threads"), [("native", 1), ("native", 5), ("graphblas", 2)])
def test_rows_of_a_graph_with_shuffled_hubs(engine, threads):
    hubs = nx.powerlaw_cluster_graph(4000, 8, 0.5, seed=2)
    graph = nx.empty_graph(np.random.default_rng(2).permutation(4000).tolist())
    graph.add_edges_from(hubs.edges)
    assert rows(graph, engine=engine, threads=threads) == in_node_order(graph)


@pytest.mark.parametrize("engine", ["native", "graphblas"])
def test_blocks_are_bounded_and_join_up(engine):
    n, blocks = 250, []
    for block in gt.list_triangles(np.ones((n, n)), engine=engine):
        assert 0 < len(block) <= 2**20
        assert (np.diff(block, axis=1) > 0).all()
        blocks.append(block @ [n * n, n, 1])
    codes = np.concatenate(blocks)
    assert len(codes) == math.comb(n, 3)
    assert (np.diff(codes) > 0).all()


def test_four_billion_triangles_are_not_made_at_once():
    assert next(gt.list_triangles(np.ones((2955, 2955), bool)))[:2].tolist() == [
        [0, 1, 2],
        [0, 1, 3],
    ]


@pytest.mark.parametrize("hub", [0, 35_000, 70_000])
def test_two_hubs_anywhere_in_the_order(hub):
    others = np.setdiff1d(np.arange(70_002), [hub, hub + 1])
    spokes = [np.column_stack([np.full_like(others, end), others]) for end in (hub, hub + 1)]
    found = rows(np.vstack([*spokes, [[hub, hub + 1]]]))
    assert found == [tuple(sorted((hub, hub + 1, v))) for v in others.tolist()]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("labels", [(1, "a", (2, 3)), (2**53, 2**53 + 1, 2**63 - 1), (0, 1, 2**63)])
def test_labels_come_back_as_they_were(engine, labels):
    assert rows(nx.complete_graph(labels), engine=engine) == [labels]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("edges", [[], [(0, 0)], [(0, 1)]])
def test_no_triangles(engine, edges):
    assert list(gt.list_triangles(edges, engine=engine)) == []
    assert gt.transitivity(edges) == 0
    assert not gt.clustering(edges).any()


@pytest.mark.parametrize("option", [{"engine": "mpi"}, {"method": "cohen"}, {"threads": 0}])
def test_bad_options_fail_at_the_call(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        gt.list_triangles([(0, 1)], **option)


@given(small_graphs(20, shuffled=True))
def test_ratios_equal_those_of_networkx(graph):
    assert gt.clustering(graph).tolist() == list(nx.clustering(graph).values())
    assert gt.transitivity(graph) == nx.transitivity(graph)


def test_ratios_at_a_hub_whose_pairs_overflow_32_bits():
    leaves = np.arange(1, 100_001)
    graph = np.vstack([np.column_stack([0 * leaves, leaves]), [[1, 2]]])
    assert gt.clustering(graph)[0] == 1 / math.comb(100_000, 2)
    assert gt.transitivity(graph) == 3 / (math.comb(100_000, 2) + 2)
