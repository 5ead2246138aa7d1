"""Files with a line for each vertex: METIS and adjacency lists."""

from __future__ import annotations

import re

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.tables.dialect import Dialect, Keys, scan_stream
from gbtruss._io.tables.layout import Sample
from gbtruss._io.tables.naming import number_keys, numbered_graph
from gbtruss._io.tables.sample import Head
from gbtruss._io.transport.request import LineError, Request
from gbtruss._io.transport.stream import Stream, count_lines
from gbtruss._native import scanner as _scanner

METIS_HEADER = re.compile(
    rb"[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,6}))?)?"
    rb"[ \t]*(?:\r\n|\r|\n|\Z)"
)


def read_metis(stream: Stream, head: Head, request: Request) -> Graph:
    """Read "n m [fmt [ncon]]", then for each vertex its size, weights and neighbours."""
    line = count_lines(head.text[: head.data]) + 1
    header = METIS_HEADER.match(head.text, head.data)
    if header is None:
        raise LineError(line, "a METIS file starts with its numbers of vertices and edges")
    size, edges = int(header[1]), int(header[2])
    sized, weighted, edge_weights = map(int, (header[3] or b"").decode().zfill(3))
    leading, step = sized + weighted * max(int(header[4] or 1), 1), 1 + edge_weights
    stream.skip(header.end())
    keys, widths = _scan_all(_scanner.Scanner(Dialect(columns=())), stream, line + 1)
    if widths[size:].any():
        raise LineError(line, f"METIS declares {size:,} vertices here, and more lines follow")
    widths = widths[:size]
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
    return numbered_graph(size, sources, targets, request)


def read_adjacency_list(stream: Stream, sample: Sample, request: Request) -> Graph:
    """Read lines of a vertex and its neighbours, as NetworkX writes them or as "1: 2, 3"."""
    separator = sample.separator
    rows = sample.rows
    if request.header and rows:
        stream.skip(rows[1].offset if len(rows) > 1 else len(sample.head.text))
    listing = sample.head.text[rows[-1].offset :][:4096] if rows else b""
    if re.match(rb"\s*[^\s:]+\s*:(\s|$)|[\d\s,;:\[\](){}-]+$", listing):
        stream, separator = Stream(_Unpunctuated(stream)), " "
    scanner = _scanner.Scanner(Dialect(separator, sample.quote, columns=()))
    keys, widths = _scan_all(scanner, stream, rows[1].line if request.header and rows[1:] else 1)
    labels, (ids,) = number_keys(scanner, [keys], 1, request, guarded=False)
    widths = widths[widths > 0]
    starts = np.cumsum(widths) - widths
    return graph_of_ids(labels, np.repeat(ids[starts], widths - 1), np.delete(ids, starts))


class _Unpunctuated:
    """A stream with blanks in place of the punctuation of lists."""

    _TABLE = bytes.maketrans(b",;:[](){}", b" " * 9)

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def readinto(self, buffer: memoryview) -> int:
        size = self._stream.readinto(buffer)
        buffer[:size] = bytes(buffer[:size]).translate(self._TABLE)
        return size


def _scan_all(
    scanner: _scanner.Scanner, stream: Stream, line: int
) -> tuple[Keys, NDArray[np.int64]]:
    blocks = list(scan_stream(scanner, stream, line))
    widths = np.concatenate([block.widths for block in blocks], dtype=np.int64)
    return np.concatenate([block.keys for block in blocks]), widths
