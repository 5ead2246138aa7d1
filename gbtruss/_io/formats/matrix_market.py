"""Matrix Market files, coordinate and array, also as Network Repository bends them."""

from __future__ import annotations

import json
import re
from typing import NamedTuple

import numpy as np

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._graph.labels import label_array
from gbtruss._graph.matrices import Indices, each_twice
from gbtruss._io.tables.dialect import Dialect, scan_stream
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.naming import named_graph, numbered_graph
from gbtruss._io.tables.rectangles import bipartite_graph, incidence_graph, named_incidence
from gbtruss._io.tables.sample import Head, Row, split_rows
from gbtruss._io.transport.request import LineError, Request, either
from gbtruss._io.transport.stream import LineBlocks, Stream, count_lines
from gbtruss._native import scanner as _scanner

BANNER = re.compile(rb"^[ \t]*%+[ \t]*MatrixMarket\b([^\r\n]*)", re.I | re.M)
LABELS = b"% gbtruss labels: the vertex that each index stands for, in JSON\n"

_LABEL = re.compile(rb'^% \d+ ("[^\r\n]*"|-?\d+)\r?$', re.M)
_COMMENTED_SIZES = re.compile(rb"%[ \t]*(\d{1,18})[ \t]+\1[ \t]+(\d{1,18})\s*\Z")
_VALUES = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian", "asymmetric", "unsymmetric")
_LARGEST = 2**62 - 1


class Header(NamedTuple):
    layout: Layout
    shape: tuple[int, int]
    dense: bool
    symmetry: str
    size_line: int


def has_no_sizes(head: Head) -> bool:
    """Tell whether a banner stands above a plain edge list."""
    banner, rows = BANNER.search(head.text, 0, head.data + 200), _first_rows(head)
    if banner is None or re.search(rb"(?i)array|vector", banner[1]) or _commented_sizes(head, rows):
        return False
    return bool(rows) and len(rows[0].cells) < 3


def read_header(head: Head, request: Request) -> Header:
    banner, rows = BANNER.search(head.text, 0, head.data + 200), _first_rows(head)
    words = banner[1].decode(errors="replace").lower().split() if banner else []
    for word in words:
        if word not in ("matrix", "coordinate", "array", *_VALUES, *_SYMMETRIES):
            line = count_lines(head.text[: banner.start() if banner else 0]) + 1
            raise LineError(line, f"{word!r} does not belong in the banner of a matrix")
    dense, commented = "array" in words, _commented_sizes(head, rows)
    if commented:
        sizes, offset = [int(commented[i]) for i in (1, 1, 2)], head.data
        line = count_lines(head.text[: commented.start()]) + 1
    elif not rows:
        raise LineError(count_lines(head.text) + 1, "the file ends before its size line")
    else:
        line, cells = rows[0].line, rows[0].cells
        if len(cells) != 3 - dense or not all(re.fullmatch("[0-9]{1,19}", x) for x in cells):
            wanted = "rows and columns" if dense else "rows, columns and entries"
            raise LineError(line, f"the size line must give the numbers of {wanted}")
        sizes = [min(int(cell), _LARGEST) for cell in cells]
        offset = rows[0].offset + len(head.text[rows[0].offset :][:4096].splitlines()[0])
    symmetry = next((word for word in words if word in _SYMMETRIES[1:4]), "general")
    if symmetry != "general" and sizes[0] != sizes[1]:
        raise LineError(line, f"a {symmetry} matrix cannot be {sizes[0]} x {sizes[1]}")
    values = next((_VALUES[word] for word in words if word in _VALUES), int(dense))
    dialect = Dialect(
        ","
        if b"," in head.text[offset:][:4096].lstrip().split(b"\n")[0].split(b"%")[0][:12]
        else " ",
        values=0 if request.zeros == "keep" and not dense else values,
        bounds=(sizes[0], sizes[1]),
    )
    layout = Layout(
        dialect,
        offset,
        count_lines(head.text[:offset]) + 1,
        vertices=sizes[0],
        rows=None if dense else sizes[2],
    )
    request.facts["banner"] = " ".join(words)
    return Header(layout, (sizes[0], sizes[1]), dense, symmetry, line)


