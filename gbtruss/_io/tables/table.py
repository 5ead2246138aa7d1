"""The first rows of a table from any source, as text: all that a guess may look at."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

SAMPLE_ROWS = 500
MOST_COLUMNS = 64  # that are searched for the ends
# What programs write in place of a missing value. None is longer than the scanner looks for.
MARKERS = ("NA", "N/A", "n/a", "NaN", "nan", "NULL", "null", "None", "<NA>", "\\N", "-", "?")

DATE = re.compile(r"(19|20)\d\d([-/.]\d\d?[-/.]\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d.*")
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?|-?(nan|inf)", re.I)
_WHOLE = re.compile(r"-?[0-9]+(\.0*|(\.[0-9]+)?[eE]\+[0-9]+)?")


class Row(NamedTuple):
    cells: list[str]
    offset: int = 0
    line: int = 0
    marked: bool = False  # starts like a comment

    @property
    def width(self) -> int:
        """The number of cells up to the last that is not empty."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width

    @property
    def filled(self) -> list[str]:
        return list(filter(None, self.cells))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    names: Sequence[str]  # the header's, if there is one
    rows: Sequence[Row]
    complete: bool  # whether these are all the rows
    decimal_commas: bool = False  # whether a number may have one, as between semicolons

    @cached_property
    def width(self) -> int:
        return max(len(self.names), 2, *(len(row.cells) for row in self.rows))

    def name(self, column: int) -> str:
        return self.names[column] if column < len(self.names) else ""

    def others(self, ends: Sequence[int]) -> list[int]:
        """Return the columns of values. pandas writes its row numbers under no name."""
        columns = range(bool(self.names) and not self.names[0], min(self.width, MOST_COLUMNS))
        return [x for x in columns if x not in ends and any(self.cells(x))]

    def cells(self, column: int) -> list[str]:
        if column not in self._cells:
            self._cells[column] = [x[column] if column < len(x) else "" for x, _, _, _ in self.rows]
        return self._cells[column]

    def numbers(self, column: int) -> list[float]:
        """Return the value of each cell, or NaN where it is no number."""
        if column not in self._numbers:
            cells = self.cells(column)
            self._numbers[column] = list(map(float if _are_digits(cells) else number, cells))
        return self._numbers[column]

    def values(self, column: int) -> set[str]:
        """Return the distinct values of a column, without those that are missing."""
        if column not in self._values:
            cells = set(self.cells(column)) - {"", *MARKERS}
            self._values[column] = {cell.removesuffix(".0") for cell in cells}
        return self._values[column]

    def shared(self, first: int, second: int) -> int:
        return len(self.values(first) & self.values(second))

    def overlap(self, first: int, second: int) -> float:
        """Return the Jaccard similarity of two columns."""
        a, b = self.values(first), self.values(second)
        return len(a & b) / max(len(a | b), 1)

    def is_numeric(self, *columns: int) -> bool:
        numbers = sum(self._count(_NUMBER, x) for x in columns)
        return 2 * numbers > sum(len(self.values(x)) for x in columns)

    def is_whole(self, *columns: int) -> bool:
        return all(self._count(_WHOLE, x) == len(self.values(x)) for x in columns)

    def _count(self, kind: re.Pattern[str], column: int) -> int:
        """Count the distinct values that are numbers of a kind."""
        if (key := (kind.pattern, column)) not in self._counts:
            values = self.values(column)
            fitting = values if _are_digits(values) else list(filter(kind.fullmatch, values))
            self._counts[key] = len(fitting)
        return self._counts[key]

    @cached_property
    def _counts(self) -> dict[tuple[str, int], int]:
        return {}

    @cached_property
    def _cells(self) -> dict[int, list[str]]:
        return {}

    @cached_property
    def _numbers(self) -> dict[int, list[float]]:
        return {}

    @cached_property
    def _values(self) -> dict[int, set[str]]:
        return {}


def _are_digits(cells: Collection[str]) -> bool:
    """The commonest case, which needs no pattern."""
    joined = "".join(cells)
    return joined.isascii() and joined.isdigit() and all(cells)


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_value(cell: str) -> bool:
    return is_number(cell) or DATE.fullmatch(cell) is not None


def is_whole(cell: str) -> bool:
    return _WHOLE.fullmatch(cell) is not None


def shape_of(name: str) -> str:
    """Return what is left when any number, or a lone letter, stands for all."""
    return "a" if len(name) == 1 and name.isalpha() else re.sub(r"\d+", "0", name)


def number(cell: str) -> float:
    """Return a cell's value, or NaN if it is no number."""
    return float(cell.replace(",", ".") if is_number(cell) else "nan")


def share(flags: Iterable[object]) -> float:
    """Return the fraction that is true, or 0 of none."""
    listed = list(map(bool, flags))
    return sum(listed) / max(len(listed), 1)


def usual_width(rows: Sequence[Row]) -> int:
    """Return the most common width, and of several the latest, since titles come first."""
    return Counter(row.width for row in reversed(rows)).most_common(1)[0][0] if rows else 0
