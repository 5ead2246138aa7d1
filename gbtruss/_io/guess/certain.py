"""When the choice of the two ends is certain. Any other choice is a warning.

1. The file declares its edges, or the caller named the columns.
2. There are only two columns.
3. The header says source and target, and those hold ids.
4. The header names another pair, such as from and to or gene1 and gene2, and it has no rival.
5. The ends lead the table, and have no rival because the other columns are plainly values.

docs/formats.md has the same list. Even a certain reading goes through `audit`.
"""

from __future__ import annotations

from operator import eq

from gbtruss._io.guess.contents import Holds
from gbtruss._io.guess.header_words import Pair, is_source
from gbtruss._io.guess.ranking import Ranking
from gbtruss._io.tables.table import Table, number

# A pair is a rival if it scores this share of what the ends do.
_CLOSE = 0.7


def is_certain(ranking: Ranking, ends: Pair, settled: bool) -> bool:
    table = ranking.table
    if settled or len(ranking.used) <= 2:
        return True
    if is_source(table.name(ends[0])) and table.overlap(*ends) and _hold_ids(ranking, ends):
        return True
    if not table.names and is_weighted_list(table, ranking.used):
        return True
    leads = all(
        x in ends or x > max(ends) or ranking.holds(x) is not Holds.IDS for x in ranking.used
    )
    expected = ranking.is_named(ends) or leads
    return expected and _hold_ids(ranking, ends) and not rivals(ranking, ends)


def rivals(ranking: Ranking, ends: Pair) -> list[Pair]:
    """Return the pairs that may be the ends just as well, the likeliest first."""
    least = _CLOSE * ranking.values(ends)
    close = [x for x in ranking.others(ends) if ranking.values(x) > least]
    return [x for x in close if not _is_explained(ranking, x, ends)]


def is_weighted_list(table: Table, columns: list[int]) -> bool:
    """Recognise edges that are listed once each, vertex by vertex, whatever their weights."""
    if not table.rows or not table.is_whole(*columns[:2]):
        return False
    first, second, third = map(table.cells, columns[:3])
    pairs = set(zip(map(number, first), map(number, second), strict=True))
    sources, targets = map(set, zip(*pairs, strict=True))
    # A time or a layer in front would meet some vertex twice, and leave no loops behind it.
    loops = any(map(eq, second, third))
    runs = 2 * min(len(sources), len(targets)) if loops else 10 * len(sources) - 9
    return len(table.rows) == len(pairs) >= runs and min(sources) <= min(targets) + 1


def _hold_ids(ranking: Ranking, ends: Pair) -> bool:
    """Ids may look like times, but then they recur at both ends, as real times seldom do."""
    if Holds.VALUES not in map(ranking.holds, ends):
        return ranking.values(ends) > 0 or len(ranking.table.rows) < 3
    return ranking.table.overlap(*ends) > 0 and ranking.score(ends) >= ranking.score(
        ranking.pairs[0]
    )


def _is_explained(ranking: Ranking, pair: Pair, ends: Pair) -> bool:
    """Tell whether a pair scores well for a reason that leaves the ends in no doubt."""
    table, apart = ranking.table, set(pair).isdisjoint(ends)
    scores = table.is_numeric(pair[0]) and table.is_numeric(pair[1])
    if apart and scores and not table.is_numeric(*ends) and table.overlap(*ends):
        return True
    if ranking.is_named(ends):
        # Against the header, it takes shared values. Numbers that come later are measurements.
        later = scores and min(pair) > min(ends)
        contends = ranking.is_named(pair) and table.is_numeric(*ends)
        if not table.overlap(*pair) or (later and not contends):
            return True
    return _describes(table, pair, ends)


def _describes(table: Table, pair: Pair, ends: Pair) -> bool:
    """Tell whether each end has one value in its column of `pair`, as a city has its country."""
    if not set(pair).isdisjoint(ends) or not table.overlap(*ends):
        return False
    columns = zip(sorted(ends), sorted(pair), strict=True)
    seen = {x for own, other in columns for x in zip(*map(table.cells, (own, other)), strict=True)}
    return len(dict(seen)) == len(seen)
