"""The bound on how far packed data may grow."""

from __future__ import annotations

import io
import zipfile
from collections.abc import Callable
from typing import Any

# Real graphs compress some tens of times. Deflate reaches about 1,000 on a repeated row.
MOST_GROWTH = 256
_ALWAYS_ALLOWED = 64 << 20
# For formats such as JSON and XML, which become Python objects of many times their size.
ALWAYS_PARSED = 4 << 20


def most_unpacked(packed: int, allowed: int = _ALWAYS_ALLOWED) -> int:
    return allowed + MOST_GROWTH * packed


def check_growth(unpacked: int, packed: int, allowed: int = _ALWAYS_ALLOWED) -> None:
    if unpacked > most_unpacked(packed, allowed):
        raise ValueError(
            f"it unpacks to over {allowed >> 20} MiB plus {MOST_GROWTH} times its size, "
            "which is the limit for packed data: if it is a real graph, store it unpacked"
        )


def check_members(archive: zipfile.ZipFile, allowed: int = _ALWAYS_ALLOWED) -> None:
    """Bound a zip file that a library will read whole. No member yields more than it declares."""
    assert archive.fp is not None
    declared = sum(member.file_size for member in archive.infolist())
    check_growth(declared, archive.fp.seek(0, io.SEEK_END), allowed)


class Metered(io.RawIOBase):
    """Counts the bytes that are read, and shows each new total to `watch`."""

    def __init__(self, raw: Any, watch: Callable[[int], None]) -> None:
        self._raw, self._watch = raw, watch
        self.total = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count: int = self._raw.readinto(buffer) or 0
        self.total += count
        self._watch(self.total)
        return count

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return int(self._raw.seek(offset, whence))


class Unpacking(Metered):
    """Unpacked data, held to the bound. Its size is how far it reaches."""

    def __init__(self, raw: Any, packed: Metered) -> None:
        super().__init__(raw, lambda position: check_growth(position, packed.total))

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        """Go forward by reading, since that unpacks all that lies between."""
        if whence == io.SEEK_END:
            while self.read(1 << 20):
                pass
        goal = offset if whence == io.SEEK_SET else self.total + offset
        if goal < self.total:
            self.total = super().seek(max(goal, 0))
        while self.total < goal and self.read(min(goal - self.total, 1 << 20)):
            pass
        return self.total
