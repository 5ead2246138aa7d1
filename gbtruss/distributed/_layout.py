"""Which rank holds which block of L.

Acer et al. cut the rows and columns alike into Q chunks, and give each of the Q(Q+1)/2 blocks of
the lower triangle to a rank. Any other number of ranks leaves s <= Q over. The s-th chunk of rows
has exactly s blocks, so it is made twice as heavy, and its even and odd rows get s ranks each.
"""

from __future__ import annotations

import math
from typing import NamedTuple


class Seat(NamedTuple):
    """A rank's block: the rows of one chunk, or every second one, and the columns of another."""

    chunk: int
    parity: int
    column: int


class Layout:
    def __init__(self, size: int) -> None:
        self.chunks = (math.isqrt(8 * size + 1) - 1) // 2
        self._doubled = size - self.chunks * (self.chunks + 1) // 2 - 1
        self.seats = [
            Seat(chunk, parity, column)
            for chunk in range(self.chunks)
            for parity in range(self.row_step(chunk))
            for column in range(chunk + 1)
        ]
        self.rank_at = {seat: rank for rank, seat in enumerate(self.seats)}

    def row_step(self, chunk: int) -> int:
        return 2 if chunk == self._doubled else 1

    def weights(self) -> list[int]:
        """Return the number of ranks that share each chunk of rows."""
        return [(chunk + 1) * self.row_step(chunk) for chunk in range(self.chunks)]

    def first_ranks(self) -> list[int]:
        """Return the rank of the first block of each chunk's even rows, and of its odd rows."""
        return [
            self.rank_at[Seat(chunk, parity % self.row_step(chunk), 0)]
            for chunk in range(self.chunks)
            for parity in (0, 1)
        ]

    def mask_lender(self, rank: int, step: int) -> int | None:
        """Return who holds L[q, step] for the rank of L[q, r], if that needs it from another."""
        seat = self.seats[rank]
        return self.rank_at[seat._replace(column=step)] if step < seat.column else None

    def right_lender(self, rank: int, step: int, parity: int) -> int | None:
        """Return who holds these rows of L[r, step] for the rank of L[q, r], if anyone."""
        return self.rank_at.get(Seat(self.seats[rank].column, parity, step))
