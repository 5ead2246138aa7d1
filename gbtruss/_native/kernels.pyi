import enum
from collections.abc import Callable
from typing import Any

from gbtruss._graph.pattern import Counts, Ids, Mask, Pattern

MAX_VERTICES: int
MAX_EDGES: int
LEAN_BYTES: int

def clean(
    vertices: int, sources: Ids, targets: Ids, threads: int, /, *earlier: Pattern | Ids
) -> tuple[tuple[Ids, Ids, Ids], int, int]:
    """Return the arrays of a pattern, the loops dropped and the repeats merged.

    `earlier` is a pattern to add the pairs to, and the rising ids that its vertices now have.
    """

def upper_triangle(offsets: Any, columns: Any, seed: int, threads: int, /) -> Any:
    """Return the arrays of a pattern, or None if the matrix is not symmetric or has a loop."""

def mirror(pattern: Pattern, values: Counts, out: Counts, threads: int, /) -> None:
    """Write the values of the symmetric matrix, or if there are none its columns."""

def subgraph(pattern: Pattern, keep: Mask, threads: int, /) -> tuple[tuple[Ids, Ids, Ids], Ids]:
    """Return the arrays of the pattern of the kept edges, and the old id of each vertex."""

def rmat(
    scale: int, count: int, seed: int, shuffle: Ids, threads: int, /
) -> tuple[tuple[Ids, Ids, Ids], int, int]:
    """Draw `count` R-MAT edges, rename their ends by `shuffle`, and return what `clean` does."""

def usable_cores() -> int:
    """Return the size of the affinity mask, as it was before OpenMP pinned any thread."""

def barrier_seconds(threads: int, /) -> float:
    """Return the mean time of a parallel step in which every thread does nothing."""

def instruction_sets() -> list[str]:
    """Return the values of GBTRUSS_ISA that this processor can run, the best first."""

def instruction_set() -> str:
    """Return the one in use."""

class Strategy(enum.Enum):
    """AUTO chooses from the graph. Tests force the others."""

    AUTO = ...
    AS_GIVEN = ...
    BY_DEGREE = ...
    PEEL = ...
    RECOUNT = ...
    SPLIT = ...
    CLIQUES = ...
    FANS = ...
    SPLIT_FANS = ...
    BITS = ...
    HALF_BITS = ...

class Kernel:
    """One graph with the resources to work on it. The timings are those of the last call."""

    traces: bool
    """Whether the caller plays all the threads in turn, to fill in `steps`."""

    def __init__(
        self,
        pattern: Pattern,
        threads: int,
        memory_budget: int,
        progress: Callable[[float], object],
        strategy: Strategy,
        /,
    ) -> None: ...
    @property
    def seconds_by_phase(self) -> dict[str, float]: ...
    @property
    def seconds_by_k(self) -> dict[int, float]: ...
    @property
    def steps(self) -> list[tuple[float, int, int]]:
        """The seconds before each parallel step, and the numbers of its tasks and workers."""
    def task_seconds(self) -> list[float]:
        """Return the time of each task of those steps."""
    @property
    def triangles(self) -> int | None:
        """The total that the last `trussness` met on its way. Only "auto" keeps it."""
    def triangle_count(self, method: str, /) -> int: ...
    def edge_support(self) -> Counts: ...
    def vertex_triangles(self) -> Counts: ...
    def trussness(self, method: str, /) -> Counts: ...
    def removal_order(self) -> Ids: ...
    def ktruss(self, k: int, /) -> Mask: ...
    def max_truss(self) -> tuple[int, Mask]: ...
