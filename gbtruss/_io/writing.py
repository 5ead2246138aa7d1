"""Graphs, decompositions and tables out."""

from __future__ import annotations

import contextlib
import importlib
import json
import os
import re
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import IO, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.extras import require
from gbtruss._graph import Graph, Ids, pattern_of
from gbtruss._graph.labels import label_array
from gbtruss._io.formats.matrix_market import LABELS
from gbtruss._io.objects import as_graph
from gbtruss._io.tables.cells import label_texts, quoted
from gbtruss._io.transport.atomic import replacing
from gbtruss._native import scanner as _scanner

_EXTENSIONS = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".txt": "edgelist",
    ".edges": "edgelist",
    ".edgelist": "edgelist",
    ".el": "edgelist",
    ".mtx": "mtx",
    ".mmio": "mtx",
    ".parquet": "parquet",
    ".graphml": "graphml",
}
_COMPRESSORS = {".gz": "gzip", ".bz2": "bz2", ".xz": "lzma"}
_ROWS_AT_ONCE = 1 << 14
_NO_TEXTS = np.empty(0, np.int64), b""
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")
_XML_ESCAPES = {ord(c): f"&#{ord(c)};" for c in "\t\n\r"} | str.maketrans(
    {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}
)


class _Column(NamedTuple):
    """``values[ids]``, kept apart so that each label is spelled once. Without ids, `values`."""

    values: NDArray[Any]
    ids: Ids | None = None

    @property
    def size(self) -> int:
        return len(self.values if self.ids is None else self.ids)

    def part(self, rows: slice) -> NDArray[Any]:
        return self.values[rows] if self.ids is None else self.values.take(self.ids[rows])

    def positions(self, rows: slice) -> NDArray[Any]:
        return np.arange(*rows.indices(self.size)) if self.ids is None else self.ids[rows]


def write(data: Any, path: str | os.PathLike[str], *, format: str | None = None) -> None:
    """Write a graph, a decomposition or a table. A failure leaves an existing file as it was.

    Parameters
    ----------
    data : TrussDecomposition, dict of columns, or anything else that `as_graph` takes
        A graph gives the columns source and target, and a decomposition adds trussness.
    path : path
        Its extension names the format, and may be followed by .gz, .bz2 or .xz. "-" is standard
        output, in CSV by default.
    format : {"csv", "tsv", "edgelist", "mtx", "parquet", "graphml"}, optional
        Overrides the extension. Only "mtx" and "graphml" hold isolated vertices, and they cannot
        hold a dict of columns.

    Examples
    --------
    >>> import gbtruss as gt
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "edges.csv")
    ...     gt.write([("Ann", "Lee, Bo")], path)
    ...     print(path.read_text(), end="")
    source,target
    Ann,"Lee, Bo"
    """
    format = output_format(path, format)
    if isinstance(data, Mapping):
        if format in ("mtx", "graphml"):
            raise ValueError(f"{path}: this is a table, not a graph: use .csv, .tsv or .parquet")
        graph, table = None, _table_of(data)
    else:
        decomposed = hasattr(data, "graph") and hasattr(data, "trussness")
        graph = as_graph(data.graph if decomposed else data)
        table = {
            "source": _Column(graph.labels, pattern_of(graph).sources()),
            "target": _Column(graph.labels, pattern_of(graph).targets),
        } | ({"trussness": _Column(np.asarray(data.trussness))} if decomposed else {})
    with _output(path) as out:
        if format == "parquet":
            _write_parquet(out, table)
        elif graph is not None and format == "mtx":
            _write_matrix_market(out, graph, table)
        elif format == "graphml":
            _write_graphml(out, table)
        else:
            _write_delimited(out, table, format)


def output_format(path: str | os.PathLike[str], format: str | None = None) -> str:
    """Return the format that `write` would use, so that a command can refuse before it works."""
    if format is not None:
        if format not in _EXTENSIONS.values():
            known = ", ".join(dict.fromkeys(_EXTENSIONS.values()))
            raise ValueError(f"cannot write the format {format!r}: choose from {known}")
        return format
    name = Path(os.fspath(path).lower())
    extension = (name.with_suffix("") if name.suffix in _COMPRESSORS else name).suffix
    if extension in _EXTENSIONS:
        return _EXTENSIONS[extension]
    # What is no regular file needs no extension: a pipe takes CSV, and a folder is refused later.
    if path == "-" or (Path(path).exists() and not Path(path).is_file()):
        return "csv"
    raise ValueError(f"{path}: the extension names no format: use {', '.join(_EXTENSIONS)}")


@contextlib.contextmanager
def _output(path: str | os.PathLike[str]) -> Iterator[IO[bytes]]:
    if path == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    compressor = _COMPRESSORS.get(Path(path).suffix.lower())
    with replacing(path) as draft, draft.open("wb") as out:
        if compressor is None:
            yield out
            return
        module = importlib.import_module(compressor)
        # Without a name or a time in it, the same data gives the same gzip file.
        gzipped = compressor == "gzip"
        with module.GzipFile("", "wb", 6, out, 0) if gzipped else module.open(out, "wb") as packed:
            yield packed


