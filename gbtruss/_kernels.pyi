import numpy as np
from numpy.typing import NDArray

from gbtruss._graph.pattern import Ids, Pattern

MAX_VERTICES: int
MAX_EDGES: int

def clean(
    vertices: int, sources: Ids, targets: Ids, threads: int, /
) -> tuple[tuple[Ids, Ids, Ids], int, int]:
    """Return the arrays of a pattern, the loops dropped and the repeats merged."""

def subgraph(
    pattern: Pattern, keep: NDArray[np.bool_], threads: int, /
) -> tuple[tuple[Ids, Ids, Ids], Ids]:
    """Return the arrays of the pattern of the kept edges, and the old id of each vertex."""
