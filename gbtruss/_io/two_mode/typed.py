"""Members and groups in a table whose columns have types: pandas, Polars, Arrow or Parquet."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.extras import require
from gbtruss._graph import Mask
from gbtruss._graph.labels import Labels
from gbtruss._graph.matrices import is_instance
from gbtruss._io.findings import Reading
from gbtruss._io.tables.frame_edges import kept_rows
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.vertex_labels import warn_of_twins
from gbtruss._io.tables.where import conditions
from gbtruss._io.tabular import frame_layout
from gbtruss._io.two_mode.gaps import checked_groups, checked_members
from gbtruss._io.two_mode.items import Items, items_of_values, numbered, split_cells
from gbtruss._io.two_mode.sides import Positions, Sides, as_pair
from gbtruss._io.two_mode.table import TwoModeTable

_ARROW_TEXTS = ("string", "large_string")


def column_items(
    frame: Frame, column: int, split: str | None, reading: Reading, kept: Mask | None = None
) -> Items:
    """Return the items in the rows that are `kept`, by default all."""
    cells, threads = frame.column(column), reading.options.threads
    rows = slice(None) if kept is None or kept.all() else kept
    if coded := _coded_texts(cells):
        texts, codes = coded[0], coded[1][rows]
        labels, places = numbered(texts, threads)
        items = Items(labels, places[codes[codes >= 0]], (codes >= 0).astype(np.int64)).occurring()
    else:
        values, absent = frame._replace(column=lambda _: cells).values(column)
        items = items_of_values(values[rows], absent[rows], threads)
    return split_cells(items, split, reading)


def _coded_texts(cells: Any) -> tuple[Labels, NDArray[Any]] | None:
    """Let a column's own library number its texts, so that only the distinct ones become objects.

    Return those, and each row's position among them, which is -1 where it has none.
    """
    if is_instance(cells, "polars", "Series") and str(cells.dtype) == "String":
        ranks = cells.rank("dense").fill_null(0).to_numpy().astype(np.int64)
        return cells.drop_nulls().unique().sort().to_numpy(), ranks - 1
    if is_instance(cells, "pandas.arrays", "ArrowExtensionArray"):
        cells = require("pyarrow").array(cells)
    if is_instance(cells, "pyarrow", "Array", "ChunkedArray") and str(cells.type) in _ARROW_TEXTS:
        coded = cells.cast("large_string").dictionary_encode()
        coded = coded.combine_chunks() if hasattr(coded, "chunks") else coded
        return np.asarray(coded.dictionary, object), np.asarray(coded.indices.fill_null(-1))
    return None


def kept_members(
    frame: Frame, layout: Layout, split: str | None, reading: Reading
) -> tuple[Items, Mask]:
    """Return the members of the rows that pass the filters, and which rows those are."""
    onto, kept = layout.ends[0], _passing_rows(frame, layout, reading)
    members = column_items(frame, onto, split, reading, kept)
    if members.labels.dtype == object and not split:
        warn_of_twins(list(filter(str.__instancecheck__, members.labels)), reading)
    members = checked_members(members, reading)
    # An empty list is a group without members, but a row without its one member is a fault.
    empty = members.counts == 0
    if reading.options.missing == "drop":
        reading.found.rows_missing += int(empty.sum())
        kept[kept], members = ~empty, members._replace(counts=members.counts[~empty])
    elif empty.any() and not (members.listed or split):
        raise ValueError(
            f"the column {frame.names[onto]!r} has {empty.sum():,} missing or empty values, the "
            f"first in row {np.flatnonzero(kept)[empty.argmax()] + 1}: to leave those rows out, "
            + reading.either("missing", "drop")
        )
    return members, kept


def frame_table(frame: Frame, sides: Sides, reading: Reading) -> TwoModeTable:
    found = sides.positions(frame.names)
    reading.found.layout = layout = _layout(frame, found, reading)
    members, kept = kept_members(frame, layout, sides.split, reading)
    via = [
        (name, checked_groups(column_items(frame, at, sides.split, reading, kept), name, reading))
        for at, name in ((at, frame.names[at]) for at in found.via)
    ]
    onto = frame.names[found.onto] or found.onto
    return TwoModeTable(members, via, onto, sides.split, found.implied)


def _layout(frame: Frame, found: Positions, reading: Reading) -> Layout:
    options = as_pair(reading.options, frame.names, found)
    if len(frame.names) == 1:
        tests = conditions(frame.sample(), reading)
        return Layout((0, 0), tuple(frame.names), 1, tuple(tests))
    layout = frame_layout(frame, replace(reading, options=options))
    return replace(layout, ends=(found.onto, found.onto))


def _passing_rows(frame: Frame, layout: Layout, reading: Reading) -> Mask:
    """Apply the filters alone, by giving every row ends that are never missing."""
    last, zeros = len(frame.names), np.zeros(frame.height, np.uint8)
    padded = frame._replace(column=lambda at: zeros if at == last else frame.column(at))
    return kept_rows(padded, replace(layout, ends=(last, last)), reading)[2]
