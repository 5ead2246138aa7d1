"""METIS: "n m [fmt [ncon]]", then for each vertex its size, weights and neighbours."""

from __future__ import annotations

import io
import re

import numpy as np

from gbtruss._graph import Graph
from gbtruss._io.findings import LineError, Reading
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.tables.dialect import Dialect, scan_whole_rows
from gbtruss._io.tables.vertex_labels import numbered_graph
from gbtruss._io.transport.stream import Stream, count_lines
from gbtruss._native import scanner as _scanner

_HEADER = re.compile(
    rb"[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,6}))?)?"
    rb"[ \t]*(?:\r\n|\r|\n|\Z)"
)


def _read(source: Source) -> Graph:
    stream, head, reading = source.stream, source.head, source.reading
    line = count_lines(head.text[: head.data]) + 1
    header = _HEADER.match(head.text, head.data)
    if header is None:
        raise LineError(line, "a METIS file starts with its numbers of vertices and edges")
    size, edges = int(header[1]), int(header[2])
    sized, weighted, edge_weights = map(int, (header[3] or b"").decode().zfill(3))
    leading, step = sized + weighted * max(int(header[4] or 1), 1), 1 + edge_weights
    stream.skip(header.end())
    keys, widths = scan_whole_rows(
        _scanner.Scanner(Dialect(columns=())), stream, line + 1, reading.options.threads
    )
    if widths[size:].any():
        raise LineError(line, f"METIS declares {size:,} vertices here, and more lines follow")
    widths = widths[:size]
    if header[3] == b"100" and edges == len(keys):
        leading = 0  # DIMACS 10 marks a multigraph so, and then counts the neighbours.
    if len(bad := np.flatnonzero((widths < leading) | ((widths - leading) % step != 0))):
        raise ValueError(f"the line of vertex {bad[0] + 1} lacks a weight that the header declares")
    sources = np.repeat(np.arange(1, len(widths) + 1), (widths - leading) // step)
    if leading:
        keys = keys[np.arange(len(keys)) - np.repeat(np.cumsum(widths) - widths, widths) >= leading]
    targets = keys[::step]
    if len(bad := np.flatnonzero((targets < 1) | (targets > size))):
        raise ValueError(
            f"a neighbour of vertex {sources[bad[0]]} is not a number from 1 to {size}"
        )
    # A loop is listed once or twice. Editors drop the last lines if they are empty.
    loops = int(np.count_nonzero(sources == targets))
    counted = 2 * edges in (len(targets), len(targets) + loops, len(targets) - loops)
    if not counted and not (edges == len(targets) and len(widths) == size):
        raise LineError(
            line,
            f"METIS declares {size:,} vertices and {edges:,} edges here, each listed twice, and "
            f"the file has {len(widths):,} lines and {len(targets):,} neighbours: is it cut short?",
        )
    if targets.max(initial=0) > len(widths):
        raise ValueError(f"vertex {targets.max()} has no line: is the file cut short?")
    return numbered_graph(size, sources, targets, reading)


def _sniff(source: Source) -> bool:
    """An edge list can start like a METIS file, but its counts would not add up."""
    head, reading = source.head, source.reading
    header = _HEADER.match(head.text, head.data)
    if header is None or reading.options.columns or reading.options.format:
        return False
    lines = head.text[header.end() :].splitlines()[:500]
    rows = [line.split() for line in lines if not line.lstrip().startswith((b"%", b"#"))]
    widths = {len(row) for row in rows if row}
    named = reading.extension in ("graph", "metis", "chaco")
    if not all(cell.replace(b".", b"").isdigit() for row in rows[:50] for cell in row):
        return False
    too_many = sum(map(bool, rows)) > int(header[1]) and max(widths) <= 4
    if named and not too_many and widths - {len(header[0].split())}:
        return True
    if head.complete and int(header[1]) <= len(head.text):
        try:
            graph = _read(Source(Stream(io.BytesIO(head.text)), Reading()))
        except ValueError:
            return False
        # Each edge is listed from both ends.
        return graph.num_edges == graph.repeats_merged == int(header[2]) > 0 or (
            named and not widths
        )
    if head.complete:
        return False
    # Only the start is in view: are the neighbours among the first vertices mutual?
    fmt = (header[3] or b"").decode().zfill(3)
    leading = int(fmt[0]) + int(fmt[1]) * max(int(header[4] or 1), 1)
    lists = [set(row[leading :: 1 + int(fmt[2])]) for row in rows]
    mutual = [
        b"%d" % vertex in lists[int(other) - 1]
        for vertex, others in enumerate(lists, 1)
        for other in others
        if other.isdigit() and len(other) < 5 and 1 <= int(other) <= len(lists)
    ]
    ragged = len(widths) > 3 and int(header[1]) >= len(rows)
    return all(mutual) and (len(mutual) >= 20 or ragged)


FORMAT = Format("metis", _sniff, _read)
