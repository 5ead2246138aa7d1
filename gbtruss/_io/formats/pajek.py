"""Pajek files: *Vertices, then any of *Edges, *Arcs, *Edgeslist, *Arcslist and *Matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from gbtruss._graph import Graph
from gbtruss._graph.matrices import Indices
from gbtruss._io.findings import LineError
from gbtruss._io.formats.format import Source
from gbtruss._io.layout.layout import Dialect
from gbtruss._io.tables.labels import decode_all
from gbtruss._io.tables.pairs import named_graph, numbered_graph
from gbtruss._io.tables.scanning import first_and_rest, scan_block
from gbtruss._io.transport.stream import read_lines
from gbtruss._native import scanner as _scanner

# A title, or the heading of a partition or a vector, may come first.
START = re.compile(rb"(?:\s*+[^\r\n]++){0,5}?\s*+\*(network\b|vertices[ \t]+\d)", re.I)

_SECTION = re.compile(rb"^[ \t]*\*([A-Za-z]+)([^\n]*)", re.M)
_VERTEX = re.compile(rb'^[ \t]*(\d{1,18})[ \t]+(?:"([^\n]*?)"(?!\S)|(\S+))', re.M)
_RELATION = re.compile(rb"^[ \t]*\d+:", re.M)
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


def read(source: Source) -> Graph:
    reading = source.reading
    size, first_mode = None, 0
    names: dict[int, bytes] = {}
    ends: list[tuple[Indices, Indices]] = [(np.empty(0, np.int64),) * 2]
    aside = False
    for keyword, arguments, body, line in _sections(read_lines(source.stream)):
        if keyword in _OTHER_OBJECTS or keyword == "network":
            aside = keyword != "network"
        elif aside or keyword in ("description", "title", "info", "comment"):
            continue
        elif keyword == "vertices":
            counts = re.match(rb"\s*(\d{1,18})(?:\s+(\d{1,18}))?", arguments)
            if size is not None:
                raise LineError(line, "expected one network, and here is a second: save each apart")
            if counts is None:
                raise LineError(line, "expected *Vertices COUNT")
            size, first_mode = int(counts[1]), int(counts[2] or 0)
            names = {int(number): quoted or bare for number, quoted, bare in _VERTEX.findall(body)}
        elif size is None:
            raise LineError(line, f"*{keyword} comes before *Vertices")
        else:
            ends.append(_edges(keyword, _numbered(keyword, body, names), line, size, first_mode))
    if size is None:
        raise ValueError("a Pajek file needs a line *Vertices COUNT")
    if len(ends) == 1 and 0 < len(names) < size:
        raise ValueError(f"it ends after {len(names):,} of {size:,} vertices: it is cut short")
    if len(ends) == 1:
        reading.warn("it has vertices and no section of edges: is it cut short?")
    u, v = map(np.concatenate, zip(*ends, strict=True))
    if len(set(names.values())) == size and sorted(names) == list(range(1, size + 1)):
        texts = decode_all([names[number] for number in sorted(names)], reading)
        return named_graph(texts, u - 1, v - 1, reading)
    return numbered_graph(size, u, v, reading)


def _sections(text: bytes) -> Iterator[tuple[str, bytes, bytes, int]]:
    """Yield each section's keyword, its arguments, its lines and the number of its first."""
    line, counted = 1, 0
    for section, following in pairwise([*_SECTION.finditer(text), None]):
        assert section is not None
        line, counted = line + text.count(b"\n", counted, section.start()), section.start()
        body = text[section.end() : following.start() if following else None]
        yield section[1].decode().lower(), section[2], body, line


def _numbered(keyword: str, body: bytes, names: dict[int, bytes]) -> bytes:
    """Put numbers in place of the ends that are given by name."""
    if keyword not in ("edges", "arcs") or not re.search(
        rb"(?m)^[ \t]*(\d+[ \t]+)?[^-+\d\s%]", body
    ):
        return body
    numbers = {name: b"%d" % number for number, name in names.items()}

    def ends(found: re.Match[bytes]) -> bytes:
        return b" ".join(
            x if x.isdigit() else numbers.get(x.strip(b'"'), x) for x in found.groups()
        )

    return re.sub(rb'(?m)^[ \t]*("[^"\n]*"|\S+)[ \t]+("[^"\n]*"|\S+)', ends, body)


def _edges(
    keyword: str, body: bytes, line: int, size: int, first_mode: int
) -> tuple[Indices, Indices]:
    if keyword in ("edges", "arcs"):
        body = _RELATION.sub(b"", body) if b":" in body else body
        keys = scan_block(_scanner.Scanner(Dialect(bounds=(size, size))), body, line, 1).keys
        return keys[0::2], keys[1::2]
    if keyword in ("edgeslist", "arcslist"):
        scanned = scan_block(_scanner.Scanner(Dialect(columns=())), body, line, 1)
        keys = np.abs(scanned.keys)  # A minus sign marks a negative tie.
        if ((keys < 1) | (keys > size)).any():
            raise LineError(line, f"this section has a vertex that is no number from 1 to {size}")
        return first_and_rest(keys, scanned.widths.astype(np.int64))
    if keyword != "matrix":
        raise LineError(line, f"*{keyword} is no section of a Pajek network")
    values = np.array(re.sub(rb"%[^\n]*", b"", body).split(), dtype=float)
    height, width = first_mode or size, size - first_mode
    if len(values) != height * width or width < 0:
        raise LineError(line, f"the matrix has {len(values):,} values, not {height} x {width}")
    rows, columns = np.divmod(np.flatnonzero(values), max(width, 1))
    return rows + 1, columns + 1 + first_mode
