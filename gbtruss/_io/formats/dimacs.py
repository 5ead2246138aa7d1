"""DIMACS files: a line "p kind vertices edges", then lines "e u v" or "a u v weight"."""

from __future__ import annotations

import re

import numpy as np

from gbtruss._graph import Graph
from gbtruss._io.tables.dialect import Dialect, scan_keys
from gbtruss._io.tables.naming import numbered_graph
from gbtruss._io.tables.sample import Head
from gbtruss._io.transport.request import LineError, Request
from gbtruss._io.transport.stream import Stream, count_lines
from gbtruss._native import scanner as _scanner

PROBLEM = re.compile(
    rb"(?>(?:[ \t]*+(?>(?:[c#%][^\r\n]*+)?)[\r\n])*)"
    rb"[ \t]*p[ \t]+(?:([A-Za-z]\w*)[ \t]+)?(\d{1,18})[ \t]+(\d{1,18})[^\r\n]*"
)


def read_dimacs(stream: Stream, head: Head, request: Request) -> Graph:
    problem = PROBLEM.match(head.text)
    if problem is None:
        raise ValueError('a DIMACS file needs a line "p edge VERTICES EDGES" above its edges')
    line, size, edges = count_lines(problem[0]) + 1, int(problem[2]), int(problem[3])
    if problem[1] in (b"cnf", b"wcnf"):
        raise LineError(line, "this is a formula, not a graph")
    # The PACE challenges leave out the letter.
    tagged = not re.match(rb"(?>(\s*c[^\r\n]*)*)\s*\d", head.text[problem.end() :])
    dialect = Dialect(
        columns=(1, 2) if tagged else (0, 1),
        comments="cbdfghlmnqstvwx#%",  # and the lines of weights, bounds and solutions
        tags="ea" if tagged else "",
        bounds=(size, size),
    )
    stream.skip(problem.end())
    keys = np.concatenate(
        [np.empty(0, np.int64), *scan_keys(_scanner.Scanner(dialect), stream, line)]
    )
    graph = numbered_graph(size, keys[0::2], keys[1::2], request)
    # Published files disagree on whether an edge counts once or in both directions.
    found = len(keys) // 2
    mismatch = f"the problem line declares {edges:,} edges and the file has {found:,}"
    if found < edges and (2 * found != edges or graph.repeats_merged):
        raise LineError(line, f"{mismatch}: it is cut short")
    if edges not in (found, 2 * found, graph.num_edges):
        request.warn(mismatch)
    return graph
