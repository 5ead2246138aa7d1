"""Tables of any columns out, with each cell's text as it is, or with the type that it implies."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import IO, Any, NamedTuple

import numpy as np

from gbtruss._common.extras import require
from gbtruss._graph import Ids
from gbtruss._graph.labels import Labels
from gbtruss._io.findings import Reading
from gbtruss._io.formats.edgelist import separator_and_header
from gbtruss._io.formats.graphml import OPENING, key_line, xml_text
from gbtruss._io.reading import make_options
from gbtruss._io.tables.frame_edges import kept_rows, numbered_ends
from gbtruss._io.tables.frames import Frame, items_of, texts_of
from gbtruss._io.tables.output import for_output
from gbtruss._io.tables.quoting import label_texts
from gbtruss._io.tables.sample import decoded
from gbtruss._io.tables.table import MARKERS
from gbtruss._io.tabular import frame_layout

Batch = list[list[bytes]]
# Text with leading zeros, or too many digits for a double, stays text.
_TYPES = {
    "long": re.compile(rb"0|-?[1-9][0-9]{0,17}"),
    "double": re.compile(rb"-?(0|[1-9][0-9]{0,14})(\.[0-9]*)?([eE][-+][0-9]{1,2})?|-?\.[0-9]+"),
    "boolean": re.compile(rb"(?i)true|false"),
}
_ABSENT = {b"", *map(str.encode, MARKERS)}


class Rows(NamedTuple):
    """A table that can be gone through more than once."""

    names: list[str]
    batches: Callable[[str], Iterator[Batch]]  # takes the characters that call for quotes
    texts: Collection[int] = ()  # the columns that are known to be of text


def encoded(texts: Sequence[str], special: str) -> list[bytes]:
    if any(map("".join(texts).__contains__, special)):
        texts = [
            x if set(special).isdisjoint(x) else '"' + x.replace('"', '""') + '"' for x in texts
        ]
    return list(map(str.encode, texts))


def text_columns(frame: Frame) -> list[int]:
    start = frame.start or (lambda at, _: frame.column(at))
    return [
        at
        for at in range(len(frame.names))
        if str in set(map(type, items_of(start(at, 500)[:500])))
    ]


def write_frame(out: IO[bytes], data: Any, frame: Frame, format: str) -> None:
    """Write a table in memory whole, with its types, as Parquet or GraphML."""
    if format == "parquet":
        arrow = require("pyarrow")
        if frame.index is not None:
            data = data if data.ndim == 2 else data.to_frame("value")
            table = arrow.Table.from_pandas(data, preserve_index=len(frame.names) > data.shape[1])
        else:
            table = arrow.table(data.collect() if hasattr(data, "collect") else data)
        require("pyarrow.parquet").write_table(table, out)
        return
    reading = Reading(make_options())
    layout = frame_layout(frame, reading)
    numbered = numbered_ends(*kept_rows(frame, layout, reading)[:2], reading)
    cells = [encoded(texts_of(frame.column(at)), "") for at in range(len(frame.names))]
    write_graphml(
        out, Rows(frame.names, lambda _: iter([cells]), text_columns(frame)), layout.ends, *numbered
    )


def write_delimited(out: IO[bytes], rows: Rows, format: str) -> None:
    separator = separator_and_header(format, [])[0]
    special, shown = separator + '"\r\n', for_output(out, str)
    names = [name.decode() for name in encoded(list(map(shown, rows.names)), special)]
    out.write(separator_and_header(format, names)[1].encode())
    for batch in filter(lambda batch: batch[0], rows.batches(special)):
        text = b"\n".join(map(separator.encode().join, zip(*batch, strict=True)))
        if out.isatty() or not _is_utf8(text):
            columns = [map(shown, decoded(column)) for column in batch]
            text = "\n".join(map(separator.join, zip(*columns, strict=True))).encode()
        out.write(text + b"\n")


def _is_utf8(text: bytes) -> bool:
    return text.isascii() or text.decode(errors="ignore").encode() == text


def _distinct(names: list[str]) -> list[str]:
    return [
        x if x and x not in names[:at] else f"{x or 'column'}_{at}" for at, x in enumerate(names)
    ]


def _types(rows: Rows) -> list[str]:
    """Return for each column the narrowest type that holds all of its cells."""
    possible, filled = (
        [[] if at in rows.texts else list(_TYPES) for at in range(len(rows.names))],
        set(),
    )
    for batch in rows.batches(""):
        for at, column in enumerate(batch):
            if possible[at] and (cells := set(map(bytes.strip, column)) - _ABSENT):
                filled.add(at)
                possible[at] = [x for x in possible[at] if all(map(_TYPES[x].fullmatch, cells))]
    return [kinds[0] if kinds and at in filled else "string" for at, kinds in enumerate(possible)]


def _typed(column: list[bytes], kind: str, spell: Callable[[str], Any], absent: Any) -> list[Any]:
    """Spell each distinct cell once. Among numbers, a marker such as NA is no value."""
    cells = list(set(column))
    known = {
        cell: absent
        if not cell or (kind != "string" and cell.strip() in _ABSENT)
        else spell(text if kind == "string" else text.strip().lower())
        for cell, text in zip(cells, decoded(cells), strict=True)
    }
    return list(map(known.__getitem__, column))


def write_parquet(out: IO[bytes], rows: Rows) -> None:
    arrow, kinds = require("pyarrow"), _types(rows)
    readers: dict[str, tuple[Any, Callable[[str], Any]]] = {
        "long": (arrow.int64(), int),
        "double": (arrow.float64(), float),
        "boolean": (arrow.bool_(), "true".__eq__),
        "string": (arrow.string(), str),
    }
    schema = arrow.schema(
        [(x, readers[kind][0]) for x, kind in zip(_distinct(rows.names), kinds, strict=True)]
    )
    with require("pyarrow.parquet").ParquetWriter(out, schema) as writer:
        for batch in rows.batches(""):
            columns = [
                _typed(x, kind, readers[kind][1], None)
                for x, kind in zip(batch, kinds, strict=True)
            ]
            writer.write_table(arrow.table(columns, schema=schema))


def write_graphml(
    out: IO[bytes], rows: Rows, ends: Sequence[int], labels: Labels, u: Ids, v: Ids
) -> None:
    kinds, escaped = _types(rows), for_output(out, xml_text)
    others = [at for at in range(len(rows.names)) if at not in ends]
    names = [_distinct(rows.names)[at] for at in others]
    keys = "".join(
        key_line(f"d{at}", name, kinds[at]) for at, name in zip(others, names, strict=True)
    )
    ids, used = (
        np.array(list(map(escaped, label_texts(labels.tolist()))), object),
        np.zeros(len(labels), bool),
    )
    used[u] = used[v] = True
    nodes = "".join(map('    <node id="{}"/>\n'.format, ids[used]))
    out.write(f'{OPENING}{keys}  <graph edgedefault="undirected">\n{nodes}'.encode())
    template, done = '    <edge source="{}" target="{}">' + "{}" * len(others) + "</edge>\n", 0

    def element(at: int) -> Callable[[str], str]:
        return lambda text: f'<data key="d{at}">{escaped(text)}</data>'

    for batch in rows.batches(""):
        part = slice(done, done := done + len(batch[0]))
        data = [_typed(batch[at], kinds[at], element(at), "") for at in others]
        out.write("".join(map(template.format, ids[u[part]], ids[v[part]], *data)).encode())
    out.write(b"  </graph>\n</graphml>\n")
