"""One score for each pair of columns: how likely it is to hold the two ends of the edges."""

from __future__ import annotations

import math
from functools import cache, cached_property
from itertools import combinations

from gbtruss._io.guess.contents import Holds, holds, is_blank
from gbtruss._io.guess.header_words import Pair, named_pairs, paired_loosely
from gbtruss._io.tables.table import MOST_COLUMNS, Table, number

# What is left of a pair's score for each of its columns that holds such things.
_FITNESS = {
    Holds.IDS: 1,
    Holds.ONE_VALUE: 0.5,
    Holds.CATEGORIES: 0.4,
    Holds.ROW_NUMBERS: 0.2,
    Holds.VALUES: 0.1,
}
_UNLIKE = 0.3  # and if they are text beside numbers, or numbers of another size
# The first rows of a large graph may share no value, so that alone rules nothing out.
_UNSHARED = 0.3
_NAMED, _LEADING = 3, 1.25
_MOST_UNNAMED = 16  # columns, of which every pair is ranked


class Ranking:
    """A pair's `score` is the product of what its `words` and its `values` say for it."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.used = [x for x in range(min(table.width, MOST_COLUMNS)) if not is_blank(table, x)]
        self.holds = cache(lambda column: holds(table, column))
        self.values = cache(self._values)
        self._numbers = cache(lambda column: sorted(map(number, table.values(column))))

    @cached_property
    def named(self) -> list[Pair]:
        """The pairs that the header suggests, the surest first."""
        names = self.table.names[:MOST_COLUMNS]
        return list(dict.fromkeys([*named_pairs(names), *paired_loosely(names)]))

    @cached_property
    def pairs(self) -> list[Pair]:
        """All of them, the likeliest first."""
        unnamed = combinations(self.used[:_MOST_UNNAMED], 2)
        pairs = [*self.named, *(x for x in unnamed if not self.is_named(x))]
        return sorted(pairs, key=self.score, reverse=True)

    def is_named(self, pair: Pair) -> bool:
        return pair in self.named or pair[::-1] in self.named

    def others(self, ends: Pair) -> list[Pair]:
        return [pair for pair in self.pairs if set(pair) != set(ends)]

    def score(self, pair: Pair) -> float:
        return self.words(pair) * self.values(pair)

    def words(self, pair: Pair) -> float:
        leads = sorted(pair) == self.used[:2]
        return (_NAMED if self.is_named(pair) else 1) * (_LEADING if leads else 1)

    def _values(self, pair: Pair) -> float:
        """Ends hold ids of one sort, draw on one set of vertices, and make many different edges."""
        table, kinds = self.table, list(map(self.holds, pair))
        rows = set(zip(*map(table.cells, pair), strict=True))
        edges = sum(1 for u, v in rows if u != v and u and v) / max(len(table.rows), 1)
        sharing = _UNSHARED + math.sqrt(table.shared(*pair) * table.overlap(*pair))
        fitness = _FITNESS[kinds[0]] * _FITNESS[kinds[1]]
        # A few vertices look like categories, and a path like row numbers, but at both ends.
        if table.overlap(*pair) > 0.8 and Holds.VALUES not in kinds:
            fitness = max(fitness, kinds[0] is kinds[1] or Holds.ROW_NUMBERS in kinds)
        return math.sqrt(edges) * sharing * fitness * (1 if self._are_alike(pair) else _UNLIKE)

    def _are_alike(self, pair: Pair) -> bool:
        numeric = list(map(self.table.is_numeric, pair))
        if not all(numeric):
            return not any(numeric)
        low, high = sorted(pair, key=lambda column: self._numbers(column)[-1])
        cells = list(map(number, self.table.cells(low)))
        # A list that is sorted by one end starts with only the smallest ids there.
        in_order = len(self._numbers(low)) < len(cells) / 2 and cells == sorted(cells)
        least, most = self._numbers(high)[0], self._numbers(high)[-1]
        return in_order or self._numbers(low)[-1] >= max(0.9 * least, most / 10)
