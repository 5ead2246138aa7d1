"""Progress reports: to the caller's function, or as a bar on a terminal."""

import contextlib
import os
import sys
import time
from collections.abc import Callable, Iterator

Report = Callable[[float], None]
Progress = bool | Callable[[float], object] | None

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_WIDTH = 30


@contextlib.contextmanager
def reporting(progress: Progress, title: str) -> Iterator[Report]:
    """Turn a ``progress=`` argument into a function that takes the fraction done.

    The caller's function sees fractions that never fall, and 1.0 when the work has succeeded.
    """
    if not (progress is None or isinstance(progress, bool) or callable(progress)):
        raise TypeError(f"progress must be True, False or a function, not {progress!r}")
    bar = _Bar(title) if progress is True and sys.stderr and sys.stderr.isatty() else None
    listener = progress if callable(progress) else bar
    reached = 0.0

    def report(fraction: float) -> None:
        nonlocal reached
        reached = min(max(reached, fraction), 1.0)
        if listener is not None:
            listener(reached)

    try:
        yield report
        report(1.0)
    finally:
        if bar:
            bar.erase()


def part_of(report: Report, start: float, end: float) -> Report:
    """Return the report of a step that takes the whole from `start` to `end`."""
    return lambda fraction: report(start + fraction * (end - start))


class _Bar:
    """One line on standard error, drawn only once the work has taken a second."""

    def __init__(self, title: str) -> None:
        self._title = title
        self._start = time.monotonic()
        self._due = self._start + _QUIET_SECONDS
        self._line = ""

    def __call__(self, fraction: float) -> None:
        now = time.monotonic()
        if now >= self._due:
            self._due = now + _REDRAW_SECONDS
            figures = f"{fraction:4.0%} {now - self._start:.0f} s"
            # A line that wraps cannot be redrawn.
            room = _columns() - 1
            width = max(min(_WIDTH, room - len(f"{self._title} [] {figures}")), 0)
            bar = ("#" * int(fraction * width)).ljust(width, ".")
            self._line = f"{self._title} [{bar}] {figures}"[-room:]
            print(f"\r{self._line}", end="", file=sys.stderr, flush=True)

    def erase(self) -> None:
        if self._line:
            print(f"\r{' ' * len(self._line)}\r", end="", file=sys.stderr, flush=True)


def _columns() -> int:
    try:
        return max(os.get_terminal_size(sys.stderr.fileno()).columns or 80, 2)
    except (OSError, ValueError):
        return 80
