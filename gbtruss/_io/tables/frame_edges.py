"""The rows of a typed table that are edges: filtered, and checked for missing ends."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Mask
from gbtruss._graph.labels import Numbered, number_ends
from gbtruss._io.findings import Reading
from gbtruss._io.tables.frames import Frame, texts_of
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.table import MARKERS
from gbtruss._io.tables.vertex_labels import check_labels
from gbtruss._io.tables.where import CellError

_INTEGER = re.compile(r"'(0|-?[1-9][0-9]{0,17})'")


def kept_rows(
    frame: Frame, layout: Layout, reading: Reading
) -> tuple[NDArray[Any], NDArray[Any], Mask]:
    """Return the ends of the rows that pass the filters and lack no end, and which those are."""
    kept, first = np.ones(frame.height, bool), 1 + (frame.rows_before or 0)
    for condition in layout.conditions:
        values, absent = (x[kept] for x in frame.values(condition.column))
        try:
            if absent.any():
                values = np.where(absent, "", np.array(texts_of(values), object))
            passed, absent = condition.test(values, reading)
        except CellError as error:
            raise ValueError(f"row {np.flatnonzero(kept)[error.row] + first}: {error}") from None
        reading.found.rows_missing += int(absent.sum())
        reading.found.rows_filtered += int((~passed & ~absent).sum())
        kept[kept] = passed
    ends, before = [], np.count_nonzero(kept)
    for position in layout.ends:
        values, absent = frame.values(position)
        if values.dtype.kind in "OU" and reading.options.missing != "keep":
            marks = {"", *MARKERS} if reading.options.missing else {""}
            absent = absent | np.fromiter(
                map(marks.__contains__, _hashable(values)), bool, len(values)
            )
        if reading.options.missing != "drop" and (count := np.count_nonzero(absent & kept)):
            so_many = f"{count:,}" if frame.rows_before is None else f"{count:,} or more"
            raise ValueError(
                f"the column {frame.names[position]!r} has {so_many} missing or empty values, the "
                f"first in row {np.argmax(absent & kept) + first}: to leave those rows out, "
                + reading.either("missing", "drop")
            )
        kept &= ~absent
        ends.append(values)
    reading.found.rows_missing += int(before - np.count_nonzero(kept))
    return (ends[0], ends[1], kept) if kept.all() else (ends[0][kept], ends[1][kept], kept)


def numbered_ends(sources: NDArray[Any], targets: NDArray[Any], reading: Reading) -> Numbered:
    """Number a table's ends. Text that spells the other column's integers is those integers."""
    ends = [sources, targets]
    for texts, integers in ((0, 1), (1, 0)):
        if ends[texts].dtype.kind in "OU" and ends[integers].dtype.kind in "iuf":
            known = set(ends[texts].tolist())
            spelled = all(map(_INTEGER.fullmatch, map(repr, known)))
            if spelled and np.isin(ends[integers], list(map(int, known))).any():
                reading.warn(
                    "one end is of integers and the other spells such ids as text: all were "
                    "read as integers"
                )
                ends[texts] = np.array(list(map(int, ends[texts].tolist())))
    numbered = number_ends(ends[0], ends[1], reading.options.threads)
    check_labels(numbered, reading)
    return numbered


def _hashable(values: NDArray[Any]) -> list[Any]:
    items: list[Any] = values.tolist()
    if items and items[0].__hash__ is None:
        raise TypeError(
            f"a vertex label must be hashable, and this is a {type(items[0]).__name__}: to join "
            "the names in each list, use gbtruss.project(table, column)"
        )
    return items
