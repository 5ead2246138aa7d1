"""What one column holds, judged by its name and its first rows."""

from __future__ import annotations

import re
from enum import Enum, auto
from operator import ne

from gbtruss._io.guess.header_words import is_attribute
from gbtruss._io.tables.table import Table

DATE = re.compile(r"(19|20)\d\d([-/.]\d\d?[-/.]\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d.*")
# A time of day, or seconds or milliseconds since 1970.
_TIME = re.compile(rf"{DATE.pattern}|\d\d?:\d\d(:[\d.]+)?( ?[AaPp][Mm])?|1\d{{9}}(\d{{3}})?")
_ARROW = re.compile(r"<?[-=]+>?|[,;|:]+|")
_FLAGS = {"0", "1", "-1", "+", "true", "false", "yes", "no", "y", "n", "t", "f"}
# In fewer rows than this, any column may count up or hold only 0 and 1.
_TELLING_ROWS = 5


class Holds(Enum):
    IDS = auto()
    ONE_VALUE = auto()  # which may be a vertex with very many edges
    CATEGORIES = auto()
    ROW_NUMBERS = auto()
    VALUES = auto()  # times, flags, fractions, or whatever is named like a weight


def is_blank(table: Table, column: int) -> bool:
    """Tell whether a column is empty, or only stands between the others, as an arrow does."""
    return all(map(_ARROW.fullmatch, table.cells(column)))


def holds(table: Table, column: int) -> Holds:
    values, cells = table.values(column), table.cells(column)
    if column == 0 and table.names and not table.name(0) and len(values) == len(cells):
        return Holds.VALUES  # pandas and R write the names of the rows under no name.
    if len(values) == 1 and len(cells) > 2:
        return Holds.ONE_VALUE
    fractions = table.is_numeric(column) and not table.is_whole(column)
    named = table.name(column) and is_attribute(table.name(column))
    if named or fractions or all(map(_TIME.fullmatch, values)):
        return Holds.VALUES
    if len(cells) < _TELLING_ROWS:
        return Holds.IDS
    # Sorted sources have few values too, but each comes in one run.
    changes = sum(map(ne, cells, cells[1:]))
    if changes >= len(values) and all(x.lower() in _FLAGS for x in values):
        return Holds.VALUES
    if changes > 3 * len(values) and 10 * len(values) < len(cells):
        return Holds.CATEGORIES
    return Holds.ROW_NUMBERS if column == 0 and _counts_up(cells) else Holds.IDS


def _counts_up(cells: list[str]) -> bool:
    whole = re.fullmatch("[0-9]{1,18}", cells[0])
    return bool(whole) and all(x == str(i) for i, x in enumerate(cells, int(cells[0])))
