"""All the cells of the rows that became edges, a batch of columns at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gbtruss._io.formats import parquet
from gbtruss._io.inputs import Input
from gbtruss._io.tables.frame_edges import kept_rows
from gbtruss._io.tables.frames import texts_of
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.rows import RowReader
from gbtruss._io.whole_tables import Batch, encoded, text_columns

_ROWS_AT_ONCE = 1 << 14


def column_names(files: Input) -> tuple[list[str], list[list[int]]]:
    """Return the columns of all the files, matched by name, and where each file's own go."""
    known: dict[tuple[str, int], int] = {}
    places, first = [], files.layout(0)
    for number, layout in enumerate(map(files.layout, range(len(files.found)))):
        names, seen, own = _own_names(layout), Counter[str](), []
        for at, name in enumerate(names):
            seen[name] += 1
            if at in layout.ends and number:
                own.append(first.ends[layout.ends.index(at)])
            else:
                own.append(known.setdefault((name, seen[name]), len(known)))
        places.append(own)
    return [name for name, _ in known], places


def known_texts(files: Input) -> set[int]:
    """Return the columns that Parquet declares to be of text."""
    texts, places = set(), column_names(files)[1]
    for at, found in enumerate(files.found):
        if found.syntax == "parquet":
            with files.reopened(at) as source, parquet.opened(source) as (_, frame):
                texts |= {places[at][column] for column in text_columns(frame)}
    return texts


def batches(files: Input, special: str = "") -> Iterator[Batch]:
    """Yield the cells as they were. Those that hold a `special` character get CSV's quotes."""
    names, places = column_names(files)
    for at, found in enumerate(files.found):
        own: Iterator[Batch]
        if found.syntax == "parquet":
            own = (
                [encoded(texts_of(x), special) for x in batch.columns]
                for batch in arrow_batches(files, at)
            )
        else:
            own = _text_batches(files, at, special)
        for batch in own:
            placed = dict(zip(places[at], batch, strict=True))
            yield [placed.get(place) or [b""] * len(batch[0]) for place in range(len(names))]


def arrow_batches(files: Input, at: int) -> Iterator[Any]:
    with files.reopened(at) as source, parquet.opened(source) as (file, frame):
        kept = kept_rows(frame, files.layout(at), source.reading)[2]
        yield file.schema_arrow.empty_table()
        for batch in file.iter_batches(_ROWS_AT_ONCE):
            yield batch.filter(kept[: len(batch)])
            kept = kept[len(batch) :]


def _own_names(layout: Layout) -> list[str]:
    ends = dict(zip(layout.ends, ("source", "target"), strict=True))
    unnamed = (ends.get(at, f"column_{at}") for at in range(len(layout.names), layout.width))
    return [*layout.names, *unnamed]


def _text_batches(files: Input, at: int, special: str) -> Iterator[Batch]:
    with files.reopened(at) as source:
        layout = files.layout(at)
        if layout.dialect.separator == " " and any(
            x.cell(2)[:2] in ("{'", '{"') for x in source.sample.rows
        ):
            raise ValueError(
                "its rows end in NetworkX's dicts, which are no columns: use annotate on the graph"
            )
        tested, columns = len(layout.dialect.extras), range(layout.width)
        dialect = replace(
            layout.dialect, extras=(*layout.dialect.extras, *columns), whole_rows=True
        )
        reader = RowReader(replace(layout, dialect=dialect), source.reading)
        skipped = int(bool(files.found[at].size_line) and not layout.counts_apart)
        for block, scanned, kept in reader.read(source.stream):
            reader.blocks.clear()
            spans = reader.spans(scanned)[slice(None) if kept is None else kept]
            for start in range(skipped, len(spans), _ROWS_AT_ONCE):
                part = spans[start : start + _ROWS_AT_ONCE]
                yield [reader.cells(block, part, tested + x, special) for x in columns]
            skipped *= not len(spans)
