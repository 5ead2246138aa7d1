from typing import TypeAlias

from gbtruss._graph.pattern import Counts, Ids, Mask, Pattern

# Vertex ids, with each community's start and count among them, and then the same for edge ids.
_Members: TypeAlias = tuple[Ids, Counts, Counts, Ids, Counts, Counts]

def values_on_pairs(
    pattern: Pattern, values: Counts, sources: Ids, targets: Ids, threads: int, /
) -> Counts:
    """Return the value of the edge between each pair of ids, or 0."""

def core_numbers(pattern: Pattern, threads: int, /) -> Counts: ...
def communities(
    pattern: Pattern, keep: Mask, by_triangles: bool, around: Ids, threads: int, /
) -> _Members:
    """Return the components of the kept edges that hold all the distinct vertices `around`."""

def tightest_by_triangles(
    pattern: Pattern, trussness: Counts, highest: int, around: Ids, threads: int, /
) -> tuple[_Members, int]:
    """Return the triangle-connected communities around some vertices, at the highest k with any."""

def truss_tree(
    pattern: Pattern, trussness: Counts, threads: int, /
) -> tuple[_Members, Counts, Counts]:
    """Return the distinct connected trusses, with the highest k and the parent of each."""

def triangle_block(
    pattern: Pattern, names: Counts, first_edge: int, threads: int, /
) -> tuple[Counts, int]:
    """Return the named corners of the next triangles, and the edge at which to go on."""
