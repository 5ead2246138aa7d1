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
from bench import harness, isolated

GRAPHS = ("com-dblp", "twitter_combined", "cnr-2000", "rmat-18", "grid-1024")
QUICK = ("twitter_combined",)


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


def decompose_alone(graph: gt.Graph, **options: Any) -> isolated.Run:
    call = functools.partial(gt.truss_decomposition, graph, **options)
    run = isolated.run(lambda: call, lambda found: found.histogram, 3600)
    if isinstance(run, str):
        raise SystemExit(f"the decomposition gave no result: {run}")
    return run


def with_and_without_budget(name: str, threads: int) -> tuple[isolated.Run, isolated.Run]:
    graph = harness.load(name)
    lean, usual = (decompose_alone(graph, threads=threads, memory_budget=b) for b in (0, None))
    known = harness.known_answer(name)
    harness.require(
        lean.answer == usual.answer == (known["histogram"] if known else lean.answer), name
    )
    return lean, usual


def measure(name: str, threads: int) -> list[Any]:
    graph = harness.load(name)
    lean, usual = with_and_without_budget(name, threads)

    def median_time(count: int) -> float:
        """The median, since the best run of a crowded machine is one that escaped the crowd."""
        side = {name: lambda: gt.truss_decomposition(graph, threads=count)}
        runs = [
            harness.best_times(side, lambda _, d: d.histogram == lean.answer, 1) for _ in range(5)
        ]
        return sorted(run[name] for run in runs)[2]

    quiet, oversubscribed = median_time(threads), median_time(4 * threads)
    with one_core_busy():
        crowded = median_time(threads)
    return [
        name,
        40 + 32 * graph.num_vertices / graph.num_edges,
        lean.added_bytes / graph.num_edges,
        usual.added_bytes / graph.num_edges,
        lean.seconds / usual.seconds,
        crowded / quiet,
        oversubscribed / quiet,
    ]


def largest(name: str, threads: int) -> list[Any]:
    graph = harness.load(name)
    lean, usual = with_and_without_budget(name, threads)
    sizes = [name, graph.num_edges, gt.triangle_count(graph), max(usual.answer)]
    return [
        *sizes,
        usual.seconds,
        usual.added_bytes / 2**30,
        lean.seconds,
        lean.added_bytes / 2**30,
    ]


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


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    results = {
        "resources": [measure(name, args.threads) for name in (QUICK if args.quick else GRAPHS)],
        "largest": [largest("rmat-16" if args.quick else "rmat-21", args.threads)],
        "command": [["soc-Epinions1", min(whole_process("soc-Epinions1") for _ in range(3))]],
    }
    headers = {
        "resources": [
            "graph",
            "bound, B/edge",
            "budget 0, B/edge",
            "default, B/edge",
            "budget 0, time",
            "one core busy, time",
            f"{4 * args.threads} threads, time",
        ],
        "largest": [
            "graph",
            "edges",
            "triangles",
            "kmax",
            "seconds",
            "GiB added",
            "seconds, budget 0",
            "GiB, budget 0",
        ],
        "command": ["`gbtruss decompose`", "seconds, whole process"],
    }
    records = {
        key: [dict(zip(headers[key], row, strict=True)) for row in rows]
        for key, rows in results.items()
    }
    sections = {key: harness.table(headers[key], rows) for key, rows in results.items()}
    harness.publish("resources", records, "benchmarks.md", sections, args.quick)


if __name__ == "__main__":
    main()
