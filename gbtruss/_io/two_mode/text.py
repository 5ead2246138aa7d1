"""Members and groups in delimited text: a table, or one group on each line."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gbtruss._graph import Mask
from gbtruss._io.findings import Reading
from gbtruss._io.formats.format import Source
from gbtruss._io.guess.text import edge_list_layout, split_off_names
from gbtruss._io.options import Options
from gbtruss._io.tables.column_names import find_column
from gbtruss._io.tables.dialect import Dialect, Keys, scan_block, scan_whole_rows
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.rows import RowReader, check_tally
from gbtruss._io.tables.sample import Sample, line_at, take_sample
from gbtruss._io.tables.table import usual_width
from gbtruss._io.tables.vertex_labels import labels_of, number_keys, whole_numbers
from gbtruss._io.two_mode.gaps import checked_groups, checked_members
from gbtruss._io.two_mode.items import Items, split_cells
from gbtruss._io.two_mode.sides import Positions, Sides, as_pair
from gbtruss._io.two_mode.table import TwoModeTable
from gbtruss._native import scanner as _scanner

# The comma is last, since it is the likeliest to be part of a name, as in "Lee, A.; Ng, B."
_SEPARATORS = "\t;|,"


def text_table(source: Source, sides: Sides) -> TwoModeTable:
    """Read a table. One scanner finds its rows and their members, and another their groups."""
    reading = source.reading
    layout, found = _layout(source, sides)
    reading.found.layout = layout
    reader = RowReader(layout, replace(reading, options=for_rows(reading.options, sides)))
    columns = (found.onto, *found.via)
    scanner = _scanner.Scanner(
        replace(layout.dialect, columns=columns, extras=(), whole_rows=False)
    )
    group_keys: list[Keys] = []
    for block, scanned, kept in reader.read(source.stream):
        reader.blocks[-1] = reader.blocks[-1][::2].copy()  # The member stands for both ends.
        if found.via:
            rows = scan_block(scanner, block[: scanned.used], 1, reading.options.threads)
            group_keys.append(rows.keys.reshape(-1, len(columns))[_all_or(kept), 1:])
    check_tally(layout, reader.tally, reading)

    members = split_cells(_items(reader.scanner, reader.blocks, reading), sides.split, reading)
    via = []
    for at, column in enumerate(found.via):
        name = _name(layout, column)
        cells = _items(scanner, [np.ascontiguousarray(keys[:, at]) for keys in group_keys], reading)
        label = name if isinstance(name, str) else f"column {name}"
        groups = checked_groups(split_cells(cells, sides.split, reading), label, reading)
        via.append((label, _as_integers(groups, scanner.quoted_names, reading)))
    if sides.split:
        members = checked_members(members, reading)
    return TwoModeTable(members, via, _name(layout, found.onto), sides.split, found.implied)


def for_rows(options: Options, sides: Sides) -> Options:
    """Where the members are lists, an empty cell is an empty list, and no fault."""
    return replace(options, missing="keep") if sides.split and not options.missing else options


def lines_table(source: Source, sides: Sides) -> TwoModeTable:
    """Read a file with one group on each line."""
    reading, head = source.reading, source.head
    text = head.text[head.data :]
    separator = sides.split or next((x for x in _SEPARATORS if x.encode() in text), " ")
    if len(separator.encode()) > 1:
        raise ValueError(f"a line of members is split at one ASCII character, not {separator!r}")
    start = head.data + len(line_at(head.text, head.data)) if reading.options.header else 0
    source.stream.skip(start)
    scanner = _scanner.Scanner(Dialect(separator, columns=()))
    line = 1 + head.text[:start].count(b"\n")
    keys, widths = scan_whole_rows(scanner, source.stream, line, reading.options.threads)
    members = _items(scanner, [keys], reading)._replace(counts=widths, listed=True)
    return TwoModeTable(checked_members(members, reading))


def _items(scanner: _scanner.Scanner, blocks: list[Keys], reading: Reading) -> Items:
    labels, (ids,) = number_keys(scanner, blocks, 1, reading, guarded=False)
    return Items(labels, ids, np.ones(len(ids), np.int64))


def _as_integers(groups: Items, quoted: bool, reading: Reading) -> Items:
    """Empty cells made a column of numbers text, in which 7.0 would not meet another file's 7."""
    if groups.labels.dtype != object or not whole_numbers(list(map(str, groups.labels))):
        return groups
    labels, places = labels_of(list(map(str, groups.labels)), reading, quoted=quoted)
    return groups._replace(labels=labels, ids=places[groups.ids])


def _all_or(kept: Mask | None) -> Mask | slice:
    return slice(None) if kept is None else kept


def _name(layout: Layout, column: int) -> str | int:
    return (layout.names[column] if column < len(layout.names) else "") or column


def _layout(source: Source, sides: Sides) -> tuple[Layout, Positions]:
    reading = source.reading
    sample, names = _sample_and_names(source, sides)
    found = sides.positions(names)
    options = as_pair(reading.options, names, found)
    layout = edge_list_layout(sample, replace(reading, options=options))
    found = sides.positions(layout.names or [""] * len(names))
    # A row with a field too many has had its columns shifted by a separator without quotes.
    width = len(layout.names)
    ends = found.onto, found.onto
    dialect = replace(
        layout.dialect,
        columns=ends,
        extras=(*layout.dialect.extras, *[width - 1] * bool(width)),
        whole_rows=bool(width),
        # Both scanners must take the same lines for rows, whichever columns they return.
        marked_names=False,
        numbered=False,
    )
    return replace(layout, ends=ends, dialect=dialect, width=width or layout.width), found


def _sample_and_names(source: Source, sides: Sides) -> tuple[Sample, Sequence[str]]:
    """Cut the rows at the separator that gives the columns asked for.

    The reader's own guess comes first, unless that is the separator of the lists within cells.
    """
    guess, reading = source.sample, source.reading
    separators = dict.fromkeys([guess.separator, *_SEPARATORS, " "])
    for separator in sorted(separators, key=lambda x: x == (sides.split or "")[:1]):
        sample = take_sample(guess.head, separator, guess.quote)
        names = _names(sample, sides, reading)
        if len(names) > 1 and _has_columns(names, sides):
            return sample, names
    # With a single column nothing is to be cut, and a tab is the least likely to occur.
    sample = take_sample(guess.head, "\t", guess.quote)
    names = _names(sample, sides, reading)
    if _has_columns(names, sides):
        return sample, names
    # Take the first row for the header after all, so that the error lists the columns.
    if sides.names and reading.options.header is None and not reading.first:
        reading = replace(reading, options=replace(reading.options, header=True))
    return guess, _names(guess, sides, reading)


def _names(sample: Sample, sides: Sides, reading: Reading) -> Sequence[str]:
    """Return the header's names, the first file's if it has none, or else "" for each column."""
    options = replace(reading.options, columns=sides.names or None)
    names = split_off_names(sample, sample.rows, replace(reading, options=options))[2]
    width = usual_width(sample.rows)
    if not names and reading.first and len(reading.first.names) >= width:
        names = reading.first.names
    return names or [""] * width


def _has_columns(names: Sequence[str], sides: Sides) -> bool:
    try:
        for column in (sides.onto, *sides.via):
            find_column(names, column)
    except (ValueError, TypeError):
        return False
    return True
