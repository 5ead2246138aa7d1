"""Tables whose columns have types: pandas, Polars, Arrow and Parquet."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph, Mask
from gbtruss._graph.labels import Numbered, is_missing, number_ends
from gbtruss._graph.matrices import is_instance
from gbtruss._io.tables.matrix import Entries, matrix_graph, values_of
from gbtruss._io.tables.names import named_ends
from gbtruss._io.tables.naming import warn_of_twins
from gbtruss._io.tables.plan import Plan, check_graph, follow_first, make_plan, warn_of_markers
from gbtruss._io.tables.rectangles import graph_of_rows
from gbtruss._io.tables.shapes import adjacency_headings, is_matrix
from gbtruss._io.tables.table import MARKERS, MOST_COLUMNS, SAMPLE_ROWS, Row, Table
from gbtruss._io.tables.where import CellError
from gbtruss._io.transport.request import Request

_INTEGER = re.compile(r"'(0|-?[1-9][0-9]{0,17})'")


class Frame(NamedTuple):
    """A table of any library. A pandas index that holds data follows the other columns."""

    names: list[str]
    height: int
    column: Callable[[int], Any]
    start: Callable[[int, int], Any] | None = None  # a column's first rows, if those are cheaper
    index: Any = None  # pandas' own names of the rows

    def sample(self) -> Table:
        rows = SAMPLE_ROWS if len(self.names) <= MOST_COLUMNS else 45
        start = self.start or (lambda position, rows: self.column(position)[:rows])
        columns = [texts_of(start(position, rows)) for position in range(len(self.names))]
        return Table(
            self.names, [Row(list(x)) for x in zip(*columns, strict=True)], self.height <= rows
        )

    def values(self, position: int) -> tuple[NDArray[Any], Mask]:
        """Return a column's values, with any stand-in for the missing ones, and where those are."""
        column = self.column(position)
        if isinstance(column, np.ndarray):
            present, absent = column, np.zeros(self.height, bool)
            if column.dtype == object and not set(map(type, column)) <= {str, int}:
                absent = np.fromiter(map(is_missing, column), bool, len(column))
        elif hasattr(column, "isna"):
            absent = np.asarray(column.isna())
            present = column[~absent] if absent.any() else column
        elif not (column.null_count() if callable(column.null_count) else column.null_count):
            present, absent = column, np.zeros(self.height, bool)
        else:
            absent = np.asarray(column.is_null())
            present = column.drop_nulls() if hasattr(column, "drop_nulls") else column.drop_null()
        values = np.asarray(present)
        if len(values) < self.height:  # Apart from the nulls, integers have stayed integers.
            values, known = np.zeros(self.height, values.dtype), values
            values[~absent] = known
        return values, (absent | np.isnan(values) if values.dtype.kind == "f" else absent)


def as_frame(table: Any) -> Frame | None:
    if is_instance(table, "pandas", "Series") and table.index.nlevels > 1:
        return as_frame(table.to_frame("value"))
    if is_instance(table, "pandas", "DataFrame"):
        index, width = table.index, table.shape[1]
        levels = index.names if index.nlevels > 1 or index.name is not None else []

        def column(at: int) -> Any:
            return (
                table.iloc[:, at].array if at < width else index.get_level_values(at - width).array
            )

        names = [
            *map(str, table.columns),
            *(f"level_{i}" if x is None else str(x) for i, x in enumerate(levels)),
        ]
        return Frame(names, len(table), column, index=index)
    if is_instance(table, "polars", "LazyFrame"):
        return as_frame(table.collect())
    if is_instance(table, "polars", "DataFrame"):
        return Frame(table.columns, table.height, table.to_series)
    if is_instance(table, "pyarrow", "Table", "RecordBatch"):
        return Frame(table.schema.names, table.num_rows, table.column)
    return None


