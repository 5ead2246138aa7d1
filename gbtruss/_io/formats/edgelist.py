"""Writes edge lists: delimited text, and the GraphChallenge's two layouts."""

from __future__ import annotations

from typing import Any

import numpy as np

from gbtruss._common.doubts import warn
from gbtruss._graph import pattern_of
from gbtruss._io.formats.format import Output
from gbtruss._io.tables.quoting import Spelling
from gbtruss._io.tables.writer import Column, as_text, separator_of, shown, write_header, write_rows


def write(output: Output) -> None:
    out, table, spelling = output.file, output.table, Spelling(" ", output.escape_formulas)
    names = spelling.of(shown(out, list(table)))
    columns = as_text(
        table, lambda x, labels: spelling.of(shown(out, x), ["source"] if labels else None)
    )
    texts = {id(x.values): x.values for x in columns if x.values.dtype == object}.values()
    if output.format == "edgelist" and any('"' in "".join(values) for values in texts):
        warn(
            "some labels need quotes, which NetworkX's and igraph's readers of edge lists do not "
            "know: .graphml, .csv or .parquet holds them"
        )
    write_header(out, output.format, names)
    write_rows(out, separator_of(output.format).join(["%s"] * len(table)) + "\n", columns)


def write_challenge(output: Output) -> None:
    """Write the GraphChallenge's _adj.tsv or _inc.tsv: the entries from 1, column by column."""
    graph, values = output.graph, [x.values for x in output.table.values()][2:3]
    assert graph is not None
    n, m, pattern = graph.num_vertices, graph.num_edges, pattern_of(graph)
    # Ids from 0 are plain enough, unless the file is an answer that is to be matched to them.
    if not any(np.array_equal(graph.labels, np.arange(x, x + n)) for x in (1, len(values))):
        warn(
            f"the format {output.format} has no place for labels: vertex i of the file is "
            "labels[i - 1] of the graph, and .mtx keeps them"
        )
    rows: Any
    columns: Any
    u, v, numbers = pattern.sources(), pattern.targets, np.arange(1, max(n, m) + 1)
    if output.format == "incidence":
        order: Any = np.argsort(v, kind="stable")
        rows, columns, edges = np.c_[u, v][order].ravel(), np.arange(m).repeat(2), order.repeat(2)
    else:
        order = np.argsort(np.r_[v, u], kind="stable")
        rows, columns, edges = np.r_[u, v][order], np.r_[v, u][order], order % max(m, 1)
    third = [Column(x[edges]) for x in values]
    template = "%s\t%s\t%s\n" if third else "%s\t%s\t1\n"
    write_rows(output.file, template, [Column(numbers, rows), Column(numbers, columns), *third])
