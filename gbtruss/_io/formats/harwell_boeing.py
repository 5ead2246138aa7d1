"""Harwell-Boeing and Rutherford-Boeing.

SciPy reads only unsymmetric matrices with values, and graphs are mostly symmetric or a pattern.
"""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph
from gbtruss._graph.matrices import stored_zeros
from gbtruss._io.findings import LineError
from gbtruss._io.formats.format import Source
from gbtruss._io.tables.pairs import graph_of_entries
from gbtruss._io.transport.stream import read_lines

HEADER = re.compile(
    rb"(?i)[^\n]*\n([ \d]+)\r?\n([rcpiq])[suhzr]([ae]) +(\d{1,12}) +(\d{1,12}) +(\d{1,12})"
)
_FORTRAN = re.compile(rb"(?i)\((?:\d*P,?)?\s*(\d{0,3})[IEDFG](\d{1,2})")


def read(source: Source) -> Graph:
    reading, text = source.reading, read_lines(source.stream)
    header, lines = HEADER.match(text), text.split(b"\n")
    if header is None or len(lines) < 5 or header[3].lower() == b"e":
        raise ValueError("expected the header of an assembled Harwell-Boeing matrix")
    height, width, entries = map(int, header.group(4, 5, 6))
    sizes, kind = list(map(int, header[1].split())), header[2].lower()
    counts = [width + 1, entries, *[entries * (1 + (kind == b"c"))] * (kind not in b"pq")]
    formats, start, parts = _FORTRAN.findall(lines[3]), 4 + any(sizes[4:]), []
    if len(formats) < len(counts) or len(sizes) <= len(counts):
        raise LineError(4, "a Fortran format, or its number of lines, is missing")
    for count, size, (_, digits) in zip(counts, sizes[1:], formats, strict=False):
        parts.append(_numbers(lines[start : start + size], int(digits), count, start + 1))
        start += size
    pointers, rows = parts[:2]
    lengths, inside = np.diff(pointers), (rows >= 1) & (rows <= height)
    if (lengths < 0).any() or pointers[0] != 1 or pointers[-1] != entries + 1 or not inside.all():
        raise ValueError("its pointers or row indices are out of range")
    rows, columns = rows.astype(np.int64), np.arange(1, width + 1).repeat(lengths.astype(np.int64))
    if entries and parts[2:] and not (edges := parts[2].reshape(entries, -1).any(axis=1)).all():
        if reading.options.zeros == "drop":
            rows, columns = rows[edges], columns[edges]
        elif reading.options.zeros is None:
            reading.warn(stored_zeros(int(np.count_nonzero(~edges))))
    return graph_of_entries(rows, columns, (height, width), reading)


def _numbers(lines: list[bytes], digits: int, count: int, line: int) -> NDArray[np.float64]:
    """Read fields of a fixed width, which may touch. Some programs do not keep to the width."""
    text = b"\n".join(lines).upper().replace(b"D", b"E")
    fields = text.split()
    if len(fields) != count:
        fields = list(filter(bytes.strip, re.findall(rb".{1,%d}" % max(digits, 1), text)))
    if len(fields) != count:
        raise LineError(
            line, f"expected {count:,} numbers from here, not {len(fields):,}: is it cut short?"
        )
    return np.array(fields, dtype=float)
