"""pandas, Polars and Arrow tables."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._graph.labels import number_ends
from gbtruss._graph.matrices import is_instance
from gbtruss._io.tables.columns import Columns, choose_columns

_SAMPLE_ROWS = 2000


class Frame(NamedTuple):
    """A table of any library: its column names, and a function from a position to a column."""

    names: list[str]
    column: Callable[[int], Any]

    def values(self, position: int) -> NDArray[Any]:
        column = self.column(position)
        nulls = column.isna().sum() if hasattr(column, "isna") else column.null_count
        if missing := nulls() if callable(nulls) else nulls:
            raise ValueError(
                f"the column {self.names[position]!r} has {missing:,} missing values: "
                "drop or fill those rows"
            )
        return np.asarray(column)

    def ends(self, columns: Columns) -> tuple[int, int]:
        def sample(position: int) -> list[str]:
            return list(map(str, np.asarray(self.column(position)[:_SAMPLE_ROWS]).tolist()))

        return choose_columns(self.names, columns, sample)

    def graph(self, columns: Columns) -> Graph:
        return graph_of_ids(*number_ends(*map(self.values, self.ends(columns))))


def as_frame(table: Any) -> Frame | None:
    if is_instance(table, "pandas", "DataFrame"):
        return Frame(list(map(str, table.columns)), lambda position: table.iloc[:, position])
    if is_instance(table, "polars", "LazyFrame"):
        return as_frame(table.collect())
    if is_instance(table, "polars", "DataFrame"):
        return Frame(table.columns, table.to_series)
    if is_instance(table, "pyarrow", "Table", "RecordBatch"):
        return Frame(table.schema.names, table.column)
    return None


def labelled_adjacency(table: Any) -> Graph | None:
    """Read a pandas table whose rows and columns are the same vertices, or return None."""
    if not is_instance(table, "pandas", "DataFrame") or table.shape[0] != table.shape[1]:
        return None
    rows, heads = list(map(str, table.index)), list(map(str, table.columns))
    if len(rows) == 0 or set(rows) != set(heads):
        return None
    if rows in (["0", "1"], ["0", "1", "2"]) and not _is_surely_matrix(table.to_numpy()):
        raise ValueError(
            f"a {len(rows)} x {len(rows)} table without names may be edges or an adjacency matrix: "
            "pass columns=(0, 1), or use Graph.from_adjacency"
        )
    position = {head: i for i, head in enumerate(heads)}
    cells = table.iloc[:, [position[row] for row in rows]].fillna(0).to_numpy(dtype=float)
    return Graph.from_adjacency(cells, labels=table.index.tolist())


def _is_surely_matrix(cells: NDArray[Any]) -> bool:
    return len(cells) > 2 and bool((cells == cells.T).all() or (cells.diagonal() == 0).all())
