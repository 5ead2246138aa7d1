"""Which two columns of a table hold the ends of the edges."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

Columns = Sequence[str | int] | None

ASK = "name the two with columns= or --columns"

# Earlier pairs win, so that "source,target,start,end" takes the last two for times.
_ROLES = (
    ("source src sources", "target tgt trg dst dest destination targets sink"),
    ("from", "to"),
    ("origin orig departure", "destination dest dst target arrival"),
    ("sender", "receiver recipient"),
    ("citing", "cited"),
    ("follower", "followee followed following"),
    ("caller", "callee"),
    ("parent", "child"),
    ("ego", "alter"),
    ("bait", "prey"),
    ("subject", "object"),
    ("head", "tail"),
    ("u", "v"),
    ("i", "j"),
    ("row", "col column"),
)
_WEAK_ROLES = (("start", "end"), ("x", "y"), ("left", "right"), ("first", "second"))
_TWINS = (("0", "1"), ("1", "2"), ("a", "b"), ("i", "j"), ("one", "two"))
_DATE = re.compile(r"(19|20)\d\d([-/.]\d\d?[-/.]\d.*)?|\d\d?[-/.]\d\d?[-/.](19|20)\d\d.*")
_FILLER = re.compile(r"nodes?|vertex|ids?|idx|index|name")
_ATTRIBUTE = re.compile(
    r"|unnamed \d+|(edge |row |link )?(id|index|idx|no|key|type|label|weights?)|w|wt|value|count"
    r"|(\w+ )?(score|date|time|weight|type)|timestamp|ts|year|sign|rating|distance|length|cost"
    r"|lat|lon|lng|latitude|longitude"
    r"|capacity|strength|trussness|support|directed|relation(ship)?|interaction|kind|index level 0"
)


def choose_columns(
    names: Sequence[str], columns: Columns, sample: Callable[[int], Sequence[Any]]
) -> tuple[int, int]:
    """Return the positions of the source and the target. `sample` gives some values of a column."""
    if columns is not None:
        return given_columns(names, columns)
    if len(names) < 2:
        raise ValueError(f"an edge needs two columns, and there is only {list(names)}")
    if named := named_ends(names):
        return confirm_ends(names, named, sample)
    rest = [i for i, name in enumerate(names) if len(names) == 2 or not is_attribute(name)]
    if len(rest) == 2 and (len(names) == 2 or len({_is_numeric(sample(i)) for i in rest}) == 1):
        return rest[0], rest[1]
    if len(rest) < 2 and not any(map(is_attribute, names[1:2])) and _words(names[0]) == ["id"]:
        return 0, 1
    # The two ends draw on one set of vertices, as no other two columns do.
    values = {i: set(sample(i)) for i in rest[:16]}
    shared = {(i, j): len(values[i] & values[j]) for i, j in combinations(values, 2)}
    if shared and 0 < max(shared.values()) == shared[rest[0], rest[1]]:
        return rest[0], rest[1]
    raise _undecided(names)


def confirm_ends(
    names: Sequence[str], named: tuple[int, int], sample: Callable[[int], Sequence[Any]]
) -> tuple[int, int]:
    """Weigh a named pair against the leading columns, as in "person,partner,start,end"."""
    leading = [i for i, name in enumerate(names[: max(named)]) if not is_attribute(name)][:2]
    if len(leading) < 2:
        return named
    a, b, u, v = (set(map(str, sample(i))) for i in (*leading, *named))
    if not a & b:
        return named
    words = _words(names[named[0]])
    telling = any(_FILLER.fullmatch(word) for word in words) or any(
        set(words) & set(left.split()) for left, _ in _ROLES
    )
    worded = not _is_numeric(list(a | b))
    dated = all(map(_DATE.fullmatch, u | v)) and (worded or not all(map(str.isdigit, u | v)))
    if (dated and words != ["source"]) or (worded and not telling and _is_numeric(list(u | v))):
        return leading[0], leading[1]
    # In "TF,Target,Source", the source is where the row comes from.
    stray = named[1] in leading and not u & v
    if stray or (not telling and len(a & b) > len(u & v)):
        raise _undecided(names)
    return named


def given_columns(names: Sequence[str], columns: Sequence[str | int]) -> tuple[int, int]:
    if isinstance(columns, str) or len(columns) != 2:
        raise ValueError(f"columns must be two names or positions, not {columns!r}")
    source, target = (find_column(names, column) for column in columns)
    if source == target:
        raise ValueError(f"columns must be two different columns, not {columns!r}")
    return source, target


def find_column(names: Sequence[str], column: str | int) -> int:
    """Find a column by its name, in any letter case, or by its position from 0."""
    if not isinstance(column, str):
        if 0 <= operator.index(column) < len(names):
            return int(column)
        raise ValueError(f"there is no column {column}: the {len(names)} columns count from 0")
    for spelling in (str, str.casefold, _words):
        if found := [i for i, name in enumerate(names) if spelling(name) == spelling(column)]:
            return found[0]
    if not any(names):
        raise ValueError(f"there is no header to find the column {column!r} in")
    raise ValueError(f"there is no column {column!r} among {_listed(names)}")


def named_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """Find a pair of names such as From and To, source_id and target_id, or gene1 and gene2."""
    words = [_words(name) for name in names[:256]]
    bare = [[word for word in name if not _FILLER.fullmatch(word)] for name in words]
    for spelled, roles, alone in (
        (words, _ROLES, True),
        (bare, _ROLES, True),
        (bare, _TWINS, True),
        (words, _ROLES, False),
        (words, _TWINS + _WEAK_ROLES, False),
    ):
        for left, right in roles:
            sources, targets = (_stems(spelled, side.split()) for side in (left, right))
            for stem, position in sources.items():
                if stem in targets and (not stem or not (alone or _ATTRIBUTE.fullmatch(stem))):
                    return position, targets[stem]
    return None


def is_attribute(name: str) -> bool:
    """Tell whether a column is named like a weight, a time or a row number."""
    return _ATTRIBUTE.fullmatch(" ".join(_words(name))) is not None


def _undecided(names: Sequence[str]) -> ValueError:
    return ValueError(f"cannot tell which of the columns {_listed(names)} are the ends: {ASK}")


def _is_numeric(values: Sequence[Any]) -> bool:
    return 2 * sum(bool(re.fullmatch(r"[-+.,\deE]+", str(x))) for x in values) > len(values)


def _stems(names: Sequence[list[str]], role: Sequence[str]) -> dict[str, int]:
    """Map what is left of each name, without the word for its role, to the first such column."""
    stems: dict[str, int] = {}
    for position, words in enumerate(names):
        for at, word in enumerate(words):
            if word in role:
                stems.setdefault(" ".join(words[:at] + words[at + 1 :]), position)
    return stems


def _words(name: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold()
    spaced = re.sub(r"\b(from|to|source|target|src|dst)(node)?(id)?\b", r"\1 \2 \3", spaced)
    spaced = re.sub(r"\b(node|protein|gene|vertex)([ab])\b", r"\1 \2", spaced)
    return re.findall(r"[^\W\d_]+|\d+", spaced)


def _listed(names: Sequence[str]) -> str:
    return ", ".join(repr(name[:40]) for name in names[:12]) + ", ..." * (len(names) > 12)
