"""A typed table becomes a graph: its layout is guessed, and then its rows are read."""

from __future__ import annotations

from dataclasses import replace

from gbtruss._graph import Graph
from gbtruss._io.findings import Reading
from gbtruss._io.frame_matrix import as_matrix
from gbtruss._io.guess.columns import choose_ends
from gbtruss._io.guess.header_words import named_ends
from gbtruss._io.guess.plan import check_graph, follow_first, make_plan
from gbtruss._io.tables.frame_edges import kept_rows, numbered_ends
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.matrix_entries import graph_of_rows
from gbtruss._io.tables.table import Row, Table


def frame_graph(frame: Frame, reading: Reading) -> Graph:
    table, reading = follow_first(frame.sample(), reading)
    if reading.options.columns is None and (matrix := as_matrix(frame, table, reading)):
        return matrix
    layout = _layout(frame, table, reading)
    sources, targets, _ = kept_rows(frame, layout, reading)
    labels, u, v = numbered_ends(sources, targets, reading)
    return check_graph(graph_of_rows(labels, u, v, reading), u, v, layout, reading)


def frame_layout(frame: Frame, reading: Reading) -> Layout:
    """Lay out a table whose rows are edges, and say any doubt. The findings keep the layout."""
    return _layout(frame, frame.sample(), reading)


def frame_ends(frame: Frame, reading: Reading) -> tuple[int, int]:
    """Return only which columns are the ends, for a table whose rows are to be looked up."""
    _check_width(frame)
    return choose_ends(*_with_index_weighed(frame, frame.sample(), reading))


def _layout(frame: Frame, table: Table, reading: Reading) -> Layout:
    _check_width(frame)
    layout = make_plan(*_with_index_weighed(frame, table, reading), text=False)
    reading.found.layout = layout
    return layout


def _check_width(frame: Frame) -> None:
    if len(frame.names) < 2:
        raise ValueError(f"an edge needs two columns, and there is only {frame.names}")


def _with_index_weighed(frame: Frame, table: Table, reading: Reading) -> tuple[Table, Reading]:
    """Take two levels of an index for the ends if they fit best, and leave out one that is idle."""
    options = reading.options
    if frame.index is None or options.columns is not None:
        return table, reading
    last, named = len(frame.names) - 1, named_ends(frame.names)
    own = table.overlap(0, 1)
    if frame.index.nlevels == 2 and not named and table.overlap(last - 1, last) > own:
        reading = replace(reading, options=replace(options, columns=(last - 1, last)))
    idle = frame.index.name is not None and last == 2 and last not in (named or ())
    if idle and not options.where and own >= max(table.overlap(2, 0), table.overlap(2, 1)):
        table = Table(table.names[:2], [Row(row.cells[:2]) for row in table.rows], table.complete)
    return table, reading
