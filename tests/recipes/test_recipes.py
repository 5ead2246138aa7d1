import gc

import algebra_oracle as oracle
import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from graphblas import Matrix
from hypothesis import given, settings
from oracles import small_graphs

import gbtruss as gt
from gbtruss import recipes
from gbtruss.recipes import _count

FORMULATIONS = ["burkhardt", "cohen", "sandia_ll", "sandia_uu", "sandia_lut", "sandia_ult"]
METHODS = ["frontier", "davis"]
GRAPH_RECIPES = {
    "all_ktruss": (),
    "clustering": (),
    "core_numbers": (),
    "edge_support": (),
    "ktruss": (4,),
    "to_incidence": (),
    "transitivity": (),
    "triangle_centrality": (),
    "triangle_count": (),
    "truss_components": (3,),
    "truss_decomposition": (),
    "vertex_triangles": (),
}


@settings(max_examples=30)
@given(small_graphs(16))
def test_every_formulation_counts_alike(G):
    A, expected = oracle.matrix(G), sum(nx.triangles(G).values()) // 3
    for method in ["auto", *FORMULATIONS]:
        for presort in (None, False, True):
            assert recipes.triangle_count(A, method=method, presort=presort) == expected


def test_auto_presorts_only_for_hubs_in_the_middle_of_the_order():
    def presorts(A):
        return _count.worth_presorting(A.select("tril", -1).new(), _count.degrees(A))

    shuffled = gt.generate.rmat(15).to_graphblas()
    assert presorts(shuffled)
    assert recipes.triangle_count(shuffled) == gt.triangle_count(shuffled)
    assert not presorts(recipes.build(np.full(1000, 500), np.delete(np.arange(1001), 500)))
    assert not presorts(oracle.matrix(nx.karate_club_graph()))
    assert not presorts(Matrix.from_scalar(True, 400, 400).select("offdiag").new())


@given(small_graphs(16))
def test_measures(G):
    A, t = oracle.matrix(G), nx.triangles(G)
    assert oracle.entries(recipes.edge_support(A)) == oracle.supports(G)
    assert recipes.vertex_triangles(A).to_dict() == t
    assert recipes.core_numbers(A).to_dict() == nx.core_number(G)
    assert recipes.clustering(A).to_dict() == pytest.approx(nx.clustering(G))
    assert recipes.transitivity(A) == pytest.approx(nx.transitivity(G))

    support, total = oracle.supports(G), sum(t.values()) / 3 or 1
    centrality = {
        v: (t[v] / 3 + sum(t[w] / (3 if support[v, w] else 1) for w in G[v])) / total for v in G
    }
    assert recipes.triangle_centrality(A).to_dict() == pytest.approx(centrality)


def check_trusses(G, method):
    A, trussness = oracle.matrix(G), oracle.trussness(G)
    kmax = max(trussness.values(), default=2)
    expected = {k: oracle.supports(nx.k_truss(G, k)) for k in range(2, kmax + 2)}
    assert oracle.entries(recipes.truss_decomposition(A, method=method)) == trussness
    for k, supports in expected.items():
        C = recipes.ktruss(A, k, method=method)
        assert (oracle.entries(C), C.shape, C.dtype) == (supports, A.shape, "INT64")
    kept = list(recipes.all_ktruss(A, method=method))
    assert [(k, oracle.entries(C)) for k, C in kept] == list(expected.items())[1:-1]


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=40)
@given(small_graphs(16))
def test_trusses_of_small_graphs(method, G):
    check_trusses(G, method)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [2, 3])
def test_trusses_of_graphs_with_many_rounds(method, seed):
    check_trusses(oracle.social(seed=seed), method)


@given(small_graphs(16))
def test_the_challenges_loop(G):
    for k in range(2, 7):
        C = recipes.ktruss(oracle.matrix(G), k, method="challenge")
        assert (oracle.entries(C), C.dtype) == (oracle.supports(nx.k_truss(G, k)), "INT64")


def test_steps_and_sizes_of_davis():
    # The three outer triangles leave in step 1, the inner one in step 2, and step 3 confirms it.
    G = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), (1, 3), (1, 4), (2, 4), (0, 5), (2, 5)])
    seen = []
    list(recipes.all_ktruss(oracle.matrix(G), method="davis", report=lambda *x: seen.append(x)))
    assert seen == [(3, 1, 9), (4, 3, 0)]


@pytest.mark.parametrize("method", METHODS)
def test_sizes_are_reported_for_each_k(method):
    G, seen = nx.karate_club_graph(), []
    list(recipes.all_ktruss(oracle.matrix(G), method=method, report=lambda *x: seen.append(x)))
    assert [(k, edges) for k, _, edges in seen] == [(3, 67), (4, 25), (5, 14), (6, 0)]


