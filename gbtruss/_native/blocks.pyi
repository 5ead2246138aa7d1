"""One rank's kernels. A pair is ``row << 32 | column``. The headers in blocks/ say more."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph.pattern import Ids

_Pairs = NDArray[np.uint64]

def deal(
    owners: Ids, ranks: int, values: NDArray[Any], threads: int, /
) -> tuple[NDArray[Any], list[int]]:
    """Group uint32 or uint64 values by owner, stably. Returns them and the size of each group."""

def collect(owners: Ids, ranks: int, answers: Ids, /) -> Ids:
    """Undo `deal`. A value that had no owner gets 0."""

def compact(vertices: int, sources: Ids, targets: Ids, threads: int, /) -> tuple[Ids, Ids, Ids]:
    """Return the vertices that the edges touch, and both ends as positions among them."""

def number_by_key(keys: Ids, first: Ids, /) -> Ids:
    """Number the items of each key consecutively, from ``first[key]``."""

def lower_entries(sources: Ids, targets: Ids, new_id: Ids, threads: int, /) -> _Pairs: ...
def block_owners(entries: _Pairs, height: int, width: int, threads: int, /) -> Ids: ...
def slab_owners(
    entries: _Pairs, support: Ids, ranks: int, by_row: bool, threads: int, /
) -> Ids: ...
def build_block(
    entries: _Pairs, height: int, width: int, rows: int, columns: int, places: bool, threads: int, /
) -> tuple[Ids, Ids, Ids, _Pairs, Ids]:
    """Return offsets, columns, column offsets, entries by column, and each entry's place."""

def pack_rows(block: Any, rows: Ids, threads: int, /) -> Ids:
    """Return the offsets of the given rows, followed by their columns."""

def add_to_rows(offsets: Ids, rows: Ids, counts: Ids, support: Ids, /) -> None: ...
def multiply(
    left: Any, middles: Ids, right: Any, mask: Any, width: int, threads: int, /
) -> tuple[int, int]:
    """Sum ``(left * right) .* mask``, and add to each operand's `support` unless that is None.

    Returns the sum and the number of probes.
    """

class Peeler:
    def __init__(
        self,
        vertices: int,
        edges: int,
        rank: int,
        ranks: int,
        homes: _Pairs,
        home_support: Ids,
        mirrors: _Pairs,
        mirror_support: Ids,
        threads: int,
        /,
    ) -> None: ...
    def open_level(self, level: int, /) -> int: ...
    def alarms(self) -> tuple[Ids, list[int]]: ...
    def verdicts(self, alarms: Ids, quota: int, /) -> tuple[Ids, list[int]]: ...
    def apply(self, verdicts: Ids, lengths: list[int], /) -> bool: ...
    def take_trussness(self) -> Ids: ...
    @property
    def edges(self) -> int: ...
    @property
    def edges_left(self) -> int: ...
    @property
    def removals_heard(self) -> int: ...
    @property
    def triangles_broken(self) -> int: ...
