"""SciPy's .npz and Parquet."""

from __future__ import annotations

import contextlib
import math
import tokenize
import zipfile
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.extras import require
from gbtruss._graph import Graph, graph_of_ids, graph_of_pattern, pattern_of
from gbtruss._graph.labels import number_ends
from gbtruss._graph.matrices import entries_of
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.naming import numbered_graph
from gbtruss._io.tables.rectangles import bipartite_graph, incidence_graph
from gbtruss._io.transport.request import Request, either
from gbtruss._io.transport.stream import Stream

_MALFORMED = (LookupError, TypeError, OverflowError, RuntimeError, OSError, tokenize.TokenError)


def read_npz(stream: Stream, request: Request) -> Graph:
    with zipfile.ZipFile(stream.random_access()) as archive:
        try:
            matrix = _sparse_matrix(archive)
        except _MALFORMED as error:
            raise ValueError(f"this is not a matrix from scipy.sparse.save_npz: {error}") from None
    rows, columns, (height, width) = entries_of(matrix, request.zeros)
    if request.format == "bipartite":
        return bipartite_graph(rows, columns)
    rows, columns = (np.add(x, 1, dtype=np.int64) for x in (rows, columns))
    if request.format == "incidence":
        graph = incidence_graph(rows, columns, request, (height, width))
    elif height == width:
        graph = numbered_graph(height, rows, columns, request)
    else:
        raise ValueError(
            f"a {height} x {width} matrix is not square, so it is no adjacency matrix: "
            + either("bipartite", "incidence")
        )
    cleaning = graph.loops_dropped, graph.repeats_merged
    return graph_of_pattern(graph.labels - 1, pattern_of(graph), *cleaning)


def _sparse_matrix(archive: zipfile.ZipFile) -> Any:
    """Do as `scipy.sparse.load_npz`, but trust neither the sizes nor the indices."""
    from scipy import sparse

    def load(*names: str) -> tuple[Any, ...]:
        return tuple(_array(archive, name) for name in names)

    format, shape, data = load("format", "shape", "data")
    kind = format.astype(str).item()
    if kind == "coo":
        ends = load("coords")[0] if "coords.npy" in archive.namelist() else load("row", "col")
        return sparse.coo_array((data, tuple(ends)), shape=tuple(shape))
    if kind == "dia":
        # Built by hand, since SciPy's conversion takes memory for every row.
        offsets, (height, width) = load("offsets")[0], shape
        diagonals, columns = np.nonzero(data)
        rows = columns - offsets[diagonals]
        inside = (rows >= 0) & (rows < height) & (columns < width)
        return sparse.coo_array((np.ones(inside.sum()), (rows[inside], columns[inside])), shape)
    build: Any = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[kind]
    matrix = build((data, *load("indices", "indptr")), shape=tuple(shape))
    matrix.check_format(full_check=True)
    if (np.diff(matrix.indptr) < 0).any():
        raise ValueError("the row pointers of the matrix decrease")
    return matrix


def _array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    with archive.open(f"{name}.npy") as file:
        short = np.lib.format.read_magic(file) == (1, 0)
        read = np.lib.format.read_array_header_1_0 if short else np.lib.format.read_array_header_2_0
        shape, by_column, dtype = read(file)
        if dtype.hasobject:
            raise ValueError(f"{name}.npy holds pickled objects, which are never loaded")
        content = file.read()
    if len(content) != math.prod(shape) * dtype.itemsize:
        raise ValueError(f"{name}.npy does not hold the {shape} values that it declares")
    return np.frombuffer(content, dtype).reshape(shape, order="F" if by_column else "C")


@contextlib.contextmanager
def parquet_frame(stream: Stream) -> Iterator[Frame]:
    """Yield the table, whose columns are read as they are asked for."""
    arrow, parquet = require("pyarrow"), require("pyarrow.parquet")
    try:
        file = parquet.ParquetFile(stream.random_access())
        names = file.schema_arrow.names
        yield Frame(names, lambda position: file.read([names[position]]).column(0))
    except (arrow.ArrowException, OSError, TypeError) as error:
        cause = " ".join(str(error).split())
        raise ValueError(f"the Parquet file is corrupt, cut short or no table: {cause}") from None


def read_parquet(stream: Stream, request: Request) -> Graph:
    with parquet_frame(stream) as frame:
        ends = frame.ends(request.columns)
        request.facts["columns"] = [frame.names[end] for end in ends]
        sources, targets = map(frame.values, ends)
        if request.format == "bipartite":
            return bipartite_graph(sources, targets)
        if request.format == "incidence":
            return incidence_graph(sources, targets, request)
        return graph_of_ids(*number_ends(sources, targets))
