"""All the cells of the rows that became edges, a batch of columns at a time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from gbtruss._io.formats import parquet
from gbtruss._io.inputs import Input
from gbtruss._io.tables.frame_edges import frame_plan, kept_rows
from gbtruss._io.tables.frames import texts_of
from gbtruss._io.tables.layout import edge_list_layout
from gbtruss._io.tables.plan import follow_first
from gbtruss._io.tables.rows import RowReader
from gbtruss._io.whole_tables import Batch, encoded, text_columns

_ROWS_AT_ONCE = 1 << 14


def column_names(files: Input) -> tuple[list[str], list[list[int]]]:
    """Return the columns of all the files, matched by name, and where each file's own go."""
    known: dict[tuple[str, int], int] = {}
    places, first = [], files.requests[0].facts
    for request in files.requests:
        names, seen, own = _own_names(request.facts), Counter[str](), []
        for at, name in enumerate(names):
            seen[name] += 1
            if at in request.facts["ends"] and request.facts is not first:
                own.append(first["ends"][request.facts["ends"].index(at)])
            else:
                own.append(known.setdefault((name, seen[name]), len(known)))
        places.append(own)
    return [name for name, _ in known], places


def known_texts(files: Input) -> set[int]:
    """Return the columns that Parquet declares to be of text."""
    found, places = set(), column_names(files)[1]
    for at, request in enumerate(files.requests):
        if request.facts["syntax"] == "parquet":
            with files.reopened(at) as source, parquet.opened(source) as (_, frame):
                found |= {places[at][column] for column in text_columns(frame)}
    return found


def batches(files: Input, special: str = "") -> Iterator[Batch]:
    """Yield the cells as they were. Those that hold a `special` character get CSV's quotes."""
    names, places = column_names(files)
    for at, request in enumerate(files.requests):
        own: Iterator[Batch]
        if request.facts["syntax"] == "parquet":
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
        request = source.request
        plan = frame_plan(frame, follow_first(frame.sample(), request), request)
        kept = kept_rows(frame, plan, request)[2]
        yield file.schema_arrow.empty_table()
        for batch in file.iter_batches(_ROWS_AT_ONCE):
            yield batch.filter(kept[: len(batch)])
            kept = kept[len(batch) :]


def _own_names(facts: dict[str, Any]) -> list[str]:
    ends = dict(zip(facts["ends"], ("source", "target"), strict=True))
    unnamed = (ends.get(at, f"column_{at}") for at in range(len(facts["names"]), facts["width"]))
    return [*facts["names"], *unnamed]


def _text_batches(files: Input, at: int, special: str) -> Iterator[Batch]:
    with files.reopened(at) as source:
        layout, facts = edge_list_layout(source.sample, source.request), files.requests[at].facts
        if layout.dialect.separator == " " and any(
            x.cell(2)[:2] in ("{'", '{"') for x in source.sample.rows
        ):
            raise ValueError(
                "its rows end in NetworkX's dicts, which are no columns: use annotate on the graph"
            )
        tested, columns = len(layout.dialect.extras), range(facts["width"])
        dialect = replace(
            layout.dialect, extras=(*layout.dialect.extras, *columns), whole_rows=True
        )
        reader = RowReader(replace(layout, dialect=dialect), source.request)
        skipped = int("size_line" in facts and not layout.counts_apart)
        for block, scanned, kept in reader.read(source.stream):
            reader.blocks.clear()
            spans = reader.spans(scanned)[slice(None) if kept is None else kept]
            for start in range(skipped, len(spans), _ROWS_AT_ONCE):
                part = spans[start : start + _ROWS_AT_ONCE]
                yield [reader.cells(block, part, tested + x, special) for x in columns]
            skipped *= not len(spans)
