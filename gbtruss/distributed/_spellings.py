"""From the spellings in the ranks' rows to labels, chosen as one reader of all rows would.

Whether an apostrophe is a guard or "3.0" is a number depends on every name.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbtruss._graph import Ids
from gbtruss._graph.labels import Labels, label_array
from gbtruss._io.parts import (
    Keys,
    Reading,
    decode_all,
    decoded,
    odd_spellings,
    rounded_id,
    warn_of_few_names,
    warn_of_twins,
    whole_numbers,
    without_guards,
)
from gbtruss.distributed._labels import number
from gbtruss.distributed._ranks import Ranks

_MOST_SHARED = 10_000  # of a rank's oddly spelled names


class Spellings(NamedTuple):
    """The distinct ids in a rank's rows of one file: first the plain integers, then the names."""

    integers: Keys
    names: list[bytes]
    guarded: bool = False
    quoted: bool = False


def choose_labels(ranks: Ranks, parts: Sequence[Spellings], reading: Reading) -> tuple[Labels, Ids]:
    """Return this rank's sorted labels, and the position of each spelling of the joined parts."""
    if not ranks.any(any(part.names for part in parts)):
        labels, places = np.unique(np.concatenate([p.integers for p in parts]), return_inverse=True)
        return labels, places.astype(np.uint32)
    names = _decoded(ranks, parts, reading)
    spelled = [
        text
        for part, own in zip(parts, names, strict=True)
        for text in itertools.chain(map(str, part.integers.tolist()), own)
    ]
    texts, places = np.unique(np.array(spelled, dtype=object), return_inverse=True)
    listed: list[str] = texts.tolist()
    integers = whole_numbers(listed)
    if not ranks.any(integers is None):
        numbers, positions = np.unique(label_array(integers or []), return_inverse=True)
        reading.found.rounded = min(filter(None, ranks.share(rounded_id(listed))), default="")
        # Quotes keep apart what would otherwise be merged.
        quoted = ranks.any(any(part.quoted for part in parts))
        if not quoted or count_distinct(ranks, numbers) == count_distinct(ranks, texts):
            return numbers, positions.astype(np.uint32)[places]
    _warn_of_twins(ranks, listed, reading)
    _warn_of_few_names(ranks, parts, names, reading)
    return texts, places.astype(np.uint32)


def _warn_of_twins(ranks: Ranks, texts: list[str], reading: Reading) -> None:
    """Twins may lie on two ranks, so each looks for the plain forms of the others' odd names."""
    own = sorted(odd_spellings(texts).items())[:_MOST_SHARED]
    odd = dict(itertools.chain(*ranks.share(own)))
    plain = ranks.share(list(set(odd.values()).intersection(texts if odd else ())))
    warn_of_twins(list({*odd, *itertools.chain(*plain)}), reading)


def _warn_of_few_names(
    ranks: Ranks, parts: Sequence[Spellings], names: list[list[str]], reading: Reading
) -> None:
    own = np.unique(np.concatenate([part.integers for part in parts]))
    integers, texts = count_distinct(ranks, own), set(itertools.chain(*names))
    # If one rank alone has too many names, they need not travel.
    if not ranks.any(10 * len(texts) > integers):
        warn_of_few_names(integers, list(set().union(*ranks.share(texts))), reading)


def _decoded(ranks: Ranks, parts: Sequence[Spellings], reading: Reading) -> list[list[str]]:
    """If another rank's names rule out guards, a made-up name does the same here."""
    names = [decoded(part.names) for part in parts]
    pairs = zip(itertools.chain(*(x.names for x in parts)), itertools.chain(*names), strict=True)
    own = min(
        (raw for raw, text in pairs if not raw.isascii() and raw != text.encode()), default=b""
    )
    decode_all(sorted(filter(None, ranks.share(own)))[:1], reading)  # All warn of the same name.
    bare = [
        without_guards([*x, "'="]) if p.guarded else [*x, "="]
        for p, x in zip(parts, names, strict=True)
    ]
    return names if ranks.any(any(x[-1] != "=" for x in bare)) else [x[:-1] for x in bare]


def count_distinct(ranks: Ranks, labels: Labels) -> int:
    _, cuts, _ = number(ranks, labels)
    return cuts[-1]
