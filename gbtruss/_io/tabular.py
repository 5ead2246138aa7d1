"""A table becomes a graph: its layout is guessed, and then its rows are read as that says."""

from __future__ import annotations

from dataclasses import replace

from gbtruss._graph import Graph
from gbtruss._graph.labels import Labels, Numbered
from gbtruss._io.audit import asks_if_ends_meet, audit, meet, tags_of, totals_of
from gbtruss._io.findings import LineError, Reading
from gbtruss._io.guess.all_rows import is_incidence, is_size_line
from gbtruss._io.guess.ends import choose_ends
from gbtruss._io.guess.ranking import Ranking
from gbtruss._io.guess.table import follow_first, matrix_parts, table_layout, with_index_weighed
from gbtruss._io.guess.text import doubt_of_header, edge_list_layout
from gbtruss._io.options import Question
from gbtruss._io.tables.dialect import Keys
from gbtruss._io.tables.frame_edges import kept_rows, numbered_ends
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.matrix import frame_matrix_graph
from gbtruss._io.tables.matrix_entries import graph_of_rows, incidence_graph
from gbtruss._io.tables.rows import RowReader, check_tally
from gbtruss._io.tables.sample import Sample
from gbtruss._io.tables.table import Table
from gbtruss._io.tables.vertex_labels import number_keys, numbered_graph
from gbtruss._io.transport.stream import Stream


def text_graph(stream: Stream, sample: Sample, reading: Reading) -> Graph:
    options, found = reading.options, reading.found
    layout = found.layout = edge_list_layout(sample, reading)
    reader = RowReader(layout, reading)
    # Incidence matrices and annotation need every row.
    reader.merges = bool(found.compression) and not (
        options.keeps_rows or options.format == "incidence"
    )
    lines = sum(scanned.lines for _, scanned, _ in reader.read(stream))
    blocks, rows = [keys for keys in reader.blocks if len(keys)], reader.tally["rows"]
    reader.blocks.clear()
    found.only_rows = layout.line <= 1 + bool(layout.names) and lines <= rows + 1
    found.last_row = reader.last_row()
    if layout.counts and not layout.counts_apart and blocks:
        _drop_size_line(blocks, rows, layout, reading)
    check_tally(layout, reader.tally, reading)
    labels, (u, v) = number_keys(reader.scanner, blocks, 2, reading, layout.guarded)
    if layout.counts_apart:
        _check_counts(labels, rows, layout)
        found.size_line = True
    if (incidence := is_incidence((labels, u, v), layout, reading)) is not False:
        if incidence is None:
            way_out = reading.either("format", "incidence", "edgelist")
            found.doubts.append(f"it was read as an incidence matrix: {way_out}")
        return incidence_graph(labels[u], labels[v], reading)
    size = layout.vertices if layout.rows == rows and options.format in (None, "edgelist") else 0
    graph = _graph((labels, u, v), layout, reading)
    if size and labels.dtype != object and 0 < len(labels) < size >= labels[-1] and labels[0] >= 1:
        graph = numbered_graph(size, labels[u], labels[v], reading)
    graph.loops_dropped += reader.tally["loops"]
    graph.repeats_merged += reader.tally["repeats"]
    return graph


def frame_graph(frame: Frame, reading: Reading) -> Graph:
    table, question = follow_first(frame.sample(), reading)
    if question.options.columns is None and (parts := matrix_parts(frame, table, question)):
        return frame_matrix_graph(frame, *parts, reading)
    layout = reading.found.layout = _layout(frame, table, question)
    if table.complete and table.rows:
        reading.found.last_row = table.rows[-1].cells
    sources, targets, _ = kept_rows(frame, layout, reading)
    return audited(_graph(numbered_ends(sources, targets, reading), layout, reading), reading)


def audited(graph: Graph, reading: Reading) -> Graph:
    if not reading.name:  # Files are audited together, once all have been read.
        audit(totals_of(graph, reading), [reading])
    return graph


def frame_layout(frame: Frame, reading: Reading) -> Layout:
    """Lay out a table whose rows are edges, and say any doubt. The findings keep the layout."""
    layout = _layout(frame, frame.sample(), reading)
    for doubt in layout.suspicions.doubts:
        reading.warn(doubt)
    reading.found.layout = replace(layout, suspicions=replace(layout.suspicions, doubts=()))
    return reading.found.layout


def frame_ends(frame: Frame, reading: Reading) -> tuple[int, int]:
    """Return only which columns are the ends, for a table whose rows are to be looked up."""
    _check_width(frame)
    table, question = with_index_weighed(frame, frame.sample(), reading)
    ends, doubt = choose_ends(Ranking(table), question)
    if doubt:
        reading.warn(doubt)
    return ends


def _layout(frame: Frame, table: Table, question: Question) -> Layout:
    _check_width(frame)
    return table_layout(*with_index_weighed(frame, table, question), text=False)


def _check_width(frame: Frame) -> None:
    if len(frame.names) < 2:
        raise ValueError(f"an edge needs two columns, and there is only {frame.names}")


def _graph(rows: Numbered, layout: Layout, reading: Reading) -> Graph:
    labels, u, v = rows
    if asks_if_ends_meet(layout, reading):
        reading.found.ends_meet = meet(u, v, len(labels))
    tag, is_target = tags_of(rows, layout)
    reading.found.lone_tag = "" if is_target else tag
    return graph_of_rows(labels, u, v, reading)


def _drop_size_line(blocks: list[Keys], rows: int, layout: Layout, reading: Reading) -> None:
    verdict = is_size_line(layout.counts, rows - 1, [blocks[0][2:], *blocks[1:]])
    if verdict:
        reading.found.size_line, blocks[0] = True, blocks[0][2:]
    elif verdict is None:
        doubt = doubt_of_header(layout.line, "may count the vertices and edges", reading)
        reading.found.doubts.append(doubt)


def _check_counts(labels: Labels, rows: int, layout: Layout) -> None:
    top = int(labels[-1]) if len(labels) and labels.dtype != object else len(labels)
    if not {rows, rows // 2, len(labels), top, top + 1}.issuperset(layout.counts):
        cause = "this row has one field, which counts neither the vertices nor the edges below"
        raise LineError(max(layout.line - len(layout.counts) + 1, 1), cause)
