"""gbtruss on python-graphblas's plain backend, and with no python-graphblas at all."""

import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[2]

VANILLA = """
import graphblas
graphblas.init("suitesparse-vanilla")
import algebra_oracle as oracle, gbtruss as gt, networkx as nx, numpy as np
from gbtruss import recipes
from gbtruss._engines import engine_class

G = oracle.social(80)
g, A = gt.as_graph(list(G.edges)), oracle.matrix(G)
triangles, trussness = sum(nx.triangles(G).values()) // 3, oracle.trussness(G)
for engine in ("graphblas", "baseline"):
    methods = engine_class(engine).methods
    for method in methods["count"]:
        assert gt.triangle_count(g, engine=engine, method=method, threads=2) == triangles
    for method in methods["decompose"]:
        found = gt.truss_decomposition(g, engine=engine, method=method)
        assert np.array_equal(found.trussness, oracle.in_edge_order(g, trussness))
    assert sum(map(len, gt.list_triangles(g, engine=engine))) == triangles
    assert gt.validate(g, engine=engine).ok
for method in engine_class("graphblas").methods["count"]:
    assert recipes.triangle_count(A, method=method, presort=True) == triangles
for method in ("frontier", "davis", "challenge"):
    assert oracle.entries(recipes.ktruss(A, 5, method=method)) == oracle.supports(nx.k_truss(G, 5))
assert recipes.core_numbers(A).to_dict() == nx.core_number(G)
assert gt.validate(A | A.T, k=5, trussness=recipes.ktruss(A, 5)).ok
assert oracle.entries(found.to_graphblas()) == trussness
"""

MISSING = """
import contextlib, io, sys
sys.modules["graphblas"] = None
import gbtruss as gt
from gbtruss._cli import main

g = gt.as_graph([(0, 1), (0, 2), (1, 2), (2, 3)])
found = gt.truss_decomposition(g)
assert found.histogram == {2: 1, 3: 3} and g.to_scipy(size=5).nnz == 8
with contextlib.redirect_stdout(io.StringIO()):
    assert main(["recipe", "ktruss"]) == 0
calls = [
    lambda: gt.recipes,
    lambda: gt.triangle_count(g, engine="graphblas"),
    lambda: gt.ktruss(g, 3, engine="baseline"),
    lambda: gt.list_triangles(g, engine="graphblas", threads=1),
    lambda: gt.validate(g),
    g.to_graphblas,
]
messages = set()
for number, call in enumerate(calls):
    try:
        call()
    except ModuleNotFoundError as error:
        messages.add(str(error))
    else:
        raise AssertionError(number)
assert len(messages) == 1 and "Python 3.11 to 3.13" in messages.pop()
"""
FOUND_LATER = """
del sys.modules["graphblas"]
for call in calls:
    call()
"""


def run(script):
    command = [sys.executable, "-c", script]
    done = subprocess.run(command, cwd=ROOT / "tests/support", capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_everything_runs_on_the_plain_backend():
    run(VANILLA)


def test_without_graphblas_there_is_one_error():
    run(MISSING)


def test_all_works_once_graphblas_can_be_imported():
    run(MISSING + FOUND_LATER)


@pytest.mark.parametrize(
    ("python", "machine", "has_wheels"),
    [
        ("3.11", "x86_64", True),
        ("3.13", "arm64", True),
        ("3.13", "AMD64", True),
        ("3.14", "x86_64", False),
        ("3.12", "ppc64le", False),
    ],
)
def test_pip_asks_for_graphblas_only_where_it_has_wheels(python, machine, has_wheels):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    (marker,) = (x.marker for x in map(Requirement, listed) if x.name == "python-graphblas")
    assert marker.evaluate({"python_version": python, "platform_machine": machine}) == has_wheels
    assert not marker.evaluate({"sys_platform": "darwin", "platform_machine": "x86_64"})
