"""From the caller's labels to the ids 0..n-1."""

from __future__ import annotations

import reprlib
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import itemgetter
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


def as_labels(column: Any) -> Labels:
    """Return an array, a table's column or any iterable as a 1-D array of labels."""
    if isinstance(column, str | bytes) or not isinstance(column, Iterable):
        raise TypeError(f"expected a sequence of labels, not {reprlib.repr(column)}")
    labels = np.asarray(column) if hasattr(column, "__array__") else label_array(list(column))
    if labels.ndim != 1:
        raise ValueError(f"expected a sequence of labels, not an array of shape {labels.shape}")
    return labels


def is_2d_array(thing: Any) -> bool:
    """Recognise a NumPy array or a tensor, whose items would each pass for a new label."""
    converts = hasattr(thing, "__array__") and not hasattr(thing, "columns")
    return converts and getattr(thing, "ndim", None) == 2


def two_columns(sources: Any, targets: Any) -> tuple[Labels, Labels]:
    u, v = as_labels(sources), as_labels(targets)
    if len(u) != len(v):
        raise ValueError(f"there are {len(u):,} sources but {len(v):,} targets")
    return u, v


def ends_of_pairs(pairs: Iterable[Any]) -> tuple[list[Any], list[Any]]:
    """Return the first items and the second. A third, such as a weight, is ignored."""
    rows = list(pairs)
    if not set(map(type, rows)) <= {tuple, list} or not set(map(len, rows)) <= {2, 3}:
        rows = list(map(_as_pair, rows))
    return list(map(itemgetter(0), rows)), list(map(itemgetter(1), rows))


def number_ends(
    sources: NDArray[Any], targets: NDArray[Any], threads: int | None = None
) -> Numbered:
    """Return the distinct labels of two columns, and the columns as positions among them."""
    sources, targets = _whole_numbers(sources), _whole_numbers(targets)
    if all(ends.dtype.kind in "iu" and ends.max(initial=0) < 2**63 for ends in (sources, targets)):
        keys = [np.ascontiguousarray(x, np.int64) for x in (sources, targets)]
        labels, ids = _scanner.rank(keys, 1, threads or available_cores())
        return labels.view(np.int64), ids[: len(sources)], ids[len(sources) :]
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


def is_missing(label: Any) -> bool:
    unequal = isinstance(label, float | np.generic) and label != label
    return label is None or bool(unequal) or type(label).__name__ in ("NAType", "NaTType")


def _refuse_missing(labels: Sequence[Any]) -> None:
    for label in filter(is_missing, labels):
        raise ValueError(f'an edge has a missing end ({label!r}): say missing="drop" to as_graph')


def _is_integer_type(kind: type) -> bool:
    return kind is int or (issubclass(kind, np.integer) and np.dtype(kind).kind != "m")


def _as_pair(edge: Any) -> tuple[Any, ...]:
    listable = isinstance(edge, Iterable) and not isinstance(edge, str | bytes | Mapping)
    items = tuple(edge) if listable else ()
    if len(items) not in (2, 3):
        raise ValueError(f"an edge must be a pair of labels, not {reprlib.repr(edge)}")
    return items
