"""What the caller asked of a reader."""

from __future__ import annotations

import codecs
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

Columns = Sequence[str | int] | None
Choice = Literal["keep", "drop"] | None


@dataclass(frozen=True)
class Options:
    """The arguments of `read`. `make_options` takes them as the caller spells them."""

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
    keeps_rows: bool = False  # whether the findings get the ends of every row
    report: Callable[[float], None] | None = None  # takes the fraction of the file that is read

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
