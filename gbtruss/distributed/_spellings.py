"""From the spellings in the ranks' rows to labels, chosen as one reader of all rows would.

Whether an apostrophe is a guard or "3.0" is a number depends on every name.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbtruss._graph import Ids
from gbtruss._graph.labels import Labels
from gbtruss._io.parts import (
    Keys,
    Reading,
    decode_all,
    labels_of,
    warn_of_few_names,
    without_guards,
)
from gbtruss.distributed._labels import number
from gbtruss.distributed._ranks import Ranks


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
        for part, decoded in zip(parts, names, strict=True)
        for text in itertools.chain(map(str, part.integers.tolist()), decoded)
    ]
    texts, places = np.unique(np.array(spelled, dtype=object), return_inverse=True)
    numbers, positions = labels_of(texts.tolist(), reading, quoted=False)
    if not ranks.any(len(numbers) > 0 and isinstance(numbers[0], str)):
        # Quotes keep apart what would otherwise be merged.
        quoted = ranks.any(any(part.quoted for part in parts))
        if not quoted or _count_distinct(ranks, numbers) == _count_distinct(ranks, texts):
            return numbers, positions[places]
        reading.warn("quotes keep apart ids that are equal as numbers, so all were read as text")
    # A few names of each rank stand for the rest.
    examples = list(
        itertools.chain(*ranks.share(list(itertools.islice(itertools.chain(*names), 20))))
    )
    integers, count = (
        ranks.sum(sum(len(part.integers) for part in parts)),
        ranks.sum(sum(map(len, names))),
    )
    warn_of_few_names(integers * len(examples) // count, examples, reading)
    return texts, places.astype(np.uint32)


def _decoded(ranks: Ranks, parts: Sequence[Spellings], reading: Reading) -> list[list[str]]:
    """If another rank's names rule out guards, a made-up name does the same here."""
    names = [decode_all(part.names, reading) for part in parts]
    bare = [
        without_guards([*x, "'="]) if p.guarded else [*x, "="]
        for p, x in zip(parts, names, strict=True)
    ]
    return names if ranks.any(any(x[-1] != "=" for x in bare)) else [x[:-1] for x in bare]


def _count_distinct(ranks: Ranks, labels: Labels) -> int:
    _, cuts, _ = number(ranks, labels)
    return cuts[-1]