@pytest.mark.parametrize("method", METHODS)
def test_a_caller_may_change_a_yielded_truss(method):
    sizes = []
    for _, C in recipes.all_ktruss(oracle.matrix(nx.karate_club_graph()), method=method):
        sizes.append(C.nvals // 2)
        C.clear()
    assert sizes == [67, 25, 14]


@pytest.mark.parametrize("dtype", ["BOOL", "INT8", "UINT32", "FP64"])
@pytest.mark.parametrize("by_column", [False, True])
def test_only_the_pattern_counts_and_the_input_is_unchanged(dtype, by_column):
    G = oracle.social(60)
    i, j = np.array(oracle.both_ways(G)).T
    A = Matrix.from_coo(i, j, i % 3, dtype=dtype)  # with stored zeros, and values not symmetric
    if by_column:
        A.ss.config["format"] = "by_col"
    before = A.dup()
    for name, arguments in GRAPH_RECIPES.items():
        getattr(recipes, name)(A, *arguments)
    assert recipes.triangle_count(A) == sum(nx.triangles(G).values()) // 3
    for method in METHODS:
        assert oracle.entries(recipes.truss_decomposition(A, method=method)) == oracle.trussness(G)
    assert A.isequal(before, check_dtype=True)


def plain(found, ids=None):
    """Spell any recipe's result in Python's own types, with `ids` numbered from 0."""
    number = (lambda i: i) if ids is None else {int(v): i for i, v in enumerate(ids)}.__getitem__
    if isinstance(found, Matrix):
        row = number if found.nrows == found.ncols else int
        return {(row(i), number(j)): x for (i, j), x in oracle.entries(found).items()}
    if isinstance(found, gb.Vector):
        return {number(i): x for i, x in found.to_dict().items()}
    return found if isinstance(found, int | float) else [(k, plain(C, ids)) for k, C in found]


def calls(name):
    methods = {
        "triangle_count": ["auto", *FORMULATIONS],
        "ktruss": [*METHODS, "challenge"],
        "all_ktruss": METHODS,
        "truss_decomposition": METHODS,
    }
    for options in [{"method": method} for method in methods.get(name, [])] or [{}]:
        yield lambda A, options=options: getattr(recipes, name)(A, *GRAPH_RECIPES[name], **options)


@pytest.mark.parametrize("name", GRAPH_RECIPES)
def test_transposes_expressions_and_user_defined_types(name):
    A = oracle.matrix(oracle.social(40))
    W = A.select("triu").new("FP32")
    i, j, _ = A.to_coo()
    point = gb.dtypes.register_anonymous(np.dtype([("x", "f8"), ("y", "i1")], align=True))
    typed = Matrix.from_coo(i, j, np.zeros(len(i), point.np_type), point)
    for call in calls(name):
        for held in (
            A.T,
            A.select("offdiag"),
            A.ewise_add(A.T, "any"),
            A | A.T,
            W | W.T,
            typed,
            typed.T,
        ):
            assert plain(call(held)) == plain(call(A))


@pytest.mark.parametrize("name", GRAPH_RECIPES)
def test_a_hypersparse_matrix(name):
    A = oracle.matrix(oracle.social(40))
    ids = np.array([0, *np.sort(np.random.default_rng(0).integers(1, 2**59, 38)), 2**60 - 1])
    i, j, _ = A.to_coo()
    huge = Matrix.from_coo(ids[i], ids[j], 1, nrows=2**60, ncols=2**60)
    for call in calls(name):
        found = plain(call(huge), ids)
        if name == "truss_components":
            found = {v: ids.tolist().index(root) for v, root in found.items()}
        assert found == plain(call(A))


@pytest.mark.parametrize("name", GRAPH_RECIPES)
def test_a_matrix_with_no_rows(name):
    found = getattr(recipes, name)(Matrix(bool, 0, 0), *GRAPH_RECIPES[name])
    assert (len(list(found)) if name == "all_ktruss" else getattr(found, "nvals", found)) == 0


@pytest.mark.parametrize("name", GRAPH_RECIPES)
def test_bad_matrices_are_refused(name):
    def run(A, **options):
        return getattr(recipes, name)(A, *GRAPH_RECIPES[name], **options)

    cycle = Matrix.from_coo([0, 1, 2, 0], [1, 2, 0, 2], 1)
    looped = Matrix.from_scalar(1, 3, 3)
    with pytest.raises(ValueError, match="square, not 2 x 3"):
        run(Matrix(bool, 2, 3), check=False)
    with pytest.raises(ValueError, match=r"not symmetric \(no mirror image for 2 "):
        run(cycle)
    with pytest.raises(ValueError, match=r"self-loops \(3 "):
        run(looped)
    with pytest.raises(TypeError, match=r"graphblas\.Matrix, not ndarray"):
        run(np.ones((3, 3)))
    assert run(looped, check=False) is not None


def test_bad_arguments_are_refused():
    A = oracle.matrix(nx.complete_graph(4))
    for k, error in [(1, ValueError), (3.0, TypeError), (True, TypeError), ("3", TypeError)]:
        with pytest.raises(error, match="integer of at least 2"):
            recipes.ktruss(A, k)
    for recipe in (recipes.triangle_count, recipes.all_ktruss, recipes.truss_decomposition):
        with pytest.raises(ValueError, match="no method 'best'; the methods are auto, "):
            recipe(A, method="best")
    assert recipes.ktruss(A, np.int8(4)).nvals == 12
    assert [recipes.ktruss(A, 10**30, method=method).nvals for method in METHODS] == [0, 0]


@pytest.mark.parametrize("name", GRAPH_RECIPES)
def test_no_temporary_waits_for_the_cycle_collector(name):
    A = oracle.matrix(oracle.social(60)).dup("FP64")
    gc.collect()
    gc.disable()
    try:
        before = oracle.graphblas_objects()
        with gb.config.set(autocompute=False):
            found = getattr(recipes, name)(A, *GRAPH_RECIPES[name])
            results = len(list(found)) if name == "all_ktruss" else hasattr(found, "nvals")
        assert oracle.graphblas_objects() == before + results
    finally:
        gc.enable()
