"""A typed table that is a matrix."""

from __future__ import annotations

from typing import Any

import numpy as np

from gbtruss._graph import Graph
from gbtruss._io.findings import Reading
from gbtruss._io.guess.shapes import adjacency_headings, is_matrix
from gbtruss._io.tables.frames import Frame, texts_of
from gbtruss._io.tables.matrix import NonZeros, matrix_graph, values_of
from gbtruss._io.tables.table import Row, Table


def as_matrix(frame: Frame, table: Table, reading: Reading) -> Graph | None:
    """Read a table whose rows are named by its index, by its first column, or not at all."""
    sides, columns = _index_as_headings(frame, table)
    if sides is None:
        headings = adjacency_headings([Row(frame.names), *table.rows], table.complete)
        asked = reading.options.format in ("bipartite", "incidence", "adjacency") and is_matrix(
            table
        )
        if not asked and (reading.options.format == "edgelist" or not (headings and headings[0])):
            return None
        if headings[1] if headings else not table.is_numeric(0):
            sides, columns = frame.values(0)[0].tolist(), columns[1:]
    entries = NonZeros()
    for values, absent in map(frame.values, columns):
        numbers = values if values.dtype.kind in "biuf" else values_of(texts_of(values))
        entries.add(np.where(absent, np.nan, numbers))
    reading.found.format = "adjacency"
    v, u, values = entries.arrays()
    heads = [frame.names[column] for column in columns]
    return matrix_graph((u, v, values), (frame.height, len(heads)), heads, sides, reading)


def _index_as_headings(frame: Frame, table: Table) -> tuple[list[Any] | None, range]:
    """Return pandas' index if it repeats the headings, and the columns that are not of it."""
    index, size = frame.index, len(frame.names)
    if index is None:
        # In Arrow and Parquet, it has become the last column.
        last = frame.values(size - 1)[0].tolist() if frame.height == size - 1 > 1 else None
        if last and set(map(str, last)) == set(frame.names[:-1]) and table.is_numeric(0):
            return last, range(size - 1)
    if index is None or index.nlevels > 1:
        return None, range(size)
    size -= index.name is not None
    heads = set(frame.names[:size])
    same = len(index) == size > 0 and heads == set(map(str, index))
    if same and heads in ({"0", "1"}, {"0", "1", "2"}):
        rows = [Row(row.cells[:size]) for row in table.rows]
        if not adjacency_headings(rows, complete=True):
            raise ValueError(
                f"a {size} x {size} table without names may be edges or an adjacency matrix: "
                "pass columns=(0, 1), or use Graph.from_adjacency"
            )
    # As from crosstab or pivot, where a vertex may lack its row or its column.
    crossed = (
        size > 2 and len(index) > 0 and (index.name is not None or index.dtype.kind not in "iu")
    )
    if same or (crossed and 2 * len(heads.intersection(map(str, index))) >= min(size, len(index))):
        return index.tolist(), range(size)
    return None, range(size)
