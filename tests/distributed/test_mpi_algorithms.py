"""The distributed algorithms on real ranks, against the native engine and NetworkX."""

import functools
import itertools
import json
import os
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from mpi_launch import assert_same_graph, joined, run_jobs, succeeded
from numpy.testing import assert_array_equal

import gbtruss as gt
from gbtruss import generate
from gbtruss._common.machine import available_cores

T = [(0, 1), (0, 2), (1, 2)]
TINY_LIMIT = 50


def clique(size, first=0):
    return list(itertools.combinations(range(first, first + size), 2))


def book(pages):
    return [(0, 1)] + [(spine, page) for page in range(2, pages + 2) for spine in (0, 1)]


def random_multigraph(seed):
    random = np.random.default_rng(seed)
    vertices = int(random.integers(4, 60))
    return random.integers(vertices, size=(int(random.integers(vertices * 12)), 2)) ** 2 - 100


def sparse_hubs():
    """Hubs of very different degrees, whose rows are mostly beyond their bitmaps."""
    random = np.random.default_rng(5)
    background = np.array(generate.grid(150).edges)
    spokes = [(-hub, v) for hub in (1, 2, 3) for v in random.integers(150**2, size=50 * 3**hub)]
    return np.concatenate([background, spokes, clique(3, -3)])


BIG = 2**53
SKEWED = np.array(generate.rmat(10, seed=3).edges)
GRAPHS = {
    "empty": [],
    "one loop": [(0, 0)],
    "one edge": [(0, 1)],
    "triangle": T,
    "dirty triangle": [*T, (1, 1), (1, 0), (2, 1), (0, 1), (7, 7)],
    "clique with tails": [*clique(4), (2, 4), (3, 4), (4, 5)],
    "cascade": [*T, (0, 3), (1, 3), (1, 4), (2, 4), (0, 5), (2, 5)],
    "bridge": [*clique(4), *clique(4, 4), (3, 4)],
    "far levels": np.array(clique(260) + clique(30, 250) + clique(5, 300)),
    "book": np.array(book(70_000)),
    "large labels": [(BIG, BIG + 1), (BIG, 2**63 - 1), (BIG + 1, 2**63 - 1)],
    "unsigned labels": [(1, 2), (1, 2**64 - 1), (2, 2**64 - 1)],
    "huge labels": [(-1, 2), (-1, 2**70), (2, 2**70)],
    "text": [(f'é"{u},\n', f'é"{v},\n') for u, v in nx.karate_club_graph().edges],
    "skewed": SKEWED,
    "sparse hubs": sparse_hubs(),
} | {f"random {seed}": random_multigraph(seed) for seed in range(8)}
REAL = ["ca-GrQc", "email-Enron"]
LADDER = [*clique(150), *((v, v + step) for v in range(149, 189) for step in (1, 2))]

VARIANTS = {
    "threads": {"threads": 3},
    "portable": {"environment": {"GBTRUSS_ISA": "portable"}},
    "small rounds": {"settings": {"_peeling._SHARE_A_ROUND": 0, "_peeling._LEAST_QUOTA": 1}},
    "no recount": {"settings": {"_peeling._WORTH_RECOUNTING": 2}},
}
FAULTS = {
    "numbering": ("gbtruss._native.blocks.lower_entries", 0),
    "a product": ("gbtruss._native.blocks.multiply", 0),
    "a round": ("gbtruss._native.blocks.Peeler.verdicts", 20),
}
REFUSALS = {
    "mixed labels": ([(1, "a")], TypeError, "all integers or all text"),
    "fractions": ([(0.5, 1.5)], TypeError, "all integers or all text"),
    "no pairs": ([(1, 2, 3, 4)], ValueError, "must be a pair"),
    "no edges": (5, TypeError, "cannot make a distributed graph"),
}


def real_path(name):
    return Path(os.environ["GBTRUSS_DATA"]).resolve() / "graphs" / f"{name}.txt.gz"


@pytest.fixture(
    scope="module", params=[1, 2, 3, 4, *(pytest.param(n, marks=pytest.mark.slow) for n in (5, 6))]
)
def ran(request, tmp_path_factory):
    ranks = request.param
    # The failures go first, so that every other job shows that the ranks have recovered.
    jobs = {
        name: ("failing", {"name": function, "after": after, "then": "solve", "edges": SKEWED})
        for name, (function, after) in FAULTS.items()
    }
    for name, (share, _, _) in REFUSALS.items():
        jobs[name] = ("solve", {"shares": [T] * (ranks - 1) + [share]})
    jobs |= {name: ("solve", {"edges": edges}) for name, edges in GRAPHS.items()}
    for name, options in VARIANTS.items():
        jobs[name] = ("solve", {"edges": SKEWED, "ks": (2, 9, 10**30)} | options)
    if os.environ.get("GBTRUSS_DATA"):
        jobs |= {name: ("solve", {"path": real_path(name), "ks": (10,)}) for name in REAL}
    tiny = {"_ranks.MESSAGE_LIMIT": TINY_LIMIT}
    jobs |= {
        "lopsided": ("solve", {"shares": [[]] * (ranks - 1) + [SKEWED]}),
        "halves": ("solve_in_halves", {"edges": GRAPHS["random 0"]}),
        "split": ("message_sizes", {"edges": GRAPHS["random 0"], "settings": tiny}),
        "ordinary": ("ordinary", {"edges": SKEWED}),
        "ordinary empty": ("ordinary", {"edges": []}),
        "ordinary with shares": ("ordinary_with_shares", {"edges": SKEWED}),
        "costs": ("costs", {"edges": SKEWED}),
        "ladder": ("costs", {"edges": LADDER}),
    }
    return run_jobs(ranks, jobs, tmp_path_factory.mktemp("ranks"))


