"""Parquet, through PyArrow."""

from __future__ import annotations

import contextlib
import functools
import io
from collections.abc import Iterator
from typing import Any

from gbtruss._common.extras import require
from gbtruss._graph import Graph
from gbtruss._io.formats.foreign import CONTROLS
from gbtruss._io.formats.format import Format, Output, Source
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.output import spelled
from gbtruss._io.tabular import frame_graph
from gbtruss._io.transport.limits import check_growth


def _sniff(source: Source) -> bool:
    return (
        source.start.startswith(b"PAR1") and source.start.translate(None, CONTROLS) != source.start
    )


@contextlib.contextmanager
def opened(source: Source) -> Iterator[tuple[Any, Frame]]:
    """Yield the file, and its table, whose columns are read as they are asked for."""
    arrow, parquet = require("pyarrow"), require("pyarrow.parquet")
    threaded = source.reading.options.threads > 1
    try:
        raw = source.stream.random_access()
        file = parquet.ParquetFile(raw)
        names, height = file.schema_arrow.names, file.metadata.num_rows
        check_growth(8 * height, raw.seek(0, io.SEEK_END))

        @functools.cache
        def start(rows: int) -> Any:
            return next(
                file.iter_batches(rows, use_threads=threaded), file.schema_arrow.empty_table()
            )

        def column(at: int) -> Any:
            values = file.read([names[at]], use_threads=threaded).column(
                names[:at].count(names[at])
            )
            if len(values) != height:
                raise OSError(f"it declares {height:,} rows and has {len(values):,}")
            return values

        yield file, Frame(names, height, column, lambda at, rows: start(rows).column(at))
    except (arrow.ArrowException, OSError, TypeError, LookupError, OverflowError) as error:
        cause = " ".join(str(error).split())
        raise ValueError(f"the Parquet file is corrupt, cut short or no table: {cause}") from None


def _read(source: Source) -> Graph:
    with opened(source) as (_, frame):
        return frame_graph(frame, source.reading)


def _write(output: Output) -> None:
    arrow, parquet = require("pyarrow"), require("pyarrow.parquet")
    arrays = [
        arrow.array(values, arrow.large_string() if values.dtype == object else None).take(ids)
        if ids is not None
        else arrow.array(values, from_pandas=True)
        for values, ids in spelled(output.table, str, missing=None)
    ]
    parquet.write_table(arrow.table(arrays, names=list(output.table)), output.file)


FORMAT = Format("parquet", _sniff, _read, ("columns", "where"), _write, {".parquet": "parquet"})
