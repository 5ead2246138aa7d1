"""From groups and their members to the graph that joins members who share groups."""

from __future__ import annotations

import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.arguments import check_integer
from gbtruss._common.machine import available_memory
from gbtruss._graph.graph import Graph, graph_of_pattern
from gbtruss._graph.labels import Labels
from gbtruss._graph.origin import Projection
from gbtruss._graph.pattern import Counts, Pattern
from gbtruss._native import kernels as _kernels
from gbtruss._native import projection as _projection

# An edge's target, and a copy of it while the degrees are counted.
_BYTES_AN_EDGE = 8
# Below this many pairs, asking the system about memory would cost a share of the run.
_FEW_PAIRS = 1 << 20
_GROUPS_NAMED = 3


class Memberships(NamedTuple):
    """The member ``labels[members[i]]`` belongs to the group ``groups[i]``. Pairs may repeat."""

    labels: Labels
    members: NDArray[Any]
    groups: NDArray[Any]
    columns: Sequence[tuple[str, Labels]]  # each kind of group, and their labels, in that order
    onto: str | int | None = None  # the column of members, if they came from a table
    split: str | None = None  # the separator within its cells
    name_of_row: Callable[[int], str] | None = None  # if the groups are rows, which have no label

    @property
    def num_groups(self) -> int:
        return sum(len(labels) for _, labels in self.columns)

    def column_and_label(self, groups: NDArray[Any]) -> tuple[Labels, Labels]:
        names, parts = zip(*self.columns, strict=True)
        column = np.cumsum(list(map(len, parts))).searchsorted(groups, side="right")
        labels = np.concatenate(parts, dtype=None if len({x.dtype for x in parts}) == 1 else object)
        return np.array(names, object)[column], labels[groups]

    def name_of(self, group: int) -> str:
        """Spell a group for a message, as in "device 'D7'"."""
        if self.name_of_row:
            return self.name_of_row(group)
        column, label = self.column_and_label(np.array([group]))
        return f"{column[0]} {reprlib.repr(label.item(0))}"


@dataclass(frozen=True)
class Rules:
    """Which members are joined."""

    min_shared: int = 1
    max_group: int | None = None
    # What the caller's next step needs for each edge, so that a refusal comes before any work.
    later_bytes_an_edge: int = 0

    def __post_init__(self) -> None:
        check_integer("min_shared", self.min_shared, 1)
        if self.max_group is not None:
            check_integer("max_group", self.max_group, 1)


def projected_graph(
    data: Memberships, rules: Rules, threads: int, arguments: dict[str, Any]
) -> Graph:
    """Join the members who share groups, or refuse a result that cannot fit."""
    two_mode = _two_mode_graph(data, threads)
    sizes = two_mode.degrees[: data.num_groups].astype(np.int64)
    max_group = min(int(rules.max_group or len(data.labels)), len(data.labels))
    dropped = sizes > max_group
    sizes[dropped] = 0

    pairs = _pairs(sizes)
    bytes_an_edge = max(_BYTES_AN_EDGE, rules.later_bytes_an_edge)
    memory = available_memory() if pairs > _FEW_PAIRS else None
    most = _kernels.MAX_EDGES
    if memory is not None:
        most = min(most, memory // bytes_an_edge)
    min_shared = min(int(rules.min_shared), data.num_groups + 1)
    edges, arrays = _surely_joined(two_mode, sizes, min_shared) if pairs > most else 0, None
    try:
        if edges <= most:
            edges, arrays = _projection.project(
                two_mode, data.num_groups, min_shared, max_group, most, threads
            )
    except MemoryError:
        raise MemoryError(f"the projection does not fit. {_way_out(data, sizes)}") from None
    if arrays is None:
        size = f"the projection would have at least {edges:,} edges"
        if memory is None or edges > _kernels.MAX_EDGES:
            raise ValueError(
                f"{size}, and the limit is {_kernels.MAX_EDGES:,}. {_way_out(data, sizes)}"
            )
        raise MemoryError(
            f"{size}, which need {edges * bytes_an_edge >> 20:,} MiB, and {memory >> 20:,} MiB are "
            f"available. {_way_out(data, sizes)}"
        )
    graph = graph_of_pattern(data.labels, Pattern(*arrays))
    graph._projection = Projection(
        groups=int(np.count_nonzero(sizes)),
        groups_dropped=int(np.count_nonzero(dropped)),
        largest_group=int(sizes.max(initial=0)),
        largest_name=data.name_of(int(sizes.argmax())) if sizes.any() else "",
        min_shared=int(rules.min_shared),
        onto=data.onto,
        split=data.split,
        max_group=rules.max_group,
        arguments=arguments,
    )
    return graph


def _two_mode_graph(data: Memberships, threads: int) -> Pattern:
    """Number the groups before the members, so that a group's row lists each member once."""
    groups = np.ascontiguousarray(data.groups, np.uint32)
    members = np.add(data.members, data.num_groups, dtype=np.uint32, casting="unsafe")
    arrays, _, _ = _kernels.clean(data.num_groups + len(data.labels), groups, members, threads)
    return Pattern(*arrays)


def _surely_joined(two_mode: Pattern, sizes: Counts, min_shared: int) -> int:
    """Count some of the edges without visiting a pair, so that a hopeless job is refused at once.

    Members whose `min_shared` largest groups are the same make a clique. Each member's groups are
    held as the bits of one word, so only the 64 largest are looked at.
    """
    bits = np.zeros(two_mode.num_vertices, np.uint64)
    for place, group in enumerate(np.argsort(-sizes)[:64].tolist()):
        start = int(two_mode.offsets[group])
        bits[two_mode.targets[start : start + sizes[group]]] |= np.uint64(1 << place)
    rest = bits
    for _ in range(min(min_shared, 65)):
        bits, rest = bits[rest != 0], rest[rest != 0]
        rest = rest & (rest - np.uint64(1))  # without its lowest bit
    return _pairs(np.unique(bits ^ rest, return_counts=True)[1])


def _pairs(sizes: Counts) -> int:
    return int((sizes * (sizes - 1) // 2).sum())


def _way_out(data: Memberships, sizes: Counts) -> str:
    largest = np.argsort(-sizes, kind="stable")[:_GROUPS_NAMED].tolist()
    named = ", ".join(f"{data.name_of(x)} ({sizes[x]:,} members)" for x in largest if sizes[x])
    return (
        f"A group of g members makes g(g-1)/2 edges, and the largest are {named}: leave out large "
        "groups with --max-group N (max_group=N in Python)"
    )
