"""Matrices written out in full, with or without labels."""

from __future__ import annotations

from gbtruss._graph import Graph
from gbtruss._io.findings import LineError
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.guess.shapes import adjacency_headings, is_matrix
from gbtruss._io.tables.matrix import NonZeros, matrix_graph, values_of
from gbtruss._io.tables.table import MARKERS, Table, is_number
from gbtruss._io.tables.vertex_labels import decode_all, named_graph
from gbtruss._io.transport.stream import MOST_FIELDS, numbered_lines
from gbtruss._native import scanner as _scanner


def _sniff(source: Source) -> bool:
    rows, complete, reading = source.sample.untitled, source.sample.complete, source.reading
    if reading.options.columns is not None or not rows:
        return False
    if reading.options.format is None:
        return adjacency_headings(rows, complete) is not None
    # Under "bipartite" or "incidence", three columns with names are more likely pairs and a weight.
    headed, _ = _headings(source)
    table = Table(rows[0].cells if headed else (), rows[headed:], complete)
    signs = table.values(1) | table.values(2) <= {"0", "1", "-1"}
    return is_matrix(table) and (table.width > 3 or signs or not rows[0].cells[0])


def _headings(source: Source) -> tuple[bool, bool]:
    rows, reading = source.sample.untitled, source.reading
    if found := adjacency_headings(rows, source.sample.complete):
        return found
    sided = not (is_number(rows[-1].cells[0]) or rows[-1].cells[0] in ("", *MARKERS))
    worded = (
        not all(is_number(x) or x in MARKERS for x in rows[0].cells[sided:]) or not rows[0].cells[0]
    )
    headed = worded if reading.options.header is None else reading.options.header
    return headed, sided or (headed and (not rows[0].cells[0] or rows[-1].width > rows[0].width))


def _read(source: Source) -> Graph:
    sample, reading, rows = source.sample, source.reading, source.sample.untitled
    if not rows:
        return named_graph([], [], [], reading)
    headed, sided = _headings(source)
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
    reading.found.header = headed
    if (
        sided
        and not headed
        and len(sides) == width
        and reading.options.format not in ("bipartite", "incidence")
    ):
        heads = sides
    return matrix_graph(
        entries.arrays(), (len(entries), width), heads, sides if sided else None, reading
    )


FORMAT = Format("adjacency", _sniff, _read)
