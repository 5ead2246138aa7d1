"""Files and tables as they are, with no row dropped or merged. Only this file sees inside `_io`."""

from __future__ import annotations

import contextlib
import json
import os
import re
from dataclasses import replace
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from gbtruss._graph import Graph
from gbtruss._graph.labels import label_array
from gbtruss._io import as_graph, make_options
from gbtruss._io.annotation.own_edges import own_edges
from gbtruss._io.containers import as_table
from gbtruss._io.formats import gml, graphml, parquet
from gbtruss._io.formats.arrays import load
from gbtruss._io.formats.format import LABELS, Source
from gbtruss._io.formats.matrix_market import listed_labels, read_header
from gbtruss._io.guess.header_words import is_attribute, named_ends
from gbtruss._io.guess.text import split_off_names
from gbtruss._io.inputs import Input
from gbtruss._io.reading import detect, for_file, open_source
from gbtruss._io.tables.dialect import Dialect
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.quoting import without_guards
from gbtruss._io.tables.rows import RowReader, check_entries
from gbtruss._io.tables.table import MARKERS, is_number, usual_width
from gbtruss._io.tables.vertex_labels import decode_all
from gbtruss._validation.shapes import Column, Sparse, Table

_WHOLE = re.compile(r"(0|-?[1-9][0-9]{0,30})(\.[0-9]{0,30})?([eE][-+][0-9]{1,2})?")
# JSON that could be no graph, and so is not recognised: a list of plain values, or nothing.
_OTHER_JSON = re.compile(rb"\s*(\[\s*(-?[\d.]+|true|false|null)\s*[,\]]|\{\}\s*\Z)")
_HEADING = re.compile(r"trussness|support|triangles|core|community")
_BOOLEANS = {"true": True, "false": False}
_KEY_AND_VALUE = re.compile(r"""['"](\w+)['"]: ([^,}]+)""")


class Given:
    """The graph under test, and what else its input holds. `rows` needs `keeps_rows`."""

    def __init__(self, source: Any, keeps_rows: bool) -> None:
        if keeps_rows and isinstance(source, str | os.PathLike):
            source = Input([source], make_options(), keeps_rows=True)
        self._source = source
        is_file = isinstance(source, Input)
        self.graph: Graph = source.graph if is_file else as_graph(source)
        # The object, or the first file's path.
        self.original: Any = source.paths[0] if is_file else source
        self.end_names: tuple[Any, ...] = tuple(source.found[0].columns or ()) if is_file else ()

    def rows(self) -> tuple[Column, ...] | None:
        """Return the sources and the targets in the input's own order, if it has one."""
        if isinstance(self._source, Input):
            ids = self._source.row_ids()
            return None if ids is None else tuple(self.graph.labels[side] for side in ids)
        with contextlib.suppress(TypeError, ValueError):
            return ends_in_order(self._source)
        return None


def ends_in_order(graph: Any) -> tuple[Column, ...]:
    return tuple(own_edges(graph)[:2])


def ends_by_name(names: list[str]) -> tuple[int, int] | None:
    """Find a pair of columns such as source and target, or gene1 and gene2."""
    return named_ends(names)


def names_an_attribute(name: str) -> bool:
    """Tell whether a column is named like a weight, a time or a row number."""
    return is_attribute(name)


def is_text(column: Column) -> bool:
    """Tell whether a column holds words, and no number."""
    cells = column.tolist() if column.dtype.kind not in "biufc" else []
    words = set(filter(str.__instancecheck__, cells)).difference(MARKERS)
    numbers = any(issubclass(kind, int | float | np.number) for kind in set(map(type, cells)))
    return bool(words) and not numbers and not any(map(is_number, words))


def table_of(thing: Any) -> Table | None:
    """Return a library's table, a list of dicts or a dict of columns. A missing cell is None."""
    frame = as_table(thing, True)
    return None if frame is None else _of_frame(frame)


def _of_frame(frame: Frame) -> Table:
    columns = []
    for values, absent in map(frame.values, range(len(frame.names))):
        columns.append(np.where(absent, np.array(None), values) if absent.any() else values)
    return Table(list(frame.names), columns)


def read_answer(path: Any, given: Given) -> Any:
    """Return a table, a matrix, an array, the data of JSON, or else the file's graph."""
    with open_source(path, for_file(path, make_options())) as source:
        format = detect(source)
        if format.name == "parquet":
            with parquet.opened(source) as (_, frame):
                return _of_frame(frame)
        if format.name == "mtx":
            return _matrix(source)
        if format.name == "graphml":
            return _graphml(source)
        if format.name == "gml":
            return _gml(source)
        if format.name == "json" or _OTHER_JSON.match(source.start):
            return _json(source.stream.rest())
        if format.name in ("npy", "npz"):
            return load(source)
        if format.name in ("edgelist", "adjacency", "metis", "edge_index"):
            return _table(source, given)
        edges = format.read(source)
    if edges.loops_dropped:
        raise ValueError("it has an edge from a vertex to itself, which no truss has")
    return edges


def _json(text: bytes) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise ValueError(f"the JSON is damaged or cut short: {error}") from None
        return list(map(json.loads, filter(bytes.strip, text.splitlines())))
    except RecursionError:
        raise ValueError("the JSON is nested too deep") from None


