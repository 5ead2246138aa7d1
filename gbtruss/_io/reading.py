"""Files in."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph
from gbtruss._graph.labels import Labels
from gbtruss._graph.matrices import Zeros, check_zeros
from gbtruss._io.formats.adjacency import read_adjacency
from gbtruss._io.formats.detection import binary_format, marked_format, table_format
from gbtruss._io.formats.dimacs import read_dimacs
from gbtruss._io.formats.edgelist import read_edge_list
from gbtruss._io.formats.gml import read_gml
from gbtruss._io.formats.matrix_market import LABELS, read_matrix_market
from gbtruss._io.formats.neighbours import read_adjacency_list, read_metis
from gbtruss._io.formats.pajek import read_pajek
from gbtruss._io.tables.columns import Columns, find_column
from gbtruss._io.tables.dialect import scan_keys
from gbtruss._io.tables.layout import edge_list_layout, take_sample
from gbtruss._io.tables.naming import number_keys
from gbtruss._io.tables.sample import MOST_PREAMBLE, Head, read_head
from gbtruss._io.transport.opening import name_of, open_stream
from gbtruss._io.transport.request import Request
from gbtruss._io.transport.stream import Stream
from gbtruss._native import scanner as _scanner

Source = str | os.PathLike[str] | IO[bytes] | IO[str]

FORMATS = (
    *("edgelist", "mtx", "metis", "dimacs", "pajek", "gml", "graphml", "npz", "parquet"),
    *("adjlist", "adjacency", "incidence", "bipartite"),
)
_SYNONYMS = {"csv": "edgelist", "tsv": "edgelist", "mmio": "mtx", "matrixmarket": "mtx"}
# These say what the entries mean, and leave the file's syntax to be detected.
_MEANINGS = (None, "incidence", "bipartite")


def read(
    path: Source,
    *,
    format: str | None = None,
    columns: Columns = None,
    header: bool | None = None,
    zeros: Zeros = None,
) -> Graph:
    """Read a graph from a file, whose format, compression and encoding are detected.

    Parameters
    ----------
    path : path or open file
        "-" is standard input. It may be compressed, or a zip or tar archive with one graph.
    format : str, optional
        One of "edgelist", "mtx", "metis", "dimacs", "pajek", "gml", "graphml", "npz", "parquet",
        "adjlist" and "adjacency"; or "incidence" or "bipartite" to say what the entries mean.
    columns : pair of str or int, optional
        The source and target columns of a table, by name or by position from 0.
    header : bool, optional
        Whether the first row of a table is a header.
    zeros : {"keep", "drop"}, optional
        Whether a stored zero of a sparse matrix is an edge. By default it is, with a warning.

    Returns
    -------
    Graph
        Its labels are integers if every id in the file is one, and text otherwise.

    Raises
    ------
    ValueError
        If the file is damaged or ambiguous. The message names the cause, and the argument that
        settles it.

    Examples
    --------
    >>> import gbtruss as gt
    >>> import io
    >>> gt.read(io.StringIO("Weight;From;To\\n3;Ann;Bo\\n1;Bo;Cy\\n")).edges.tolist()
    [['Ann', 'Bo'], ['Bo', 'Cy']]
    """
    return read_as_asked(path, make_request(path, format, columns, header, zeros))


def make_request(
    path: Source,
    format: str | None = None,
    columns: Columns = None,
    header: bool | None = None,
    zeros: Zeros = None,
) -> Request:
    """Check the arguments of `read`."""
    check_zeros(zeros)
    separator = {"csv": ",", "tsv": "\t"}.get(str(format).lower(), "")
    if format is not None:
        format = _SYNONYMS.get(str(format).lower(), str(format).lower())
        if format not in FORMATS:
            raise ValueError(f"there is no format {format!r}: choose from {', '.join(FORMATS)}")
    if not isinstance(header, bool | None):
        raise TypeError(f"header must be True, False or None, not {header!r}")
    return Request(name_of(path), format, columns, header, zeros, separator)


def read_as_asked(path: Source, request: Request) -> Graph:
    """Read a graph, and leave in `request.facts` how the file was understood."""
    with open_stream(path, request) as stream:
        format, head = detect(stream, request)
        if format in (None, "edgelist", "adjlist", "adjacency"):
            return _read_table(stream, head, format, request)
        if request.columns is not None and format != "parquet":
            raise ValueError(f"columns= is for tables, and this is {format}")
        request.facts["format"] = request.format or format
        if format in ("mtx", "metis", "dimacs"):
            lined = {"mtx": read_matrix_market, "metis": read_metis, "dimacs": read_dimacs}
            return lined[format](stream, head, request)
        if format in ("gml", "pajek"):
            return (read_gml if format == "gml" else read_pajek)(stream, request)
        if format == "graphml":
            from gbtruss._io.formats.graphml import read_graphml

            return read_graphml(stream, request)
        from gbtruss._io.formats import binary

        return (binary.read_npz if format == "npz" else binary.read_parquet)(stream, request)


def detect(stream: Stream, request: Request) -> tuple[str | None, Head]:
    """Return the format, or None for plain rows of fields, and the first lines if it has lines."""
    format = binary_format(stream) if request.format in _MEANINGS else request.format
    if format in ("npz", "parquet", "graphml", "gml"):
        return format, Head(b"", False)
    labelled = LABELS.rstrip() in stream.peek(200)
    head = read_head(stream, 16 * MOST_PREAMBLE if labelled else MOST_PREAMBLE)
    format = format or marked_format(head, request)
    return (None if format == "metis" and request.format in _MEANINGS[1:] else format), head


def _read_table(stream: Stream, head: Head, format: str | None, request: Request) -> Graph:
    sample = take_sample(head, request.separator)
    format = format or ("edgelist" if request.format else table_format(sample, request))
    request.facts["format"] = request.format or format
    if format == "edgelist":
        return read_edge_list(stream, edge_list_layout(sample, request), request)
    return (read_adjacency if format == "adjacency" else read_adjacency_list)(
        stream, sample, request
    )


def read_edge_values(path: Source, column: str) -> tuple[Labels, Labels, NDArray[np.int64]]:
    """Return the source, the target and the integer in `column` of each row of a table.

    Nothing is dropped or merged. In a table without a header, the values are the third column.
    """
    request = make_request(path, "edgelist")
    with open_stream(path, request) as stream:
        if binary_format(stream) == "parquet":
            from gbtruss._io.formats.binary import parquet_frame

            with parquet_frame(stream) as frame:
                positions = *frame.ends(None), find_column(frame.names, column)
                sources, targets, values = map(frame.values, positions)
        else:
            sources, targets, values = _scan_edge_values(stream, column, request)
        if values.dtype.kind not in "iuf" or (values != np.round(values)).any():
            raise ValueError(f"the column {column!r} must hold whole numbers")
        return sources, targets, values.astype(np.int64)


def _scan_edge_values(stream: Stream, column: str, request: Request) -> tuple[Labels, Labels, Any]:
    head = read_head(stream)
    expected = f"expected a table with the columns source,target,{column}"
    if (format := marked_format(head, request)) not in (None, "metis"):
        raise ValueError(f"{expected}, not {format}")
    sample = take_sample(head)
    if sample.rows and (
        sample.rows[0].cell(0).startswith("<?xml") or max(r.width for r in sample.rows) < 3
    ):
        raise ValueError(expected)
    layout = edge_list_layout(sample, request)
    position = find_column(layout.names, column) if len(layout.names) > 2 else 2
    scanner = _scanner.Scanner(replace(layout.dialect, columns=(*layout.dialect.columns, position)))
    stream.skip(layout.offset)
    rows = np.concatenate([np.empty(0, np.int64), *scan_keys(scanner, stream, layout.line)])
    rows = rows.reshape(-1, 3)
    labels, (u, v) = number_keys(scanner, [rows[:, :2].ravel()], 2, request, layout.guarded)
    values, (ids,) = number_keys(scanner, [rows[:, 2].copy()], 1, request, guarded=False)
    return labels[u], labels[v], values[ids]
