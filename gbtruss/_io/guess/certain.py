"""When the choice of the two ends is certain. Any other choice is a warning.

1. The file declares its edges, or the caller named the columns.
2. There are only two columns.
3. The header says source and target, and those hold ids.
4. The header names another pair, such as from and to or gene1 and gene2, and it has no rival.
5. The ends lead the table, and have no rival because the other columns are plainly values.

docs/formats.md has the same list. Even a certain reading goes through `audit`.
"""

from __future__ import annotations

from itertools import pairwise
from operator import eq

from gbtruss._io.guess.header_words import Pair, is_source
from gbtruss._io.guess.ranking import Holds, Ranking
from gbtruss._io.layout.table import Table

# A pair is a rival if it scores this share of what the ends do.
_CLOSE = 0.7


def is_certain(ranking: Ranking, ends: Pair, settled: bool) -> bool:
    if settled or len(ranking.used) <= 2:
        return True
    table, kinds = ranking.table, set(map(ranking.holds, ends))
    if is_source(table.name(ends[0])) and Holds.VALUES not in kinds and kinds != {Holds.CATEGORIES}:
        return True
    spare = [x for x in ranking.used[:8] if x not in ends and ranking.holds(x) is Holds.IDS]
    if not table.names and any(table.overlap(*x) for x in pairwise(spare)):
        return False  # Two more columns that share ids are not plainly values.
    if not table.names and is_weighted_list(table, ranking.used):
        return True
    expected = ranking.is_named(ends) or not ranking.ids_before(ends)
    return expected and _hold_ids(ranking, ends) and not _has_rival(ranking, ends)


def _has_rival(ranking: Ranking, ends: Pair) -> bool:
    """Tell whether another pair may be the ends just as well."""
    return any(
        _precedes_numbers(ranking, x, ends)
        or (
            not _is_explained(ranking, x, ends)
            and ranking.values(x) > _CLOSE * ranking.values(ends)
        )
        for x in ranking.candidates
        if set(x) != set(ends)
    )


def is_weighted_list(table: Table, columns: list[int]) -> bool:
    """Recognise edges that are listed once each, vertex by vertex, whatever their weights."""
    if not table.rows or not table.is_whole(*columns[:2]):
        return False
    second, third = map(table.cells, columns[1:3])
    pairs = set(zip(*map(table.numbers, columns[:2]), strict=True))
    sources, targets = map(set, zip(*pairs, strict=True))
    # A time or a layer in front would meet some vertex twice, and leave no loops behind it.
    loops = any(map(eq, second, third))
    runs = 2 * min(len(sources), len(targets)) if loops else 10 * len(sources) - 9
    return len(table.rows) == len(pairs) >= runs and min(sources) <= min(targets) + 1


def _hold_ids(ranking: Ranking, ends: Pair) -> bool:
    """Ends that look like values, or stand beside another pair of ids, must share vertices."""
    kinds, named = set(map(ranking.holds, ends)), ranking.is_named(ends)
    overlap = ranking.table.overlap(*ends)
    if named and min(x.value for x in kinds) >= Holds.CATEGORIES.value:
        return True
    spare = sum(ranking.holds(x) is Holds.IDS for x in ranking.used if x not in ends)
    if min(x.value for x in kinds) >= Holds.ONE_VALUE.value:
        return spare < 2 or overlap > 0.3
    alone = not spare and (Holds.VALUES not in kinds or ranking.are_alike(ends))
    return ends == ranking.pairs[0] and (alone or overlap > 0.8 * (Holds.ROW_NUMBERS in kinds))


def _precedes_numbers(ranking: Ranking, pair: Pair, ends: Pair) -> bool:
    """Numbers under from and to may be times, so an earlier pair needs little evidence."""
    table = ranking.table
    if max(pair) >= min(ends) or not table.is_numeric(*ends) or _describes(table, pair, ends):
        return False
    kinds = set(map(ranking.holds, pair))
    ids = kinds == {Holds.IDS} or (Holds.VALUES not in kinds and table.overlap(*pair) > 0.5)
    return ranking.is_named(pair) or (ids and ranking.are_alike(pair))


def _is_explained(ranking: Ranking, pair: Pair, ends: Pair) -> bool:
    """Tell whether a pair scores well for a reason that leaves the ends in no doubt."""
    table, apart = ranking.table, set(pair).isdisjoint(ends)
    numbers = table.is_numeric(pair[0]) and table.is_numeric(pair[1])
    ahead = max(pair) < min(ends) and len(table.values(ends[0])) < min(10, len(table.rows) / 10)
    if apart and numbers and not ahead and not table.is_numeric(*ends) and table.overlap(*ends):
        return True
    if ranking.is_named(ends):
        # Against the header, it takes shared values. Numbers that come later are measurements.
        contends = ranking.is_named(pair) and table.is_numeric(*ends)
        later = numbers and max(pair) > max(ends) and not contends
        weaker = not apart and ranking.score(pair) < ranking.score(ends)
        if later or weaker or not table.overlap(*pair):
            return True
    return apart and bool(table.overlap(*ends)) and _describes(table, pair, ends)


def _describes(table: Table, pair: Pair, ends: Pair) -> bool:
    """Tell whether each end has one value in its column of `pair`, as a city has its country."""
    columns = zip(sorted(ends), sorted(pair), strict=True)
    seen = {x for own, other in columns for x in zip(*map(table.cells, (own, other)), strict=True)}
    return len(dict(seen)) == len(seen)
