"""Lines of a vertex and its neighbours, as NetworkX writes them or as "1: 2, 3"."""

from __future__ import annotations

import re

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.tables.dialect import Dialect, first_and_rest, scan_whole_rows
from gbtruss._io.tables.vertex_labels import number_keys
from gbtruss._io.transport.stream import Stream
from gbtruss._native import scanner as _scanner


def _read(source: Source) -> Graph:
    stream, sample, reading = source.stream, source.sample, source.reading
    separator, rows = sample.separator, sample.rows
    if source.heads_lists and rows:
        stream.skip(rows[1].offset if len(rows) > 1 else len(sample.head.text))
    listing = sample.head.text[rows[-1].offset :][:4096] if rows else b""
    if re.match(rb"\s*[^\s:]+\s*:(\s|$)|[\d\s,;:\[\](){}\"-]+$", listing):
        stream, separator = Stream(_Unpunctuated(stream)), " "
    scanner = _scanner.Scanner(Dialect(separator, sample.quote, columns=()))
    line = rows[1].line if source.heads_lists and rows[1:] else 1
    keys, widths = scan_whole_rows(scanner, stream, line, reading.options.threads)
    labels, (ids,) = number_keys(scanner, [keys], 1, reading, guarded=False)
    return graph_of_ids(labels, *first_and_rest(ids, widths), reading.options.threads)


class _Unpunctuated:
    """A stream with blanks in place of the punctuation of lists."""

    _TABLE = bytes.maketrans(b",;:[](){}", b" " * 9)

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def readinto(self, buffer: memoryview) -> int:
        size = self._stream.readinto(buffer)
        buffer[:size] = bytes(buffer[:size]).translate(self._TABLE)
        return size


FORMAT = Format("adjlist", None, _read)
