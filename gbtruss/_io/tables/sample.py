"""The first rows of a delimited file, and the separator that they use."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple

from gbtruss._io.tables.columns import named_ends
from gbtruss._io.transport.stream import LONGEST_LINE, Stream, count_lines, too_long
from gbtruss._native import scanner as _scanner

SAMPLE_ROWS = 500
MOST_PREAMBLE = 64 << 20
PREAMBLE = re.compile(
    rb"(?>(?:[ \t]*+(?>(?:(?!#N/A|#[A-Z/0]+[!?])(?:[#%]|//(?=\s))[^\r\n]*+)?)(?:\r\n|\r|\n))*)"
)

_HEAD = 1 << 17
_SEPARATORS = "\t,;| :"
_NUMBER = re.compile(r"[-+]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?|-?(nan|inf)", re.I)
_WHOLE = re.compile(r"-?[0-9]+(\.0*|(\.[0-9]+)?[eE]\+[0-9]+)?")
_ATTRIBUTES = re.compile(rb"[ \t]\{[^\r\n]*\}(?=[\r\n]|$)")
_PLAIN_HEADER = re.compile(rb'(?:# )?"?(?:source|from|src)"?([\t,;|])"?(?:target|to|dst)\b', re.I)
_SINGLE_QUOTES = re.compile(rb"^'[^'\r\n]+'[ \t]*[ \t,;|][ \t]*'[^'\r\n]+'", re.M)


class Head(NamedTuple):
    """Whole lines from the start of a file, and whether they are all of it."""

    text: bytes
    complete: bool

    @property
    def data(self) -> int:
        """The offset of the first line that is neither blank nor a comment."""
        preamble = PREAMBLE.match(self.text)
        return preamble.end() if preamble else 0


class Row(NamedTuple):
    offset: int
    line: int
    marked: bool  # starts with # or %
    cells: list[str]

    @property
    def width(self) -> int:
        """The number of cells up to the last that is not empty."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


def read_head(stream: Stream, most_preamble: int = MOST_PREAMBLE) -> Head:
    """Look far enough ahead to see past the comments and a few rows."""
    size = _HEAD
    while True:
        text = stream.peek(size)
        if len(text) < size:
            return Head(text, True)
        whole = max(text.rfind(b"\n"), text.rfind(b"\r", 0, size - 1)) + 1
        head = Head(text[:whole], False)
        data = head.data
        if size - whole >= LONGEST_LINE:
            raise too_long(count_lines(head.text) + 1)
        if data >= most_preamble:
            raise ValueError(f"it starts with over {most_preamble >> 20} MiB of comments")
        enough = whole - data >= _HEAD // 2 and count_lines(text[data:whole]) >= 4
        if enough or whole - data > LONGEST_LINE or b"\0" in text[:_HEAD]:
            return head if whole else Head(text, False)
        size *= 2


def split_rows(text: bytes, start: int, separator: str, quote: str = '"') -> list[Row]:
    """Return the first rows from the offset `start` on that are not empty."""
    line = count_lines(text[:start]) + 1
    found = _scanner.split(memoryview(text)[start:], separator, quote, SAMPLE_ROWS)
    return [
        Row(start + offset, line + lines, marked, [x.decode(errors="replace") for x in cells])
        for offset, lines, marked, cells in found
        if any(cells)
    ]


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_whole(cell: str) -> bool:
    return _WHOLE.fullmatch(cell) is not None


def share(flags: Iterable[object]) -> float:
    """Return the fraction that is true, or 0 of none."""
    listed = list(map(bool, flags))
    return sum(listed) / max(len(listed), 1)


def usual_width(rows: Sequence[Row]) -> int:
    """Return the most common width, and of several the latest, since titles come first."""
    return Counter(row.width for row in reversed(rows)).most_common(1)[0][0] if rows else 0


def overlap(rows: Sequence[Row], first: int, second: int) -> float:
    """Return the Jaccard similarity of two columns."""
    a, b = ({row.cell(column) for row in rows} - {""} for column in (first, second))
    return len(a & b) / max(len(a | b), 1)


def find_quote(head: Head) -> str:
    lines = head.text[head.data :][:4096].splitlines()[:20]
    return "'" if share(map(_SINGLE_QUOTES.match, lines)) >= 0.5 else '"'


def find_separator(head: Head, quote: str, likely: str) -> str:
    """Choose the separator under which the rows look most like edges."""
    text = _ATTRIBUTES.sub(b"", head.text[head.data :][: 1 << 20])
    scores = {}
    for order, separator in enumerate(_SEPARATORS):
        if separator == " " or separator.encode() in text:
            rows = [row for row in split_rows(text, 0, separator, quote) if not row.marked]
            scores[separator] = (*_plausibility(rows[:200], separator), -order)
    declared = _PLAIN_HEADER.match(head.text)
    for hint in (likely, declared[1].decode() if declared else ""):
        if hint and (not text or scores.get(hint, (0,)) > (0,)):
            return hint
    return max(scores, key=scores.__getitem__)


def _plausibility(rows: Sequence[Row], separator: str) -> tuple[float, ...]:
    split = [row for row in rows if row.width >= 2]
    start = next((i for i, row in enumerate(rows[:30]) if row.width >= 2), 0)
    body = rows[max(start, min(len(rows) // 3, 30)) :]
    if not split or share(row.width >= 2 for row in body) < 0.5:
        return (0,)
    # Under the wrong separator, the right one is left inside the cells or stands alone.
    trailing = share(cell.endswith((",", ";", "|")) for row in body for cell in row.cells[:2])
    if separator in " \t" and trailing >= 0.4:
        return (0.5,)
    if separator != "\t" and separator != " " and share("\t" in r.cells[0] for r in body) >= 0.5:
        return (0.5,)
    width = usual_width(body)
    whole = share(all(map(is_whole, row.filled[:2])) and len(row.filled) > 1 for row in body)
    if separator == "\t":
        # Tabs that only align, or that alternate with spaces, are blanks like any other.
        unsplit = any(row.width == 1 and " " in row.cells[0] for row in body)
        aligned = len({tuple(map(bool, row.cells[:3])) for row in body}) > 1 and all(
            len(row.filled) == len(body[0].filled) for row in body
        )
        mixed = share(all(map(is_whole, r.cells[0].split())) and " " in r.cells[0] for r in body)
        spaced = any(" " in cell for row in body for cell in row.cells[:2] if row.width > 1)
        return (0.75,) if mixed >= 0.5 or ((unsplit or aligned) and not spaced) else (3,)
    if separator == ":":
        return (
            (2, whole) if whole >= 0.8 and share(" " in r.cell(2) for r in body) == 0 else (0.25,)
        )
    named = any(
        len(row.cells) >= width and named_ends(row.cells) and not any(map(is_number, row.cells))
        for row in split[: min(3, len(split) // 2 + 1)]
        if separator != " " or not re.search("[,;|]", "".join(row.cells))
    )
    even = share(row.width == width for row in body) >= 0.9
    pairs = combinations(range(min(width, 3)), 2)
    linked = (even or separator != " ") and any(overlap(body, *pair) for pair in pairs)
    # Spaces and commas are common inside names, so they need some evidence to win.
    return (2 if whole >= 0.8 else 1, whole >= 0.8 and whole, linked, named, even, separator == ";")
