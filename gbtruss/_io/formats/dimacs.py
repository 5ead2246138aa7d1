"""DIMACS files: a line "p kind vertices edges", then lines "e u v" or "a u v weight"."""

from __future__ import annotations

import re

import numpy as np

from gbtruss._graph import Graph
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.tables.dialect import Dialect, scan_stream
from gbtruss._io.tables.naming import numbered_graph
from gbtruss._io.transport.request import LineError
from gbtruss._io.transport.stream import count_lines
from gbtruss._native import scanner as _scanner

_PROBLEM = re.compile(
    rb"(?>(?:[ \t]*+(?>(?:[cC#%][^\r\n]*+)?)[\r\n])*)"
    rb"[ \t]*[pP][ \t]+(?:([A-Za-z]\w*)[ \t]+)?(\d{1,18})[ \t]+(\d{1,18})"
    rb"(?:[ \t]+(\d{1,18}))?[^\r\n]*"
)


def _sniff(source: Source) -> bool:
    text = source.head.text
    if problem := _PROBLEM.match(text):
        return bool(problem[1] or re.match(rb"(?i)\s*[ea]\s+\d+\s+\d", text[problem.end() :]))
    named = source.request.extension in ("clq", "col", "gr", "dimacs")
    return named and bool(re.match(rb"(?>(\s*c\b[^\r\n]*)*)(\s*[ea] \d+ \d+[^\r\n]*){3}", text))


def _read(source: Source) -> Graph:
    stream, head, request = source.stream, source.head, source.request
    problem = _PROBLEM.match(head.text)
    if problem is None:
        raise ValueError('a DIMACS file needs a line "p edge VERTICES EDGES" above its edges')
    line, size, edges = count_lines(problem[0]) + 1, int(problem[2]), int(problem[3])
    if problem[1] in (b"cnf", b"wcnf"):
        raise LineError(line, "this is a formula, not a graph")
    if problem[1] == b"ocr" and problem[4]:
        size, edges = size + edges, int(problem[4])  # PACE 2024 counts the two sides apart.
    # The PACE challenges leave out the letter.
    tagged = not re.match(rb"(?>(\s*[cC][^\r\n]*)*)\s*\d", head.text[problem.end() :])
    dialect = Dialect(
        columns=(1, 2) if tagged else (0, 1),
        comments="cbdfghlmnqstvwxCNV#%",  # and the lines of weights, bounds and solutions
        tags="eaEA" if tagged else "",
        bounds=(size, size),
    )
    stream.skip(problem.end())
    blocks = scan_stream(_scanner.Scanner(dialect), stream, line, request.threads)
    keys = np.concatenate([block.keys for block in blocks])
    graph = numbered_graph(size, keys[0::2], keys[1::2], request)
    # Published files disagree on whether an edge counts once or in both directions.
    found = len(keys) // 2
    mismatch = f"the problem line declares {edges:,} edges and the file has {found:,}"
    if found < edges and (2 * found != edges or graph.repeats_merged):
        raise LineError(line, f"{mismatch}: it is cut short")
    if edges not in (found, graph.num_edges):
        request.warn(
            mismatch + ": it is cut short, or counts each edge twice" * (edges == 2 * found)
        )
    return graph


FORMAT = Format("dimacs", _sniff, _read)
