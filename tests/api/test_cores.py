import json

import networkx as nx
import pandas as pd
import pytest
from hypothesis import given
from networkx_answers import KARATE_FILE
from oracles import edge_set, seeded_graphs, small_graphs

import gbtruss as gt


def agrees_with_networkx(graph):
    cores = nx.core_number(graph)
    assert gt.core_numbers(graph).tolist() == [cores[v] for v in graph]
    for k in range(max(cores.values()) + 2):
        core, expected = gt.kcore(graph, k), nx.k_core(graph, k)
        assert (set(core.labels.tolist()), edge_set(core)) == (
            set(expected),
            set(map(frozenset, expected.edges)),
        )
    assert nx.core_number(graph, backend="gbtruss") == cores


@given(small_graphs(shuffled=True))
def test_small_graphs(graph):
    agrees_with_networkx(graph)


@pytest.mark.parametrize("name", seeded_graphs())
def test_seeded_graphs(name):
    agrees_with_networkx(seeded_graphs()[name])


def test_enough_edges_for_threads():
    graph = gt.generate.rmat(13)
    assert gt.core_numbers(graph).tolist() == list(nx.core_number(graph.to_networkx()).values())
    assert gt.core_numbers([]).tolist() == gt.kcore(graph, 10**30).labels.tolist() == []


def test_the_command(cli, tmp_path):
    facts = json.loads(cli("cores", KARATE_FILE, "--json", "-o", tmp_path / "c.csv")[1])
    assert (facts["kmax"], facts["histogram"]) == (4, {"1": 1, "2": 11, "3": 12, "4": 10})
    expected = nx.core_number(nx.karate_club_graph())
    assert pd.read_csv(tmp_path / "c.csv").to_numpy().tolist() == [
        [v + 1, k] for v, k in sorted(expected.items())
    ]
    assert json.loads(cli("cores", KARATE_FILE, "-k", 4, "--json")[1])["core_edges"] == 25
