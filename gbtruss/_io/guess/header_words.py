"""What the words of a header say about its columns."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from gbtruss._io.tables.column_names import words

Pair = tuple[int, int]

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
_FILLER = re.compile(r"nodes?|vertex|ids?|idx|index|name")
_ATTRIBUTE = re.compile(
    r"|unnamed \d+|(edge |row |link )?(id|index|idx|no|key|type|label|weights?)|w|wt|value|count"
    r"|(\w+ )?(score|date|time|weight|type)|timestamp|ts|year|sign|rating|distance|length|cost"
    r"|lat|lon|lng|latitude|longitude|amount"
    r"|capacity|strength|trussness|support|directed|relation(ship)?|interaction|kind|index level 0"
)


def named_pairs(names: Sequence[str]) -> Iterator[Pair]:
    """Yield such as From and To, source_id and target_id, or gene1 and gene2, the surest first."""
    spelled = [words(name) for name in names[:256]]
    bare = [[word for word in name if not _FILLER.fullmatch(word)] for name in spelled]
    for known, roles, alone in (
        (spelled, _ROLES, True),
        (bare, _ROLES, True),
        (bare, _TWINS, True),
        (spelled, _ROLES, False),
        (spelled, _TWINS + _WEAK_ROLES, False),
    ):
        for left, right in roles:
            sources, targets = (_stems(known, side.split()) for side in (left, right))
            for stem, position in sources.items():
                if stem in targets and (not stem or not (alone or _ATTRIBUTE.fullmatch(stem))):
                    yield position, targets[stem]


def named_ends(names: Sequence[str]) -> Pair | None:
    return next(named_pairs(names), None)


def names_an_end(name: str, alone: bool = False) -> bool:
    """Tell whether a name has a word for an end or a vertex. With `alone`, it has no other."""
    said = [
        bool(_FILLER.fullmatch(x)) or any(x in r.split() for r, _ in _ROLES) for x in words(name)
    ]
    return all(said) if alone else any(said)


def name_one_kind(first: str, second: str) -> bool:
    """Tell whether two names may well be of one kind of thing: letters, a pair, or akin."""
    a, b = ({x for x in words(name) if not _FILLER.fullmatch(x)} for name in (first, second))
    vague = any(all(len(word) < 2 or word.isdigit() for word in name) for name in (a, b))
    bare = [" ".join(sorted(name)) for name in (a, b)]
    return vague or bool(a & b or named_ends(bare))


def is_attribute(name: str) -> bool:
    """Tell whether a column is named like a weight, a time or a row number."""
    return _ATTRIBUTE.fullmatch(" ".join(words(name))) is not None


def _stems(names: Sequence[list[str]], role: Sequence[str]) -> dict[str, int]:
    """Map what is left of each name, without the word for its role, to the first such column."""
    stems: dict[str, int] = {}
    for position, name in enumerate(names):
        for at, word in enumerate(name):
            if word in role:
                stems.setdefault(" ".join(name[:at] + name[at + 1 :]), position)
    return stems
