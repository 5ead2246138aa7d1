"""Reads an edge list or a Matrix Market file in parts, for processes that share the work.

>>> import io
>>> from gbtruss._io.transport.opening import open_stream
>>> from gbtruss._io.reading import make_request
>>> source = io.BytesIO(b"from,to\\n5,7\\n7,9\\n")
>>> request = make_request(source)
>>> with open_stream(source, request) as stream:
...     layout = find_layout(stream, request)
...     stream.skip(layout.offset)
...     part = parse_block(stream.read(), layout, layout.line)
>>> part.sources, part.targets, part.lines
(array([5, 7]), array([7, 9]), 3)
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph.labels import Labels
from gbtruss._io.formats.detection import table_format
from gbtruss._io.formats.matrix_market import LABELS, read_header
from gbtruss._io.reading import detect
from gbtruss._io.tables.dialect import scan_block
from gbtruss._io.tables.layout import Layout, edge_list_layout, take_sample
from gbtruss._io.tables.rectangles import may_be_incidence
from gbtruss._io.transport.request import Request
from gbtruss._io.transport.stream import Stream
from gbtruss._native import scanner as _scanner


class Part(NamedTuple):
    """The rows of a block, uncleaned."""

    sources: Labels  # int64 if every id of the block is a plain integer, and else bytes objects
    targets: Labels
    zeros: NDArray[np.bool_]  # for a matrix with values, whether each entry is a stored zero
    lines: int


def find_layout(stream: Stream, request: Request) -> Layout | None:
    """Work out the layout from the first bytes of a stream, which is left unread.

    None means that only `read` can tell what the file holds, as it needs all of it.

    If `request.facts` has neither "compression" nor "encoding", the layout's offset is also one
    in the file, after the 3 bytes of any "bom". With `dialect.bounds` the file is a matrix: its
    vertices are 1..`vertices`, and it must have exactly `rows` entries.
    """
    if request.format in ("incidence", "bipartite"):
        return None
    format, head = detect(stream, request)
    if format == "mtx":
        header = read_header(head, request)
        plain = not header.dense and header.shape[0] == header.shape[1]
        return header.layout if plain and LABELS.rstrip() not in head.text[:200] else None
    if format not in (None, "edgelist"):
        return None
    sample = take_sample(head, request.separator)
    if (format or table_format(sample, request)) != "edgelist":
        return None
    layout = edge_list_layout(sample, request)
    return None if layout.sizes or may_be_incidence(sample.rows, request) else layout


def parse_block(block: bytes | memoryview, layout: Layout, line: int, threads: int = 1) -> Part:
    """Parse whole lines, of which the first has the number `line`. A fault is a `LineError`.

    Whether "3.0" is the vertex 3 depends on the whole file, so names come back as they are
    spelled: `naming.decode_all` and `naming.labels_of` turn the distinct ones into labels.
    """
    scanner = _scanner.Scanner(layout.dialect)
    scanned = scan_block(scanner, block, line, threads=threads)
    if scanned.keys.max(initial=0) < _scanner.FIRST_NAME:
        return Part(scanned.keys[0::2], scanned.keys[1::2], scanned.zeros, scanned.lines)
    keys, ranks = _scanner.rank([scanned.keys], 2, threads)
    named = keys >= _scanner.FIRST_NAME
    spellings = [b"%d" % key for key in keys[~named].tolist()] + scanner.names(keys[named])
    sources, targets = np.array(spellings, dtype=object)[ranks.reshape(2, -1)]
    return Part(sources, targets, scanned.zeros, scanned.lines)
