"""Looks at the whole graph after any reading, and says each file's doubts in one warning.

It needs only a few totals, so that ranks that share a file give the warnings that one process does.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from gbtruss._graph import Graph, Ids, pattern_of
from gbtruss._graph.labels import Numbered
from gbtruss._io.findings import Reading
from gbtruss._io.tables.column_names import spelled
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.table import MARKERS

_NAMED_FORMATS = {
    **dict.fromkeys(("mtx", "mmio"), "mtx"),
    **dict.fromkeys(("graph", "metis", "chaco"), "metis"),
    **dict.fromkeys(("clq", "col", "gr", "dimacs"), "dimacs"),
    **dict.fromkeys(("net", "paj"), "pajek"),
    **dict.fromkeys(("graphml", "gexf"), "graphml"),
    **{name: name for name in ("gml", "json", "parquet", "npy", "npz", "mat")},
}
_TOTAL = re.compile(r"(?i)((grand|sub)\W?)?totals?\W?")
_MANY_LOOPS = 20  # if there are no other columns to read instead
_NEARLY_ALL = 0.9
_FEWEST_VERTICES = 5  # Smaller graphs are often complete.


class Totals(NamedTuple):
    vertices: int
    edges: int
    loops: int
    repeats: int
    integers: bool  # whether the labels are
    first_is_alone: bool  # as `is_alone` tells of the first file's first row


def audit(totals: Totals, readings: Sequence[Reading]) -> None:
    """Warn of the doubts of a graph's files. Those of the whole graph go with the first."""
    for reading in readings:
        layout = reading.found.layout
        doubts = [*_of_format(reading), *reading.found.doubts]
        if layout and reading.found.format != "incidence":
            # The header comes first, since it may settle the rest.
            doubts += _of_first_row(totals, layout, reading) if reading is readings[0] else ()
            doubts += layout.suspicions.doubts
            doubts += _of_graph(totals, layout, reading) if reading is readings[0] else ()
            doubts += _of_last_row(layout, reading)
        if reading.found.lone_tag:
            doubts.append(
                f"the line that starts with {reading.found.lone_tag!r} was read as an edge"
            )
        if reading.found.rounded:
            doubts.append(
                f"ids such as {reading.found.rounded} have been rounded, which may have merged "
                "vertices: export them again, as text or as integers"
            )
        if doubts:
            reading.warn(". Also, ".join(doubts))


def totals_of(graph: Graph, first: Reading) -> Totals:
    integers = not any(isinstance(x, str) for x in graph.labels[:1])
    sizes = graph.num_vertices, graph.num_edges, graph.loops_dropped, graph.repeats_merged
    return Totals(*sizes, integers, is_alone(graph, first))


def is_alone(graph: Graph, first: Reading) -> bool:
    """Tell whether no edge of a graph touches a first row of text, other than that row's own."""
    names = first.found.layout.suspicions.first_row if first.found.layout else ()
    if not names or not any(isinstance(x, str) for x in graph.labels[:1]):
        return bool(names)
    places = np.searchsorted(graph.labels, np.array(names, object)).clip(max=graph.num_vertices - 1)
    degrees = pattern_of(graph).degrees[places] * (graph.labels[places] == np.array(names, object))
    return degrees.tolist() in ([0, 0], [1, 1])


def meet(sources: Ids, targets: Ids, size: int) -> bool:
    """Tell whether some vertex is both a source and a target."""
    is_source = np.zeros(size, bool)
    is_source[sources] = True
    return bool(is_source[targets].any())


def tags_of(rows: Numbered, layout: Layout) -> tuple[str, bool]:
    """Return the first label that starts like a comment, and whether any such is a target."""
    labels, _, targets = rows
    if (
        layout.guarded
        or not layout.dialect.marked_names
        or not isinstance(next(iter(labels), 0), str)
    ):
        return "", False
    cuts = np.searchsorted(labels, ["#", "$", "%", "&"])
    tags = np.r_[cuts[0] : cuts[1], cuts[2] : cuts[3]]
    return (labels[tags[0]], bool(np.isin(targets, tags).any())) if len(tags) else ("", False)


