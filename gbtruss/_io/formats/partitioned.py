"""A text file under `key=value` folders, with those as its last columns."""

from __future__ import annotations

import contextlib
import tempfile
from dataclasses import replace

from gbtruss._io.formats.format import Source
from gbtruss._io.guess.header_words import named_ends
from gbtruss._io.guess.text import doubt_of_header, edge_list_layout
from gbtruss._io.layout.layout import Dialect, Layout, Suspicions
from gbtruss._io.layout.numbers import is_number
from gbtruss._io.layout.table import MARKERS, usual_width
from gbtruss._io.tables.extending import extended, layout_names
from gbtruss._io.tables.quoting import Spelling
from gbtruss._io.tables.sample import line_at
from gbtruss._io.transport.stream import Stream


def with_partition(source: Source, stack: contextlib.ExitStack) -> Source:
    """Return a source that has the columns in its text. One that the file has already is left."""
    reading, keys = source.reading, source.partition
    options, first = reading.options, reading.first
    # The file alone may lack the columns that the options and the first file name.
    columns = options.columns if keys.keys().isdisjoint(options.columns or ()) else (0, 1)
    missing = options.missing or "keep"
    options = replace(options, columns=columns, where=(), zeros="keep", missing=missing)
    if first:
        names = tuple(x for x in first.names if x not in keys)
        inside = max(first.ends) < len(names)
        first = replace(first, names=names, width=len(names)) if inside else None
    alone = replace(reading, options=options, first=first, found=replace(reading.found))
    one_end = usual_width(source.sample.rows) == 1
    layout = _one_column(source) if one_end else edge_list_layout(source.sample, alone)
    added = {key: "" if x is None else str(x) for key, x in keys.items() if key not in layout.names}
    has_header = bool(layout.header)
    spool = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    if not has_header:
        # The new columns need names, and under those the doubts would not come up again.
        reading.found.doubts += layout.suspicions.doubts
        header = Spelling(" ").of([*layout_names(layout), *added])
        spool.write(layout.dialect.separator.join(header).encode() + b"\n")
        reading = replace(reading, options=replace(reading.options, header=True))
    spool.writelines(extended(source.stream, layout, alone, added, has_header))
    spool.seek(0)
    return Source(Stream(spool, rewindable=True), reading, added)


def _one_column(source: Source) -> Layout:
    """Lay out a file whose other end is in the name of its folder."""
    reading, (top, *rows) = source.reading, source.sample.rows
    name, headed, doubts = top.cells[0], reading.options.header, []
    if reading.first:
        headed = name in reading.first.names
    elif headed is None:
        below = bool(rows) and all(is_number(row.cells[0]) for row in rows)
        named = named_ends([name, *source.partition]) or name in (reading.options.columns or ())
        headed = bool(named or below) and not is_number(name)
        doubts = (
            [] if headed or is_number(name) else [doubt_of_header(1, "may be a header", reading)]
        )
    offset = top.offset + len(line_at(source.head.text, top.offset)) * headed
    dialect, names = Dialect(",", columns=(0,), markers=MARKERS), (name,) * headed
    layout = Layout((0, 0), names, 1, suspicions=Suspicions(tuple(doubts)), header=headed)
    return replace(layout, dialect=dialect, offset=offset, line=top.line)
