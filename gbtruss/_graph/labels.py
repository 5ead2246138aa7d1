"""From the caller's labels to the ids 0..n-1."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.machine import available_cores
from gbtruss._graph.pattern import Ids
from gbtruss._native import scanner as _scanner

Labels = NDArray[Any]
Numbered = tuple[Labels, Ids, Ids]


def label_array(labels: Sequence[Any]) -> Labels:
    """Hold the labels as they are: as 64-bit integers where they fit, and else as objects."""
    if all(map(_is_integer_type, set(map(type, labels)))):
        labels = list(map(int, labels))
        for dtype in (np.int64, np.uint64):
            limits = np.iinfo(dtype)
            if limits.min <= min(labels, default=0) and max(labels, default=0) <= limits.max:
                return np.array(labels, dtype=dtype)
    return np.fromiter(labels, dtype=object, count=len(labels))


def number_ends(sources: NDArray[Any], targets: NDArray[Any]) -> Numbered:
    """Return the distinct labels of two columns, and the columns as positions among them."""
    sources, targets = _whole_numbers(sources), _whole_numbers(targets)
    if all(ends.dtype.kind in "iu" and ends.max(initial=0) < 2**63 for ends in (sources, targets)):
        return _number_integers(*(np.ascontiguousarray(x, np.int64) for x in (sources, targets)))
    listed = (list(x) if x.dtype.kind in "mM" else x.tolist() for x in (sources, targets))
    return number_objects(*listed)


def number_objects(sources: Sequence[Any], targets: Sequence[Any]) -> Numbered:
    """Do as `number_ends`. Numbers and text are sorted, and the rest keep their first order."""
    try:
        distinct = list(dict.fromkeys(chain.from_iterable(zip(sources, targets, strict=True))))
    except TypeError as error:
        raise TypeError(f"a vertex label must be hashable: {error}") from None
    kinds = set(map(type, distinct))
    if not all(kind is str or _is_integer_type(kind) for kind in kinds):
        _refuse_missing(distinct)
    if any(
        all(issubclass(kind, family) for kind in kinds)
        for family in (str, (int, float, np.integer, np.floating))
    ):
        distinct.sort()
    position = dict(zip(distinct, range(len(distinct)), strict=True)).__getitem__
    u, v = (np.fromiter(map(position, x), np.uint32, len(x)) for x in (sources, targets))
    return label_array(distinct), u, v


def _number_integers(sources: NDArray[np.int64], targets: NDArray[np.int64]) -> Numbered:
    labels, ids = _scanner.rank([sources, targets], 1, available_cores())
    return labels.view(np.int64), ids[: len(sources)], ids[len(sources) :]


def _whole_numbers(ends: NDArray[Any]) -> NDArray[Any]:
    """Turn a column such as 1.0, 2.0 into integers."""
    if ends.dtype.kind != "f" or not (np.isfinite(ends) & (ends == np.trunc(ends))).all():
        return ends
    if np.abs(ends).max(initial=0) > 2 ** (np.finfo(ends.dtype).nmant + 1):
        raise ValueError(
            f"these vertex ids are too large for {ends.dtype}, which may have merged some: "
            "pass them as integers or text"
        )
    return ends.astype(np.int64)


def _refuse_missing(labels: Sequence[Any]) -> None:
    for label in labels:
        unequal = isinstance(label, float | np.generic) and label != label
        if label is None or unequal or type(label).__name__ in ("NAType", "NaTType"):
            raise ValueError(f"an edge has a missing end ({label!r}): drop or fill those rows")


def _is_integer_type(kind: type) -> bool:
    return kind is int or (issubclass(kind, np.integer) and np.dtype(kind).kind != "m")
