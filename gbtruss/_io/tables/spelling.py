"""The cells of a copied table in CSV or TSV: bare wherever that reads back as the same text."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import compress, filterfalse
from typing import NamedTuple

from gbtruss._graph import Mask
from gbtruss._io.tables.quoting import quoted
from gbtruss._io.tables.table import MARKERS

# Bare, a cell that starts so may be a comment.
_COMMENT = r"[#%]|//"
# A bare cell also loses its outer blanks, and may be a missing value.
_MISREAD = rf"{_COMMENT}|\s|.*+(?<=\s)|(?:{'|'.join(map(re.escape, MARKERS))})\Z"
# As a bare label, 1.0 is the same as 1.
_WHOLE = r"-?[0-9]+(?:\.0*|(?:\.[0-9]+)?[eE]\+[0-9]+)\Z"
_TEXT = re.compile(rf"\ufeff|{_MISREAD}", re.S)
_LABEL = re.compile(rf"\Z|\ufeff|{_MISREAD}|{_WHOLE}", re.S)
_CELL = re.compile(rf"\xef\xbb\xbf|{_MISREAD}|{_WHOLE}".encode(), re.S)
_FIRST_CELL = re.compile(rf" *(?:{_COMMENT})".encode())
_MAY_BE_FORMULA = re.compile("['=+\\-@\uff1d\uff0b\uff0d\uff20]")
_NEGATIVE = re.compile(r"-(?:[0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?|inf)")


class Spelling(NamedTuple):
    """Without `special` characters, as for a typed format, every cell is its own text."""

    special: str = ""  # the separator, the quote and the line breaks
    guards: bool = False  # whether text that a spreadsheet would run gets an apostrophe
    unneeded: Collection[int] = ()  # columns that may come empty, as the writer has their labels

    def of_texts(self, texts: Sequence[str]) -> list[bytes]:
        """Spell a typed column's values. A negative number is no formula."""
        if not self.special:
            return list(map(str.encode, texts))
        distinct = set(texts)
        formulas = filter(_MAY_BE_FORMULA.match, distinct) if self.guards else ()
        awkward = {*filter(_TEXT.match, distinct), *filterfalse(_NEGATIVE.fullmatch, formulas)}
        return self._spelled(texts, distinct, awkward)

    def of_labels(self, labels: Sequence[str], header: Collection[str]) -> list[bytes]:
        """Spell distinct labels. Two that are bare names of columns could repeat the header."""
        formulas = filter(_MAY_BE_FORMULA.match, labels) if self.guards else ()
        return self._spelled(labels, labels, {*filter(_LABEL.match, labels), *formulas, *header})

    def with_needed_quotes(self, cells: list[bytes], were_quoted: Mask, first: bool) -> list[bytes]:
        """Give cells of text their quotes back where those matter. The `first` starts its line."""
        if not self.special:
            return cells
        if first and any(map(b"".join(cells).__contains__, b"#%/")):
            cells = [b'"%s"' % x if _FIRST_CELL.match(x) else x for x in cells]
        if were_quoted.any():
            marks = were_quoted.tolist()
            if awkward := set(filter(_CELL.match, set(compress(cells, marks)))):
                pairs = zip(cells, marks, strict=True)
                cells = [b'"%s"' % x if was and x in awkward else x for x, was in pairs]
        return cells

    def _spelled(
        self, texts: Sequence[str], distinct: Collection[str], awkward: set[str]
    ) -> list[bytes]:
        if any(map("".join(distinct).__contains__, f"\0{self.special}")):
            awkward.update(filter(re.compile(f"[\0{re.escape(self.special)}]").search, distinct))
        spelled = {x: self._in_quotes(x) for x in awkward}
        return list(map(str.encode, map(spelled.get, texts, texts) if spelled else texts))

    def _in_quotes(self, text: str) -> str:
        cell = text and quoted(text, self.guards)
        return cell if cell.startswith('"') or _NEGATIVE.fullmatch(cell) else f'"{cell}"'


def gets_guard(text: str) -> bool:
    return bool(_MAY_BE_FORMULA.match(text.lstrip())) and quoted(text) != quoted(text, False)
