"""A recipe as a module that stands alone, cut from the source of `gbtruss.recipes`.

The source is parsed and never imported. Its top-level names are unique across its files, so the
definitions that a recipe needs can be put side by side as they are. The function `M_NAME` is the
method M of the recipe NAME.

What only a library needs is left out: most of each docstring, and the lines that `_HOUSEKEEPING`
and `_FREES` match. None of those changes a result.
"""

import ast
import functools
import re
import symtable
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import resources

import gbtruss

# Lines that accept an expression for a matrix, hint at a storage format, break a cycle, or drop
# empty rows.
_HOUSEKEEPING = re.compile(
    r"^( +(\w+) = (as_pattern|kept_sparse)\(\2\b.*\)| +\w+\.ss = None.*|@compacting\w*)\n",
    re.MULTILINE,
)
_FREES = re.compile(r"^ +free\(.*\)\n", re.MULTILINE)
_EXAMPLES = re.compile(r'\n\n    Examples\n    -+\n.*?(?=\n    """)', re.DOTALL)
_SECTIONS = re.compile(r'\n\n    Parameters\n    -+\n.*?(?=\n    """)', re.DOTALL)
_ONE_LINE = re.compile(r'^(    """.+)\n    """$', re.MULTILINE)


@dataclass(frozen=True)
class _Definition:
    text: str
    uses: tuple[str, ...]
    summary: str
    is_constant: bool


@functools.cache
def summaries() -> dict[str, str]:
    """Return the name of each recipe, with the first line of its docstring."""
    definitions, _ = _parse()
    exports = ast.parse((resources.files("gbtruss") / "recipes" / "__init__.py").read_text("utf-8"))
    names = next(ast.literal_eval(x.value) for x in exports.body if isinstance(x, ast.Assign))
    return {name: definitions[name].summary for name in names}


def methods(recipe: str) -> list[str]:
    """Return the methods of a recipe that can be printed alone."""
    found = map(_method_of, _parse()[0])
    return [method for method, name in filter(None, found) if name == recipe]


def standalone(recipe: str, method: str | None = None) -> str:
    """Return the text of a module that defines `recipe`, or one method of it, and all it uses."""
    if recipe not in (recipes := summaries()):
        raise ValueError(f"there is no recipe {recipe!r}; the recipes are {', '.join(recipes)}")
    known = methods(recipe)
    if method == "auto" and method not in known:
        method = "frontier" if known else None
    if method is not None and method not in known:
        listed = ", ".join(known or ["auto"])
        raise ValueError(f"{recipe} has no method {method!r}; the methods are {listed}")
    function = recipe if method is None else f"{method}_{recipe}"
    text = _module(function, frees=False)
    if re.search("^ +while ", text, re.MULTILINE):  # Only in a loop do temporaries pile up.
        text = _module(function, frees=True)
    return re.sub(rf"\b{method}_({'|'.join(recipes)})\b", r"\1", text) if method else text


def _method_of(name: str) -> tuple[str, str] | None:
    found = re.fullmatch(rf"(\w+?)_({'|'.join(summaries())})", name)
    return (found[1], found[2]) if found and name not in summaries() else None


def _module(function: str, frees: bool) -> str:
    definitions, imports = _parse(frees)
    needed = [function]
    for name in needed:  # The list grows, so callers come before what they call.
        if name in definitions:
            needed += [used for used in definitions[name].uses if used not in needed]

    chosen = [definitions[name] for name in needed if name in definitions]
    used_imports = [imports[name] for name in needed if name in imports]
    numpy = " and NumPy" * any("numpy" in "".join(used) for used in used_imports)
    origin = f"From gbtruss {gbtruss.__version__}, under the Apache License 2.0"
    header = f'"""{origin}. It needs only python-graphblas{numpy}."""'
    opening = [header, _import_lines(used_imports)]
    # A constant may name functions, and a function's signature may name a constant.
    constants = [d for name, d in definitions.items() if name in needed and d.is_constant]
    first = [d.text for d in constants if definitions.keys().isdisjoint(d.uses[1:])]
    last = [d.text for d in constants if d.text not in first]
    recipe, *helpers = (d.text for d in chosen if not d.is_constant)
    # A recipe of a graph alone needs no list of parameters: its check says what A must be.
    unneeded = _SECTIONS if "(A: Matrix, *, check: bool = True)" in recipe else _EXAMPLES
    bodies = [unneeded.sub("", recipe), *(_SECTIONS.sub("", helper) for helper in helpers)]
    bodies = [_ONE_LINE.sub(r'\1"""', body) for body in bodies]
    parts = ["\n\n".join([*opening, *first]), *bodies, "\n".join(last)]
    return "\n\n\n".join(filter(None, parts)) + "\n"


@functools.cache
def _parse(frees: bool = False) -> tuple[dict[str, _Definition], dict[str, tuple[str, str]]]:
    """Return the definitions, and the (module, clause) that imports each name from outside."""
    definitions, imports = {}, {}
    files = sorted((resources.files("gbtruss") / "recipes").iterdir(), key=lambda file: file.name)
    for file in files:
        if not file.name.endswith(".py") or file.name == "__init__.py":
            continue
        source = _HOUSEKEEPING.sub("", file.read_text(encoding="utf-8"))
        source = source if frees else _FREES.sub("", source)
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
    text = "\n".join(lines[start : node.end_lineno])
    names = [part for part in ast.walk(node) if isinstance(part, ast.Name)]
    names.sort(key=lambda name: (name.lineno, name.col_offset))
    outside = set(_globals(symtable.symtable(text, "recipe", "exec")))
    docstring = "" if isinstance(node, ast.Assign) else ast.get_docstring(node) or ""
    return _Definition(
        text=text,
        uses=tuple(dict.fromkeys(name.id for name in names if name.id in outside)),
        summary=docstring.partition("\n")[0],
        is_constant=isinstance(node, ast.Assign),
    )


def _globals(scope: symtable.SymbolTable) -> Iterator[str]:
    """Yield the module's names that a scope uses. A local may share its name with one of them."""
    yield from (symbol.get_name() for symbol in scope.get_symbols() if symbol.is_global())
    for inner in scope.get_children():
        yield from _globals(inner)


def _import_lines(imports: list[tuple[str, str]]) -> str:
    clauses = defaultdict(list)
    for module, clause in sorted(imports):
        clauses[module].append(clause)
    lines = [f"import {clause}" for clause in clauses.pop("", [])]
    lines += [f"from {module} import {', '.join(names)}" for module, names in clauses.items()]
    standard = [x for x in lines if x.split()[1].partition(".")[0] in sys.stdlib_module_names]
    groups = standard, [line for line in lines if line not in standard]
    return "\n\n".join("\n".join(group) for group in groups if group)
