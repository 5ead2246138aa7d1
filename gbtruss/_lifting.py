"""A recipe as a module that stands alone, cut from the source of `gbtruss.recipes`.

The source is parsed and never imported. Its top-level names are unique across its files, so the
definitions that a recipe needs can be put side by side as they are.
"""

import ast
from collections import defaultdict
from dataclasses import dataclass
from importlib import resources

import gbtruss


@dataclass(frozen=True)
class _Definition:
    text: str
    uses: tuple[str, ...]
    summary: str
    is_constant: bool


def summaries() -> dict[str, str]:
    """Return the name of each recipe, with the first line of its docstring."""
    definitions, _ = _parse()
    return {name: definitions[name].summary for name in sorted(definitions) if name[0] != "_"}


def standalone(recipe: str) -> str:
    """Return the text of a module that defines `recipe` and all that it uses."""
    if recipe not in (recipes := summaries()):
        raise ValueError(f"there is no recipe {recipe!r}; the recipes are {', '.join(recipes)}")
    definitions, imports = _parse()
    needed = [recipe]
    for name in needed:  # The list grows, so callers come before what they call.
        if name in definitions:
            needed += [used for used in definitions[name].uses if used not in needed]

    # Constants keep the order of the source, in which they can be evaluated.
    constants = [d.text for name, d in definitions.items() if name in needed and d.is_constant]
    chosen = [definitions[name] for name in needed if name in definitions]
    header = (
        f'"""{recipes[recipe]}\n\n'
        f"From gbtruss {gbtruss.__version__}, under the Apache License 2.0. "
        'It needs only python-graphblas and NumPy.\n"""'
    )
    used_imports = [imports[name] for name in needed if name in imports]
    opening = [header, "from __future__ import annotations", _import_lines(used_imports)]
    if constants:
        opening.append("\n".join(constants))
    bodies = [d.text for d in chosen if not d.is_constant]
    return "\n\n\n".join(["\n\n".join(opening), *bodies]) + "\n"


def _parse() -> tuple[dict[str, _Definition], dict[str, tuple[str, str]]]:
    """Return the definitions, and the (module, clause) that imports each name from outside."""
    definitions, imports = {}, {}
    files = sorted((resources.files("gbtruss") / "recipes").iterdir(), key=lambda file: file.name)
    for file in files:
        if not file.name.endswith(".py") or file.name == "__init__.py":
            continue
        source = file.read_text(encoding="utf-8")
        for node in ast.parse(source).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                definitions[node.name] = _definition(node, source)
            elif isinstance(node, ast.Assign):
                definitions[ast.unparse(node.targets[0])] = _definition(node, source)
            elif isinstance(node, ast.Import | ast.ImportFrom) and not getattr(node, "level", 0):
                for alias in node.names:
                    module = getattr(node, "module", "")
                    imports[alias.asname or alias.name] = module, ast.unparse(alias)
    return definitions, imports


def _definition(node: ast.FunctionDef | ast.ClassDef | ast.Assign, source: str) -> _Definition:
    lines = source.splitlines()
    start = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])]) - 1
    while lines[start - 1].startswith("#"):
        start -= 1
    names = [part for part in ast.walk(node) if isinstance(part, ast.Name)]
    names.sort(key=lambda name: (name.lineno, name.col_offset))
    docstring = "" if isinstance(node, ast.Assign) else ast.get_docstring(node) or ""
    return _Definition(
        text="\n".join(lines[start : node.end_lineno]),
        uses=tuple(dict.fromkeys(name.id for name in names)),
        summary=docstring.partition("\n")[0],
        is_constant=isinstance(node, ast.Assign),
    )


def _import_lines(imports: list[tuple[str, str]]) -> str:
    clauses = defaultdict(list)
    for module, clause in sorted(imports):
        clauses[module].append(clause)
    lines = [f"import {clause}" for clause in clauses.pop("", [])]
    lines += [f"from {module} import {', '.join(names)}" for module, names in clauses.items()]
    return "\n".join(lines)
