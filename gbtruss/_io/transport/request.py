"""What the caller asked of a reader, what the reader found, and how it complains."""

from __future__ import annotations

import contextlib
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from gbtruss._graph.matrices import Zeros
from gbtruss._io.tables.columns import Columns


class LineError(ValueError):
    """A fault on one line of a file. `Request.naming_errors` adds the file and the line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


@dataclass
class Request:
    """The arguments of `read`. Readers add to `facts`, which `gbtruss info` prints."""

    name: str
    format: str | None = None
    columns: Columns = None
    header: bool | None = None
    zeros: Zeros = None
    separator: str = ""  # the one that the format "csv" or "tsv" implies
    facts: dict[str, Any] = field(default_factory=dict)

    @property
    def words(self) -> list[str]:
        """The words of the file's name, or of the member's in an archive."""
        return re.findall(r"[a-z0-9]+", PurePath(self.facts.get("member", self.name)).name.lower())

    @property
    def extension(self) -> str:
        return next((x for x in reversed(self.words[1:]) if x not in ("gz", "bz2", "xz")), "")

    def warn(self, message: str) -> None:
        warnings.warn(f"{self._place()}: {message}", stacklevel=2)

    @contextlib.contextmanager
    def naming_errors(self) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            line = f", line {error.line}" if isinstance(error, LineError) else ""
            raise ValueError(f"{self._place()}{line}: {error}") from None

    def _place(self) -> str:
        return self.name + (f" ({self.facts['member']})" if "member" in self.facts else "")


def either(*formats: str) -> str:
    """Name the formats among which the caller has to choose."""
    flags = " or ".join(f"--format {name}" for name in formats)
    return f"say which with {flags} (format= in Python)"
