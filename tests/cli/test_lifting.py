import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import algebra_oracle as oracle
import networkx as nx
import pytest

from gbtruss import recipes

# Imports each printed module, and holds it to the examples and the answers of the package's own.
WITHOUT_GBTRUSS = """
import builtins, dis, doctest, importlib, json, sys, types
import graphblas
graphblas.init(sys.argv[1])
for absent in ("gbtruss", "scipy", "networkx", "pandas"):
    sys.modules[absent] = None

def loaded_globals(code):
    yield from (i.argval for i in dis.get_instructions(code) if i.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from loaded_globals(constant)

for name, docstring in json.load(sys.stdin).items():
    module = importlib.import_module(name)
    for used in loaded_globals(module.__loader__.get_code(name)):
        assert hasattr(module, used) or hasattr(builtins, used), (name, used)
    test = doctest.DocTestParser().get_doctest(docstring, vars(module), name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted and not failed, name

import numpy as np
from build import build
from ktruss import ktruss
A = build(*np.random.default_rng(0).integers(0, 100, (2, 1500))).select("offdiag").new()
truss = ktruss(A, 5)
assert 0 < truss.nvals < A.nvals and truss.isequal(ktruss(A, 5, method="davis", check=False))
"""
METHODS = {
    "triangle_count": "auto burkhardt cohen sandia_ll sandia_uu sandia_lut sandia_ult",
    "ktruss": "challenge davis frontier",
    "all_ktruss": "davis frontier",
    "truss_decomposition": "davis frontier",
}
ALONE = [(name, method) for name in METHODS for method in METHODS[name].split()]
MOST_STATEMENTS = {
    ("triangle_count", "sandia_ll"): 12,
    ("ktruss", "davis"): 15,
    ("ktruss", "challenge"): 36,
    ("truss_decomposition", "frontier"): 90,
}


def test_the_list_names_every_recipe(cli):
    status, out, _ = cli("recipe")
    assert status == 0
    assert [line.split()[0] for line in out.splitlines()] == sorted(recipes.__all__)


@pytest.mark.parametrize("backend", ["suitesparse", "suitesparse-vanilla"])
def test_every_printed_recipe_runs_alone(cli, tmp_path, backend):
    for name in recipes.__all__:
        (tmp_path / f"{name}.py").write_text(cli("recipe", name)[1])
    docstrings = json.dumps({name: getattr(recipes, name).__doc__ for name in recipes.__all__})
    command = [sys.executable, "-c", WITHOUT_GBTRUSS, backend]
    done = subprocess.run(command, input=docstrings, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("words", [*([x] for x in recipes.__all__), *ALONE], ids=" ".join)
def test_a_recipe_brings_only_what_it_uses(cli, words):
    text = cli("recipe", words[0], *(f"--method={method}" for method in words[1:]))[1]
    module = ast.parse(text)
    defined = {node.name for node in module.body if isinstance(node, ast.FunctionDef)}
    called = {ast.unparse(node.func) for node in ast.walk(module) if isinstance(node, ast.Call)}
    chosen_by_method = {f"{method}_{name}" for name, method in ALONE}
    assert defined - called - chosen_by_method <= {words[0], "ignore"}
    assert "free(" not in text or "while " in text


def test_transitivity_is_a_page_and_still_checks_its_argument(cli):
    text = cli("recipe", "transitivity")[1]
    assert len(text.splitlines()) <= 80
    exec(text, printed := {})
    club = nx.karate_club_graph()
    assert printed["transitivity"](oracle.matrix(club)) == pytest.approx(nx.transitivity(club))
    with pytest.raises(ValueError, match="not symmetric"):
        printed["transitivity"](oracle.matrix(club).select("triu").new())


@pytest.mark.parametrize(("name", "method"), ALONE)
def test_one_method_prints_alone(cli, name, method):
    status, text, _ = cli("recipe", name, "--method", method)
    nodes = list(ast.walk(ast.parse(text)))
    assert status == 0
    if (name, method) in MOST_STATEMENTS:
        assert sum(isinstance(x, ast.stmt) for x in nodes) <= MOST_STATEMENTS[name, method]
    assert method == "auto" or "numpy" not in text.lower()
    assert f"Methods: {METHODS[name].replace(' ', ', ')}." in cli("recipe")[1]

    is_a_papers = method not in ("auto", "frontier")
    assert is_a_papers == (re.search(r"\bss\b|kept_sparse|axb_method", text) is None)
    assert ("FP32" in text) == (method == "frontier")

    exec(text, printed := {})
    club = nx.karate_club_graph()
    A = oracle.matrix(club)
    found = printed[name](A, *[4] * (name == "ktruss"))
    if name == "triangle_count":
        assert found == 45
    elif name == "truss_decomposition":
        assert oracle.entries(found) == oracle.trussness(club)
    else:
        truss = found if name == "ktruss" else dict(found)[4]
        assert oracle.entries(truss) == oracle.supports(nx.k_truss(club, 4))
    assert A.isequal(oracle.matrix(club))


@pytest.mark.parametrize("method", ["auto", "burkhardt", "cohen"])
def test_a_whole_recipe_leaves_its_argument_alone(cli, method):
    exec(cli("recipe", "triangle_count")[1], printed := {})
    A = oracle.matrix(nx.karate_club_graph())
    assert [printed["triangle_count"](A, method=method, presort=x) for x in (0, 1, 0)] == [45] * 3


def test_methods_by_other_names(cli):
    frontier = cli("recipe", "ktruss", "--method", "frontier")
    assert cli("recipe", "ktruss", "--method", "auto") == frontier
    assert "are challenge, davis, frontier" in cli("recipe", "ktruss", "--method", "best")[2]
    assert cli("recipe", "--method", "davis")[0] == 2


def test_an_unknown_recipe(cli):
    for name in ("ktrus", "free"):
        status, out, error = cli("recipe", name)
        assert (status, out) == (2, "")
        assert "the recipes are all_ktruss, " in error


def test_top_level_names_are_unique_across_the_files():
    names = [
        node.name if hasattr(node, "name") else ast.unparse(node.targets[0])
        for path in Path(recipes.__file__).parent.glob("*.py")
        for node in ast.parse(path.read_text()).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef | ast.Assign)
    ]
    assert len(names) == len(set(names)) > len(recipes.__all__)
