"""What the caller asked of a reader, what the reader found, and how it complains."""

from __future__ import annotations

import codecs
import contextlib
import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, Literal, SupportsInt

from gbtruss._common.doubts import warn

Columns = Sequence[str | int] | None
Choice = Literal["keep", "drop"] | None


class LineError(ValueError):
    """A fault on one line of a file. `Request.naming_errors` adds the file and the line."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = line


@dataclass
class Request:
    """The arguments of `read`. Readers add to `facts`, which `gbtruss info` prints."""

    name: str  # empty for an object in memory
    format: str | None = None
    columns: Columns = None
    header: bool | None = None
    zeros: Choice = None
    missing: Choice = None
    encoding: str | None = None
    member: str | None = None
    labels: str | None = None
    where: Sequence[str] = ()
    threads: int = 1
    separator: str = ""  # the one that the format "csv" or "tsv" implies
    first: Request | None = None  # of several files, the first one's
    report: Callable[[float], None] | None = None  # takes the fraction of the file that is read
    rows: list[tuple[Any, Any, Any]] | None = None  # gets each table's labels, sources and targets
    facts: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("zeros", "missing"):
            if (value := getattr(self, name)) not in (None, "keep", "drop"):
                raise ValueError(f'{name} must be "keep" or "drop", not {value!r}')
        if not isinstance(self.header, bool | None):
            raise TypeError(f"header must be True, False or None, not {self.header!r}")
        if self.encoding is not None:
            try:
                "".encode(codecs.lookup(self.encoding).name)
            except LookupError:
                raise ValueError(f"there is no encoding {self.encoding!r}") from None

    @property
    def words(self) -> list[str]:
        """The words of the file's name, or of the member's in an archive."""
        return re.findall(r"[a-z0-9]+", PurePath(self.facts.get("member", self.name)).name.lower())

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

    def count(self, fact: str, more: SupportsInt) -> None:
        self.facts[fact] = self.facts.get(fact, 0) + int(more)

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
        return self.name + (f" ({self.facts['member']})" if "member" in self.facts else "")


def _as_flag(option: str, value: Any) -> str:
    if isinstance(value, bool):
        return f"--{option}" if value else f"--no-{option}"
    text = ",".join(map(str, value)) if isinstance(value, tuple) else value
    return f"--{option} {shlex.quote(text)}"


def _as_argument(value: Any) -> str:
    return repr(value).replace("'", '"')
