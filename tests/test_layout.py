"""import-linter holds the layers. This holds the rule that it cannot see."""

import ast
import graphlib
from pathlib import Path

import gbtruss

ROOT = Path(gbtruss.__file__).parent


def test_no_module_reaches_for_another_folders_underscore_names():
    trees = {path: ast.parse(path.read_text("utf-8")) for path in ROOT.rglob("*.py")}
    folder = {path: path.relative_to(ROOT).parts[0] for path in trees}
    modules = {path.stem for path in trees}
    owned = {(folder[path], name) for path, tree in trees.items() for name in defined(tree)}
    reached = [
        (str(path.relative_to(ROOT)), name)
        for path, tree in trees.items()
        for name in used(tree)
        if name.startswith("_") and not name.startswith("__")
        if (folder[path], name) not in owned and name not in modules
        if name not in ("_asdict", "_replace", "_fields", "_unpickle")
    ]
    assert len(trees) > 100
    assert reached == []


def test_a_public_package_is_entered_only_by_its_names_or_its_internal_module():
    crossings = {
        (path.relative_to(ROOT).parts[0], parts[1])
        for path in ROOT.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.ImportFrom)
        for alias in node.names
        if (parts := f"{node.module}.{alias.name}".split("."))[0] == "gbtruss" and parts[2:]
        if parts[2].startswith("_") and parts[2] != "_internal"
        if parts[1] != path.relative_to(ROOT).parts[0]
    }
    # An engine is the other half of the package whose algorithms it runs.
    assert crossings <= {("_engines", "recipes"), ("_engines", "distributed")}


def test_no_modules_import_one_another_in_a_circle():
    """Those that only the type checker sees count too."""
    paths = {
        ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in ROOT.rglob("*.py")
    }
    imports = {name: set() for name in paths}
    for name, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            for alias in node.names if isinstance(node, ast.ImportFrom) else ():
                inner = f"{node.module}.{alias.name}"
                imports[name].add(inner if inner in paths else node.module)
    del imports["gbtruss"]  # which loads its names on first use
    assert len(list(graphlib.TopologicalSorter(imports).static_order())) > len(paths)


def defined(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
        elif isinstance(getattr(node, "ctx", None), ast.Store):
            yield getattr(node, "attr", None) or getattr(node, "id", None)


def used(tree):
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute):
            yield node.attr
        elif isinstance(node, ast.ImportFrom):
            yield from (alias.name for alias in node.names)
