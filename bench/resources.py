"""The native engine's memory, its behaviour on a crowded machine, and its largest graph."""

import contextlib
import functools
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

import gbtruss as gt
from bench import harness

GRAPHS = ("com-dblp", "twitter_combined", "cnr-2000", "rmat-18", "grid-1024", "coexpression")
CROWDED = ("com-dblp", "twitter_combined")
QUICK = ("ca-GrQc",)


@contextlib.contextmanager
def one_core_busy() -> Iterator[None]:
    core = max(os.sched_getaffinity(0))
    spin = f"import os\nos.sched_setaffinity(0, [{core}])\nprint(flush=True)\nwhile True: pass"
    with subprocess.Popen([sys.executable, "-c", spin], stdout=subprocess.PIPE) as hog:
        try:
            hog.stdout.readline()
            yield
        finally:
            hog.kill()


def memory(name: str, threads: int) -> dict[str, Any]:
    graph, known = harness.load(name), harness.known_answer(name) or {}
    found: dict[str, Any] = {"edges": graph.num_edges, "triangles": gt.triangle_count(graph)}
    for title, budget in (("no_budget", 0), ("default", None)):
        call = functools.partial(
            gt.truss_decomposition, graph, threads=threads, memory_budget=budget
        )
        seconds, added, histogram = harness.peak_added(call, lambda d: d.histogram)
        harness.require(histogram == known.setdefault("histogram", histogram), name)
        found[title] = {"seconds": seconds, "added_bytes": added}
    return found


def crowded(name: str, threads: int) -> dict[str, float]:
    graph, known = harness.load(name), harness.known_answer(name) or {}

    def median_time(count: int) -> float:
        """The median, since the best run of a crowded machine is one that escaped the crowd."""
        side = {name: lambda: gt.truss_decomposition(graph, threads=count)}
        runs = [
            harness.best_times(side, lambda _, d: d.histogram == known["histogram"], 1)
            for _ in range(5)
        ]
        return sorted(run[name] for run in runs)[2]

    times = {"quiet": median_time(threads), f"{4 * threads} threads": median_time(4 * threads)}
    with one_core_busy():
        return times | {"one core busy": median_time(threads)}


def whole_process(name: str) -> float:
    command = [
        sys.executable,
        "-m",
        "gbtruss",
        "decompose",
        harness.graph_folder() / f"{name}.txt.gz",
    ]
    start = time.perf_counter()
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    seconds = time.perf_counter() - start
    harness.require(f"{harness.known_answer(name)['triangles']:,}" in printed, "the command")
    return seconds


def section(results: dict[str, dict[str, Any]], largest: str) -> str:
    rows = [
        [
            name,
            *(found[run]["added_bytes"] / found["edges"] for run in ("default", "no_budget")),
            found["no_budget"]["seconds"] / found["default"]["seconds"],
        ]
        for name, found in results.items()
    ]
    header = ["graph", "bytes an edge", "with `memory_budget=0`", "times as long with 0"]
    found = results[largest]
    return (
        f"{harness.table(header, rows)}\n\nThe largest, {largest}, has {found['edges']:,} edges "
        f"and {found['triangles']:,} triangles, and decomposes in "
        f"{harness.figure(found['default']['seconds'])} s."
    )


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    largest = "rmat-14" if args.quick else "rmat-22" if args.large else "rmat-21"
    names = (*(QUICK if args.quick else GRAPHS), largest)
    results = {
        "memory": {name: memory(name, args.threads) for name in names},
        "crowded": {x: crowded(x, args.threads) for x in (QUICK if args.quick else CROWDED)},
        "command": {"soc-Epinions1": min(whole_process("soc-Epinions1") for _ in range(3))},
    }
    sections = {"memory": section(results["memory"], largest)}
    harness.publish("resources", results, harness.PAGE, sections, args.quick)


if __name__ == "__main__":
    main()
