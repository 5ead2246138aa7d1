"""The values in one column of a table, where a cell may hold none, one or a list of them."""

from __future__ import annotations

from collections.abc import Sequence, Set
from itertools import chain, count
from operator import methodcaller
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Counts, Ids, Mask
from gbtruss._graph.labels import Labels, is_missing, number_ends
from gbtruss._io.findings import Reading
from gbtruss._io.tables.vertex_labels import labels_of

_LISTS = (list, tuple, Set, np.ndarray)


class Items(NamedTuple):
    """Row after row, the values are ``labels[ids]``, and row i has ``counts[i]`` of them."""

    labels: Labels
    ids: Ids
    counts: Counts
    listed: bool = False  # whether any cell was a list

    def rows(self) -> Counts:
        """Return the row of each item."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    def in_rows(self, rows: NDArray[Any]) -> tuple[Ids, Counts]:
        """Return the ids in each of the given rows, which may repeat, and how many each has."""
        counts = self.counts[rows]
        shifts = (np.cumsum(self.counts) - self.counts)[rows] - (np.cumsum(counts) - counts)
        return self.ids[np.repeat(shifts, counts) + np.arange(counts.sum())], counts

    def occurring(self) -> Items:
        """Leave out the labels that no row has."""
        return self.without(np.bincount(self.ids, minlength=len(self.labels)) == 0)

    def without(self, unwanted: Mask) -> Items:
        """Leave out the labels that `unwanted` marks."""
        if not unwanted.any():
            return self
        kept = ~unwanted[self.ids]
        ids = (np.cumsum(~unwanted) - 1).astype(np.uint32)[self.ids[kept]]
        counts = np.bincount(self.rows()[kept], minlength=len(self.counts))
        return Items(self.labels[~unwanted], ids, counts, self.listed)


def items_of_values(values: NDArray[Any], absent: Mask, threads: int) -> Items:
    """Take a typed column, of which `absent` marks the empty cells."""
    present, counts = values[~absent] if absent.any() else values, (~absent).astype(np.int64)
    if not _holds_lists(present):
        return Items(*numbered(present, threads), counts)
    cells = [x if isinstance(x, _LISTS) else [x] for x in present.tolist()]
    lists = items_of_lists(cells, threads)
    counts[~absent] = lists.counts
    return lists._replace(counts=counts)


def _holds_lists(values: NDArray[Any]) -> bool:
    return values.dtype == object and any(issubclass(x, _LISTS) for x in set(map(type, values)))


def items_of_lists(lists: Sequence[Any], threads: int) -> Items:
    """Take a collection for each row. None and NaN in it are no items."""
    distinct, ids = _distinct(list(chain.from_iterable(lists)))
    found = Items(distinct, ids, np.fromiter(map(len, lists), np.int64, len(lists)), listed=True)
    found = found.without(np.fromiter(map(is_missing, distinct), bool, len(distinct)))
    # Arrow gives a list of integers with a null in it as floats.
    floats = all(isinstance(x, float) for x in found.labels)
    labels, places = numbered(found.labels.astype(float) if floats else found.labels, threads)
    return found._replace(labels=labels, ids=places[found.ids])


def split_cells(cells: Items, separator: str | None, reading: Reading) -> Items:
    """Cut each text at the separator. Blanks around a part, and empty parts, are dropped."""
    if separator is None or cells.listed or cells.labels.dtype != object:
        return cells
    # Each distinct cell is cut once.
    parts = list(map(methodcaller("split", separator), map(str, cells.labels)))
    texts, ids = _distinct(list(map(str.strip, chain.from_iterable(parts))))
    by_cell = Items(texts, ids, np.fromiter(map(len, parts), np.int64, len(parts)))
    listed, by_cell = len(ids) > len(parts), by_cell.without(texts == "")
    labels, places = labels_of(by_cell.labels.tolist(), reading, quoted=False)
    ids, counts = by_cell.in_rows(cells.ids)
    by_row = np.zeros_like(cells.counts)
    by_row[cells.counts > 0] = counts
    return Items(labels, places[ids], by_row, listed)


def concatenated(parts: Sequence[Items], threads: int) -> Items:
    """Join one column of several files. Its labels are all text if any file's are."""
    if len(parts) == 1:
        return parts[0]
    known = [part.labels for part in parts]
    if any(isinstance(label, str) for labels in known for label in labels[:1]):
        known = [np.array(list(map(str, labels.tolist())), object) for labels in known]
    alike = len({labels.dtype for labels in known}) == 1
    labels, places = numbered(np.concatenate(known, dtype=None if alike else object), threads)
    own = np.split(places, np.cumsum(list(map(len, known)))[:-1])
    return Items(
        labels,
        np.concatenate([new[part.ids] for new, part in zip(own, parts, strict=True)]),
        np.concatenate([part.counts for part in parts]),
        any(part.listed for part in parts),
    )


def numbered(values: NDArray[Any], threads: int) -> tuple[Labels, Ids]:
    """Return the distinct values as a graph's labels, and the position of each value among them."""
    if values.dtype.kind in "iu" and values.max(initial=0) < 2**63:
        return number_ends(values, values[:0], threads)[:2]
    distinct, ids = (
        _distinct(values.tolist())
        if values.dtype.kind in "OU"
        else np.unique(values, return_inverse=True)
    )
    if len(distinct) and set(map(type, texts := distinct.tolist())) == {str}:
        order = np.array(sorted(range(len(texts)), key=texts.__getitem__))
        return distinct[order], np.argsort(order).astype(np.uint32)[ids]
    labels, places, _ = number_ends(distinct, distinct, threads)
    return labels, places[ids]


def _distinct(values: list[Any]) -> tuple[Labels, Ids]:
    """Number objects in the order of their first appearance, hashing each only once."""
    first: dict[Any, int] = {}
    try:
        firsts = np.fromiter(map(first.setdefault, values, count()), np.intp, len(values))
    except TypeError as error:
        raise TypeError(f"a member or a group must be hashable: {error}") from None
    ranks = np.cumsum(firsts == np.arange(len(values)), dtype=np.uint32) - np.uint32(1)
    return np.fromiter(first, object, len(first)), ranks[firsts]
