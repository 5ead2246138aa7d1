"""How numbers are spelled."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal

is_number = re.compile(
    r"[-+]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?|-?(nan|inf)", re.I
).fullmatch
# Only an exponent with a sign: "1e5" may well be a hexadecimal name.
is_whole = re.compile(r"-?[0-9]+(\.0*|(\.[0-9]+)?[eE]\+[0-9]+)?").fullmatch
is_integer = re.compile(r"0|-?[1-9][0-9]{0,99}").fullmatch  # as printf spells it
# A spreadsheet keeps 6 digits of a long number, and a double has all only below 2^53, or 9.007e+15.
is_rounded = re.compile(
    r"-?([1-9](\.\d{1,5})?E\+1[1-5]|9\.(?!00)\d+[eE]\+15|[1-9](\.\d+)?[eE]\+(1[6-9]|[2-9]\d)|\d{17,}\.0+)"
).fullmatch
# The zeros of 007 make it a name, and no id has hundreds of digits.
_is_code = re.compile(r"-?0[0-9]|-0(\.0*)?\Z|.*(\+[0-9]{3}|[0-9]{101})").match
DATE = re.compile(r"(19|20)\d\d([-/.]\d\d?[-/.]\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d.*")


def is_value(cell: str) -> bool:
    return bool(is_number(cell) or DATE.fullmatch(cell))


def number(cell: str) -> float:
    """Return a cell's value, or NaN if it is no number."""
    return float(cell.replace(",", ".") if is_number(cell) else "nan")


def whole_numbers(texts: Sequence[str]) -> list[int] | None:
    """Return the integers that the texts spell, if all do: 3, 3.0 and 3e+00 are one."""
    if all(map(is_integer, texts)):
        return list(map(int, texts))
    if not all(map(is_whole, texts)) or any(map(_is_code, texts)):
        return None
    exact = list(map(Decimal, texts))
    return numbers if (numbers := list(map(int, exact))) == exact else None