def read_matrix_market(stream: Stream, head: Head, request: Request) -> Graph:
    header = read_header(head, request)
    height, width = header.shape
    stream.skip(header.layout.offset)
    rows, columns = (_array if header.dense else _coordinates)(stream, header, request)
    if request.format == "bipartite":
        return bipartite_graph(rows, columns)
    named = named_incidence(request) and header.symmetry == "general"
    if request.format == "incidence" or (named and (each_twice(columns) or each_twice(rows))):
        return incidence_graph(rows, columns, request, header.shape)
    if height != width:
        raise LineError(
            header.size_line,
            f"a {height} x {width} matrix is not square, so it is no adjacency matrix: "
            + either("bipartite", "incidence"),
        )
    if LABELS.rstrip() in head.text[:200]:
        return _labelled_graph(head, height, rows, columns, request)
    return numbered_graph(height, rows, columns, request)


def check_entries(declared: int, found: int, line: int) -> None:
    if found != declared:
        cause = "it is cut short" if found < declared else "there are too many"
        raise LineError(
            line, f"the size line declares {declared:,} entries and the file has {found:,}: {cause}"
        )


def _first_rows(head: Head) -> list[Row]:
    text = head.text[: head.data + 4096].replace(b",", b" ")
    return [row for row in split_rows(text, head.data, " ") if not row.marked]


def _commented_sizes(head: Head, rows: list[Row]) -> re.Match[bytes] | None:
    if rows and len(rows[0].cells) == 3 and rows[0].cells[0] == rows[0].cells[1]:
        return None
    return _COMMENTED_SIZES.search(head.text, max(head.data - 200, 0), head.data) if rows else None


def _coordinates(stream: Stream, header: Header, request: Request) -> tuple[Indices, Indices]:
    layout = header.layout
    blocks = list(scan_stream(_scanner.Scanner(layout.dialect), stream, layout.line))
    dtype = np.uint32 if max(header.shape) < 2**32 else np.int64
    rows, columns = (
        np.concatenate([block.keys[side::2] for block in blocks], dtype=dtype, casting="unsafe")
        for side in (0, 1)
    )
    check_entries(layout.rows or 0, len(rows), header.size_line)
    zeros = np.concatenate([block.zeros for block in blocks])
    if request.zeros == "drop" and zeros.any():
        return rows[~zeros], columns[~zeros]
    if zeros.any():
        request.warn(
            f'{np.count_nonzero(zeros):,} stored zeros were taken as edges: say zeros="keep" to '
            'confirm that, or zeros="drop" to leave them out (--zeros on the command line)'
        )
    return rows, columns


def _array(stream: Stream, header: Header, request: Request) -> tuple[Indices, Indices]:
    """Return the non-zeros of a dense matrix, which is stored column after column."""
    (height, width), parts = header.shape, max(header.layout.dialect.values, 1)
    blocks, found, count = LineBlocks(stream, header.layout.line), [], 0
    for block, _ in blocks:
        text = re.sub(rb"%[^\r\n]*", b"", bytes(block))
        found.append(count + np.flatnonzero(values := _numbers(text, blocks.line)))
        count += len(values)
        blocks.line += count_lines(text)
    positions = np.unique(np.concatenate(found) // parts)
    if header.symmetry == "general":
        check_entries(height * width, count // parts, header.size_line)
        columns, rows = np.divmod(positions, max(height, 1))
        return rows + 1, columns + 1
    below = int(header.symmetry == "skew-symmetric")  # which leaves out the diagonal
    check_entries((height - below) * (height - below + 1) // 2, count // parts, header.size_line)
    starts = np.cumsum(np.append(0, np.arange(height - below, 0, -1)))
    columns = np.searchsorted(starts, positions, side="right") - 1
    return positions - starts[columns] + columns + below + 1, columns + 1


def _numbers(text: bytes, line: int) -> Indices:
    text = text.replace(b"D", b"e").replace(b"d", b"e")  # as Fortran writes exponents
    try:
        return np.array(text.split(), dtype=float)
    except ValueError:
        lines = text.splitlines()
        if len(lines) == 1:
            raise LineError(line, "a value is not a number") from None
        half = len(lines) // 2
        _numbers(b"\n".join(lines[:half]), line)
        return _numbers(b"\n".join(lines[half:]), line + half)


def _labelled_graph(
    head: Head, size: int, rows: Indices, columns: Indices, request: Request
) -> Graph:
    labels = json.loads(b"[%s]" % b",".join(_LABEL.findall(head.text, 0, head.data)))
    if not len(labels) == len(set(map(str, labels))) == size:
        raise ValueError(f"its comments must list {size:,} different labels")
    if set(map(type, labels)) <= {int} and labels == sorted(labels):
        return graph_of_ids(label_array(labels), rows - 1, columns - 1)
    return named_graph(list(map(str, labels)), rows - 1, columns - 1, request)
