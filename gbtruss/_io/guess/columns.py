"""Which two columns of a table hold the ends of the edges.

The header's words, or else the order, propose a pair. The values then say whether it fits, and
whether a rival does: the two ends draw on one set of vertices.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations
from operator import ne

from gbtruss._io.findings import Reading
from gbtruss._io.guess import header_words as header
from gbtruss._io.guess.header_words import Pair
from gbtruss._io.tables.column_names import find_column, listed, words
from gbtruss._io.tables.table import MOST_COLUMNS, Table, is_whole, usual_width

_DATE = re.compile(r"(19|20)\d\d([-/.]\d\d?[-/.]\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d.*")
_ARROW = re.compile(r"<?[-=]+>?|[,;|:]+")


def choose_ends(table: Table, reading: Reading) -> Pair:
    """Return the positions of the source and the target, and say any doubt about them."""
    if reading.options.columns is not None:
        return _given(table, reading)
    used = [
        i
        for i in range(min(table.width, MOST_COLUMNS))
        if not all(_ARROW.fullmatch(row.cell(i) or "-") for row in table.rows)
    ]
    headed = len(table.names) > 2 and usual_width(table.rows) <= len(table.names)
    free = [
        i for i in used if not (headed and len(used) > 2 and header.is_attribute(table.name(i)))
    ]
    if named := header.named_ends(table.names):
        return _confirm_named(table, named, (free[0], free[1]) if free[1:] else named, reading)
    if len(used) <= 2:
        return (used[0], used[1]) if len(used) == 2 else (0, 1)
    if headed:
        return _choose_under_header(table, free, reading)
    ends = used[0], used[1]
    if reading.options.format is None:
        if rivals := list(_likelier_by_values(table, ends)):
            rivals += filter(None, [likeliest_other(table, ends)])
            rivals.sort(key=lambda pair: -table.shared(*pair))
            raise _undecided(table, reading, *rivals[:3], ends)
        rival = likeliest_other(table, ends)
        if rival and (doubt := _unlike_ends(table, ends, rival)):
            reading.warn(f"{doubt}: {advice(table, reading, rival, ends)}")
    return ends


def likeliest_other(table: Table, ends: Pair) -> Pair | None:
    """Return the other pair of columns of ids, of one type, that shares the most values."""
    enough = min(8, len(table.rows) // 2)
    ids = [x for x in range(min(table.width, 16)) if len(table.values(x)) >= max(enough, 2)]
    ids = [x for x in ids if table.is_whole(x) or not table.is_numeric(x)]
    pairs = [(a, b) for a, b in combinations(ids, 2) if table.is_numeric(a) == table.is_numeric(b)]
    others = [pair for pair in pairs if set(pair) != set(ends)]
    return max(others, key=lambda pair: (table.shared(*pair), pair[0] != ends[0]), default=None)


def advice(table: Table, reading: Reading, *pairs: Pair) -> str:
    """Offer pairs of columns, by name where the names are plain and else by position."""

    def spelled(pair: Pair) -> tuple[str | int, ...]:
        names = tuple(map(table.name, pair))
        plain = all(re.fullmatch(r"(?!\d)\w+", x) and table.names.count(x) == 1 for x in names)
        return names if plain else pair

    return reading.either("columns", *dict.fromkeys(map(spelled, pairs)))


def _given(table: Table, reading: Reading) -> Pair:
    columns = reading.options.columns
    if columns is None or isinstance(columns, str) or len(columns) != 2:
        raise ValueError(f"columns must be two names or positions, not {columns!r}")
    names = list(map(table.name, range(table.width)))
    source, target = (find_column(names, column) for column in columns)
    if source == target:
        raise ValueError(f"columns must be two different columns, not {columns!r}")
    return source, target


def _confirm_named(table: Table, named: Pair, leading: Pair, reading: Reading) -> Pair:
    name, fits = table.name(named[0]), table.overlap(*named)
    if leading[1] < max(named) and set(leading) != set(named) and table.overlap(*leading):
        # Dates and plain numbers give way, as in "person,partner,from,to" and "city,town,x,y".
        values, worded = (
            table.values(named[0]) | table.values(named[1]),
            not table.is_numeric(*leading),
        )
        dated = all(map(_DATE.fullmatch, values)) and (worded or not table.is_whole(*named))
        vague = not header.names_an_end(name)
        if (dated and name.lower() != "source") or (worded and vague and table.is_numeric(*named)):
            return leading
        # In "TF,Target,Source", the source is where the row comes from.
        likelier = vague and table.overlap(*leading) > fits and (worded or table.is_numeric(*named))
        if (named[1] in leading and not fits) or likelier:
            raise _undecided(table, reading, leading, named)
    if not header.names_an_end(name, alone=True):
        pairs = combinations(range(len(table.names[:MOST_COLUMNS])), 2)
        same = [(i, j) for i, j in pairs if table.name(i) == table.name(j).removesuffix(".1") != ""]
        _warn_of_rivals(table, named, [*header.named_pairs(table.names), *same], reading)
    return named


def _warn_of_rivals(table: Table, ends: Pair, rivals: list[Pair], reading: Reading) -> None:
    """Name the first that fits. Numbers are no rival of names that fit, nor is a description."""
    names_fit = table.overlap(*ends) and not table.is_numeric(*ends)
    for pair in rivals:
        other = set(pair).isdisjoint(ends) and not _describes(table, pair, ends)
        if other and table.overlap(*pair) and not (names_fit and table.is_numeric(*pair)):
            read, rival = (" and ".join(map(table.name, x)) for x in (ends, pair))
            reading.warn(
                f"the columns {read} were read as the ends, but {rival} fit too: "
                + advice(table, reading, pair, ends)
            )
            return


def _choose_under_header(table: Table, free: list[int], reading: Reading) -> Pair:
    """Take the first two that are named like no attribute, unless others share more values."""
    if len(free) < 2 and words(table.name(0)) == ["id"] and free == [1]:
        return 0, 1
    if len(free) == 2 and table.is_numeric(free[0]) == table.is_numeric(free[1]):
        return free[0], free[1]
    pairs = list(combinations(free[:16] if free[1:] else range(min(table.width, 16)), 2))
    likeliest = max(pairs, key=lambda pair: table.shared(*pair))
    if free[1:] and likeliest == pairs[0] and table.overlap(*likeliest):
        worded = [x for x in pairs if not (table.is_numeric(x[0]) or table.is_numeric(x[1]))]
        _warn_of_rivals(table, likeliest, worded * table.is_numeric(*likeliest), reading)
        return likeliest
    undated = [x for x in free if table.is_numeric(x) or not _holds_dates(table, x)]
    if tuple(undated[:2]) == likeliest and len(undated) < len(free) and table.overlap(*likeliest):
        return _choose_under_header(table, undated, reading)
    raise _undecided(table, reading, likeliest, pairs[0])


def _holds_dates(table: Table, column: int) -> bool:
    return all(map(_DATE.fullmatch, table.values(column)))


def _describes(table: Table, pair: Pair, ends: Pair) -> bool:
    """Tell whether each end has one value in its column of `pair`, as a city has its country."""
    seen = {
        (row.cell(end), row.cell(x))
        for row in table.rows
        for end, x in zip(ends, pair, strict=True)
    }
    return len(dict(seen)) == len(seen)


def _likelier_by_values(table: Table, ends: Pair) -> Iterator[Pair]:
    """Yield the pairs that share their values as the ends do not. Numbers need more evidence."""
    own, rows = table.overlap(*ends), table.rows
    for pair in combinations(range(min(*(row.width for row in rows), 5)), 2):
        shared, distinct = table.overlap(*pair), len(table.values(pair[0]) | table.values(pair[1]))
        if not table.is_numeric(*pair):
            likelier = not own and (pair[0] < 2 or distinct > 4)
        else:
            many = len(rows) >= 20 and distinct >= 8 and shared >= max(0.4, 4 * own)
            tagged = not own and not table.is_numeric(0)
            likelier = pair == (1, 2) and (tagged or (many and not _is_weighted(table)))
        if (likelier and shared > own) or (pair == (1, 2) and shared >= 0.25 and _counts_up(table)):
            yield pair


def _counts_up(table: Table) -> bool:
    """Tell whether the first column numbers the rows, beside two that make a simple graph."""
    rows = table.rows
    counts = any(all(r.cells[0] == str(i) for i, r in enumerate(rows, start)) for start in (0, 1))
    simple = all(row.cell(2) not in ("", row.cell(1)) for row in rows)
    return counts and simple and len(table.values(1)) < len(rows)


def _unlike_ends(table: Table, ends: Pair, rival: Pair) -> str | None:
    """Say how one of the columns is like no end: a category, or the id of each row."""
    rows, own, shared = len(table.rows), table.overlap(*ends), table.overlap(*rival)
    for end, other in (ends, ends[::-1]):
        cells, distinct = [row.cell(end) for row in table.rows], len(table.values(end))
        scattered = sum(map(ne, cells, cells[1:])) > 3 * distinct  # as sorted sources are not
        if end not in rival and shared >= max(0.05, 2 * own) and scattered and 10 * distinct < rows:
            return (
                f"column {end} was read as an end, but has few values and may be a kind or a weight"
            )
        once = distinct == rows > 4 and 1 < len(table.values(other)) < 0.9 * rows
        if end == ends[0] and end not in rival and once and (not own or shared > max(own, 0.05)):
            return "the first column was read as an end, but may only identify the rows"
    return None


def _is_weighted(table: Table) -> bool:
    """Recognise weighted edges, listed vertex by vertex, whose weights are as large as the ids."""
    rows = table.rows
    if not all(is_whole(cell) for row in rows for cell in row.cells[:2]):
        return False
    pairs = {(float(row.cells[0]), float(row.cells[1])) for row in rows}
    sources, targets = map(set, zip(*pairs, strict=True))
    # A time or a layer in front would meet some vertex twice, and leave no loops behind it.
    loops = any(row.cells[1] == row.cells[2] for row in rows)
    grouped = len(rows) >= (2 * min(len(sources), len(targets)) if loops else 10 * len(sources))
    return len(pairs) == len(rows) and grouped and min(sources) <= min(targets) + 1


def _undecided(table: Table, reading: Reading, *pairs: Pair) -> ValueError:
    among = listed(table.names) if table.names else "(from 0; or a name holds the separator)"
    offered = advice(table, reading, *pairs)
    return ValueError(
        f"cannot tell which of the columns {among} are the ends: {offered}, or others"
    )
