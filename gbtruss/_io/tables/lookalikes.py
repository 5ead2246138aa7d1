"""Recognises tables that are no edge lists, though their first two columns would pass for one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations

from gbtruss._io.tables.columns import ASK
from gbtruss._io.tables.sample import Row, is_number, is_whole, overlap, share
from gbtruss._io.transport.request import LineError, Request, either

_LIST = re.compile(r"[\[({].*,.*[\])}]|-?\d+(?:[,; ] ?-?\d+)+")
_PUNCTUATED = re.compile(r"[(\[{][^\n)\]}]*\n[^(\[{]*[)\]}][,;]?|.*[^;,\n]\n.+[;,]")
_MARK = re.compile(r"[\WxXyYnNtTfF]?|NA|(?i:true|false)")
_END_WORD = re.compile(r"source|from|src|node|vertex|id|^u$", re.I)
_ACTORS = re.compile(r"user|customer|author|actor|person|student|member|reviewer|drug", re.I)
_THINGS = re.compile(
    r"item|movie|film|product|paper|book|song|artist|course|group|event|business|disease", re.I
)


def is_labelled_table(rows: Sequence[Row]) -> bool:
    """Tell whether the first row and the first column name the same vertices."""
    if len(rows) < 3:
        return False
    top, below = rows[0], rows[1:]
    size = max(len(row.cells) for row in below) - 1
    heads, sides = top.cells[-size:], [row.cells[0] for row in below]
    if size < 2 or len(top.cells) not in (size, size + 1) or len(set(heads)) < size:
        return False
    # With a corner that is a number, this may be an edge list with weights.
    if len(top.cells) > size and is_number(top.cells[0]):
        return False
    plain = {re.sub(r"^[XV](?=\d)", "", head) for head in heads}  # as R spells numbered columns
    return (
        len(set(sides)) == len(sides) >= min(size, 4)
        and (set(sides) <= set(heads) or set(sides) <= plain)
        and all(is_number(x) or _MARK.fullmatch(x) for r in below[:20] for x in r.cells[1:])
        and (size > 2 or not top.cells[0] or not any(map(is_number, heads)))
    )


def is_dense_matrix(rows: Sequence[Row], complete: bool) -> bool:
    """Tell whether the rows are a square matrix of numbers with the marks of an adjacency."""
    size = rows[0].width if rows else 0
    if size < 3 or any(row.width != size for row in rows):
        return False
    if len(rows) > size or (complete and len(rows) < size) or (not complete and size < 20):
        return False
    corner = [row.cells[: min(len(rows), 40)] for row in rows[:40]]
    if not all(is_number(cell) and "," not in cell for cells in corner for cell in cells):
        return False
    values = [list(map(float, cells)) for cells in corner]
    hollow = all(row[i] == 0 for i, row in enumerate(values))
    binary = all(value in (0, 1) for row in values for value in row)
    symmetric = values == [list(column) for column in zip(*values, strict=True)]
    return hollow + binary + symmetric >= (2 if size < 5 else 1)


def is_headed_matrix(rows: Sequence[Row], complete: bool) -> bool:
    """Tell whether a row of distinct names stands above such a matrix."""
    size = len(set(rows[0].filled)) if len(rows) > 4 else 0
    return (
        size > 3 and size == rows[0].width == rows[1].width and is_dense_matrix(rows[1:], complete)
    )


def refuse_tables(
    names: Sequence[str],
    body: Sequence[Row],
    ends: tuple[int, int],
    complete: bool,
    request: Request,
) -> None:
    """Raise if the rows, whose ends no header names, look like something else than edges."""
    if not body:
        return
    if not body[0].cells[0].endswith(":"):
        refuse_matrix(names, body, ends)
    if any(names) and _has_two_kinds(names, body, ends):
        raise ValueError(
            f"{names[ends[0]]} and {names[ends[1]]} seem to number two kinds of vertex: "
            + either("bipartite", "edgelist")
        )
    if row := _neighbour_list(body, ends, any(names), complete):
        doubt = "may be a vertex and its neighbours, or an edge with more columns: "
        doubt += either("adjlist", "metis", "edgelist")
        if not _has_stray_extras(body):
            raise LineError(row.line, f"this {doubt}")
        request.warn(f"line {row.line} was read as one edge, but {doubt}")
    if ends == (0, 1) and _counts_rows(body):
        raise LineError(body[0].line, f"the first column may only number the rows: {ASK}")
    if ends == (0, 1) and len(names) < body[0].width:
        _refuse_other_ends(body)
    if all(_PUNCTUATED.fullmatch(f"{row.cell(ends[0])}\n{row.cell(ends[1])}") for row in body):
        raise LineError(body[0].line, "each edge is in brackets or ends in a stop: take those off")


def refuse_matrix(names: Sequence[str], body: Sequence[Row], ends: tuple[int, int]) -> None:
    if body and _is_matrix(names, body, ends):
        raise LineError(
            body[0].line,
            "this looks like a matrix, not a list of edges: "
            + either("adjacency", "adjlist", "edgelist")
            + ". An incidence or bipartite table needs Graph.from_incidence or pairs",
        )


def _is_matrix(names: Sequence[str], body: Sequence[Row], ends: tuple[int, int]) -> bool:
    labelled = not is_number(body[-1].cells[0]) or (bool(names) and not names[0])
    cells = {cell for row in body[:100] for cell in row.cells[labelled:]} - {""}
    if len(body) < 3 or max(row.width for row in body) < 3 or not all(map(is_number, cells)):
        return False
    values = {float(cell.replace(",", ".")) for cell in cells}
    if values <= {-1, 0, 1}:
        return True
    if labelled and (0 in ends or (not any(map(_END_WORD.search, names[min(ends) :][:1])))):
        distinct = len({row.cells[0] for row in body}) == len(body)
        if distinct and share(not is_number(row.cells[0]) for row in body) > 0.9:
            return True
    ends_cells = [row.cell(i).replace(",", ".") or "0" for row in body[:100] for i in ends]
    zeros = share(is_number(cell) and float(cell) == 0 for cell in ends_cells)
    return body[0].width >= 5 and zeros > 0.6


def _has_two_kinds(names: Sequence[str], body: Sequence[Row], ends: tuple[int, int]) -> bool:
    first, second = (names[i] if i < len(names) else "" for i in ends)
    differ = any(
        _ACTORS.search(a) and _THINGS.search(b) and not _ACTORS.search(b)
        for a, b in ((first, second), (second, first))
    )
    return differ and all(is_whole(row.cell(i)) for row in body for i in ends)


def _neighbour_list(
    body: Sequence[Row], ends: tuple[int, int], headed: bool, complete: bool
) -> Row | None:
    """Return a row that seems to list several neighbours."""
    if all(row.cells[0].endswith(":") for row in body):
        return body[0]
    owners = {row.cell(ends[0]) for row in body}

    def is_list(cell: str) -> bool:
        parts = re.findall(r"[^\s,;|\[\]']+", cell) if cell not in owners else []
        return bool(_LIST.fullmatch(cell)) or sum(part in owners for part in parts) > 1

    lists = [row for row in body if is_list(row.cell(ends[1]))]
    if 4 * len(lists) >= len(body) and not any(_LIST.fullmatch(r.cell(ends[0])) for r in body):
        return lists[0]
    if any(row.width > 2 and not row.cells[1] for row in body):
        return None
    widths = {len(row.filled) for row in body}
    long = [row for row in body if len(row.filled) > 2]
    if ends != (0, 1) or not long or (headed and max(widths) <= 3):
        return None
    heads = {row.cells[0] for row in body}
    vertices = heads | {row.cell(1) for row in body}
    extras = {cell for row in long for cell in row.filled[2:]}
    whole = all(map(is_whole, vertices - {""}))

    def lists_vertices(row: Row) -> bool:
        alike = all(is_whole(x) if whole else not is_number(x) and x[0] != "{" for x in row.filled)
        return alike and len(set(row.filled)) == len(row.filled)

    known = len(extras & vertices) / len(extras)
    if share(map(lists_vertices, long)) <= 0.5:
        return None
    if len(widths - {1}) > 1 or (1 in widths and len(heads) == len(body)):
        distinct = len(heads) >= len(body) - 1 and (whole or known > 0)
        return long[0] if distinct or (len(widths) > 3 and (whole or known > 0)) else None
    regular = known == 1 or (not complete and known >= 0.5 and 2 * len(extras) >= len(body))
    clean = len(heads) == len(body) > 2 and all(map(lists_vertices, long))
    weights = widths == {3} and 2 < len(extras) < len(body) / 3  # of a tree, say
    return long[0] if regular and clean and not weights else None


def _counts_rows(body: Sequence[Row]) -> bool:
    """Tell whether the first column counts up, beside two that would make a simple graph."""
    counts = any(all(r.cells[0] == str(i) for i, r in enumerate(body, start)) for start in (0, 1))
    repeats = len({row.cell(1) for row in body}) < len(body)
    simple = all(row.cell(2) not in ("", row.cell(1)) for row in body)
    return counts and repeats and simple and overlap(body, 1, 2) >= 0.25


def _has_stray_extras(body: Sequence[Row]) -> bool:
    """Tell whether a few rows go on with values that are no vertex of any row."""
    ends = {cell for row in body for cell in row.cells[:2]}
    long = [row for row in body if row.width > 2]
    return 0 < 2 * len(long) < len(body) and all(ends.isdisjoint(row.cells[2:]) for row in long)


def _is_weighted(body: Sequence[Row]) -> bool:
    """Recognise weighted edges, listed vertex by vertex, whose weights are as large as the ids."""
    if not all(re.fullmatch("[0-9]{1,18}", cell) for row in body for cell in row.cells[:2]):
        return False
    pairs = {(int(row.cells[0]), int(row.cells[1])) for row in body}
    sources, targets = map(set, zip(*pairs, strict=True))
    # A time or a layer in front would meet some vertex twice, and leave no loops behind it.
    loops = any(row.cells[1] == row.cells[2] for row in body)
    grouped = len(body) >= (2 * min(len(sources), len(targets)) if loops else 10 * len(sources))
    return len(pairs) == len(body) and grouped and min(sources) <= min(targets) + 1


def _refuse_other_ends(body: Sequence[Row]) -> None:
    """Raise if two other columns share their values as the first two do not."""
    width = min(*(row.width for row in body), 5)
    own = overlap(body, 0, 1)
    for pair in combinations(range(width), 2):
        cells = {row.cells[i] for row in body for i in pair}
        if all(map(is_number, cells)):
            better = pair == (1, 2) and len(body) >= 20 and len(cells) >= 8
            better = better and overlap(body, *pair) >= max(0.4, 4 * own) and not _is_weighted(body)
            better = better or (own == 0 and not is_number(body[0].cells[0]) and pair == (1, 2))
        else:
            better = own == 0 and (pair[0] < 2 or len(cells) > 4)
        if better and overlap(body, *pair) > own:
            raise LineError(
                body[0].line,
                f"the ends may be the columns {pair[0]},{pair[1]} and not 0,1, or names may hold "
                f"the separator: {ASK}, counting from 0",
            )
