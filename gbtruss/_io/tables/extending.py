"""Adds columns to delimited text, and leaves each of its bytes where it was."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from gbtruss._graph import Counts, Mask
from gbtruss._io.findings import LineError, Reading
from gbtruss._io.layout.layout import Layout
from gbtruss._io.tables.columns import RowReader
from gbtruss._io.tables.quoting import Spelling
from gbtruss._io.tables.scanning import Keys
from gbtruss._io.transport.stream import Stream
from gbtruss._native import scanner as _scanner

_QUOTED = 1 << 62  # The scanner adds this to the end of a cell that is in quotes.
_NO_TEXTS = np.empty(0, np.int64)


def layout_names(layout: Layout) -> list[str]:
    """Return a name for each column, including those that the header leaves without."""
    ends = dict(zip(layout.ends, ("source", "target"), strict=True))
    unnamed = (ends.get(at, f"column_{at}") for at in range(len(layout.names), layout.width))
    return [*layout.names, *unnamed]


def reader_of_all_cells(layout: Layout, reading: Reading) -> RowReader:
    """Return a reader whose last `layout.width` extras are the table's columns."""
    extras = (*layout.dialect.extras, *range(layout.width))
    dialect = replace(layout.dialect, extras=extras, width=layout.width)
    return RowReader(replace(layout, dialect=dialect, refuses_long="always"), reading)


def were_quoted(spans: Keys, extra: int) -> Mask:
    return spans[:, 2 * extra + 2] >= _QUOTED


def extended(
    stream: Stream,
    layout: Layout,
    reading: Reading,
    added: Mapping[str, Counts | str],
    has_header: bool,
) -> Iterator[bytes]:
    """Yield the text with new columns, each of which has a number for every row, or one text."""
    separator, above = layout.dialect.separator, stream.peek(layout.offset)
    if separator == " " and b"\t" in stream.peek(layout.offset + 200)[layout.offset :]:
        separator = "\t"
    header_end = len(above.rstrip(b"\r\n"))
    names = "".join(separator + name for name in Spelling(" ").of(list(added))) * has_header
    yield above[:header_end] + names.encode() + above[header_end:]

    numbers, between = [], [""]
    for cells in added.values():
        between[-1] += separator
        if isinstance(cells, str):
            between[-1] += cells and Spelling(" ").of([cells], ())[0]
        else:
            numbers.append(cells)
            between.append("")
    unfiltered = replace(layout, conditions=(), dialect=replace(layout.dialect, extras=()))
    reader, done = reader_of_all_cells(unfiltered, reading), 0
    for block, scanned, _ in reader.read(stream):
        reader.blocks.clear()
        spans = reader.spans(scanned)
        ends, lacking = _ends_of_rows(block, spans, layout.dialect.separator, scanned.line)
        rows = slice(done, done := done + len(spans))
        cuts, (sizes, padding) = np.r_[0, ends], np.unique(lacking, return_inverse=True)
        yield _scanner.spell(
            [np.arange(len(spans)), padding, *(column[rows] for column in numbers)],
            [cuts, np.r_[0, sizes.cumsum()], *[_NO_TEXTS] * len(numbers)],
            [block, separator.encode() * int(sizes.sum()), *[b""] * len(numbers)],
            ["", "", *between],
        )
        yield bytes(block[int(cuts[-1]) : scanned.used])


def _ends_of_rows(block: memoryview, spans: Keys, separator: str, line: int) -> tuple[Keys, Keys]:
    """Return where each row's new cells go, and how many empty cells it lacks before them."""
    cell_ends = spans[:, 2::2] % _QUOTED
    last = cell_ends.argmax(axis=1)  # An empty cell has no place, and ends at 0.
    filled_to, lacking = cell_ends.max(axis=1), cell_ends.shape[1] - 1 - last
    if separator == " ":  # Any remark comes after the new cells.
        ends = filled_to + (spans[np.arange(len(spans)), 2 * last + 2] >= _QUOTED)
        unfit = lacking > 0
    else:
        text = np.frombuffer(block, np.uint8)
        breaks = np.r_[np.flatnonzero((text == ord("\n")) | (text == ord("\r"))), len(text)]
        ends = breaks[breaks.searchsorted(filled_to)]

        def count_after_cells(character: str) -> Keys:
            places = np.flatnonzero(text == ord(character))
            counts: Keys = places.searchsorted(ends) - places.searchsorted(filled_to)
            return counts

        lacking -= count_after_cells(separator)
        unfit = (lacking < 0) | (count_after_cells("#") > 0)
    if unfit.any():
        cause = "this row does not end with the table's last column, so none can be added to it"
        raise LineError(line + int(spans[unfit.argmax(), 0]), cause)
    return ends, lacking
