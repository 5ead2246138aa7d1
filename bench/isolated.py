"""Run one call in a child process, with a time limit, and measure its memory. Linux only."""

import ctypes
import multiprocessing
import re
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, NamedTuple


class Run(NamedTuple):
    seconds: float
    added_bytes: int
    answer: Any


def run(
    prepare: Callable[[], Callable[[], Any]],
    summary: Callable[[Any], Any],
    limit: float,
    repeats: int = 1,
) -> Run | str:
    """Measure the call that `prepare` returns, or say why there is no measurement.

    The time is the best of `repeats`, though a call that takes over a second is not repeated. The
    memory is the first call's peak above what the process held before it.
    """
    context = multiprocessing.get_context("fork")
    ours, theirs = context.Pipe()
    child = context.Process(target=_measure, args=(prepare, summary, repeats, theirs))
    child.start()
    theirs.close()
    try:
        if not ours.recv():
            return "missing"
        return ours.recv() if ours.poll(limit) else f"over {limit:.0f} s"
    except EOFError:
        return "failed"
    finally:
        child.kill()
        child.join()


def _measure(
    prepare: Callable[[], Callable[[], Any]],
    summary: Callable[[Any], Any],
    repeats: int,
    parent: Connection,
) -> None:
    try:
        call = prepare()
    except ImportError:
        parent.send(False)
        return
    parent.send(True)
    ctypes.CDLL(None).malloc_trim(0)  # or the call could reuse freed memory unseen
    Path("/proc/self/clear_refs").write_text("5")
    before = _status("VmRSS")
    times, added = [], 0
    while len(times) < repeats and sum(times) < 1:
        start = time.perf_counter()
        answer = call()
        times.append(time.perf_counter() - start)
        added = added or _status("VmHWM") - before
    parent.send(Run(min(times), added, summary(answer)))


def _status(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])
