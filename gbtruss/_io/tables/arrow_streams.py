"""Tables of any library that offers Arrow's stream interface, such as DuckDB's relations."""

from typing import Any

from gbtruss._common.doubts import warn
from gbtruss._common.extras import require
from gbtruss._graph.matrices import is_instance

# These libraries' tables are read as they are, and their single columns offer the interface too.
_KNOWN = {
    "pandas": ("DataFrame", "Series"),
    "polars": ("DataFrame", "LazyFrame", "Series"),
    "pyarrow": ("Table", "RecordBatch", "ChunkedArray"),
}


def is_arrow_stream(thing: Any) -> bool:
    offers = hasattr(type(thing), "__arrow_c_stream__")
    return offers and not any(is_instance(thing, x, *kinds) for x, kinds in _KNOWN.items())


def table_of_stream(stream: Any) -> Any:
    table = require("pyarrow").RecordBatchReader.from_stream(stream).read_all()
    if not table.num_rows and hasattr(stream, "read_next_batch"):
        warn("this stream has no rows, or has been read already: keep its table, from read_all()")
    return table
