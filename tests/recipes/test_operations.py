import algebra_oracle as oracle
import networkx as nx
import numpy as np
import pytest
from graphblas import Matrix
from hypothesis import given
from hypothesis import strategies as st
from oracles import small_graphs

from gbtruss import recipes

arc_lists = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), max_size=20)


def built(arcs, directed):
    return recipes.build([u for u, _ in arcs], [v for _, v in arcs], size=6, directed=directed)


def dense(A):
    return A.to_dense(0).tolist()


@given(arc_lists, st.booleans())
def test_build_counts_parallel_edges_and_tuples_invert_it(arcs, directed):
    G = nx.empty_graph(6, nx.MultiDiGraph if directed else nx.MultiGraph)
    G.add_edges_from(arcs)
    A = built(arcs, directed)
    assert dense(A) == nx.to_numpy_array(G).tolist()
    tuples = recipes.extract_tuples(A, directed=directed)
    assert recipes.build(*tuples, size=6, directed=directed).isequal(A)


def test_build_merges_weights_as_told():
    assert dense(recipes.build([0, 1], [1, 0], [2.5, 4], combine="min")) == [[0, 2.5], [2.5, 0]]
    assert recipes.build([], []).shape == (0, 0)


@given(arc_lists)
def test_incidence_round_trips_with_multi_edges(arcs):
    D = built(arcs, directed=True)
    E_out, E_in = recipes.to_directed_incidence(D, multi=True)
    assert E_out.shape == E_in.shape == (len(arcs), 6)
    assert recipes.from_incidence(E_out, E_in).isequal(D)

    edges = [(u, v) for u, v in arcs if u != v]
    A = built(edges, directed=False)
    E = recipes.to_incidence(A, multi=True)
    assert (E.nrows, E.nvals) == (len(edges), 2 * len(edges))
    assert recipes.from_incidence(E).isequal(A)
    assert recipes.to_incidence(A).nrows == nx.Graph(edges).number_of_edges()


def test_hyperedges():
    E = Matrix.from_dense(np.array([[1, 1, 1, 0], [0, -1, 1, 0]]), missing_value=0)
    assert dense(recipes.from_incidence(E)) == [[0, 1, 1, 0], [1, 0, 2, 0], [1, 2, 0, 0], [0] * 4]
    leaves = Matrix.from_coo([0], [0], 1, ncols=3)
    enters = Matrix.from_coo([0, 0], [1, 2], 1)
    assert dense(recipes.from_incidence(leaves, enters)) == [[0, 1, 1], [0, 0, 0], [0, 0, 0]]


def check_projection(memberships, groups, members, min_shared):
    G = nx.empty_graph(members)
    G.add_edges_from((("group", group), member) for group, member in memberships)
    shared = nx.bipartite.weighted_projected_graph(G, range(members))
    expected = {(u, v): shared[u][v]["weight"] for u, v in oracle.both_ways(shared)}
    group, member = np.array(sorted(set(memberships)), int).reshape(-1, 2).T
    B = Matrix.from_coo(group, member, member % 3 - 1, nrows=groups, ncols=members)  # with zeros
    A = recipes.project(B, min_shared)
    assert (A.shape, A.dtype) == ((members, members), "INT64")
    assert oracle.entries(A) == {edge: n for edge, n in expected.items() if n >= min_shared}


@given(arc_lists.filter(len), st.sampled_from([1, 2, 3, 10**30]))
def test_project(memberships, min_shared):
    check_projection(memberships, 6, 8, min_shared)


def test_project_counts_past_the_type_of_its_input():
    B = Matrix.from_scalar(1, 300, 2, "INT8")
    assert dense(recipes.project(B, min_shared=300)) == [[0, 300], [300, 0]]
    assert dense(recipes.project(B.T.T | B)) == [[0, 300], [300, 0]]


def test_project_with_large_groups():
    rng = np.random.default_rng(0)
    memberships = np.column_stack([rng.zipf(1.5, 900) % 200, rng.integers(0, 2000, 900)])
    check_projection(list(map(tuple, memberships.tolist())), 200, 2000, 1)


@given(arc_lists, st.lists(st.integers(0, 5), unique=True, min_size=1))
def test_subgraphs(arcs, vertices):
    A, block = built(arcs, directed=True), np.ix_(vertices, vertices)
    before = A.to_dense(0)
    B = recipes.extract_subgraph(A, vertices)
    assert dense(B) == before[block].tolist()
    after = before.copy()
    after[block] = before[block].T
    assert dense(recipes.assign_subgraph(A, vertices, B.T.new())) == after.tolist()
    assert dense(A) == before.tolist()


@given(arc_lists, arc_lists)
def test_union_and_intersection(first, second):
    A, B = built(first, directed=True), built(second, directed=True)
    assert oracle.entries(recipes.union(A, B)).keys() == {*first, *second}
    assert oracle.entries(recipes.intersection(A, B)).keys() == {*first} & {*second}
    assert dense(recipes.union(A, B)) == (A.to_dense(0) + B.to_dense(0)).tolist()


@given(arc_lists, st.lists(st.integers(0, 5), max_size=4))
def test_bfs(arcs, sources):
    G = nx.empty_graph(6, nx.DiGraph)
    G.add_edges_from(arcs)
    expected = {
        (row, v): distance
        for row, source in enumerate(sources)
        for v, distance in nx.shortest_path_length(G, source).items()
    }
    assert oracle.entries(recipes.bfs(built(arcs, directed=True), sources)) == expected


def components(G):
    return {v: min(part) for part in nx.connected_components(G) for v in part}


@given(small_graphs(16), st.integers(2, 5))
def test_truss_components(G, k):
    assert recipes.truss_components(oracle.matrix(G), k).to_dict() == components(nx.k_truss(G, k))


def test_components_of_long_shuffled_paths():
    order = np.random.default_rng(0).permutation(3000).reshape(3, -1)
    u, v = order[:, :-1].ravel(), order[:, 1:].ravel()
    found = recipes.truss_components(recipes.build(u, v), 2)
    assert found.to_dict() == components(nx.Graph(zip(u.tolist(), v.tolist(), strict=True)))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda A: recipes.bfs(A, [3]), ValueError, r"vertex 3 is not in 0\.\.2"),
        (lambda A: recipes.extract_subgraph(A, [-1]), ValueError, "vertex -1"),
        (lambda A: recipes.extract_subgraph(A, [True, False, True]), TypeError, "integers"),
        (lambda A: recipes.assign_subgraph(A, [0, 1, 1], A), ValueError, "3 different vertices"),
        (lambda A: recipes.to_incidence(A, multi=True), ValueError, "whole number"),
        (lambda A: recipes.project(A, 0), ValueError, "min_shared must be an integer of at least"),
        (lambda A: recipes.project(A, 1.5), TypeError, "min_shared must be an integer"),
        (lambda A: recipes.build([0, 1], [1]), ValueError, "2 sources but 1 targets"),
        (lambda A: recipes.build([0.5], [1]), TypeError, "integers"),
    ],
)
def test_bad_arguments(call, error, message):
    with pytest.raises(error, match=message):
        call(recipes.build([0, 1], [1, 2], 0.5))
