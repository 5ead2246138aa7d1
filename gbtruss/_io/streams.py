"""Objects that give their rows only on demand: Arrow streams, iterators and globs."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from gbtruss._io.folders import listed
from gbtruss._io.tables.arrow_streams import is_arrow_stream, table_of_stream


def in_memory(thing: Any) -> Any:
    """Return a table for a stream and a list for an iterator, since each may serve only once."""
    if is_arrow_stream(thing):
        return table_of_stream(thing)
    if isinstance(thing, Iterator) and not hasattr(thing, "read"):
        return listed(thing)
    return thing
