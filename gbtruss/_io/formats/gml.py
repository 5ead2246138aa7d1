"""GML: nested lists of keys and values, of which only nodes and edges are kept.

NetworkX and igraph both read it, but they are optional, and the first recurses without a limit and
refuses a repeated edge or label.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from gbtruss._graph import Graph
from gbtruss._io.tables.naming import decode_all, named_graph
from gbtruss._io.transport.request import LineError, Request
from gbtruss._io.transport.stream import Stream, read_lines

DEEPEST = 256
# Atomic groups, since a possessive repeat of a group is broken before Python 3.11.5.
START = re.compile(
    rb'(?>(?:\s++|#[^\r\n]*+|(?!graph\b)\w++[ \t]++(?:"[^"]*+"|[\d.]++))*)graph\s*\['
)

_TOKEN = re.compile(
    rb'(?>(?:\s++|#[^\n]*+)*)(?:(\])|(\w++)\s*+(?:(\[)|"((?>(?:[^"\\]++|\\"(?![\s\]])|\\)*))"|([^\s\[\]"]++))|(\Z)|.)'
)
_ENTITY = re.compile(r"&(#\d{1,7}|#x[0-9a-fA-F]{1,6}|\w{1,32});")
_KEPT = (b"id", b"label", b"name", b"source", b"target")


def read_gml(stream: Stream, request: Request) -> Graph:
    text = read_lines(stream)
    positions: dict[bytes, int] = {}
    labels: list[bytes | None] = []
    edges = []
    for kind, fields, offset in _items(text):
        if kind == b"node":
            if b"id" not in fields or fields[b"id"] in positions:
                raise _error(text, offset, "a node needs an id of its own")
            positions[fields[b"id"]] = len(positions)
            labels.append(fields.get(b"label", fields.get(b"name")))
        else:
            edges.append((fields.get(b"source"), fields.get(b"target"), offset))
    for source, target, offset in edges:
        if source not in positions or target not in positions:
            raise _error(text, offset, "an edge needs a source and a target that are nodes' ids")
    names = decode_all([label for label in labels if label], request)
    names = [_ENTITY.sub(lambda entity: html.unescape(entity[0]), name) for name in names]
    if len(set(names)) < len(positions):
        names = decode_all(list(positions), request)
    u, v = ([positions[edge[side]] for edge in edges] for side in (0, 1))  # type: ignore[index]
    return named_graph(names, u, v, request)


def _items(text: bytes) -> Iterator[tuple[bytes, dict[bytes, bytes], int]]:
    """Yield the kind, the fields and the offset of each node and edge of the one graph."""
    path: list[bytes] = []
    fields: dict[bytes, bytes] = {}
    graphs = 0
    for token in _TOKEN.finditer(text):
        closing, key, opening, quoted, bare, end = token.groups()
        if opening:
            path.append(key.lower())
            graphs += path == [b"graph"]
            if len(path) > DEEPEST or graphs > 1:
                cause = "a second graph" if graphs > 1 else f"lists nested over {DEEPEST} deep"
                raise _error(text, token.end(), f"cannot read {cause}")
        elif key:
            if len(path) == 2 and key in _KEPT:
                fields[key] = bare or quoted
        elif closing and path:
            if len(path) == 2:
                if path[0] == b"graph" and path[1] in (b"node", b"edge"):
                    yield path[1], fields, token.end()
                fields = {}
            path.pop()
        elif end is None:
            raise _error(text, token.end(), "expected a key and its value: is the file cut short?")
    if path or not graphs:
        raise _error(text, len(text), "the file ends before its graph does: it is cut short")


def _error(text: bytes, offset: int, cause: str) -> LineError:
    return LineError(text.count(b"\n", 0, offset) + 1, cause)
