"""Writes the input's own rows again, with results added."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import compress
from typing import IO, Any, NamedTuple

import numpy as np

from gbtruss._common.extras import require
from gbtruss._graph import Counts, Ids, Mask
from gbtruss._graph.labels import Labels
from gbtruss._graph.lookup import values_on
from gbtruss._io.cells_again import Batch, arrow_batches, batches, column_names, encoded
from gbtruss._io.formats import graphml_again
from gbtruss._io.formats.edgelist import separator_and_header
from gbtruss._io.formats.graphml import OPENING, key_line, xml_text
from gbtruss._io.inputs import Input
from gbtruss._io.reading import make_request
from gbtruss._io.tables.cells import label_texts
from gbtruss._io.tables.frames import Frame, frame_plan, kept_rows, numbered_ends, texts_of
from gbtruss._io.tables.output import for_output
from gbtruss._io.tables.sample import decoded
from gbtruss._io.tables.table import MARKERS
from gbtruss._io.writing import opened_output, output_format

# Text with leading zeros, or too many digits for a double, stays text.
_TYPES = {
    "long": re.compile(rb"0|-?[1-9][0-9]{0,17}"),
    "double": re.compile(rb"-?(0|[1-9][0-9]{0,14})(\.[0-9]*)?([eE][-+][0-9]{1,2})?|-?\.[0-9]+"),
    "boolean": re.compile(rb"(?i)true|false"),
}
_ABSENT = {b"", *map(str.encode, MARKERS)}


class _Rows(NamedTuple):
    """A table that can be gone through more than once."""

    names: list[str]
    batches: Callable[[str], Iterator[Batch]]  # takes the characters that call for quotes


def check_annotation(files: Input, path: str, names: Sequence[str]) -> None:
    """Refuse what cannot be annotated before the work, not after it."""
    format, facts = output_format(path), [request.facts for request in files.requests]
    if [x.get("root") for x in facts] == ["graphml"]:
        taken = facts[0]["edge_keys"]
        if format != "graphml":
            raise ValueError(f"{path}: --annotate keeps GraphML's attributes only in .graphml")
    elif (
        any(x["syntax"] not in ("edgelist", "parquet") or "ends" not in x for x in facts)
        or files.row_ids() is None
    ):
        raise ValueError(
            "--annotate needs tables of edges, or one GraphML file: without it, -o writes the "
            "result alone"
        )
    else:
        taken = column_names(files)[0]
        if format == "mtx":
            raise ValueError(
                f"{path}: Matrix Market cannot hold the columns: use .csv, .parquet or .graphml"
            )
    for name in set(names).intersection(taken):
        raise ValueError(
            f"the input already has {name!r}, which --annotate would add: rename or remove it"
        )


def annotate(
    files: Input, path: str, results: Mapping[str, Counts], only: Mask | None = None
) -> None:
    """Add results, which have a value for each edge of the graph. `only` marks edges to write."""
    graph, format, ends = files.graph, output_format(path), files.row_ids()
    assert ends is not None
    added = {name: values_on(graph, values, *ends) for name, values in results.items()}
    keep = (
        np.ones(len(ends[0]), bool)
        if only is None
        else values_on(graph, only.astype(np.int64), *ends) > 0
    )
    syntaxes = {request.facts["syntax"] for request in files.requests}
    with opened_output(path) as out:
        if syntaxes == {"graphml"}:
            nodes = np.full(graph.num_vertices, only is None)
            nodes[ends[0][keep]] = nodes[ends[1][keep]] = True
            facts = files.requests[0].facts
            with files.reopened(0) as source:
                graphml_again.copy(
                    source, out, added, keep, set(compress(facts["ids"], nodes[facts["positions"]]))
                )
        elif syntaxes == {"parquet"} and format == "parquet":
            _join_parquet(files, out, added, keep)
        else:
            names = [*column_names(files)[0], *added]
            rows = _Rows(names, lambda special: _extended(batches(files, special), added, keep))
            if format == "graphml":
                _write_graphml(
                    out,
                    rows,
                    files.requests[0].facts["ends"],
                    graph.labels,
                    ends[0][keep],
                    ends[1][keep],
                )
            elif format == "parquet":
                _write_parquet(out, rows)
            else:
                _write_delimited(out, rows, format)


def write_frame(data: Any, frame: Frame, path: Any, format: str) -> None:
    """Write a table in memory whole, with its types, as Parquet or GraphML."""
    if format == "parquet":
        arrow = require("pyarrow")
        if frame.index is not None:
            data = data if data.ndim == 2 else data.to_frame("value")
            table = arrow.Table.from_pandas(data, preserve_index=len(frame.names) > data.shape[1])
        else:
            table = arrow.table(data.collect() if hasattr(data, "collect") else data)
        with opened_output(path) as out:
            require("pyarrow.parquet").write_table(table, out)
        return
    request = make_request()
    plan = frame_plan(frame, frame.sample(), request)
    numbered = numbered_ends(*kept_rows(frame, plan, request)[:2], request)
    cells = [encoded(texts_of(frame.column(at)), "") for at in range(len(frame.names))]
    with opened_output(path) as out:
        _write_graphml(out, _Rows(frame.names, lambda _: iter([cells])), plan.ends, *numbered)


def _extended(cells: Iterator[Batch], added: Mapping[str, Counts], keep: Mask) -> Iterator[Batch]:
    done = 0
    for batch in cells:
        rows = slice(done, done := done + len(batch[0]))
        chosen = keep[rows]
        if not chosen.all():
            batch = [list(compress(column, chosen.tolist())) for column in batch]
        yield batch + [values[rows][chosen].astype("S").tolist() for values in added.values()]
    if done != len(keep):
        raise ValueError("the input changed while it was being read")


def _write_delimited(out: IO[bytes], rows: _Rows, format: str) -> None:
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


def _types(rows: _Rows) -> list[str]:
    """Return for each column the narrowest type that holds all of its cells."""
    possible, filled = [list(_TYPES) for _ in rows.names], set()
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


def _write_parquet(out: IO[bytes], rows: _Rows) -> None:
    arrow, kinds = require("pyarrow"), _types(rows)
    readers: dict[str, tuple[Any, Callable[[str], Any]]] = {
        "long": (arrow.int64(), int),
        "double": (arrow.float64(), float),
        "boolean": (arrow.bool_(), "true".__eq__),
        "string": (arrow.string(), str),
    }
    schema = arrow.schema(
        [(x, readers[kind][0]) for x, kind in zip(rows.names, kinds, strict=True)]
    )
    with require("pyarrow.parquet").ParquetWriter(out, schema) as writer:
        for batch in rows.batches(""):
            columns = [
                _typed(x, kind, readers[kind][1], None)
                for x, kind in zip(batch, kinds, strict=True)
            ]
            writer.write_table(arrow.table(columns, schema=schema))


def _join_parquet(files: Input, out: IO[bytes], added: Mapping[str, Counts], keep: Mask) -> None:
    arrow, (names, places), done = require("pyarrow"), column_names(files), 0

    def tables(at: int) -> Iterator[Any]:
        own = [names[place] for place in places[at]]
        return (arrow.table(batch.columns, names=own) for batch in arrow_batches(files, at))

    try:
        empty = arrow.concat_tables(
            [next(tables(at)) for at in range(len(places))], promote_options="permissive"
        )
    except arrow.ArrowException as error:
        raise ValueError(f"the files' columns differ in type: {error}") from None
    schema = arrow.schema([*empty.schema, *((name, arrow.int64()) for name in added)])
    with require("pyarrow.parquet").ParquetWriter(out, schema) as writer:
        for table in (table for at in range(len(places)) for table in tables(at)):
            rows = slice(done, done := done + len(table))
            columns = arrow.concat_tables([empty, table], promote_options="permissive").columns
            columns += [values[rows] for values in added.values()]
            writer.write_table(arrow.table(columns, schema=schema).filter(keep[rows]))


def _write_graphml(
    out: IO[bytes], rows: _Rows, ends: Sequence[int], labels: Labels, u: Ids, v: Ids
) -> None:
    kinds, escaped = _types(rows), for_output(out, xml_text)
    others = [at for at in range(len(rows.names)) if at not in ends]
    names = [
        rows.names[at]
        if rows.names[at] and rows.names[at] not in rows.names[:at]
        else f"{rows.names[at] or 'column'}_{at}"
        for at in others
    ]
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
