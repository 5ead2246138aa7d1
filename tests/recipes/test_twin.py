"""gbtruss.native returns what the recipes do, and raises what they raise."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from unittest import mock

import graphblas as gb
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gbtruss as gt
from gbtruss import native, recipes
from gbtruss._engines.native import NativeEngine

KARATE = gt.as_graph(nx.karate_club_graph()).to_graphblas()
FORMS = ("iso", "weighted", "zeros", "bitmap", "by column", "transposed", "padded", "hypersparse")


def matrix(seed, form):
    rng = np.random.default_rng(seed)
    n = int(rng.integers(0, 24))
    upper = np.triu(rng.random((n, n)) < rng.random(), 1)
    i, j = np.nonzero(upper | upper.T)
    size = {"hypersparse": 2**40, "padded": 50_000}.get(form, n)
    ids = np.sort(rng.choice(size, n, replace=False))
    values = {"weighted": rng.normal(size=len(i)), "zeros": rng.integers(0, 2, len(i))}
    A = gb.Matrix.from_coo(ids[i], ids[j], values.get(form, True), nrows=size, ncols=size)
    if hasattr(A, "ss") and form == "bitmap":
        A.ss.config["sparsity_control"] = "bitmap"
    if hasattr(A, "ss") and form == "by column":
        A.ss.config["format"] = "by_col"
    return A.T if form == "transposed" else A


def same(ours, theirs):
    if isinstance(theirs, gb.Matrix | gb.Vector):
        return type(ours) is type(theirs) and ours.isequal(theirs, check_dtype=True)
    if isinstance(theirs, int | float):
        return type(ours) is type(theirs) and ours == theirs
    pairs = zip(ours, theirs, strict=True)
    return all(k == other and same(a, b) for (k, a), (other, b) in pairs)


def check_twins(seed, form, k):
    A = matrix(seed, form)
    before = A.dup()
    for name in native.__all__:
        arguments = (A, k) if name == "ktruss" else (A,)
        assert same(getattr(native, name)(*arguments), getattr(recipes, name)(*arguments)), name
    assert before.isequal(A.dup(), check_dtype=True)


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=12)
@given(seed=st.integers(0, 10**6), k=st.sampled_from([2, 3, 4, 6, 2**70]))
def test_each_function_equals_its_recipe(form, seed, k):
    check_twins(seed, form, k)


def test_they_are_equal_without_the_extensions():
    program = "import graphblas; graphblas.init('suitesparse-vanilla'); import test_twin as t\n"
    program += "for seed, form in enumerate(t.FORMS): t.check_twins(seed, form, 4)"
    subprocess.run([sys.executable, "-c", program], cwd=Path(__file__).parent, check=True)


@pytest.mark.parametrize("name", native.__all__)
@pytest.mark.parametrize(
    "A",
    [
        np.eye(3),
        gb.Matrix(bool, 2, 3),
        gb.Matrix.from_coo([0, 1, 1], [1, 0, 1], 1),
        gb.Matrix.from_coo([0], [1], 1, nrows=2, ncols=2),
        gb.Matrix.from_coo([0, 7], [2**30, 7], 1, nrows=2**40, ncols=2**40),
    ],
    ids=["array", "oblong", "loop", "one way", "hypersparse"],
)
def test_they_raise_the_same(name, A):
    arguments = (A, 3) if name == "ktruss" else (A,)
    with pytest.raises((TypeError, ValueError)) as theirs:
        getattr(recipes, name)(*arguments)
    with pytest.raises(theirs.type) as ours:
        getattr(native, name)(*arguments)
    assert str(ours.value) == str(theirs.value)


def test_arguments():
    for k, error in ((1, ValueError), (3.0, TypeError), (True, TypeError)):
        with pytest.raises(error, match="k must be an integer of at least 2"):
            native.ktruss(KARATE, k)
    with pytest.raises(ValueError, match="no method 'davis'; the methods are auto, serial"):
        native.all_ktruss(KARATE, method="davis")
    assert native.triangle_count(KARATE, method="mark", presort=True) == 45
    assert same(native.ktruss(KARATE, 4, method="pkt"), recipes.ktruss(KARATE, 4))


def test_an_unchecked_matrix_cannot_mislead_a_kernel():
    upper = gb.Matrix.from_scalar(True, 300, 300).select("triu").new()
    assert native.core_numbers(upper, check=False).reduce("max").new().value == 299


@pytest.mark.parametrize("name", ["all_ktruss", "truss_decomposition"])
def test_the_same_trusses_are_reported(name):
    seen = {native: [], recipes: []}
    for module, calls in seen.items():
        result = getattr(module, name)(KARATE, report=lambda *x, to=calls: to.append(x[::2]))
        assert result.nvals if name == "truss_decomposition" else list(result)
    assert seen[native] == seen[recipes] == [(3, 67), (4, 25), (5, 14), (6, 0)]


def test_all_ktruss_peels_once():
    with mock.patch.object(
        NativeEngine, "_peel", autospec=True, side_effect=NativeEngine._peel
    ) as peel:
        assert [k for k, _ in native.all_ktruss(KARATE)] == [3, 4, 5]
    assert peel.call_count == 1


def test_threads_may_share_a_matrix():
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(native.triangle_count, [KARATE] * 200)) == {45}


def test_spread_ids_are_multiplied_without_their_empty_rows():
    ids, (i, j, _) = np.arange(34) * 2**34 + 5, KARATE.to_coo()
    A = gb.Matrix.from_coo(ids[i], ids[j], nrows=2**40, ncols=2**40)
    with mock.patch.object(gb.Matrix, "mxm", autospec=True, side_effect=gb.Matrix.mxm) as product:
        assert recipes.triangle_count(A) == 45
        components = recipes.truss_components(A, 4).to_dict()
    assert {call.args[0].nrows for call in product.call_args_list} <= set(range(35))
    assert set(components.values()) == {ids[0], ids[8]}


@pytest.mark.parametrize("method", ["davis", "frontier", "challenge"])
def test_a_step_updates_the_supports_and_drops_the_weak(method):
    # One step drops the ear, unless its low degree has dropped it before, and one finds no more.
    graph = gt.as_graph([*nx.complete_graph(9).edges, (0, 9), (1, 9)])
    steps = []
    recipes.ktruss(graph.to_graphblas(), 4, method=method, report=lambda *x: steps.append(x))
    assert [(k, edges) for k, _, edges in steps] == [(4, 36)]
    assert 1 <= steps[0][1] <= 2
