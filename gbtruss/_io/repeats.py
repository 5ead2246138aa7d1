"""Rows that repeat a pair, when a table is written."""

from __future__ import annotations

import os

import numpy as np

from gbtruss._common.doubts import warn
from gbtruss._graph import Counts, Ids, Mask


def first_rows(u: Ids, v: Ids) -> Mask:
    """Mark the first row of each pair, in either direction."""
    firsts = np.zeros(len(u), bool)
    firsts[np.unique(_pairs(u, v), return_index=True)[1]] = True
    return firsts


def warn_of_both_ways(u: Ids, v: Ids, path: str | os.PathLike[str]) -> None:
    """In GraphML each row is an edge, so a table such as STRING's seems to have twice as many."""
    pairs = _pairs(u, v)
    forward, backward = pairs[u < v], pairs[u > v]
    if 0 < len(forward) == len(backward) and (np.sort(forward) == np.sort(backward)).all():
        warn(
            f"{path}: every pair is listed both ways, which makes {2 * len(forward):,} edges "
            f"for {len(np.unique(forward)):,} pairs: say --repeats drop or --repeats keep "
            '(repeats="drop" in Python)'
        )


def _pairs(u: Ids, v: Ids) -> Counts:
    pairs: Counts = np.minimum(u, v).astype(np.int64) << 32 | np.maximum(u, v)
    return pairs
