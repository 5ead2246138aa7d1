"""How the native engine's work would divide among many cores: its work over its span.

The method is that of He, Leiserson and Leiserson, "The Cilkview Scalability Analyzer", SPAA 2010.
One thread plays all the workers and times every task. The work is the whole time. The span is the
serial time, plus the longest task of each parallel step, plus a barrier for each step. Their ratio
bounds the speed-up. It knows nothing of memory bandwidth, or of lines that move between caches.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

import gbtruss as gt
from bench import harness, large
from gbtruss._graph import pattern_of
from gbtruss._native import kernels

WORKERS = 64
REPEATS = 3


def trace(
    graph: gt.Graph, job: Callable[[kernels.Kernel], bool], budget: int, barrier: float
) -> dict[str, Any]:
    kernel = kernels.Kernel(
        pattern_of(graph), WORKERS, budget, lambda _: None, kernels.Strategy.AUTO
    )
    kernel.traces = True
    steps, seconds = [], []
    for _ in range(REPEATS):
        harness.require(job(kernel), "the traced run")
        steps.append(kernel.steps)
        seconds.append(np.array(kernel.task_seconds()))
    # On one thread every run has the same tasks. The best time of each leaves out the system's
    # interruptions, of which a long step always has some.
    serial, tasks, workers = np.min(steps, axis=0).T
    best, firsts = np.min(seconds, axis=0).astype(float), np.cumsum(tasks[:-1]) - tasks[:-1]
    work, longest = (x.reduceat(best, firsts.astype(int)) for x in (np.add, np.maximum))
    # A step that turns workers away would turn them away on a larger machine too.
    longest = np.maximum(longest, np.where(workers[:-1] < WORKERS, work / workers[:-1], 0))
    return {
        "work": serial.sum() + work.sum(),
        "span": serial.sum() + longest.sum() + len(work) * barrier,
        "serial": serial.sum(),
        "steps": len(work),
    }


def measure(name: str, barrier: float) -> dict[str, dict[str, Any]]:
    graph = harness.load(name)
    found = gt.truss_decomposition(graph)
    triangles = gt.triangle_count(graph)

    def decompose(kernel: kernels.Kernel) -> bool:
        return np.array_equal(kernel.trussness("auto"), found.trussness)

    jobs = {
        "decomposition": (decompose, 1 << 32),
        "with a budget of 0": (decompose, 0),
        "count": (lambda kernel: kernel.triangle_count("auto") == triangles, 1 << 30),
    }
    return {title: trace(graph, *job, barrier) for title, job in jobs.items()}


def section(results: dict[str, dict[str, dict[str, Any]]], barrier: float, threads: int) -> str:
    rows = [
        [name, job, x["steps"], 1e3 * x["work"], 1e3 * x["span"], x["work"] / x["span"]]
        for name, jobs in results.items()
        for job, x in jobs.items()
    ]
    header = ["graph", "job", "parallel steps", "work, ms", "span, ms", "bound on the speed-up"]
    return (
        f"{harness.table(header, rows, 2)}\n\nEach step is charged {harness.figure(1e6 * barrier)} "
        f"µs, which is the barrier of {threads} threads. That of more threads will be longer."
    )


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    barrier = min(kernels.barrier_seconds(args.threads) for _ in range(REPEATS))
    names = ["rmat-14"] if args.quick else large.NAMES
    results = {name: measure(name, barrier) for name in names}
    sections = {"span": section(results, barrier, args.threads)}
    harness.publish("span", results, harness.PAGE, sections, args.quick)


if __name__ == "__main__":
    main()
