"""Triangles and support on a 2D partition of L, after Acer et al. (HPEC 2019).

The rank of block L[q, r] sums ``(L[q, r] * L[r, k]) .* L[q, k]`` over the k. It borrows only the
rows that its own entries call for, and one pair of operands at a time.
"""

from __future__ import annotations

import operator
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gbtruss._graph import Ids
from gbtruss._native import blocks as _blocks
from gbtruss.distributed._dealing import Route
from gbtruss.distributed._layout import Seating
from gbtruss.distributed._ranks import Ranks, split
from gbtruss.distributed._share import Pairs, Share, lower_entries


@dataclass
class _Rows:
    offsets: Ids
    columns: Ids
    support: Ids | None


@dataclass
class _Block(_Rows):
    column_offsets: Ids
    by_column: Pairs


def count(ranks: Ranks, share: Share) -> int:
    entries = lower_entries(ranks, share)
    grid = _Grid(ranks, share.num_vertices)
    entries = grid.route(entries).send(entries)
    block, _ = grid.build(entries, with_support=False)
    del entries
    return grid.multiply(block)


def support(ranks: Ranks, vertices: int, entries: Pairs) -> tuple[Ids, int]:
    """Return the triangles on each of this rank's entries of L, and those of the whole graph."""
    grid = _Grid(ranks, vertices)
    route = grid.route(entries)
    block, places = grid.build(route.send(entries), with_support=True)
    triangles = grid.multiply(block)
    assert block.support is not None
    answers = block.support.take(places)
    del block, places
    return route.answer(answers), triangles


def edge_support(ranks: Ranks, share: Share) -> Ids:
    return support(ranks, share.num_vertices, lower_entries(ranks, share))[0]


class _Grid:
    """This rank's part in the products."""

    def __init__(self, ranks: Ranks, vertices: int) -> None:
        self._ranks = ranks
        self._layout = layout = Seating(ranks.size)
        self._shape = layout.height, layout.width
        self._extent = layout.extent(vertices)

    def route(self, entries: Pairs) -> Route:
        return Route(self._ranks, _blocks.block_owners(entries, *self._shape, self._ranks.threads))

    def build(self, entries: Pairs, *, with_support: bool) -> tuple[_Block, Ids]:
        """Return this rank's block, and with support the place of each entry in it."""
        rows, columns = self._extent
        offsets, ids, column_offsets, by_column, places = _blocks.build_block(
            entries, *self._shape, rows, columns, with_support, self._ranks.threads
        )
        support = np.zeros(len(ids), np.uint32) if with_support else None
        offsets, column_offsets = offsets[: rows + 1], column_offsets[: columns + 1]
        return _Block(offsets, ids, support, column_offsets, by_column), places

    def multiply(self, block: _Block) -> int:
        ranks, layout = self._ranks, self._layout
        sent_before = list(ranks.bytes_to)
        ranks.tally |= {"entries": len(block.columns), "found": 0, "probes": 0}
        rows, middles = _occupied(block.offsets), _occupied(block.column_offsets)
        for step in range(layout.width):
            lenders = [layout.mask_lender(rank, step) for rank in range(ranks.size)]
            loan = _Loan(ranks, block, lenders, rows)
            mask = block if loan.rows is None else _spread_out(loan.rows, rows, block)
            self._multiply_step(block, middles, mask, step)
            loan.repay()
            del loan, mask
        ranks.tally["partners"] = sum(map(operator.lt, sent_before, ranks.bytes_to))
        return ranks.sum(ranks.tally["found"])

    def _multiply_step(self, block: _Block, middles: Ids, mask: _Rows, step: int) -> None:
        ranks, layout = self._ranks, self._layout
        grid_rows, lent_as = layout.as_rows(ranks.rank, middles)
        # On two ranks, a rank's own rows and the other's would add up to the whole graph.
        pieces = 2 if ranks.size <= 2 else 1
        for turn in range(layout.turns):
            lenders = [layout.right_lender(rank, step, turn) for rank in range(ranks.size)]
            lender = lenders[ranks.rank]
            lent = np.flatnonzero([] if lender is None else grid_rows == lender // layout.width)
            for chosen in (lent[piece::pieces] for piece in range(pieces)):
                loan = _Loan(ranks, block, lenders, lent_as[chosen])
                if loan.rows is not None:
                    found, probes = _blocks.multiply(
                        block, middles[chosen], loan.rows, mask, self._extent[1], ranks.threads
                    )
                    ranks.tally["found"] += found
                    ranks.tally["probes"] += probes
                loan.repay()
                del loan


class _Loan:
    """Rows of another rank's block. ``lenders[r]`` is the rank, if any, from which r borrows."""

    def __init__(
        self, ranks: Ranks, block: _Block, lenders: Sequence[int | None], wanted: Ids
    ) -> None:
        self._ranks, self._block = ranks, block
        lender = lenders[ranks.rank]
        self._lender = [] if lender is None else [lender]
        self._borrowers = [rank for rank, other in enumerate(lenders) if other == ranks.rank]
        self._lent = self._to_lender(wanted)
        packed = (_blocks.pack_rows(block, rows, ranks.threads) for rows in self._lent)
        outgoing = dict(zip(self._borrowers, packed, strict=True))
        message, _ = ranks.swap(outgoing, self._lender, np.uint32)
        self.rows = None
        if lender is not None:
            offsets, columns = np.split(message, [len(wanted) + 1])
            support = None if block.support is None else np.zeros(len(columns), np.uint32)
            self.rows = _Rows(offsets, columns, support)

    def repay(self) -> None:
        """Return the support that was found on the borrowed entries."""
        if self._block.support is None:
            return
        found = self.rows.support if self.rows else None
        for rows, counts in zip(self._lent, self._to_lender(found), strict=True):
            _blocks.add_to_rows(self._block.offsets, rows, counts, self._block.support)

    def _to_lender(self, values: Ids | None) -> list[Ids]:
        outgoing = {} if values is None else dict.fromkeys(self._lender, values)
        return split(*self._ranks.swap(outgoing, self._borrowers, np.uint32))


def _occupied(offsets: Ids) -> Ids:
    return np.flatnonzero(offsets[1:] != offsets[:-1]).astype(np.uint32)


def _spread_out(packed: _Rows, rows: Ids, block: _Block) -> _Rows:
    """Number borrowed rows as the block numbers its own."""
    offsets = np.zeros_like(block.offsets)
    offsets[1:][rows] = packed.offsets[1:]
    return _Rows(np.maximum.accumulate(offsets), packed.columns, packed.support)