@functools.cache
def native(name):
    graph = gt.read(real_path(name)) if name in REAL else gt.Graph.from_edges(GRAPHS[name])
    return gt.truss_decomposition(graph)


def assert_solved(parts, name):
    found = native(name)
    graph, triangles = found.graph, gt.triangle_count(found.graph)
    assert_same_graph([part["graph"] for part in succeeded(parts)], graph)
    for part in parts:
        assert part["count"] == triangles
        assert part["totals"] == (triangles, found.kmax, found.histogram)
    assert_array_equal(joined(parts, "support"), gt.edge_support(graph), strict=True)
    assert_array_equal(joined(parts, "at_vertices"), gt.vertex_triangles(graph), strict=True)
    assert_array_equal(joined(parts, "trussness"), found.trussness, strict=True)
    for k in parts[0]["trusses"]:
        assert_same_graph([part["trusses"][k] for part in parts], found.ktruss(k))


@pytest.mark.parametrize("name", GRAPHS)
def test_parts_join_to_the_native_answer(ran, name):
    assert_solved(ran[name], name)


@pytest.mark.parametrize("name", REAL)
def test_real_graphs(ran, data, name):
    assert_solved(ran[name], name)
    known = json.loads((data / "graphs" / "expected.json").read_text())[f"{name}.txt.gz"]
    histogram = {int(k): edges for k, edges in known["histogram"].items()}
    assert ran[name][0]["totals"] == (known["triangles"], known["kmax"], histogram)


def test_trusses_are_those_of_networkx(ran):
    for name in (name for name in GRAPHS if name.startswith("random")):
        graph = nx.Graph((u, v) for u, v in GRAPHS[name].tolist() if u != v)
        edges = joined([part["trusses"][4] for part in succeeded(ran[name])], "edges")
        assert edges.tolist() == sorted(map(sorted, nx.k_truss(graph, 4).edges))


@pytest.mark.parametrize("name", [*VARIANTS, "lopsided"])
def test_the_answer_does_not_depend_on_how_the_work_is_shared(ran, name):
    assert_solved(ran[name], "skewed")


def test_a_communicator_of_some_ranks(ran):
    for half in filter(None, (ran["halves"][0::2], ran["halves"][1::2])):
        assert_solved(half, "random 0")


def test_messages_are_split_at_the_limit(ran):
    parts = ran["split"]
    assert_solved(parts, "random 0")
    assert max(part["longest"] for part in parts) == (TINY_LIMIT if len(parts) > 1 else 0)


@pytest.mark.parametrize(("job", "name"), [("ordinary", "skewed"), ("ordinary empty", "empty")])
def test_the_ordinary_interface_gives_every_rank_the_whole_answer(ran, job, name):
    found = native(name)
    for part in succeeded(ran[job]):
        assert part["count"] == gt.triangle_count(found.graph)
        assert_array_equal(part["support"], gt.edge_support(found.graph), strict=True)
        assert_array_equal(part["at_vertices"], gt.vertex_triangles(found.graph), strict=True)
        assert_array_equal(part["trussness"], found.trussness, strict=True)
        assert_array_equal(part["truss"], found.ktruss(4).edges)
        assert_array_equal(part["max_truss"], gt.max_truss(found.graph)[1].edges)
        assert part["fractions"][-1] == 1


def test_the_ordinary_interface_refuses_different_graphs(ran):
    parts = ran["ordinary with shares"]
    if len(parts) == 1:
        assert parts == [gt.triangle_count(SKEWED)]
    else:
        assert all("the same graph on every rank" in str(part) for part in parts)


@pytest.mark.parametrize("name", FAULTS)
def test_a_failure_on_one_rank_is_raised_on_all(ran, name):
    assert {(type(part), str(part)) for part in ran[name]} == {(MemoryError, "on the last rank")}


@pytest.mark.parametrize("name", REFUSALS)
def test_one_bad_share_is_refused_by_all(ran, name):
    _, kind, words = REFUSALS[name]
    assert all(isinstance(part, kind) and words in str(part) for part in ran[name])


def test_every_rank_has_its_part_and_no_more(ran):
    parts = succeeded(ran["costs"])
    fair = len(SKEWED) / len(parts)
    assert sum(part["entries"] for part in parts) == len(SKEWED)
    for part in parts:
        assert 0.9 * fair < part["edges"] < 1.1 * fair
        assert 0.8 * fair < part["entries"] < 1.2 * fair
        assert 0 < part["probes"] < 1.5 * np.mean([part["probes"] for part in parts])


def test_ranks_share_the_cores(ran):
    threads = [part["threads"] for part in succeeded(ran["costs"])]
    assert sum(threads) <= max(available_cores(), len(threads))


def test_peeling_traffic_follows_the_edges_removed(ran):
    for part in succeeded(ran["ladder"]):
        assert part["removed"] == 80
        # The clique's 11,175 edges would take 89,400 bytes.
        assert part["peeling_bytes"] < 64 * part["removed"] * len(ran["ladder"])
