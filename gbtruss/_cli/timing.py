"""The flag --time: how long a command spent on reading, computing and writing."""

import argparse
import importlib
import time
from typing import Any, Literal

import gbtruss as gt
from gbtruss._common.arguments import check_threads

Phase = Literal["read", "compute", "write"]


class Stopwatch:
    """Gives the time that passes to the phase that began last."""

    def __init__(self) -> None:
        self.seconds: dict[Phase, float] = {"read": 0.0, "compute": 0.0, "write": 0.0}
        self.threads: int | None = None  # under MPI, a rank's share of the cores
        self._phase: Phase | None = None
        self._since = 0.0

    def begin(self, phase: Phase | None) -> None:
        now = time.perf_counter()
        if self._phase:
            self.seconds[self._phase] += now - self._since
        self._phase, self._since = phase, now


def add_time(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--time",
        action="store_const",
        const=Stopwatch(),
        help="also report the seconds of each phase, the threads, the engine and the version",
    )


def load_code(args: argparse.Namespace) -> None:
    """Import what computes, so that the time of importing it is counted in no phase."""
    if getattr(args, "time", None):
        importlib.import_module("gbtruss._api")
        _engine(args)


def begin(args: argparse.Namespace, phase: Phase) -> None:
    if args.time:
        args.time.begin(phase)


def time_facts(args: argparse.Namespace) -> dict[str, Any]:
    """Stop the watch, and return what --time adds to a report."""
    if not args.time:
        return {}
    args.time.begin(None)
    seconds = {phase: round(x, 6) for phase, x in args.time.seconds.items()}
    asked = args.time.threads or getattr(args, "threads", None)
    spelled = ", ".join(f"{phase} {x:.3f}" for phase, x in seconds.items())
    return {
        "seconds": seconds if args.json else spelled,
        "threads": _engine(args).default_threads() if asked is None else check_threads(asked),
        "engine": getattr(args, "engine", "native"),
        "version": gt.__version__,
    }


def _engine(args: argparse.Namespace) -> Any:
    from gbtruss._engines import engine_class

    return engine_class(getattr(args, "engine", "native"))
