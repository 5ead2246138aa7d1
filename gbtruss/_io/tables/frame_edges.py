"""The rows of a typed table that are edges: filtered, and checked for missing ends."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph, Mask
from gbtruss._graph.labels import Numbered, number_ends
from gbtruss._io.tables.frame_matrix import as_matrix
from gbtruss._io.tables.frames import Frame, texts_of
from gbtruss._io.tables.names import named_ends
from gbtruss._io.tables.naming import check_labels
from gbtruss._io.tables.plan import Plan, check_graph, follow_first, make_plan
from gbtruss._io.tables.rectangles import graph_of_rows
from gbtruss._io.tables.table import MARKERS, Row, Table
from gbtruss._io.tables.where import CellError
from gbtruss._io.transport.request import Request

_INTEGER = re.compile(r"'(0|-?[1-9][0-9]{0,17})'")


def frame_graph(frame: Frame, request: Request) -> Graph:
    table = follow_first(frame.sample(), request)
    if request.columns is None and (matrix := as_matrix(frame, table, request)):
        return matrix
    plan = frame_plan(frame, table, request)
    sources, targets, _ = kept_rows(frame, plan, request)
    labels, u, v = numbered_ends(sources, targets, request)
    return check_graph(graph_of_rows(labels, u, v, request), u, v, plan, request)


def frame_plan(frame: Frame, table: Table, request: Request) -> Plan:
    if len(frame.names) < 2:
        raise ValueError(f"an edge needs two columns, and there is only {frame.names}")
    return make_plan(with_index_weighed(frame, table, request), request, text=False)


def with_index_weighed(frame: Frame, table: Table, request: Request) -> Table:
    """Take two levels of an index for the ends if they fit best, and leave out one that is idle."""
    if frame.index is None or request.columns is not None:
        return table
    last, named = len(frame.names) - 1, named_ends(frame.names)
    own = table.overlap(0, 1)
    if frame.index.nlevels == 2 and not named and table.overlap(last - 1, last) > own:
        request.columns = last - 1, last
    idle = frame.index.name is not None and last == 2 and last not in (named or ())
    if idle and not request.where and own >= max(table.overlap(2, 0), table.overlap(2, 1)):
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


def _hashable(values: NDArray[Any]) -> list[Any]:
    items: list[Any] = values.tolist()
    if items and items[0].__hash__ is None:
        raise TypeError(f"a vertex label must be hashable, and this is a {type(items[0]).__name__}")
    return items
