"""Adjacency matrices written out in full, with or without labels."""

from __future__ import annotations

import re

import numpy as np

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.tables.layout import Sample
from gbtruss._io.tables.lookalikes import is_dense_matrix, is_headed_matrix, is_labelled_table
from gbtruss._io.tables.naming import decode_all, named_graph
from gbtruss._io.tables.sample import Row, is_number
from gbtruss._io.transport.request import LineError, Request
from gbtruss._io.transport.stream import Stream, numbered_lines
from gbtruss._native import scanner as _scanner

_NOTHING = (b"", b"0", b"0.0", b"-", b".", b"NA", b"nan", b"NaN", b"False", b"FALSE")
_SOMETHING = (b"x", b"X", b"True", b"TRUE")


def table_rows(sample: Sample) -> list[Row]:
    """Return the sample's rows without a title above them."""
    titles = next((i for i, row in enumerate(sample.rows[:30]) if len(row.filled) > 1), 0)
    return sample.rows[titles:]


def read_adjacency(stream: Stream, sample: Sample, request: Request) -> Graph:
    rows = table_rows(sample)
    if not rows:
        return named_graph([], [], [], request)
    headed = is_labelled_table(rows) or not all(map(is_number, rows[0].cells)) or request.header
    if not is_dense_matrix(rows, sample.complete):
        headed = headed or is_headed_matrix(rows, sample.complete)
    heads: list[bytes] = []
    sides, neighbours = [], []
    size = max(len(row.cells) for row in rows[1:] or rows)
    sided = bool(headed) and (
        is_labelled_table(rows) or not rows[0].cells[0] or size > rows[0].width
    )
    size = size - sided if sided else rows[0].width
    for line, text in numbered_lines(stream):
        found = _scanner.split(text, sample.separator, sample.quote, 1)
        if line < rows[0].line or not found or found[0][2] or not any(cells := found[0][3]):
            continue
        if headed and not heads:
            heads = cells[-size:]
            continue
        if any(cells[size + sided :]) or (len(cells) < size + sided and sample.separator == " "):
            raise LineError(line, f"this row of the matrix does not have {size} values")
        sides += cells[:sided]
        neighbours.append(_non_zeros(cells[sided:], line))
    if len(neighbours) != size:
        raise ValueError(f"an adjacency matrix is square, and this is {len(neighbours)} x {size}")
    request.facts["header"] = bool(headed)
    u = np.repeat(np.arange(size), list(map(len, neighbours)))
    v = np.concatenate(neighbours)
    if not headed:
        return graph_of_ids(np.arange(size), u, v)
    if sided and set(sides) != set(heads):
        heads = [re.sub(rb"^[XV](?=\d)", b"", head) for head in heads]
    position = {head: i for i, head in enumerate(heads)}
    if len(position) != size or (sided and set(sides) != set(heads)):
        raise ValueError("the rows and the columns of the matrix must name each vertex once")
    if sided:
        u = np.array([position[side] for side in sides])[u]
    return named_graph(decode_all(heads, request), u, v, request)


def _non_zeros(cells: list[bytes], line: int) -> np.typing.NDArray[np.intp]:
    present = {}
    for cell in set(cells):
        try:
            present[cell] = cell in _SOMETHING or (
                cell not in _NOTHING and float(cell.replace(b",", b".")) != 0
            )
        except ValueError:
            raise LineError(line, f"{cell[:40].decode(errors='replace')!r} is no number") from None
    return np.flatnonzero(np.fromiter(map(present.__getitem__, cells), bool, len(cells)))
