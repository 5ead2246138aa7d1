"""One score for each pair of columns: how likely it is to hold the two ends of the edges."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from enum import Enum
from functools import cache, cached_property
from itertools import combinations, filterfalse, pairwise, starmap
from operator import le, lt, ne
from typing import Any

from gbtruss._io.guess.header_words import Pair, is_attribute, named_pairs, paired_loosely
from gbtruss._io.layout.numbers import DATE, is_number, is_whole
from gbtruss._io.layout.table import MARKERS, MOST_COLUMNS, Table

# A time of day, or seconds or milliseconds since 1970.
_TIME = re.compile(r"\d\d?:\d\d(:[\d.]+)?( ?[AaPp][Mm])?|1\d{9}(\d{3})?")
_ARROW = re.compile(r"<?[-=]+>?|[,;|:]+|")  # or whatever else only stands between columns
_FLAGS = {"0", "1", "-1", "+", "true", "false", "yes", "no", "y", "n", "t", "f"}
_TELLING_ROWS = 5  # In fewer, any column may count up or hold only 0 and 1.
_TELLING_ORDER = 20  # In fewer, any two columns may be in order.
_SORTED = 10  # Rows in the order of a pair say as much for it as 100 shared values.
_UNLIKE = 0.3  # is left of the score of text beside numbers, or of numbers of different sizes
# The first rows of a large graph may share no value, so that alone rules nothing out.
_UNSHARED = 0.3
_NAMED = 3  # times the score, if the header suggests the pair
_LATE = 0.6  # times it for each unpaired column of ids that comes earlier, and for missing ends
_MOST_UNNAMED = 16  # columns, of which every pair is ranked


class Holds(Enum):
    """What a column holds, and what that leaves of a pair's score."""

    IDS = 1
    ONE_VALUE = 0.5  # which may be a vertex with very many edges
    CATEGORIES = 0.4
    ROW_NUMBERS = 0.2
    VALUES = 0.1  # times, flags, fractions, or whatever is named like a weight


class Ranking:
    """A pair's `score` is what its `values` say for it, weighed by its names and its place."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.used = [
            x
            for x in range(min(table.width, MOST_COLUMNS))
            if not all(map(_ARROW.fullmatch, table.cells(x)))
        ]
        self.holds = cache(lambda column: _holds(table, column))
        self.values = cache(self._values)
        self._numbers = cache(lambda x: sorted(set(filterfalse(math.isnan, table.numbers(x)))))

    @cached_property
    def named(self) -> list[Pair]:
        """The pairs that the header suggests, the surest first."""
        names = self.table.names[:MOST_COLUMNS]
        return list(dict.fromkeys([*named_pairs(names), *paired_loosely(names)]))

    @cached_property
    def candidates(self) -> list[Pair]:
        unnamed = combinations(self.used[:_MOST_UNNAMED], 2)
        return [*self.named, *(x for x in unnamed if not self.is_named(x))]

    @cached_property
    def pairs(self) -> list[Pair]:
        """The candidates, the likeliest first."""
        return sorted(self.candidates, key=self.score, reverse=True)

    def is_named(self, pair: Pair) -> bool:
        return pair in self.named or pair[::-1] in self.named

    def others(self, ends: Pair) -> list[Pair]:
        return [pair for pair in self.pairs if set(pair) != set(ends)]

    def score(self, pair: Pair) -> float:
        weight = _NAMED if self.is_named(pair) else 1 if abs(pair[0] - pair[1]) == 1 else 0.8
        paired = {x for other in self.named for x in other if self.is_named(pair)}
        gaps = any(not set(self.table.cells(x)).isdisjoint(("", *MARKERS)) for x in pair)
        late = min(len({*self.ids_before(pair)} - paired) + gaps, 2)
        return weight * _LATE**late * self.values(pair)

    def ids_before(self, pair: Pair) -> list[int]:
        earlier = (x for x in self.used if x < max(pair) and x not in pair)
        return [x for x in earlier if self.holds(x) is Holds.IDS]

    def _values(self, pair: Pair) -> float:
        """Ends hold ids of one sort, draw on one set of vertices, and make many different edges."""
        table, kinds = self.table, list(map(self.holds, pair))
        rows = set(zip(*map(table.cells, pair), strict=True))
        edges = sum(1 for u, v in rows if u != v and u and v) / max(len(table.rows), 1)
        sharing = _UNSHARED + math.sqrt(table.shared(*pair) * table.overlap(*pair))
        if not table.names and self._is_sorted(pair):
            return _SORTED + sharing
        fitness = float(kinds[0].value * kinds[1].value)
        # A few vertices look like categories, and a path like row numbers, but at both ends.
        if table.overlap(*pair) > 0.8 and Holds.VALUES not in kinds:
            fitness = max(fitness, kinds[0] is kinds[1] or Holds.ROW_NUMBERS in kinds)
        return math.sqrt(edges) * sharing * fitness * (1 if self.are_alike(pair) else _UNLIKE)

    def _is_sorted(self, pair: Pair) -> bool:
        """Tell whether each row is a new edge, in order of the first end and then of the second."""
        if not self.table.is_whole(*pair) or len(self.table.rows) < _TELLING_ORDER:
            return False
        sources, targets = map(self.table.numbers, pair)
        restarts = _rises(zip(sources, targets, strict=True)) and sorted(targets) != targets
        return restarts and not _rises(sources)

    def are_alike(self, pair: Pair) -> bool:
        numeric = list(map(self.table.is_numeric, pair))
        if not all(numeric) or not all(map(self._numbers, pair)):
            return not any(numeric)
        low, high = sorted(pair, key=lambda column: self._numbers(column)[-1])
        lows, highs, cells = self._numbers(low), self._numbers(high), self.table.numbers(low)
        # A list that is sorted by one end starts with only the smallest ids there.
        runs = len(lows) < len(cells) / 2 and all(starmap(le, pairwise(cells)))
        return runs or lows[-1] >= max(0.9 * highs[0], highs[-1] / 10)


def _holds(table: Table, column: int) -> Holds:
    values, cells, name = table.values(column), table.cells(column), table.name(column)
    # pandas and R write the names of the rows under no name.
    named = is_attribute(name) if name else table.names and not column and len(values) == len(cells)
    if len(values) == 1 and len(cells) > 2:
        return Holds.ONE_VALUE
    times = all(DATE.fullmatch(x) or _TIME.fullmatch(x) for x in values)
    numeric = table.is_numeric(column) and not table.is_whole(column)
    fractions = numeric and not all(map(is_whole, filter(is_number, values)))
    if named or times or fractions:
        return Holds.VALUES
    if len(cells) < _TELLING_ROWS:
        return Holds.IDS
    changes = sum(map(ne, cells, cells[1:]))  # Sorted sources have few values too, but in runs.
    if changes >= len(values) and all(x.lower() in _FLAGS for x in values):
        return Holds.VALUES
    if changes > 3 * len(values) and 10 * len(values) < len(cells):
        return Holds.CATEGORIES
    # The second column rises in a tree, or while one vertex's edges last.
    rises = column != 1 and table.is_whole(column) and _rises(table.numbers(column))
    return Holds.ROW_NUMBERS if rises else Holds.IDS


def _rises(values: Iterable[Any]) -> bool:
    return all(starmap(lt, pairwise(values)))
