"""Which rank holds which block of L.

The ranks form a grid, H high and W wide. Vertices are dealt in turn to H * W slots, so each slot
has the same mix of hubs and leaves, and each block the same entries and the same work. A column of
the grid takes H consecutive slots as its columns of L, and a row of the grid takes W as its rows.
The rows that match one grid column's columns so lie in about H / W rows of the grid, and a rank has
O(H + W) partners. _native/blocks/grid.hpp places the entries.
"""

from __future__ import annotations

import math

import numpy as np

from gbtruss._graph import Ids

# A few ranks rest sooner than make the grid narrower than this.
_MOST_ROWS_A_COLUMN = 8


class Seating:
    def __init__(self, size: int) -> None:
        widths = [w for w in range(math.isqrt(size), 0, -1) if size // w <= _MOST_ROWS_A_COLUMN * w]
        # The squarest grid, of those that leave few ranks out.
        self.width = min(widths, key=lambda width: max(size % width, size // 20))
        self.height = size // self.width
        self.seated = self.height * self.width
        self.turns = max(len(self._rows_holding(column)) for column in range(self.width))

    def extent(self, vertices: int) -> tuple[int, int]:
        """Return the rows and the columns of a block."""
        return (vertices // self.seated + 1) * self.width, vertices // self.width + 1

    def mask_lender(self, rank: int, step: int) -> int | None:
        """Return who holds the mask of this step, unless the rank itself does."""
        lender = rank - rank % self.width + self._column_at(rank, step)
        return None if lender == rank or rank >= self.seated else lender

    def right_lender(self, rank: int, step: int, turn: int) -> int | None:
        """Return who holds one part of the right operand of this step, if there is that part."""
        row, column = divmod(rank, self.width)
        rows = self._rows_holding(column)
        if turn >= len(rows) or rank >= self.seated:
            return None
        lending_row = rows[(turn + row // self.width) % len(rows)]
        return lending_row * self.width + self._column_at(rank, step)

    def as_rows(self, rank: int, columns: Ids) -> tuple[Ids, Ids]:
        """Return the grid row that has each of a rank's columns as a row, and its number there."""
        laps = columns // np.uint32(self.height)
        slots = columns - laps * np.uint32(self.height) + np.uint32(rank % self.width * self.height)
        grid_rows = slots // np.uint32(self.width)
        return grid_rows, (laps - grid_rows) * np.uint32(self.width) + slots

    def _column_at(self, rank: int, step: int) -> int:
        # Skewed as in Cannon's algorithm, so that all ranks lend at once and none lends to many.
        return (sum(divmod(rank, self.width)) + step) % self.width

    def _rows_holding(self, column: int) -> range:
        first, last = column * self.height, (column + 1) * self.height - 1
        return range(first // self.width, last // self.width + 1)