def _table_of(columns: Mapping[Any, Any]) -> dict[str, _Column]:
    table = {
        str(name): _Column(np.asarray(x) if hasattr(x, "dtype") else label_array(list(x)))
        for name, x in columns.items()
    }
    shapes = {column.values.shape for column in table.values()}
    if len(shapes) != 1 or len(shapes.pop()) != 1:
        raise ValueError("a table needs one or more 1-D columns of the same length")
    return table


def _spelled(table: Mapping[str, _Column], spell: Callable[[str], str]) -> list[_Column]:
    """Turn the values that are not numbers into text. Columns of the same labels share theirs."""
    done: dict[int, NDArray[Any]] = {}
    for values, ids in table.values():
        if values.dtype.kind not in "biuf" and id(values) not in done:
            items = values.tolist()
            texts = map(spell, map(str, items) if ids is None else label_texts(items))
            done[id(values)] = np.fromiter(texts, object, len(items))
    return [_Column(done.get(id(values), values), ids) for values, ids in table.values()]


def _write_rows(out: IO[bytes], template: str, columns: Sequence[_Column]) -> None:
    """Write `template` for each row, with a cell in place of each %s."""
    packed = {id(column.values): column.values for column in columns}
    texts = {key: _pack(values) for key, values in packed.items() if not _is_int64(values)}
    starts, blobs = zip(*(texts.get(id(x.values), _NO_TEXTS) for x in columns), strict=True)
    for start in range(0, columns[0].size, _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        parts = (x.positions(rows) if id(x.values) in texts else x.part(rows) for x in columns)
        integers = [part.astype(np.int64) for part in parts]
        out.write(_scanner.spell(integers, starts, blobs, template.split("%s")))


def _is_int64(values: NDArray[Any]) -> bool:
    return values.dtype.kind in "iu" and np.can_cast(values.dtype, np.int64)


def _pack(values: NDArray[Any]) -> tuple[NDArray[np.int64], bytes]:
    """Return where each value's text starts, and the texts end to end."""
    texts = list(map(str.encode, map(str, values.tolist())))
    return np.cumsum([0, *map(len, texts)], dtype=np.int64), b"".join(texts)


def _for_output(out: IO[bytes], spell: Callable[[str], str]) -> Callable[[str], str]:
    """On a terminal, make `spell` show control characters as escapes."""
    if not out.isatty():
        return spell
    return lambda text: spell(_CONTROL.sub(lambda found: repr(found[0])[1:-1], text))


def _write_delimited(out: IO[bytes], table: Mapping[str, _Column], format: str) -> None:
    separator = "," if format == "csv" else "\t"
    header = "# " * (format == "edgelist") + separator.join(
        name if name == "source" else quoted(name) for name in table
    )
    columns = _spelled(table, _for_output(out, quoted))
    out.write(f"{header}\n".encode())
    _write_rows(out, separator.join(["%s"] * len(table)) + "\n", columns)


def _write_parquet(out: IO[bytes], table: Mapping[str, _Column]) -> None:
    arrow, parquet = require("pyarrow"), require("pyarrow.parquet")
    arrays = [
        arrow.array(values, arrow.large_string() if values.dtype == object else None).take(ids)
        if ids is not None
        else arrow.array(values)
        for values, ids in _spelled(table, str)
    ]
    parquet.write_table(arrow.table(arrays, names=list(table)), out)


def _write_matrix_market(out: IO[bytes], graph: Graph, table: Mapping[str, _Column]) -> None:
    size, values = graph.num_vertices, list(table.values())[2:]
    field = "integer" if values else "pattern"
    out.write(f"%%MatrixMarket matrix coordinate {field} symmetric\n".encode())
    numbers = np.arange(1, size + 1)
    if graph.labels.dtype.kind not in "iu" or not np.array_equal(graph.labels, numbers):
        (labels,) = _spelled({"": _Column(graph.labels, pattern_of(graph).targets)}, json.dumps)
        out.write(LABELS)
        _write_rows(out, "% %s %s\n", [_Column(numbers), _Column(labels.values)])
    out.write(f"{size} {size} {graph.num_edges}\n".encode())
    lower = [_Column(numbers, table[end].ids) for end in ("target", "source")]
    _write_rows(out, " ".join(["%s"] * len(table)) + "\n", lower + values)


def _write_graphml(out: IO[bytes], table: Mapping[str, _Column]) -> None:
    columns = _spelled(table, _for_output(out, _xml_text))
    key = '  <key id="trussness" for="edge" attr.name="trussness" attr.type="long"/>\n'
    ending = '><data key="trussness">%s</data></edge>' if "trussness" in table else "/>"
    out.write(
        b'<?xml version="1.0" encoding="UTF-8"?>\n'
        b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
        + key.encode() * ("trussness" in table)
        + b'  <graph edgedefault="undirected">\n'
    )
    _write_rows(out, '    <node id="%s"/>\n', [_Column(columns[0].values)])
    _write_rows(out, f'    <edge source="%s" target="%s"{ending}\n', columns)
    out.write(b"  </graph>\n</graphml>\n")


def _xml_text(text: str) -> str:
    if _NOT_IN_XML.search(text):
        raise ValueError(f"XML cannot hold the label {text!r}: write CSV or Parquet instead")
    return text.translate(_XML_ESCAPES)
