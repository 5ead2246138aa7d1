"""Parquet files as one, with columns added and the others' types as they were."""

from __future__ import annotations

from collections.abc import Mapping
from typing import IO, Any

from gbtruss._common.extras import require
from gbtruss._graph import Counts, Mask
from gbtruss._io.annotation.input_cells import InputCells


def copy(cells: InputCells, out: IO[bytes], added: Mapping[str, Counts], keep: Mask) -> int:
    """Write the rows that `keep` marks, and return how many there were in all."""
    arrow, done = require("pyarrow"), 0
    schemas = list(map(cells.arrow_schema, range(len(cells.places))))

    def by_place(at: int, table: Any) -> Any:
        """Names may repeat, or differ among the files."""
        return table.rename_columns(list(map(str, cells.places[at])))

    def joined(tables: list[Any]) -> Any:
        try:
            return arrow.concat_tables(tables, promote_options="permissive")
        except arrow.ArrowException as error:
            raise ValueError(f"the files' columns differ in type: {error}") from None

    empty = joined([by_place(at, schema.empty_table()) for at, schema in enumerate(schemas)])
    fields = [field.with_name(cells.names[int(field.name)]) for field in empty.schema]
    fields += [(name, arrow.int64()) for name in added]
    schema = arrow.schema(fields, schemas[0].metadata)  # such as pandas' own
    with require("pyarrow.parquet").ParquetWriter(out, schema) as writer:
        for at in range(len(schemas)):
            for table in cells.arrow_tables(at):
                rows = slice(done, done := done + len(table))
                if done > len(keep):
                    return done
                columns = joined([empty, by_place(at, table)]).columns
                table = arrow.table([*columns, *(x[rows] for x in added.values())], schema=schema)
                writer.write_table(table if keep[rows].all() else table.filter(keep[rows]))
    return done