def _matrix(source: Source) -> Sparse:
    header = read_header(source.head, source.reading)
    if header.dense:
        raise ValueError("expected the entries of a sparse matrix, not a dense one")
    if header.symmetry == "skew-symmetric":
        raise ValueError("a skew-symmetric matrix gives each edge two different values")
    layout = header.layout
    source.stream.skip(layout.offset)
    dialect = replace(layout.dialect, extras=(2,))
    ends, (texts,) = _scan(source, dialect, layout.line)
    check_entries(layout.rows or 0, ends.shape[1], header.size_line)
    values = _parsed(texts) if any(texts) or not texts else None
    if LABELS.rstrip() in source.start[:200]:
        labels = listed_labels(source.head, header.shape[0])
        return Sparse(tuple(labels[ends - 1]), values, None)
    return Sparse(tuple(ends - 1), values, max(header.shape), from_one=True)


def _graphml(source: Source) -> Table:
    names, (u, v), values = graphml.edge_attributes(source)
    labels = np.array(names, object)
    attributes = [_parsed([x.get(e, "") for e in range(len(u))]) for x in values.values()]
    return Table(["source", "target", *values], [labels[u], labels[v], *attributes])


def _gml(source: Source) -> Table:
    names, ends, attributes = gml.edge_attributes(source)
    return _with_attributes([np.array(names, object)[end] for end in ends], attributes)


def _with_attributes(ends: list[Column], attributes: list[dict[str, str]]) -> Table:
    names = list(dict.fromkeys(chain.from_iterable(attributes)))
    columns = [_parsed([x.get(name, "") for x in attributes]) for name in names]
    return Table(["source", "target", *names], [*ends, *columns], "graph")


def _table(source: Source, given: Given) -> Table:
    sample = source.sample
    _, header, names, body = split_off_names(sample, sample.rows, source.reading)
    if header and _is_an_edge(header.cells, given.graph):
        body = [header, *body]
        header, names = None, []
    elif not names and body and _is_a_header(body[0].cells, len(body) > 1, given):
        names, body = body[0].cells, body[1:]
    if not names and sample.marked and sample.marked[-1].cells[0] == "# vertex":
        names = ["vertex", *sample.marked[-1].cells[1:]]
    if not body:
        return Table(list(names), [np.empty(0, np.int64)] * len(names))
    # NetworkX's write_edgelist ends each line with a dict, which spaces split into many cells.
    dicts = body[0].width > 2 and body[0].cells[2].startswith("{") and not names
    width = max(len(names), max(x.width for x in body) if dicts else usual_width(body), 1)
    source.stream.skip(body[0].offset)
    dialect = Dialect(
        sample.separator,
        sample.quote,
        (0,),
        markers=("",),
        extras=tuple(range(width + 1)),  # One more, so that a row that is too long is seen.
        shape=width * bool(header and sample.separator != " "),
    )
    _, cells = _scan(source, dialect, body[0].line)
    if not any(x and x[0] not in "#%" for x in cells[-1]):
        cells.pop()
    if tuple(names[:2]) == ("source", "target") or tuple(names[:1]) == ("vertex",):
        texts = list(set(chain(*cells[:2])))
        bare = dict(zip(texts, without_guards(texts), strict=True)).__getitem__
        cells[:2] = (list(map(bare, x)) for x in cells[:2])
    if dicts:
        rests = map(" ".join, zip(*cells[2:], strict=True))
        attributes = list(map(dict, map(_KEY_AND_VALUE.findall, rests)))
        return _with_attributes(list(map(_parsed, cells[:2])), attributes)
    return Table([*names, *[""] * (len(cells) - len(names))], list(map(_parsed, cells)))


def _is_a_header(cells: list[str], has_rows: bool, given: Given) -> bool:
    """Recognise the headers that no graph has: that of one column, and one above no rows."""
    if has_rows:
        return len(cells) == 1 and not is_number(cells[0]) and cells[0].lower() not in _BOOLEANS
    inputs = bool(given.end_names) and set(given.end_names) <= set(cells)
    return inputs or any(map(_HEADING.fullmatch, cells))


def _is_an_edge(cells: list[str], graph: Graph) -> bool:
    """A first row such as "u v" looks like a header, but is none where those are vertices."""
    if graph.labels.dtype != object or cells[0] in ("source", "vertex"):
        return False
    return set(cells[:2]) <= set(graph.labels.tolist()) and all(map(is_number, cells[2:]))


def _scan(source: Source, dialect: Dialect, line: int) -> tuple[Any, list[list[str]]]:
    """Return the keys of the dialect's columns, and the text of its extras."""
    options = replace(source.reading.options, missing="keep")
    reader = RowReader(Layout(dialect=dialect, line=line), replace(source.reading, options=options))
    texts: list[list[str]] = [[] for _ in dialect.extras]
    for block, scanned, _ in reader.read(source.stream):
        for extra, column in enumerate(texts):
            column += decode_all(
                reader.cells(block, reader.spans(scanned), extra, blanks=False), source.reading
            )
    return np.concatenate(reader.blocks).reshape(-1, len(dialect.columns)).T, texts


def _parsed(texts: list[str]) -> Column:
    """Return integers or booleans if that is all that the texts spell, and else the texts."""
    distinct = set(texts)
    if all(map(_WHOLE.fullmatch, distinct)):
        numbers = {text: int(Decimal(text)) for text in distinct}
        if all(Decimal(text) == number for text, number in numbers.items()):
            return label_array(list(map(numbers.__getitem__, texts)))
    if set(map(str.lower, distinct)) <= _BOOLEANS.keys():
        return np.array([_BOOLEANS[text.lower()] for text in texts])
    column = np.array(texts, object)
    return np.where(column == "", np.array(None), column) if "" in distinct else column
