"""All that a reader is told about a table."""

from __future__ import annotations

from dataclasses import dataclass, field

from gbtruss._io.tables.dialect import Dialect
from gbtruss._io.tables.table import Table
from gbtruss._io.tables.where import Condition


@dataclass(frozen=True)
class Suspicions:
    """What a guess leaves for the audit. Readers ignore it."""

    doubts: tuple[str, ...] = ()  # to be said in any case
    first_row: tuple[str, ...] = ()  # its ends, if they are text that has not come again
    sample: Table | None = field(default=None, repr=False)  # unless it is beyond doubt


@dataclass(frozen=True)
class Layout:
    """Which columns are the ends and which rows are kept, and where and how text has them."""

    ends: tuple[int, int] = (0, 1)
    names: tuple[str, ...] = ()  # the header's
    width: int = 2  # the number of columns
    conditions: tuple[Condition, ...] = ()
    suspicions: Suspicions = field(default_factory=Suspicions)
    # Of text:
    dialect: Dialect = field(default_factory=Dialect)
    offset: int = 0  # of the first row, in the stream that `open_stream` gives
    line: int = 1  # its number
    header: bool | None = None  # whether the names are its own, and not the first file's
    title_lines: int = 0
    vertices: int | None = None  # if declared: they are 1..vertices
    rows: int | None = None  # if declared
    counts: tuple[int, ...] = ()  # numbers at the top that may count the vertices and edges
    counts_apart: bool = False  # They stand on lines of their own, above `offset`.
    triples: bool = False  # the third of three columns is 1 or -1, as in an incidence matrix

    @property
    def columns(self) -> list[str | int]:
        """The ends, by name where they have one."""
        return [(self.names[end] if end < len(self.names) else "") or end for end in self.ends]

    @property
    def guarded(self) -> bool:
        """Whether this may be the writer's own table, with its guards against formulas."""
        annotated = self.names[-1:] in (("trussness",), ("community",))
        return annotated or self.names[:2] == ("source", "target")