def _of_format(reading: Reading) -> Iterator[str]:
    found, named = reading.found, _NAMED_FORMATS.get(reading.extension)
    plain = found.syntax in ("edgelist", "adjacency", "edge_index")
    # A line that names the ends shows a table, whatever the file is called.
    vouched = (
        reading.options.format
        or reading.options.columns
        or (found.layout and found.layout.dialect.header)
    )
    if named and plain and not vouched:
        counted = named in ("mtx", "metis") and found.layout and found.layout.counts
        yield (
            f"its name says {named}, but it does not start like that or is cut short, and was read "
            f"as {found.syntax}: "
            + reading.either("format", *[named] * bool(counted), found.syntax)
        )


def _of_first_row(totals: Totals, layout: Layout, reading: Reading) -> Iterator[str]:
    suspicions = layout.suspicions
    # Most edges touch another, unless there are nearly two vertices for each.
    odd = suspicions.first_row_is_odd or 2 * totals.vertices < 3 * totals.edges
    if totals.first_is_alone and odd and not totals.integers:
        u, v = suspicions.first_row
        yield (
            f"line {layout.line} was read as an edge, but {u[:40]!r} and {v[:40]!r} occur nowhere "
            f"else, and may be a header: {reading.either('header', True, False)}"
        )


def _of_graph(totals: Totals, layout: Layout, reading: Reading) -> Iterator[str]:
    suspicions, (n, edges, loops, repeats, *_) = layout.suspicions, totals
    rows, ends_meet = edges + loops + repeats, reading.found.ends_meet
    if reading.options.where and not rows and reading.found.rows_filtered:
        yield f"no row passed {' and '.join(reading.options.where)}, so the graph is empty"
    if (
        suspicions.other_ends
        and 2 * loops > rows
        and loops >= (3 if layout.width > 2 else _MANY_LOOPS)
    ):
        yield f"{loops:,} of {rows:,} rows join a vertex to itself: {suspicions.other_ends}"
    elif suspicions.apart and ends_meet is False:
        yield f"the columns that were read share no value, and others may: {suspicions.other_ends}"
    elif suspicions.two_kinds and rows and not suspicions.doubts:
        yield from _of_two_kinds(totals, layout, reading)
    if suspicions.filter and n >= _FEWEST_VERTICES and edges >= _NEARLY_ALL * n * (n - 1) / 2:
        yield (
            "nearly every pair of vertices has a row, and each was read as an edge, even if its "
            f"value is 0 or says otherwise: {suspicions.filter}"
        )


def _of_two_kinds(totals: Totals, layout: Layout, reading: Reading) -> Iterator[str]:
    first, second = (str(name)[:40] for name in layout.columns)
    projecting = reading.projecting(spelled(layout.names, layout.ends))
    apart = f"to keep them apart, {reading.either('format', 'bipartite')}; or " * bool(reading.name)
    if reading.found.ends_meet is False and reading.options.columns is None and totals.edges > 3:
        yield (
            f"{first} and {second} share no value, so there is no triangle. They seem to be two "
            f"kinds of thing: {apart}{projecting}"
        )
    # Ids of one kind avoid each other in a row, and those of two kinds meet by chance.
    elif (
        reading.found.ends_meet
        and totals.integers
        and (totals.loops or not layout.suspicions.loops_expected)
    ):
        yield (
            f"{first} and {second} were read as one set of vertices, but may number two kinds of "
            f"thing, and then the triangles are false: {apart}{projecting}"
        )


def _of_last_row(layout: Layout, reading: Reading) -> Iterator[str]:
    """A row of totals says so, in a column where the first rows have nothing of the kind."""
    for column, cell in enumerate(reading.found.last_row[:2] if not layout.conditions else ()):
        strange = column in layout.suspicions.wordless and cell.isalpha() and cell not in MARKERS
        if (strange or _TOTAL.fullmatch(cell)) and not reading.options.says_edges:
            test = f'{spelled(layout.names, (column,))[0]}!="{cell}"'
            yield (
                f"the last row was read as an edge, but has {cell!r} and may hold totals: "
                + reading.either("where", test)
            )
            return
