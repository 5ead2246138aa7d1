"""The parts of the MPI engine that need no launch."""

import itertools
import math

import pytest

from gbtruss.distributed._host import core_share
from gbtruss.distributed._layout import Layout, Seat


def test_every_rank_has_a_block_of_its_own():
    for size in range(1, 200):
        layout = Layout(size)
        assert len(set(layout.seats)) == sum(layout.weights()) == size
        assert all(seat.column <= seat.chunk for seat in layout.seats)


def lenders(layout, rank):
    steps = range(layout.chunks)
    masks = [layout.mask_lender(rank, step) for step in steps]
    rights = [layout.right_lender(rank, *at) for at in itertools.product(steps, (0, 1))]
    return {*masks, *rights} - {None, rank}


def test_the_partners_in_figure_1_of_acer_et_al():
    layout = Layout(15)
    found = {layout.seats[rank] for rank in lenders(layout, layout.rank_at[Seat(3, 0, 1)])}
    assert found == {Seat(1, 0, 0), Seat(1, 0, 1), Seat(3, 0, 0)}


@pytest.mark.parametrize("size", [2, 7, 28, 100, 190, 500])
def test_partners_grow_as_the_square_root(size):
    layout = Layout(size)
    borrows = [lenders(layout, rank) for rank in range(size)]
    for rank in range(size):
        borrowers = {other for other in range(size) if rank in borrows[other]}
        assert 0 < len(borrows[rank] | borrowers) <= 3 * math.sqrt(2 * size)


@pytest.mark.parametrize(
    ("placements", "cores"),
    [
        ([("a", range(8), 8)] * 3, [2, 2, 2]),
        ([("a", range(2), 2)] * 6, [0] * 6),
        ([("a", range(8), 8), ("b", range(8), 8)], [8, 8]),
        ([("a", range(4), 4), ("a", range(4, 8), 4), ("a", range(4, 8), 4)], [4, 2, 2]),
        ([("a", range(64), 4)] * 2, [2, 2]),
    ],
    ids=["unbound", "oversubscribed", "two hosts", "bound to sockets", "under a quota"],
)
def test_cores_are_divided_among_the_ranks_that_may_use_them(placements, cores):
    described = [{"host": h, "cores": list(c), "usable": u} for h, c, u in placements]
    assert [core_share(rank, described) for rank in range(len(described))] == cores
