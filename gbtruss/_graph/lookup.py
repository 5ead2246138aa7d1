"""From the caller's own edges to values that are in the order of a graph's."""

from __future__ import annotations

import re
from itertools import repeat
from typing import Any

import numpy as np

from gbtruss._common.machine import available_cores
from gbtruss._graph.graph import Graph, pattern_of
from gbtruss._graph.labels import Labels
from gbtruss._graph.pattern import Counts, Ids
from gbtruss._native import components as _components

ABSENT = np.iinfo(np.uint32).max
_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,99})(\.0*)?")


def values_on(graph: Graph, values: Counts, sources: Ids, targets: Ids) -> Counts:
    """Return the value of the edge between each pair of ids, or 0 where there is none."""
    return _components.values_on_pairs(
        pattern_of(graph), values, sources, targets, available_cores()
    )


def ids_of(graph: Graph, ends: Labels) -> Ids:
    """Return the position of each end among the graph's labels, or ABSENT."""
    labels = graph.labels
    if labels.dtype == np.int64 and np.can_cast(ends.dtype, np.int64):
        known, keys = (np.ascontiguousarray(x, np.int64) for x in (labels, ends))
        return _components.positions_among(known, keys, available_cores())
    listed = list(ends) if ends.dtype.kind in "mM" else ends.tolist()
    position: dict[Any, int] = dict(zip(labels.tolist(), range(len(labels)), strict=True))
    # A file keeps only the spelling of an id, so 7 and "7" are one unless the graph has both types.
    kinds = set(map(type, position))
    for end in set(listed).difference(position) if len(kinds) == 1 else ():
        if found := _INTEGER.fullmatch(str(end)):
            position[end] = position.get(found[1] if str in kinds else int(found[1]), ABSENT)
    return np.fromiter(map(position.get, listed, repeat(ABSENT)), np.uint32, len(listed))
