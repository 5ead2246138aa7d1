"""The parts of the MPI engine that need no launch."""

import itertools
import math

import numpy as np
import pytest

from gbtruss._native import blocks
from gbtruss.distributed._host import core_share
from gbtruss.distributed._layout import Seating


def test_few_ranks_rest():
    for size in range(1, 500):
        resting = size - Seating(size).seated
        assert 0 <= resting <= (0 if size <= 10 else size // 10)


def lenders(layout, rank):
    steps = range(layout.width)
    masks = [layout.mask_lender(rank, step) for step in steps]
    turns = itertools.product(steps, range(layout.turns))
    return {*masks, *(layout.right_lender(rank, *at) for at in turns)} - {None, rank}


@pytest.mark.parametrize("size", [*range(1, 14), 15, 36, 46])
def test_the_rank_of_an_entry_borrows_the_rest_of_each_of_its_triangles(size):
    layout = Seating(size)
    vertices = 2 * size + 3
    i, j = np.tril_indices(vertices, -1)
    owners = np.zeros((vertices, vertices), int)
    entries = (i.astype(np.uint64) << 32) | j.astype(np.uint64)
    owners[i, j] = blocks.block_owners(entries, layout.height, layout.width, 1)
    assert set(owners[i, j]) == set(range(layout.seated))
    for rank in range(layout.seated):
        known = {rank, *lenders(layout, rank)}
        for row, middle in zip(*np.nonzero(np.tril(owners == rank, -1)), strict=True):
            assert {*owners[row, :middle], *owners[middle, :middle]} <= known


@pytest.mark.parametrize("size", [2, 7, 28, 91, 100, 190, 499])
def test_partners_grow_as_the_square_root(size):
    layout = Seating(size)
    borrows = [lenders(layout, rank) for rank in range(size)]
    for rank in range(layout.seated):
        borrowers = {other for other in range(size) if rank in borrows[other]}
        assert 0 < len(borrows[rank] | borrowers) <= 6 * math.sqrt(size)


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
