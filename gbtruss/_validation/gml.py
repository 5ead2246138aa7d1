"""The edges of a GML file with all their attributes, which the reader of graphs passes over."""

from __future__ import annotations

import html
import re

_TOKEN = re.compile(r'\]|(\w+)\s*(?:(\[)|"((?:[^"\\]|\\"(?![\s\]])|\\)*+)"|([^\s\[\]"]+))|#[^\n]*')
_ENTITY = re.compile(r"&#?\w{1,32};")


def gml_edges(text: str) -> list[dict[str, str]]:
    """The reader of graphs must have accepted the text. The ends are named as it names them."""
    items: dict[str, list[dict[str, str]]] = {"node": [], "edge": []}
    path: list[str] = []
    for token in _TOKEN.finditer(text):
        key, opening, quoted, bare = token.groups()
        if opening:
            path.append(key.lower())
        inside = len(path) == 2 and path[0] == "graph" and path[1] in items
        if inside and opening:
            items[path[1]].append({})
        elif inside and key:
            items[path[1]][-1][key] = bare or quoted
        elif token[0] == "]":
            path.pop()
    labels = [x.get("label", x.get("name", "")) for x in items["node"]]
    labels = [_ENTITY.sub(lambda entity: html.unescape(entity[0]), x) for x in labels]
    if len(set(labels) - {""}) < len(labels):
        return items["edge"]
    names = {x.get("id", x.get("label")): y for x, y in zip(items["node"], labels, strict=True)}
    return [x | {end: names[x[end]] for end in ("source", "target")} for x in items["edge"]]
