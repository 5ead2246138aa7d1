"""Lines of a vertex and its neighbours, as NetworkX writes them or as "1: 2, 3"."""

from __future__ import annotations

import re

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.tables.labels import number_keys
from gbtruss._io.tables.scanning import Keys, first_and_rest, scan_whole_rows
from gbtruss._io.transport.stream import Stream
from gbtruss._native import scanner as _scanner


def _read(source: Source) -> Graph:
    scanner, keys, widths = scan_lists(source)
    labels, (ids,) = number_keys(scanner, [keys], 1, source.reading)
    return graph_of_ids(labels, *first_and_rest(ids, widths), source.reading.options.threads)


def scan_lists(source: Source) -> tuple[_scanner.Scanner, Keys, Keys]:
    stream, sample, reading = source.stream, source.sample, source.reading
    separator, rows = sample.separator, sample.rows
    if source.heads_lists and rows:
        stream.skip(rows[1].offset if len(rows) > 1 else len(sample.head.text))
    listing = sample.head.text[rows[-1].offset :][:4096] if rows else b""
    if re.match(rb"\s*[^\s:]+\s*:(\s|$)|[\d\s,;:\[\](){}\"-]+$", listing):
        stream, separator = Stream(_Unpunctuated(stream)), " "
    line = rows[1].line if source.heads_lists and rows[1:] else 1
    return scan_whole_rows(stream, line, reading.options.threads, separator, sample.quote)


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
