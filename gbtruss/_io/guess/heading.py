"""Tells the title and the header of a table from its first edge."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from gbtruss._io.guess.header_words import is_attribute, named_ends
from gbtruss._io.layout.numbers import is_number, is_value
from gbtruss._io.layout.table import MARKERS, Row, counts_up, shape_of, share, usual_width
from gbtruss._io.options import Columns

_MOST_TITLE_ROWS = 30
_CERTAIN = re.compile(r"source|target|^\W*(src|from)\b", re.I)
_HEADER_WORD = re.compile(
    r"(^|[\W_]|(?<=[a-z])(?=[A-Z]))(?i:node|vertex|id|name|user|person|friend|member|author|actor"
    r"|character|gene|protein|item|movie|product|page|city|airport|word|entity|account|student"
    r"|employee|manager|title|paper|team|payer|payee|buyer|seller|winner|loser|col|column|field|var)s?(?![a-z])"
)


class Heading(NamedTuple):
    title: Sequence[Row]
    header: Row | None
    body: Sequence[Row]


def split_heading(rows: Sequence[Row], header: bool | None, columns: Columns) -> Heading:
    """Part the rows that are no comments. `header` and named `columns` settle any doubt."""
    if header is False or not rows:
        return Heading([], None, rows)
    table = _Table(rows)
    wanted = {name.casefold() for name in columns or () if isinstance(name, str)}
    leading = rows[:_MOST_TITLE_ROWS]
    for position, row in enumerate(leading):
        asked = wanted and wanted <= {cell.casefold() for cell in row.cells}
        if asked or (table.is_header(position) and not table.is_in_title(position)):
            return Heading(rows[:position], row, rows[position + 1 :])
        numbers = row.width == table.width and all(map(is_number, row.filled))
        if (table.recurs(position) or (numbers and not wanted)) and table.fits(row):
            break  # This is an edge, so no header can follow.
    odd = next((i for i in range(len(leading)) if not table.is_odd(i)), 0)
    if odd >= 2 and all(row.width == table.width for row in rows[:odd]) and not header:
        odd = 0  # These are names among the numbers.
    if odd and table.fits(rows[odd - 1]) and (odd == 1 or table.width <= rows[odd - 1].width):
        return Heading(rows[: odd - 1], rows[odd - 1], rows[odd:])
    if header and not odd:
        return Heading([], rows[0], rows[1:])
    return Heading(rows[:odd], None, rows[odd:])


class _Table:
    """What the later rows of a sample look like, against which the first are judged."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.later = rows[min(len(rows) // 2, _MOST_TITLE_ROWS) :]
        self.width = usual_width(self.later)
        self.widest = max(len(row.cells) for row in self.later)
        self.even = all(row.width == self.width for row in self.later)
        seen = ([row.cell(x) for row in self.later[:100]] for x in range(min(self.width, 64)))
        filled = ([cell for cell in cells if cell not in ("", *MARKERS)] for cells in seen)
        self.numeric = [x for x, cells in enumerate(filled) if share(map(is_value, cells)) >= 0.9]

    def fits(self, row: Row) -> bool:
        padded = len(row.cells) >= self.width and not row.cells[0]
        return len(row.filled) >= 2 and (row.width <= self.widest or padded)

    def recurs(self, position: int) -> bool:
        """Tell whether a name at the start of this row is also at the start of a different one."""
        own = self.rows[position].filled
        names = {cell for cell in own[:2] if not is_number(cell)}
        return any(
            not names.isdisjoint(row.filled[:2])
            for row in (self.rows[position + 1 :] if names else ())
            if row.filled != own and len(row.filled) >= 2
        )

    def is_header(self, position: int) -> bool:
        row, below = self.rows[position], self.rows[position + 1 :]
        cells = row.filled
        if len(cells) < 2:
            return False
        if self._is_numbered_header(row, below):
            return True
        if any(map(is_number, cells)) or (below and not self._may_head(row, below[0])):
            return False
        ends = named_ends(row.cells)
        if ends and _CERTAIN.search(row.cells[ends[0]]) and row.width >= min(self.width, 2):
            # Only a title goes on, as in "Links from A to B".
            return not below or not self._is_sentence(row, below[0])
        if self.recurs(position) or not below:
            return False
        known = [bool(_HEADER_WORD.search(x)) or is_attribute(x) for x in cells]
        coded = all(re.search(r"\d", x) for other in below for x in other.cells[:3])  # as in "u17"
        if not (ends or all(known[:2]) or (coded and cells[2:] and any(known[:2]))):
            return False
        # "node1 node2" is an edge above "node3 node4".
        shapes = {shape_of(cell) for other in below[:50] for cell in other.filled[:2]}
        return shapes.isdisjoint(map(shape_of, cells[:2])) and not self._is_sentence(row, below[0])

    def is_in_title(self, position: int) -> bool:
        """Tell whether a line of one cell follows, and then other words above the numbers."""
        below = self.rows[position + 1 : position + 3]
        ended = len(below) == 2 and len(below[0].filled) == 1 and len(self.numeric) > 1
        return ended and self.fits(below[1]) and not any(map(is_number, below[1].cells))

    def is_odd(self, position: int) -> bool:
        """Tell whether the row cannot be an edge of this table."""
        row = self.rows[position]
        if position + 1 == len(self.rows) or all(is_number(x) or x in MARKERS for x in row.filled):
            return False
        if len(row.filled) == 1:
            # A lone word may be a row that lost a field, unless the table is of numbers.
            below = self.rows[position + 1]
            alone = len(row.cells[0].split()) > 1 or below.line > row.line + 1
            return (alone or {0, 1} <= set(self.numeric)) and not self.recurs(position)
        if self.recurs(position):
            return False
        gaps = [b.line - a.line > 1 for a, b in pairwise(self.rows[position : position + 12])]
        if len(gaps) > 3 and gaps[0] and not any(gaps[1:]) and not is_number(row.cells[0]):
            return True  # It is set apart by an empty line.
        if self.even and row.width != self.width and not any(map(is_number, row.cells[:2])):
            return row.width > self.width or {0, 1} <= set(self.numeric)
        cells = [row.cell(column) for column in self.numeric]
        if self.numeric[:2] == [0, 1]:
            # A title may start with numbers, but an edge with a note starts with ids.
            ids = {x for other in self.rows[position + 1 :] for x in other.cells[:2]}
            wide = self.even and row.width > self.width and ids.isdisjoint(cells[:2])
            return wide or not any(map(is_value, cells[:2]))
        worded = [x for x in cells if x and x not in MARKERS]
        return bool(worded) and not any(map(is_value, cells))

    def _may_head(self, row: Row, below: Row) -> bool:
        return row.width >= 2 and (row.width <= self.widest + 8 or row.width == below.width)

    def _is_sentence(self, row: Row, below: Row) -> bool:
        if row.width != self.width and below.width == self.width and named_ends(below.cells):
            return not any(map(is_number, below.cells))
        return row.width > self.widest and not all(map(is_attribute, row.cells[self.widest :]))

    def _is_numbered_header(self, row: Row, below: Sequence[Row]) -> bool:
        """Recognise the "0,1" or ",0,1" that pandas writes above columns without names."""
        if not counts_up(row.filled) or not below:
            return False
        indexed = not row.cells[0] and all(other.cells[0] for other in below)
        worded = not any(is_number(cell) for other in below for cell in other.cells[:2])
        fractions = row.width > 2 and len(below) >= 20 and all("." in x.cell(2) for x in below)
        return indexed or worded or fractions
