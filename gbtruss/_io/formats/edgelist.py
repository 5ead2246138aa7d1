"""Edge lists: SNAP, KONECT, Network Repository, GraphChallenge, STRING and CSV."""

from __future__ import annotations

import numpy as np

from gbtruss._common.doubts import warn
from gbtruss._graph import Graph, Ids
from gbtruss._graph.labels import Labels
from gbtruss._io.findings import LineError, Reading
from gbtruss._io.formats.format import Format, Output, Source
from gbtruss._io.guess.plan import check_graph
from gbtruss._io.guess.text import edge_list_layout, warn_of_header
from gbtruss._io.tables.dialect import Keys
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.matrix_entries import graph_of_rows, incidence_graph, is_incidence
from gbtruss._io.tables.output import for_output, spelled, write_rows
from gbtruss._io.tables.quoting import quoted
from gbtruss._io.tables.rows import RowReader, check_tally
from gbtruss._io.tables.table import shape_of
from gbtruss._io.tables.vertex_labels import number_keys, numbered_graph

# Below this, a first row that counts the others may be chance.
_SURELY_SIZES = 10


def _read(source: Source) -> Graph:
    reading, layout = source.reading, edge_list_layout(source.sample, source.reading)
    reading.found.layout = layout
    reader = RowReader(layout, reading)
    # Incidence matrices and annotation need every row, and a first row may be no edge.
    reader.merges = (
        bool(reading.found.compression)
        and not reading.options.keeps_rows
        and reading.options.format != "incidence"
    )
    lines = sum(scanned.lines for _, scanned, _ in reader.read(source.stream))
    blocks, rows = [keys for keys in reader.blocks if len(keys)], reader.tally["rows"]
    reader.blocks.clear()
    reading.found.only_rows = layout.line <= 1 + bool(layout.names) and lines <= rows + 1
    if (
        layout.counts
        and not layout.counts_apart
        and _starts_with_sizes(blocks, rows, layout, reading)
    ):
        reading.found.size_line = True
        blocks[0] = blocks[0][2:]
    check_tally(layout, reader.tally, reading)
    labels, (u, v) = number_keys(reader.scanner, blocks, 2, reading, layout.guarded)
    if layout.counts_apart:
        _check_counts(labels, rows, layout, reading)
    if labels.dtype == object:
        _warn_of_text(labels, u, v, layout, reading)
    elif (
        reading.options.format is None
        and reading.options.columns is None
        and is_incidence(u, v, labels, layout.triples, bool(layout.names), reading)
    ):
        return incidence_graph(labels[u], labels[v], reading)
    graph = graph_of_rows(labels, u, v, reading)
    declared = (
        layout.vertices
        if layout.rows == rows and reading.options.format in (None, "edgelist")
        else 0
    )
    if (
        declared
        and labels.dtype != object
        and 0 < len(labels) < declared >= labels[-1]
        and labels[0] >= 1
    ):
        graph = numbered_graph(declared, labels[u], labels[v], reading)
    graph.loops_dropped += reader.tally["loops"]
    graph.repeats_merged += reader.tally["repeats"]
    return check_graph(graph, u, v, layout, reading)


def _starts_with_sizes(blocks: list[Keys], rows: int, layout: Layout, reading: Reading) -> bool:
    """Tell whether the first row counts the others and their vertices. If it only may, warn."""
    counts, others = layout.counts, rows - 1
    vertices, edges = (max(counts[:2]), counts[2]) if len(counts) == 3 else sorted(counts)
    if len(counts) == 2 and others == vertices:
        vertices, edges = edges, vertices
    if others not in (edges, 2 * edges) or others < 3 or not blocks:
        return False
    largest = max(int(keys.max(initial=0)) for keys in (blocks[0][2:], *blocks[1:]))
    sure = counts[0] == counts[1] if len(counts) == 3 else edges > vertices + 1 > _SURELY_SIZES
    if sure and largest in (vertices - 1, vertices):
        return True
    if largest <= vertices:
        warn_of_header(layout.line, "may count the vertices and edges", reading)
    return False


def _check_counts(labels: Labels, rows: int, layout: Layout, reading: Reading) -> None:
    top = int(labels[-1]) if len(labels) and labels.dtype != object else len(labels)
    if not {rows, rows // 2, len(labels), top, top + 1}.issuperset(layout.counts):
        cause = "this row has one field, which counts neither the vertices nor the edges below"
        raise LineError(max(layout.line - len(layout.counts) + 1, 1), cause)
    reading.found.size_line = True


def _warn_of_text(labels: Labels, u: Ids, v: Ids, layout: Layout, reading: Reading) -> None:
    if layout.dialect.marked_names and not layout.guarded and isinstance(labels[0], str):
        start, stop = np.searchsorted(labels, ["#", "&"])  # "$" lies between, and is left out below
        marked = [i for i in range(start, stop) if labels[i][0] != "$"]
        if marked and not np.isin(v, marked).any():
            reading.warn(f"the line that starts with {labels[marked[0]]!r} was read as an edge")
    if reading.options.header is None and not layout.names and isinstance(labels[0], str):
        if len(u) == 1 and reading.options.format is None:
            warn_of_header(layout.line, "is the only row, and may be a header", reading)
        elif len(u) >= 4 and _first_is_apart(labels, u, v):
            warn_of_header(
                layout.line, f"{labels[u[0]]!r} and {labels[v[0]]!r} occur nowhere else", reading
            )


def _first_is_apart(labels: Labels, u: Ids, v: Ids) -> bool:
    """Tell whether the first edge touches no other, where most do or are spelled otherwise."""
    if any((ends[1:] == vertex).any() for ends in (u, v) for vertex in (u[0], v[0])):
        return False
    shapes = set(map(shape_of, labels[np.r_[u[1:200], v[1:200]]]))
    if len(shapes) <= 2 and shapes.isdisjoint(map(shape_of, labels[[u[0], v[0]]])):
        return True
    once = np.bincount(np.concatenate([u, v])) == 1
    return bool(np.count_nonzero(once[u] & once[v]) <= len(u) // 2)


def separator_and_header(format: str, names: list[str]) -> tuple[str, str]:
    separator = "," if format == "csv" else "\t"
    return separator, "# " * (format == "edgelist") + separator.join(names) + "\n"


def _write(output: Output) -> None:
    def cell(text: str) -> str:
        return quoted(text, output.escape_formulas)

    out, table = output.file, output.table
    separator, header = separator_and_header(
        output.format,
        [x if x == "source" else for_output(out, cell)(x) if x else "" for x in table],
    )
    columns = spelled(table, for_output(out, cell))
    texts = {id(x.values): x.values for x in columns if x.values.dtype == object}.values()
    if output.format == "edgelist" and any('"' in "".join(values) for values in texts):
        warn(
            "some labels need quotes, which NetworkX's and igraph's readers of edge lists do not "
            "know: .graphml, .csv or .parquet holds them"
        )
    out.write(header.encode())
    write_rows(out, separator.join(["%s"] * len(table)) + "\n", columns)


FORMAT = Format(
    "edgelist",
    lambda source: True,
    _read,
    ("columns", "where"),
    _write,
    {".csv": "csv", ".tsv": "tsv"}
    | dict.fromkeys((".txt", ".edges", ".edgelist", ".el"), "edgelist"),
)
