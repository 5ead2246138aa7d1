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


def surface(command):
    """`command` runs the command line on its arguments, and returns what that prints."""
    calls, members = {}, {}
    for suffix in ("", ".recipes", ".plot", ".generate", ".distributed"):
        module = importlib.import_module("gbtruss" + suffix)
        for name in module.__all__:
            thing = getattr(module, name)
            calls[f"{module.__name__}.{name}"] = (
                parameters(thing) if inspect.isfunction(thing) else {}
            )
    d = gt.truss_decomposition(KARATE)
    for thing in (d.graph, d, d.communities(4), d.communities(4)[0], d.tree(), gt.validate(KARATE)):
        kind = type(thing).__name__
        members[kind] = [name for name in dir(thing) if not name.startswith("_")]
        for name in members[kind]:
            if inspect.isroutine(member := getattr(thing, name)):
                calls[f"{kind}.{name}"] = parameters(member)
    flags = {
        name: sorted(set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", command(name, "--help"))))
        for name in [*COMMANDS, "recipe", "generate"]
    }
    keys = {
        name: list(json.loads(command(name, KARATE, *words, "--json")))
        for name, words in COMMANDS.items()
    }
    return {"calls": calls, "members": members, "flags": flags, "json": keys}
