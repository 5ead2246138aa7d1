"""In every shape and kind, NetworkX's answer passes and each mutation of it fails."""

import random
from functools import cache

import answer_shapes as shapes
import networkx as nx
import pytest

import gbtruss as gt

COLUMNS = {"cores": "core", "communities": "community", "triangle-communities": "community"}
# The kind, its shapes, the values of k, and whether those shapes show their kind without kind=.
FAMILIES = [
    ("trussness", shapes.NAMED_EDGE_VALUES, (None, 4), True),
    ("trussness", shapes.BARE_EDGE_ROWS | shapes.MATRICES, (None, 4), True),
    ("trussness", shapes.ONE_FOR_EACH_EDGE, (None, 4), True),
    ("support", shapes.NAMED_EDGE_VALUES, (None, 2, 3), True),
    ("support", shapes.BARE_EDGE_ROWS | shapes.MATRICES | shapes.ONE_FOR_EACH_EDGE, (3, 4), True),
    ("support", shapes.BARE_EDGE_ROWS | shapes.MATRICES | shapes.ONE_FOR_EACH_EDGE, (None,), False),
    ("edges", shapes.EDGES, (2, 4), True),
    ("histogram", shapes.HISTOGRAMS, (None, 4), True),
    ("histogram", shapes.BARE_HISTOGRAMS, (None,), True),
    ("histogram", shapes.BARE_HISTOGRAMS, (4,), False),
    *((kind, shapes.NAMED_VERTEX_VALUES, (None,), True) for kind in ("triangles", "cores")),
    *(
        (kind, shapes.BARE_VERTEX_VALUES | shapes.VECTORS, (None,), False)
        for kind in ("triangles", "cores")
    ),
    *(
        (kind, family, (4,), named)
        for kind in ("communities", "triangle-communities")
        for family, named in ((shapes.NAMED_EDGE_VALUES, True), (shapes.GROUPS_OF_VERTICES, False))
    ),
]
CASES = [
    pytest.param(kind, name, shape, k, plain, id=f"{kind}-{name}-{k}")
    for kind, family, ks, plain in FAMILIES
    for name, shape in family.items()
    for k in ks
]


@cache
def graph_of(seed):
    """Several trusses and communities, two of which share a vertex, and edges in no triangle."""
    rng = random.Random(seed)
    parts = [nx.gnp_random_graph(rng.randint(7, 9), 0.7, seed=rng) for _ in range(2)]
    whole = nx.disjoint_union_all([nx.windmill_graph(2, 5), *parts, nx.wheel_graph(6)])
    whole.add_edges_from((rng.randrange(len(whole)), len(whole)) for _ in range(3))
    numbers = dict(zip(whole, rng.sample(range(len(whole)), len(whole)), strict=True))
    G = nx.empty_graph(len(whole))
    G.add_edges_from((numbers[u], numbers[v]) for u, v in whole.edges)
    return G


right_answer = cache(lambda kind, seed, k: shapes.right_answer(kind, graph_of(seed), k))


def mutations(kind, seed, k, rng):
    G, right = graph_of(seed), right_answer(kind, seed, k)
    grouping = "communities" in kind
    # A matrix may leave out a zero, and so leaving one out is no fault.
    key = rng.choice([key for key, value in right.items() if value or grouping])
    without = {other: value for other, value in right.items() if other != key}
    if isinstance(key, tuple):
        outside = [e for e in map(tuple, map(sorted, G.edges)) if e not in right]
        strays = [tuple(sorted(rng.choice(list(nx.non_edges(G))))), *outside[:1]]
        if grouping:  # So that the vertices differ too.
            without = {edge: value for edge, value in right.items() if key[0] not in edge}
            strays = [tuple(sorted((key[0], min(G, key=G.degree))))]
    else:
        strays = [max(right) + 1]
    yield "dropped", without
    for stray in strays:
        yield "added", right | {stray: right[key]}
        yield "moved", without | {stray: right[key]}
    yield "empty", {}
    yield "another graph", right_answer(kind, seed + 100, k)
    # The trussness of the 2-truss is that of the whole graph, which is right for any k.
    for other in [] if k is None else {k + 1, max(k - 1, 3)} - {k}:
        if right_answer(kind, seed, other) != right:
            yield "another k", right_answer(kind, seed, other)
    if grouping:
        yield "regrouped", right | {key: (right[key] + 1) % len(set(right.values()))}
        yield "split", right | {key: 99}
        yield "merged", dict.fromkeys(right, 0)
    elif kind != "edges":
        yield "raised", right | {key: right[key] + 1}
        yield "lowered", right | {key: right[key] - 1}
        yield "scaled", {key: 2 * value for key, value in right.items()}
        yield "all large", dict.fromkeys(right, 999)
        for step in (1, -1, -2):
            yield "shifted", {key: value + step for key, value in right.items()}


def check_every_mutation(kind, name, shape, k, plain, seed, folder):
    G, rng = graph_of(seed), random.Random(f"{kind} {name} {k} {seed}")

    def report(answer, stated):
        # Another graph's answer may have more vertices than a matrix for this one has room for.
        room = nx.empty_graph(max([len(G) - 1, *(max(e) for e in answer if type(e) is tuple)]) + 1)
        room.add_edges_from(G.edges)
        made = shape(answer, room, COLUMNS.get(kind, kind), folder / name)
        given = folder / name if "." in name else made
        return gt.validate(G, k=k, trussness=given, kind=stated, engine="native")

    for stated in (kind, None) if plain else (kind,):
        passed = report(right_answer(kind, seed, k), stated)
        assert passed.ok, passed
        assert [check.kind for check in passed.checks] == [kind]
        assert kind.removeprefix("triangle-").removesuffix("s") in str(passed).lower()
        # Without kind= the same reading is among those tried, so that is the harder test.
        for mutation, answer in () if plain and stated else mutations(kind, seed, k, rng):
            try:
                failed = report(answer, stated)
            except ValueError:  # Only a list of values can be of the wrong length.
                lists = ("values", "series", "mask", "array", "bincount")
                assert name.startswith(lists), mutation
            else:
                assert not failed.ok, (mutation, stated, failed)


@pytest.mark.parametrize(("kind", "name", "shape", "k", "plain"), CASES)
def test_the_right_answer_passes_and_no_mutation_does(kind, name, shape, k, plain, tmp_path):
    check_every_mutation(kind, name, shape, k, plain, len(kind + name) % 4, tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize(("kind", "name", "shape", "k", "plain"), CASES)
def test_more_graphs(kind, name, shape, k, plain, tmp_path):
    for seed in range(4, 12):
        check_every_mutation(kind, name, shape, k, plain, seed, tmp_path)


@pytest.mark.parametrize("seed", range(3))
def test_the_number_of_triangles(seed, cli, tmp_path):
    G = graph_of(seed)
    nx.write_edgelist(G, source := tmp_path / "g.txt", data=False)
    right = sum(nx.triangles(G).values()) // 3
    for count in (right, right + 1, right - 1, 3 * right, 6 * right, 0):
        (file := tmp_path / "count.txt").write_text(f"{count}\n")
        for answer in (count, float(count), file):
            found = gt.validate(G, trussness=answer, kind="triangles", engine="native")
            assert found.ok == (count == right)
        status = cli("validate", source, "--trussness", count, "--engine", "native")[0]
        assert status == (count != right)
