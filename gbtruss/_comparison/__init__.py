"""The algebra beside the native kernel: the same job on the same graph, timed and checked."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from numbers import Real
from typing import Any, SupportsIndex

import numpy as np

from gbtruss._common.arguments import check_integer, check_k, check_threads
from gbtruss._common.display import short_names
from gbtruss._common.progress import Progress, reporting
from gbtruss._comparison.apart import Runs, run_apart
from gbtruss._comparison.sides import JOBS, NATIVE, Side, Trial, has_graphblas, sides_of
from gbtruss._comparison.table import KEYS, Comparison
from gbtruss._graph import graph_of_pattern, pattern_of
from gbtruss._io import as_graph
from gbtruss._io.kinds import is_whole_graph

__all__ = ["Comparison", "compare"]


def compare(
    graphs: Any,
    job: str = "decompose",
    *,
    k: SupportsIndex | None = None,
    methods: Iterable[str] | None = None,
    theirs: Mapping[str, Callable[..., Any]] | None = None,
    runs: int = 3,
    timeout: float | None = 60,
    threads: int | None = None,
    progress: Progress = None,
) -> Comparison:
    """Time one job by several methods, and check each answer against the native engine's.

    A time is the best of the runs. It starts from the side's own form of the clean graph, which is
    a matrix for a recipe or a function of yours, and includes all ordering and indexing. Each side
    runs in a process of its own, so one that fails or is stopped only gets a note in its row.

    Parameters
    ----------
    graphs : anything that `as_graph` takes, a list of such, or a dict from names to them
        In a list, each file is a graph of its own.
    job : {"decompose", "ktruss", "count", "support"}
    k : int, optional
        For "ktruss".
    methods : list of str, optional
        Such as "graphblas:davis". An engine alone means its "auto". By default, every method of
        "graphblas" and "baseline" for the job, and "native".
    theirs : dict, optional
        From a name to a function of yours, which takes and returns what the job's recipe does.
    runs : int
    timeout : float or None
        The seconds after which a run is stopped.
    threads, progress
        As for `truss_decomposition`. The threads are those of every side.

    Returns
    -------
    Comparison

    Examples
    --------
    >>> import gbtruss as gt
    >>> edges = [(0, 1), (0, 2), (1, 2), (2, 3)]
    >>> table = gt.compare(edges, "ktruss", k=3, methods=["graphblas:davis", "native"])
    >>> [(row["method"], row["steps"], row["agrees"]) for row in table.rows]
    [('davis', 2, True), ('auto', None, True)]
    """
    if job not in JOBS:
        raise ValueError(f"job must be one of {', '.join(JOBS)}, not {job!r}")
    if (job == "ktruss") != (k is not None):
        raise ValueError('k (-k) is for the job "ktruss" (--job ktruss), which needs it')
    k, runs = None if k is None else check_k(k), check_integer("runs", runs, 1)
    if timeout is not None and not (isinstance(timeout, Real) and float(timeout) > 0):
        raise ValueError(f"timeout must be a number of seconds above 0, not {timeout!r}")
    threads, sides = check_threads(threads), sides_of(job, methods, theirs or {})
    named, rows = _named(graphs), list[dict[str, Any]]()
    if not (sides and named):
        raise ValueError(f"there is no {'graph' if sides else 'method'} to compare")
    with reporting(progress, "comparison") as report:
        for done, (name, given) in enumerate(named):
            pattern = pattern_of(as_graph(given))
            graph = graph_of_pattern(np.arange(pattern.num_vertices), pattern)
            results: list[Runs] = []
            for side in [NATIVE, *sides]:
                report((done + len(results) / (len(sides) + 1)) / len(named))
                trial = Trial(side, graph, job, k, threads)
                results.append(
                    results[0] if side == NATIVE and results else _run(trial, runs, timeout)
                )
            facts = name, graph.num_edges, job
            rows += _rows(facts, sides, results[1:], min(results[0].seconds, default=None))
    return Comparison(rows)


def _named(graphs: Any) -> list[tuple[str, Any]]:
    if isinstance(graphs, Mapping) and graphs and all(map(is_whole_graph, graphs.values())):
        return [(str(name), graph) for name, graph in graphs.items()]
    listed = (
        list(graphs) if isinstance(graphs, Iterator) and not hasattr(graphs, "read") else graphs
    )
    if not (isinstance(listed, list | tuple) and all(map(is_whole_graph, listed))):
        listed = [listed]
    paths = [
        x if isinstance(x, str | os.PathLike) else f"graph {i}" for i, x in enumerate(listed, 1)
    ]
    return list(zip(short_names(paths), listed, strict=True))


def _run(trial: Trial, runs: int, timeout: float | None) -> Runs:
    if trial.side.engine != "native" and not has_graphblas():
        return Runs([], [], "this needs python-graphblas, which is not installed")
    return run_apart(trial, runs, timeout)


def _rows(
    facts: tuple[str, int, str], sides: list[Side], results: list[Runs], native: float | None
) -> Iterator[dict[str, Any]]:
    for side, (times, summaries, failure) in zip(sides, results, strict=True):
        row = dict.fromkeys(KEYS) | dict(zip(KEYS, (*facts, *side[:2]), strict=False))
        fault = next((fault for _, fault in summaries if fault), "")
        if times:
            best = min(times)
            row |= {"seconds": best, "rate": facts[1] / best, "steps": summaries[0][0]}
            row |= {"relative": native and best / native, "agrees": not fault}
        yield row | {"note": fault or failure}
