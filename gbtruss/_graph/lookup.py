"""From the caller's own edges to values that are in the order of a graph's."""

from __future__ import annotations

import re
import weakref
from functools import cached_property
from itertools import repeat
from typing import Any

import numpy as np

from gbtruss._common.machine import available_cores
from gbtruss._graph.graph import Graph, pattern_of
from gbtruss._graph.labels import Labels
from gbtruss._graph.pattern import Counts, Ids
from gbtruss._native import components as _components
from gbtruss._native import scanner as _scanner

ABSENT = np.iinfo(np.uint32).max
# A binary search for one integer costs about as much as putting this many into a hash table.
_SEARCH_COST = 32
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,99})(\.0*)?")


def values_on(graph: Graph, values: Counts, sources: Ids, targets: Ids, outside: int = 0) -> Counts:
    """Return the value of the edge between each pair of ids, or `outside` where there is none."""
    if outside:
        return values_on(graph, values - outside, sources, targets) + outside
    return _components.values_on_pairs(
        pattern_of(graph), values, sources, targets, available_cores()
    )


def values_at(graph: Graph, values: Counts, outside: int, vertices: Labels) -> Counts:
    """Return the value of each vertex, or `outside` for what is none."""
    return np.append(values, outside)[np.minimum(ids_of(graph, vertices), graph.num_vertices)]


def ids_of(graph: Graph, ends: Labels) -> Ids:
    """Return the position of each end among the graph's labels, or ABSENT."""
    if graph not in _INDEXES:
        _INDEXES[graph] = _Index(graph.labels)
    if graph.labels.dtype == np.int64 and np.can_cast(ends.dtype, np.int64):
        return _INDEXES[graph].of_integers(np.ascontiguousarray(ends, np.int64))
    return _INDEXES[graph].of_objects(list(ends) if ends.dtype.kind in "mM" else ends.tolist())


class _Index:
    """Finds labels at a cost that follows their number, once the first call has prepared it."""

    def __init__(self, labels: Labels) -> None:
        self._labels = labels

    def of_integers(self, ends: Counts) -> Ids:
        labels = self._labels
        if (table := self._table) is not None:
            places = np.minimum((ends - self._least).view(np.uint64), len(table) - 1)
            found: Ids = table.take(places.view(np.int64))
            return found
        if len(ends) * _SEARCH_COST >= len(labels):
            keys, ranks = _scanner.rank([np.ascontiguousarray(labels), ends], 1, available_cores())
            positions = np.full(len(keys), ABSENT, np.uint32)
            positions[ranks[: len(labels)]] = np.arange(len(labels))
            return positions[ranks[len(labels) :]]
        places = np.minimum(labels.searchsorted(ends, sorter=self._order), len(labels) - 1)
        places = places if self._order is None else self._order[places]
        return np.where(labels[places] == ends, places, ABSENT).astype(np.uint32)

    def of_objects(self, ends: list[Any]) -> Ids:
        ids = np.fromiter(map(self._positions.get, ends, repeat(ABSENT)), np.uint32, len(ends))
        if len(self._kinds) == 1 and (unknown := np.flatnonzero(ids == ABSENT).tolist()):
            strays = list(map(ends.__getitem__, unknown))
            respelled = {end: self._by_spelling(end) for end in set(strays)}
            ids[unknown] = list(map(respelled.__getitem__, strays))
        return ids

    def _by_spelling(self, end: Any) -> int:
        """A file keeps only an id's spelling, so 7 and "7" are one in a graph of one type."""
        found = _INTEGER.fullmatch(str(end))
        if not found:
            return ABSENT
        return self._positions.get(found[1] if str in self._kinds else int(found[1]), ABSENT)

    @cached_property
    def _least(self) -> Any:
        return self._labels.min() if len(self._labels) else 0

    @cached_property
    def _table(self) -> Ids | None:
        """The position of every integer from the least label on, if the labels are close."""
        span = int(self._labels.max(initial=self._least)) - int(self._least)
        if span > 8 * len(self._labels):
            return None
        table = np.full(span + 2, ABSENT, np.uint32)
        table[self._labels - self._least] = np.arange(len(self._labels))
        return table

    @cached_property
    def _order(self) -> Counts | None:
        """What sorts the labels, unless they are sorted."""
        return None if (self._labels[1:] > self._labels[:-1]).all() else np.argsort(self._labels)

    @cached_property
    def _positions(self) -> dict[Any, int]:
        return dict(zip(self._labels.tolist(), range(len(self._labels)), strict=True))

    @cached_property
    def _kinds(self) -> set[type]:
        return set(map(type, self._positions))


_INDEXES: weakref.WeakKeyDictionary[Graph, _Index] = weakref.WeakKeyDictionary()
