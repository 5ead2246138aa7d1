import ast
import inspect
import subprocess
import sys
from pathlib import Path

from gbtruss import recipes

# Runs each printed module's examples, and then its peeling on a graph that takes many rounds.
WITHOUT_GBTRUSS = """
import builtins, dis, doctest, importlib, sys, types
for absent in ("gbtruss", "scipy", "networkx", "pandas"):
    sys.modules[absent] = None

def loaded_globals(code):
    yield from (i.argval for i in dis.get_instructions(code) if i.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from loaded_globals(constant)

for name in sys.argv[1:]:
    module = importlib.import_module(name)
    for used in loaded_globals(module.__loader__.get_code(name)):
        assert hasattr(module, used) or hasattr(builtins, used), (name, used)
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed, name

import numpy as np
from build import build
from ktruss import ktruss
A = build(*np.random.default_rng(0).integers(0, 100, (2, 1500))).select("offdiag").new()
truss = ktruss(A, 5)
assert 0 < truss.nvals < A.nvals and truss.isequal(ktruss(A, 5, method="davis"))
"""


def test_the_list_names_every_recipe(cli):
    status, out, _ = cli("recipe")
    assert status == 0
    assert [line.split()[0] for line in out.splitlines()] == sorted(recipes.__all__)


def test_every_printed_recipe_is_the_real_source_and_runs_alone(cli, tmp_path):
    for name in recipes.__all__:
        status, module, _ = cli("recipe", name)
        assert status == 0
        assert inspect.getsource(getattr(recipes, name)) in module
        (tmp_path / f"{name}.py").write_text(module)
    command = [sys.executable, "-c", WITHOUT_GBTRUSS, *recipes.__all__]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_recipe_brings_only_what_it_uses(cli):
    assert "_Peeling" not in cli("recipe", "triangle_count")[1]


def test_an_unknown_recipe(cli):
    for name in ("ktrus", "_free"):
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
