"""Race our calls and other programs in turns, without long waits for those that have lost."""

import subprocess
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from bench import harness

# A side returns its seconds and its answer.
Side = Callable[[], tuple[float, Any]]

_CLEARLY_SLOWER = 1.5


def race(
    sides: Mapping[str, tuple[Side, Any]], rivals: Mapping[str, Sequence[str]], repeats: int
) -> dict[str, float | str]:
    """Hold each side to its expected answer, and return its best time, or why it has none.

    Each group of `rivals` gets its fastest member's time.
    """
    times: dict[str, list[float]] = {name: [] for name in sides}
    out: dict[str, str] = {}
    for repeat in range(repeats):
        # A side runs slower on memory that has lain idle, so none always comes first.
        for name, (side, expected) in list(sides.items())[:: -1 if repeat % 2 else 1]:
            if name in out or _has_run_enough(times[name]):
                continue
            try:
                seconds, answer = side()
            except subprocess.TimeoutExpired:
                out[name] = "timed out"
            except subprocess.CalledProcessError:
                out[name] = "failed"
            else:
                harness.require(answer == expected, name)
                times[name].append(seconds)
        for group in rivals.values():
            best = {name: min(times[name]) for name in group if times.get(name)}
            out |= {x: "lost" for x in best if best[x] > _CLEARLY_SLOWER * min(best.values())}
    results = {name: min(seconds) if seconds else out[name] for name, seconds in times.items()}
    for title, group in rivals.items():
        entered = [results[name] for name in group if name in results] or ["missing"]
        results[title] = min((x for x in entered if isinstance(x, float)), default=entered[0])
    return results


def _has_run_enough(seconds: Sequence[float]) -> bool:
    runs, spent = len(seconds), sum(seconds)
    return (runs >= 3 and spent > 1) or (runs >= 2 and spent > 6) or spent > 15
