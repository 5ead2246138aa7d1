"""Which two columns of a table hold the ends of the edges.

The header's words, or else the order, propose a pair. The values then say whether it fits, and
whether a rival does: the two ends draw on one set of vertices.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import combinations

from gbtruss._io.tables import names as header
from gbtruss._io.tables.names import Pair
from gbtruss._io.tables.table import MOST_COLUMNS, Table, is_whole, usual_width
from gbtruss._io.transport.request import Request

_DATE = re.compile(r"(19|20)\d\d([-/.]\d\d?[-/.]\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d.*")
_ARROW = re.compile(r"<?[-=]+>?|[,;|:]+")


def choose_ends(table: Table, request: Request) -> Pair:
    """Return the positions of the source and the target, and say any doubt about them."""
    if request.columns is not None:
        return _given(table, request)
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
        return _confirm_named(table, named, (free[0], free[1]) if free[1:] else named, request)
    if len(used) <= 2:
        return (used[0], used[1]) if len(used) == 2 else (0, 1)
    if headed:
        return _choose_under_header(table, free, request)
    ends = used[0], used[1]
    if request.format is None:
        if rival := next(_likelier_by_values(table, ends), None):
            raise _undecided(table, request, rival, ends)
        if _identifies_rows(table, ends):
            doubt = "the first column was read as an end, but may only identify the rows"
            request.warn(f"{doubt}: {advice(table, request, (used[1], used[2]), ends)}")
    return ends


def advice(table: Table, request: Request, *pairs: Pair) -> str:
    """Offer pairs of columns, by name where the names are plain and else by position."""

    def spelled(pair: Pair) -> tuple[str | int, ...]:
        names = tuple(map(table.name, pair))
        plain = all(re.fullmatch(r"(?!\d)\w+", x) and table.names.count(x) == 1 for x in names)
        return names if plain else pair

    return request.either("columns", *dict.fromkeys(map(spelled, pairs)))


def _given(table: Table, request: Request) -> Pair:
    columns = request.columns
    if columns is None or isinstance(columns, str) or len(columns) != 2:
        raise ValueError(f"columns must be two names or positions, not {columns!r}")
    names = list(map(table.name, range(table.width)))
    source, target = (header.find_column(names, column) for column in columns)
    if source == target:
        raise ValueError(f"columns must be two different columns, not {columns!r}")
    return source, target


def _confirm_named(table: Table, named: Pair, leading: Pair, request: Request) -> Pair:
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
        if (named[1] in leading and not fits) or (vague and table.overlap(*leading) > fits):
            raise _undecided(table, request, leading, named)
    if not (fits and header.names_an_end(name, alone=True)):
        pairs = combinations(range(len(table.names[:MOST_COLUMNS])), 2)
        same = [(i, j) for i, j in pairs if table.name(i) == table.name(j).removesuffix(".1") != ""]
        for pair in [*header.named_pairs(table.names), *same]:
            outranked = fits and table.is_numeric(*pair) and not table.is_numeric(*named)
            other = set(pair).isdisjoint(named) and not _describes(table, pair, named)
            if other and table.overlap(*pair) and not outranked:
                read, rival = (" and ".join(map(table.name, x)) for x in (named, pair))
                request.warn(
                    f"the columns {read} were read as the ends, but {rival} fit too: "
                    + advice(table, request, pair, named)
                )
                break
    return named


def _choose_under_header(table: Table, free: list[int], request: Request) -> Pair:
    """Take the first two that are named like no attribute, unless others share more values."""
    if len(free) < 2 and header.words(table.name(0)) == ["id"] and free == [1]:
        return 0, 1
    if len(free) == 2 and table.is_numeric(free[0]) == table.is_numeric(free[1]):
        return free[0], free[1]
    pairs = list(combinations(free[:16] if free[1:] else range(min(table.width, 16)), 2))
    likeliest = max(pairs, key=lambda pair: len(table.values(pair[0]) & table.values(pair[1])))
    if free[1:] and likeliest == pairs[0] and table.overlap(*likeliest):
        return likeliest
    raise _undecided(table, request, likeliest, pairs[0])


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


def _identifies_rows(table: Table, ends: Pair) -> bool:
    """Tell whether each row would add a leaf, where later columns could hold the ends."""
    once, repeats = len(table.values(ends[0])), len(table.values(ends[1]))
    ids = [
        x
        for x in range(ends[1] + 1, min(table.width, 8))
        if table.is_whole(x) or not table.is_numeric(x)
    ]
    return len(ids) > 1 and 1 < repeats < once == len(table.rows) > 4 and not table.overlap(*ends)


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


def _undecided(table: Table, request: Request, *pairs: Pair) -> ValueError:
    among = header.listed(table.names) if table.names else "(from 0; or a name holds the separator)"
    offered = advice(table, request, *pairs)
    return ValueError(
        f"cannot tell which of the columns {among} are the ends: {offered}, or others"
    )
