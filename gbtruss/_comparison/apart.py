"""Times a call in a process of its own, which can be stopped in the middle of any library.

The process is forked where the system can do that, so the call may be a lambda or a notebook's
function. GNU OpenMP keeps a pool for each thread that has used it, and a fork keeps the pool but
not its workers. So the child works in a new thread, which starts a new pool.
"""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

# Returns the call to time, and what makes a small summary of its answer. Neither step is timed.
Prepare = Callable[[], tuple[Callable[[], Any], Callable[[Any], Any]]]

_LONGEST_WAIT = 2_000_000  # seconds, which is as much as poll() takes


class Runs(NamedTuple):
    seconds: list[float]
    summaries: list[Any]
    failure: str = ""  # why there were fewer runs than were asked for


def run_apart(prepare: Prepare, runs: int, timeout: float | None) -> Runs:
    """Give each run `timeout` seconds. No process outlives this call."""
    context: Any = multiprocessing.get_context("fork" if hasattr(os, "fork") else "spawn")
    ours, theirs = context.Pipe(duplex=False)
    child, done = context.Process(target=_serve, args=(prepare, runs, theirs)), Runs([], [])
    try:
        with theirs, warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*multi-threaded.*fork", DeprecationWarning)
            child.start()
        for _ in range(runs):
            _next(ours)  # The clock starts.
            if not ours.poll(timeout and min(timeout, _LONGEST_WAIT)):
                return done._replace(failure=f"stopped at the timeout of {timeout:g} s")
            seconds = _next(ours)
            done.summaries.append(_next(ours))
            done.seconds.append(seconds)
    except (ChildProcessError, pickle.PicklingError) as error:
        return done._replace(failure=str(error))
    except EOFError:
        child.join(1)
        return done._replace(failure=_cause_of_death(child.exitcode))
    finally:
        ours.close()
        if child.pid is not None:
            child.kill()
            _end_group(child.pid)
            child.join()
    return done


def _next(pipe: Any) -> Any:
    message = pipe.recv()
    if isinstance(message, ChildProcessError):
        raise message
    return message


def _cause_of_death(status: int | None) -> str:
    if status == -9:
        return "killed by the system, as when it is out of memory"
    if status is not None and status < 0:
        return f"crashed with {signal.Signals(-status).name}"
    return f"ended its process with the status {status}"


def _end_group(leader: int) -> None:
    """End the child, and whatever programs the call has started."""
    with contextlib.suppress(OSError, AttributeError):  # It is gone, or this is Windows.
        os.killpg(leader, signal.SIGKILL)


def _serve(prepare: Prepare, runs: int, pipe: Any) -> None:
    with contextlib.suppress(OSError, AttributeError):
        os.setsid()
        # Under Linux, be the first to go when the memory runs out.
        Path("/proc/self/oom_score_adj").write_text("1000")
    threading.Thread(target=_time_runs, args=(prepare, runs, pipe), daemon=True).start()
    parent = multiprocessing.parent_process()
    assert parent is not None
    parent.join()  # which returns only if the parent is killed
    _end_group(os.getpid())


def _time_runs(prepare: Prepare, runs: int, pipe: Any) -> None:
    try:
        for _ in range(runs):
            call, summarise = prepare()
            pipe.send(None)
            start = time.perf_counter()
            answer = call()
            pipe.send(time.perf_counter() - start)
            if sys.stdout:
                sys.stdout.flush()
            pipe.send(summarise(answer))
            del answer
    except BaseException as error:
        exhausted = isinstance(error, MemoryError) or type(error).__name__ == "OutOfMemory"
        cause = "out of memory" if exhausted else type(error).__name__
        pipe.send(ChildProcessError(f"{cause}: {error}".removesuffix(": ")))
