"""The public surface of gbtruss: names, parameters, members, flags and JSON keys."""

import importlib
import inspect
import json
import re
from importlib.resources import files

import gbtruss as gt

KARATE = str(files("gbtruss") / "examples/karate.txt")
COMMANDS = {
    "triangles": [],
    "ktruss": ["-k", "3"],
    "decompose": [],
    "communities": [],
    "cores": [],
    "validate": [],
    "info": [],
}


def parameters(function):
    """Each parameter's name, with its position, or None if it is keyword-only."""
    found = inspect.signature(function).parameters.values()
    return {p.name: None if p.kind is p.KEYWORD_ONLY else i for i, p in enumerate(found)}


def defaults(function):
    found = inspect.signature(function).parameters.values()
    return [f"{p.name}={p.default!r}" for p in found if isinstance(p.default, str | int | float)]


def surface(command):
    """`command` runs the command line on its arguments, and returns what that prints."""
    callables, members = {}, {}
    for suffix in ("", ".recipes", ".plot", ".generate", ".distributed"):
        module = importlib.import_module("gbtruss" + suffix)
        callables |= {f"{module.__name__}.{x}": getattr(module, x) for x in module.__all__}
    d = gt.truss_decomposition(KARATE)
    for thing in (d.graph, d, d.communities(4), d.communities(4)[0], d.tree(), gt.validate(KARATE)):
        kind = type(thing).__name__
        members[kind] = [name for name in dir(thing) if not name.startswith("_")]
        callables |= {f"{kind}.{name}": getattr(thing, name) for name in members[kind]}
    calls = {name: parameters(x) if inspect.isroutine(x) else {} for name, x in callables.items()}
    given = {name: defaults(x) for name, x in callables.items() if inspect.isroutine(x)}
    flags = {
        name: sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", command(name, "--help"))))
        for name in [*COMMANDS, "recipe", "generate"]
    }
    keys = {
        name: list(json.loads(command(name, KARATE, *words, "--json")))
        for name, words in COMMANDS.items()
    }
    timed = json.loads(command("decompose", KARATE, "--format", "groups", "--time", "--json"))
    keys |= {"projected and timed": list(timed), "seconds": list(timed["seconds"])}
    keys["checks"] = list(json.loads(command("validate", KARATE, "--json"))["checks"][0])
    return {"calls": calls, "defaults": given, "members": members, "flags": flags, "json": keys}
