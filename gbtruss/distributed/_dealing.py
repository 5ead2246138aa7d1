"""Choosing the rank for each value, sending it there, and bringing an answer back."""

from __future__ import annotations

import numpy as np

from gbtruss._graph import Ids
from gbtruss._native import blocks as _blocks
from gbtruss.distributed._ranks import Array, Ranks

_SAMPLES_A_RANK = 1024
_FEWEST_SAMPLES = 1 << 14


def even_cuts(count: int, parts: int) -> list[int]:
    return [count * part // parts for part in range(parts + 1)]


def sample(ranks: Ranks, values: Array) -> Array:
    """Return this rank's part of a uniform sample of all ranks' values."""
    total = ranks.sum(len(values))
    wanted = max(_FEWEST_SAMPLES, _SAMPLES_A_RANK * ranks.size)
    if total <= wanted:
        return values
    # Multiples of the golden ratio spread evenly, and fall in step with no period of the input.
    fractions = np.arange(len(values) * wanted // total) * 0.6180339887498949 % 1
    return values.take((fractions * len(values)).astype(np.intp))


def splitters(samples: Array, parts: int) -> Array:
    """Return the values at which equal parts meet, or none if there is no sample."""
    if not len(samples):
        return samples
    return np.sort(samples)[even_cuts(len(samples), parts)[1:-1]]


def run_lengths(ascending: Array, cuts: Array, parts: int) -> list[int]:
    """Return how many values fall in each of the parts that `splitters` made."""
    ends = np.searchsorted(ascending, cuts).tolist() + [len(ascending)] * (parts - len(cuts))
    lengths: list[int] = np.diff([0, *ends]).tolist()
    return lengths


class Route:
    """The way from each of this rank's items to its owner. An owner of `size` means nowhere."""

    def __init__(self, ranks: Ranks, owners: Ids) -> None:
        self._ranks, self._owners = ranks, owners
        self._arrived: list[int] = []

    def send(self, values: Array) -> Array:
        ranks = self._ranks
        grouped, counts = _blocks.deal(self._owners, ranks.size, values, ranks.threads)
        received, self._arrived = ranks.alltoall(grouped, counts)
        return received

    def answer(self, answers: Ids) -> Ids:
        """Take an answer for each item that arrived, and return one for each that was sent."""
        returned, _ = self._ranks.alltoall(answers, self._arrived)
        return _blocks.collect(self._owners, self._ranks.size, returned)
