"""A graph without its labels: all that an engine sees."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Ids = NDArray[np.uint32]
Counts = NDArray[np.int64]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Pattern:
    """The strict upper triangle of a simple graph on the ids 0..n-1, in compressed sorted rows.

    Edge e joins the row that holds position e to ``targets[e]``. Every per-edge array is in that
    order. `degrees` counts both directions.
    """

    offsets: Ids
    targets: Ids
    degrees: Ids

    def __post_init__(self) -> None:
        for array in (self.offsets, self.targets, self.degrees):
            array.flags.writeable = False

    @property
    def num_vertices(self) -> int:
        return len(self.degrees)

    @property
    def num_edges(self) -> int:
        return len(self.targets)

    def sources(self) -> Ids:
        """Return the smaller end of each edge."""
        return np.repeat(np.arange(self.num_vertices, dtype=np.uint32), np.diff(self.offsets))

    def highest_at_vertices(self, values: Counts) -> Counts:
        """Return the highest value among each vertex's edges, or 0."""
        highest, rows = np.zeros(self.num_vertices, np.int64), np.flatnonzero(np.diff(self.offsets))
        highest[rows] = np.maximum.reduceat(values, self.offsets[rows])
        for first in range(0, self.num_edges, 1 << 16):  # in runs, as NumPy widens the indices
            run = slice(first, first + (1 << 16))
            np.maximum.at(highest, self.targets[run].astype(np.intp), values[run])
        return highest


def chosen(marks: Mask) -> Mask | slice:
    """Return an index for the marked rows, which copies nothing if they are all."""
    return slice(None) if marks.all() else marks