def frame_of_array(array: NDArray[Any]) -> Frame:
    names = ["source", "target", *map(str, range(2, array.shape[1]))]
    return Frame(names, len(array), lambda at: array[:, at])


def frame_graph(frame: Frame, request: Request) -> Graph:
    table = follow_first(frame.sample(), request)
    if request.columns is None and (matrix := _as_matrix(frame, table, request)):
        return matrix
    plan = frame_plan(frame, table, request)
    sources, targets, _ = kept_rows(frame, plan, request)
    return check_graph(
        graph_of_rows(*numbered_ends(sources, targets, request), request), plan, request
    )


def frame_plan(frame: Frame, table: Table, request: Request) -> Plan:
    if len(frame.names) < 2:
        raise ValueError(f"an edge needs two columns, and there is only {frame.names}")
    return make_plan(with_index_weighed(frame, table, request), request, text=False)


def with_index_weighed(frame: Frame, table: Table, request: Request) -> Table:
    """Take two levels of an index for the ends if they fit best, and leave out one that is idle."""
    if frame.index is None or request.columns is not None:
        return table
    last, named = len(frame.names) - 1, named_ends(frame.names)
    if (
        frame.index.nlevels == 2
        and not named
        and table.overlap(last - 1, last) > table.overlap(0, 1)
    ):
        request.columns = last - 1, last
    beside_two = frame.index.name is not None and last == 2 and last not in (named or ())
    if (
        beside_two
        and not request.where
        and table.overlap(0, 1) >= max(table.overlap(2, x) for x in (0, 1))
    ):
        return Table(table.names[:2], [Row(row.cells[:2]) for row in table.rows], table.complete)
    return table


def kept_rows(
    frame: Frame, plan: Plan, request: Request
) -> tuple[NDArray[Any], NDArray[Any], Mask]:
    """Return the ends of the rows that pass the filters and lack no end, and which those are."""
    kept = np.ones(frame.height, bool)
    for condition in plan.conditions:
        values, absent = (x[kept] for x in frame.values(condition.column))
        try:
            if absent.any():
                values = np.where(absent, "", np.array(texts_of(values), object))
            passed, absent = condition.test(values, request)
        except CellError as error:
            raise ValueError(f"row {np.flatnonzero(kept)[error.row] + 1}: {error}") from None
        request.count("rows_missing", absent.sum())
        request.count("rows_filtered", (~passed & ~absent).sum())
        kept[kept] = passed
    ends, before = [], np.count_nonzero(kept)
    for position in plan.ends:
        values, absent = frame.values(position)
        if values.dtype.kind in "OU" and request.missing != "keep":
            marks = {"", *MARKERS} if request.missing else {""}
            absent = absent | np.fromiter(
                map(marks.__contains__, _hashable(values)), bool, len(values)
            )
        if request.missing != "drop" and (count := np.count_nonzero(absent & kept)):
            raise ValueError(
                f"the column {frame.names[position]!r} has {count:,} missing or empty values, the "
                f"first in row {np.argmax(absent & kept) + 1}: to leave those rows out, "
                + request.either("missing", "drop")
            )
        kept &= ~absent
        ends.append(values)
    request.count("rows_missing", before - np.count_nonzero(kept))
    return (ends[0], ends[1], kept) if kept.all() else (ends[0][kept], ends[1][kept], kept)


def numbered_ends(sources: NDArray[Any], targets: NDArray[Any], request: Request) -> Numbered:
    """Number a table's ends. Text that spells the other column's integers is those integers."""
    ends = [sources, targets]
    for texts, integers in ((0, 1), (1, 0)):
        if ends[texts].dtype.kind in "OU" and ends[integers].dtype.kind in "iuf":
            known = set(ends[texts].tolist())
            spelled = all(map(_INTEGER.fullmatch, map(repr, known)))
            if spelled and np.isin(ends[integers], list(map(int, known))).any():
                request.warn(
                    "one end is of integers and the other spells such ids as text: all were "
                    "read as integers"
                )
                ends[texts] = np.array(list(map(int, ends[texts].tolist())))
    numbered = number_ends(ends[0], ends[1], request.threads)
    check_labels(numbered, request)
    return numbered


