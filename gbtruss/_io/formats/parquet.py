"""Parquet, through PyArrow."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from typing import Any

from gbtruss._common.extras import require
from gbtruss._graph import Graph
from gbtruss._io.formats.foreign import CONTROLS
from gbtruss._io.formats.format import Format, Output, Source
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.output import spelled
from gbtruss._io.tabular import frame_graph
from gbtruss._io.transport.parquet_size import ParquetSize


def _sniff(source: Source) -> bool:
    return (
        source.start.startswith(b"PAR1") and source.start.translate(None, CONTROLS) != source.start
    )


class File:
    """Columns are measured and read as they are asked for. A partition's come last."""

    def __init__(self, source: Source) -> None:
        self._arrow, raw = require("pyarrow"), source.stream.random_access()
        self._file = require("pyarrow.parquet").ParquetFile(raw)
        self._size, self._threaded = (
            ParquetSize(raw, self._file),
            source.reading.options.threads > 1,
        )
        stored = self._file.schema_arrow
        self._names, self.height = stored.names, self._file.metadata.num_rows
        self._constants = {
            x: value for x, value in source.partition.items() if x not in self._names
        }
        self._empty = self._with_constants(self._arrow.Table.from_batches([], stored))
        self.schema = self._empty.schema
        self._starts: dict[int, Any] = {}

    def column(self, at: int) -> Any:
        name = self.schema.names[at]
        if name in self._constants:
            return self._arrow.repeat(self._constants[name], self.height)
        self._size.check([name], self.height)
        # The name "e.s" also selects the field s of a struct e.
        table = self._file.read([name], use_threads=self._threaded)
        values = table.column(
            table.schema.get_all_field_indices(name)[self._names[:at].count(name)]
        )
        if len(values) != self.height:
            raise OSError(f"it declares {self.height:,} rows and has {len(values):,}")
        return values

    def start(self, at: int, rows: int) -> Any:
        if rows not in self._starts:
            self._starts[rows] = next(self.tables(rows, rows), self._empty)
        return self._starts[rows].column(at)

    def tables(self, rows: int, wanted: int | None = None) -> Iterator[Any]:
        """Yield so many rows at a time, of which the caller will take only the first `wanted`."""
        self._size.check(self._names, wanted or self.height)
        for batch in self._file.iter_batches(rows, use_threads=self._threaded):
            yield self._with_constants(self._arrow.Table.from_batches([batch]))

    def _with_constants(self, table: Any) -> Any:
        for name, value in self._constants.items():
            table = table.append_column(name, self._arrow.repeat(value, len(table)))
        return table


@contextlib.contextmanager
def opened(source: Source) -> Iterator[tuple[File, Frame]]:
    arrow = require("pyarrow")
    try:
        file = File(source)
        yield file, Frame(file.schema.names, file.height, file.column, file.start)
    except MemoryError:  # Arrow's own is an ArrowException too.
        raise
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
