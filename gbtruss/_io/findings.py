"""One reading of a file or an object: what it finds, and how it complains."""

from __future__ import annotations

import contextlib
import re
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from gbtruss._common.doubts import warn
from gbtruss._io.options import Options

if TYPE_CHECKING:
    from gbtruss._graph import Ids
    from gbtruss._graph.labels import Numbered
    from gbtruss._io.tables.layout import Layout


class LineError(ValueError):
    """A fault on one line of a file. `Reading.naming_errors` adds the file and the line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


@dataclass(slots=True)
class Findings:
    """What a reader learned. A field is None where it does not apply."""

    format: str = ""  # as the user is told: "xlsx" for a sheet, "bipartite" for its meaning
    syntax: str = ""  # the name of the `Format` that read it
    compression: str | None = None
    container: str | None = None  # a zip file that is no archive: "npz", "office" or "xlsx"
    member: str | None = None
    encoding: str | None = None
    bom: bool = False
    banner: str | None = None  # of Matrix Market
    # Of a table:
    layout: Layout | None = None  # of a table of edges, with which its rows can be read again
    separator: str | None = None  # in words
    title_lines: int | None = None
    header: bool | None = None
    size_line: bool | None = None  # whether counts of the vertices and edges stand at the top
    only_rows: bool | None = None  # whether text has nothing but its header and its rows
    rows_filtered: int = 0
    rows_missing: int = 0
    # Of GraphML:
    xml_root: str | None = None
    edge_keys: dict[str, str] = field(default_factory=dict)  # the id of each attribute of edges
    # Under `Options.keeps_rows`:
    rows: Numbered | None = None  # the labels, and each kept row's two positions among them
    node_ids: list[str] | None = None  # of GraphML's nodes, in the file's order
    positions: Ids | None = None  # of the declared vertices among the labels

    @property
    def columns(self) -> list[str | int] | None:
        return self.layout.columns if self.layout else None


@dataclass(frozen=True)
class Reading:
    options: Options = field(default_factory=Options)
    name: str = ""  # the file's, and empty for an object in memory
    first: Layout | None = None  # of several files, the first one's, which the others follow
    found: Findings = field(default_factory=Findings)

    @property
    def member(self) -> str | None:
        """The member that was asked for, until it has been found."""
        return self.options.member if self.found.member is None else None

    @property
    def words(self) -> list[str]:
        """The words of the file's name, or of the member's in an archive."""
        return re.findall(r"[a-z0-9]+", PurePath(self.found.member or self.name).name.lower())

    @property
    def extension(self) -> str:
        return next((x for x in reversed(self.words[1:]) if x not in ("gz", "bz2", "xz")), "")

    def either(self, option: str, *values: Any) -> str:
        """Spell the choices of an option, as flags for a file and as arguments for an object."""
        if not self.name:
            return "pass " + " or ".join(
                f"as_graph(table, {option}={_as_argument(x)})" for x in values
            )
        flags = " or ".join(_as_flag(option, value) for value in values)
        return f"say {flags} ({option}={_as_argument(values[0])} in Python)"

    def warn(self, message: str) -> None:
        warn(f"{self._place()}: {message}" if self.name else message)

    @contextlib.contextmanager
    def naming_errors(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            line = f", line {error.line}" if isinstance(error, LineError) else ""
            raise ValueError(f"{self._place()}{line}: {error}") from None

    def _place(self) -> str:
        return self.name + (f" ({self.found.member})" if self.found.member else "")


def _as_flag(option: str, value: Any) -> str:
    if isinstance(value, bool):
        return f"--{option}" if value else f"--no-{option}"
    text = ",".join(map(str, value)) if isinstance(value, tuple) else value
    return f"--{option} {shlex.quote(text)}"


def _as_argument(value: Any) -> str:
    return repr(value).replace("'", '"')


def summed(files: Sequence[Findings]) -> Findings:
    """Return the first file's findings, with the rows that were dropped from all."""
    filtered, missing = sum(x.rows_filtered for x in files), sum(x.rows_missing for x in files)
    return replace(files[0], rows_filtered=filtered, rows_missing=missing)
