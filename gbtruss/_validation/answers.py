"""Another program's answer in a file: its rows as they are, with nothing dropped or merged."""

from __future__ import annotations

import json
import re
from dataclasses import replace
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from gbtruss._graph.labels import label_array
from gbtruss._io.formats import graphml, parquet
from gbtruss._io.formats.arrays import load
from gbtruss._io.formats.format import LABELS, Source
from gbtruss._io.formats.matrix_market import listed_labels, read_header
from gbtruss._io.guess.text import split_off_names
from gbtruss._io.reading import detect, for_file, make_options, open_source
from gbtruss._io.tables.dialect import Dialect
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.quoting import without_guards
from gbtruss._io.tables.rows import RowReader, check_entries
from gbtruss._io.tables.table import is_number, usual_width
from gbtruss._io.tables.vertex_labels import decode_all

_WHOLE = re.compile(r"(0|-?[1-9][0-9]{0,30})(\.[0-9]{0,30})?([eE]\+[0-9]{1,2})?")


class Entries(NamedTuple):
    """A matrix. Its indices count from 0, unless it has labels."""

    rows: Any
    columns: Any
    values: Any
    size: int | None


def read_answer(path: Any) -> Any:
    """Return a table, a matrix, an array, the data of JSON, or else the file's graph."""
    reading = for_file(path, make_options())
    with open_source(path, reading) as source:
        format = detect(source)
        if format.name == "parquet":
            with parquet.opened(source) as (_, frame):
                columns = list(map(frame.column, range(len(frame.names))))
                return Frame(frame.names, frame.height, columns.__getitem__)
        if format.name == "mtx":
            return _matrix(source)
        if format.name == "graphml":
            return _graphml(source)
        if format.name == "json":
            return json.loads(source.stream.rest())
        if format.name in ("npy", "npz"):
            return load(source)
        if format.name in ("edgelist", "adjacency", "metis", "edge_index"):
            return _table(source)
        return format.read(source)


def _matrix(source: Source) -> Entries:
    header = read_header(source.head, source.reading)
    if header.dense:
        raise ValueError("expected the entries of a sparse matrix, not a dense one")
    layout = header.layout
    source.stream.skip(layout.offset)
    dialect = replace(layout.dialect, extras=(2,))
    (rows, columns), (texts,) = _scan(source, dialect, layout.line)
    check_entries(layout.rows or 0, len(rows), header.size_line)
    values = _numbers(texts) if any(texts[:1]) else None
    if LABELS.rstrip() in source.start[:200]:
        labels = label_array(listed_labels(source.head, header.shape[0]))
        return Entries(labels[rows - 1], labels[columns - 1], values, None)
    return Entries(rows - 1, columns - 1, values, max(header.shape))


def _graphml(source: Source) -> Frame:
    names, (u, v), values = graphml.edge_attributes(source)
    labels = np.array(names, object)
    columns = [
        labels[u],
        labels[v],
        *(_numbers([x.get(e, "") for e in range(len(u))]) for x in values.values()),
    ]
    return Frame(["source", "target", *values], len(u), columns.__getitem__)


def _table(source: Source) -> Frame:
    sample = source.sample
    _, header, names, body = split_off_names(sample, sample.rows, source.reading)
    if (
        not header
        and not names
        and len(body) > 1
        and body[0].width == 1 == body[1].width
        and not is_number(body[0].cells[0])
    ):
        names, body = body[0].cells, body[1:]
    if not names and sample.marked and sample.marked[-1].cells[0] == "# vertex":
        names = ["vertex", *sample.marked[-1].cells[1:]]
    width = max(len(names), usual_width(body), 1)
    if not body:
        return Frame(
            [*names, *[""] * (width - len(names))] if names else ["source", "target"],
            0,
            lambda _: np.empty(0, np.int64),
        )
    source.stream.skip(body[0].offset)
    dialect = Dialect(
        sample.separator,
        sample.quote,
        (0,),
        markers=("",),
        extras=tuple(range(width)),
        shape=width * bool(header and sample.separator != " "),
    )
    _, cells = _scan(source, dialect, body[0].line)
    if tuple(names[:2]) == ("source", "target") or tuple(names[:1]) == ("vertex",):
        texts = list({*cells[0], *cells[1]})
        bare = dict(zip(texts, without_guards(texts), strict=True)).__getitem__
        cells[:2] = (list(map(bare, x)) for x in cells[:2])
    columns = list(map(_numbers, cells))
    return Frame([*names, *[""] * (width - len(names))], len(cells[0]), columns.__getitem__)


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


def _numbers(texts: list[str]) -> Any:
    """Return integers if that is all that the texts spell, and else the texts."""
    distinct = set(texts)
    if all(map(_WHOLE.fullmatch, distinct)):
        numbers = {text: int(Decimal(text)) for text in distinct}
        if all(Decimal(text) == number for text, number in numbers.items()):
            return label_array(list(map(numbers.__getitem__, texts)))
    return np.array(texts, object)
