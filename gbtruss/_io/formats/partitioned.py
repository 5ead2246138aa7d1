"""A text file under `key=value` folders, with those as its last columns."""

from __future__ import annotations

import contextlib
import tempfile
from dataclasses import replace

from gbtruss._io.formats.format import Source
from gbtruss._io.guess.text import edge_list_layout
from gbtruss._io.tables.extending import extended, layout_names
from gbtruss._io.tables.quoting import quoted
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
    layout = edge_list_layout(source.sample, alone)
    added = {key: "" if x is None else str(x) for key, x in keys.items() if key not in layout.names}
    has_header = bool(layout.header)
    spool = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    if not has_header:
        # The new columns need names, and under those the doubts would not come up again.
        reading.found.doubts += layout.suspicions.doubts
        header = (quoted(name, False) for name in (*layout_names(layout), *added))
        spool.write(layout.dialect.separator.join(header).encode() + b"\n")
        reading = replace(reading, options=replace(reading.options, header=True))
    spool.writelines(extended(source.stream, layout, alone, added, has_header))
    spool.seek(0)
    return Source(Stream(spool, rewindable=True), reading)
