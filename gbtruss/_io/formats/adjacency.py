"""Matrices written out in full, with or without labels."""

from __future__ import annotations

from gbtruss._graph import Graph
from gbtruss._io.findings import LineError
from gbtruss._io.formats.format import Source
from gbtruss._io.guess.formats import matrix_headings
from gbtruss._io.tables.labels import decode_all
from gbtruss._io.tables.matrix import NonZeros, matrix_graph, values_of
from gbtruss._io.tables.pairs import named_graph
from gbtruss._io.transport.stream import MOST_FIELDS, numbered_lines
from gbtruss._native import scanner as _scanner


def read(source: Source) -> Graph:
    sample, reading, rows = source.sample, source.reading, source.sample.untitled
    if not rows:
        return named_graph([], [], [], reading)
    headed, sided = matrix_headings(sample, reading)
    width = max(len(row.cells) for row in rows[1:] or rows) - 1 if sided else rows[0].width
    heads, sides, entries = None, [], NonZeros()
    for line, text in numbered_lines(source.stream):
        found = _scanner.split(text, sample.separator, sample.quote, 1, MOST_FIELDS + 1)
        if line < rows[0].line or not found or found[0][2] or not any(found[0][3]):
            continue
        cells = decode_all(found[0][3], reading)
        if headed and heads is None:
            heads = cells[-width:] if sided else cells[:width]
            continue
        if any(cells[width + sided :]) or (len(cells) < width + sided and sample.separator == " "):
            raise LineError(line, f"this row of the matrix does not have {width} values")
        sides += cells[:sided]
        try:
            entries.add(values_of(cells[sided:]))
        except ValueError as error:
            raise LineError(line, str(error)) from None
    if not entries or (heads is not None and len(heads) != width):
        raise ValueError("the matrix needs rows, and a heading for each column")
    reading.found.matrix_header = headed
    if sided and not headed and len(sides) == width and not reading.options.has_sides:
        heads = sides
    return matrix_graph(
        entries.arrays(), (len(entries), width), heads, sides if sided else None, reading
    )