def check_labels(numbered: Numbered, request: Request) -> None:
    """Warn of labels in memory that may mark a missing value, or be one vertex twice."""
    labels, u, v = numbered
    if labels.dtype != object:
        return
    listed = labels.tolist()
    known, texts = set(listed), list(filter(str.__instancecheck__, listed))
    if request.missing is None and (markers := sorted(known.intersection(("", *MARKERS)))):
        ids = list(map(listed.index, markers))
        warn_of_markers(
            int(np.count_nonzero(np.isin(u, ids) | np.isin(v, ids))), markers[0], request
        )
    warn_of_twins(texts, request)
    if 0 < len(texts) < len(listed) and (
        both := known.intersection(map(str, known.difference(texts)))
    ):
        request.warn(
            f"{min(both)} and {min(both)!r} were read as two vertices: if they are one, give "
            "them one type"
        )


def _as_matrix(frame: Frame, table: Table, request: Request) -> Graph | None:
    """Read a table that is a matrix, with its rows named by the index, by a column, or not."""
    names, sides, first = frame.names, None, 0
    index = frame.index if frame.index is not None and frame.index.nlevels == 1 else None
    if index is not None:
        names = names[: len(names) - (index.name is not None)]
        heads, rows = set(names), list(map(str, index[: len(names) + 1]))
        numbered = set(map(str, range(len(names)))) == heads
        same = len(index) == len(names) > 0 and heads == set(rows)
        if (
            same
            and numbered
            and len(names) in (2, 3)
            and not (
                len(names) == 3 and adjacency_headings([Row(x.cells[:3]) for x in table.rows], True)
            )
        ):
            raise ValueError(
                f"a {len(names)} x {len(names)} table without names may be edges or an adjacency "
                "matrix: pass columns=(0, 1), or use Graph.from_adjacency"
            )
        crossed = index.name is not None or index.dtype.kind not in "iu"
        if same or (
            crossed
            and len(names) > 2
            and 2 * len(heads & set(map(str, index))) >= min(len(names), len(index)) > 0
        ):
            sides = index.tolist()
    elif frame.height == len(names) - 1 > 1:
        last = frame.values(frame.height)[0].tolist()  # In Arrow, pandas' index is the last column.
        if set(map(str, last)) == set(names[:-1]) and table.is_numeric(0):
            names, sides = names[:-1], last
    if sides is None:
        headings = adjacency_headings([Row(list(table.names)), *table.rows], table.complete)
        other = request.format in ("bipartite", "incidence", "adjacency") and is_matrix(table)
        if not other and (request.format == "edgelist" or not (headings and headings[0])):
            return None
        if headings[1] if headings else not table.is_numeric(0):
            sides, first = frame.values(0)[0].tolist(), 1
    entries = Entries()
    for position in range(first, len(names)):
        values, absent = frame.values(position)
        values = (
            values.astype(float) if values.dtype.kind in "biuf" else values_of(texts_of(values))
        )
        entries.add(np.where(absent, np.nan, values))
    request.facts["format"] = "adjacency"
    v, u, values = entries.arrays()
    return matrix_graph((u, v, values), (frame.height, len(entries)), names[first:], sides, request)


def texts_of(column: Any) -> list[str]:
    items = next(
        getattr(column, x) for x in ("to_pylist", "to_list", "tolist") if hasattr(column, x)
    )()
    return ["" if is_missing(item) else str(item) for item in items]


def _hashable(values: NDArray[Any]) -> list[Any]:
    items: list[Any] = values.tolist()
    if items and items[0].__hash__ is None:
        raise TypeError(f"a vertex label must be hashable, and this is a {type(items[0]).__name__}")
    return items
