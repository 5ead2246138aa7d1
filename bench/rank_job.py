"""The ranks of `bench.distributed`: ``costs FILE`` or ``speed FILE``. Rank 0 prints JSON."""

import json
import re
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np
from numpy.typing import NDArray

import gbtruss as gt
from bench import harness
from gbtruss import distributed
from gbtruss.distributed import _peeling, _triangles
from gbtruss.distributed._ranks import Ranks, together


def digest(edges: NDArray[Any], trussness: NDArray[Any]) -> int:
    """A hash of the rows that adds up over any split of them, modulo 2^64."""
    mixed = np.zeros(len(edges), np.uint64)
    for column in (*edges.T, trussness):
        mixed = (mixed ^ column.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> 29
    return int(mixed.sum())


def resident(field: str) -> int:
    """Bytes, from Linux. getrusage would report the launcher's peak if that was higher."""
    found = re.search(rf"{field}:\s*(\d+) kB", Path("/proc/self/status").read_text())
    assert found
    return 1024 * int(found[1])


def metered(job: Callable[[Ranks], Any], bare: int) -> tuple[Any, dict[str, Any]]:
    spent, peel = {"peeling_bytes": 0}, _peeling._peel

    def watched(*arguments: Any) -> Any:
        before = ranks.bytes_received
        result = peel(*arguments)
        spent["peeling_bytes"] += ranks.bytes_received - before
        return result

    with together("measure", threads=1) as ranks, mock.patch.object(_peeling, "_peel", watched):
        answer = job(ranks)
        traffic = {"bytes": ranks.bytes_received, "messages": ranks.messages_received}
        return answer, ranks.tally | spent | traffic | {"peak_bytes": resident("VmHWM") - bare}


def costs(path: str) -> Any:
    """Peaks run from the start of reading. Counting goes first, since it needs less."""
    with together("measure") as ranks:
        # Pages that MPI shares between the ranks count as resident once a message has used them.
        for length in 4 ** np.arange(4, 10):
            ranks.allgather(np.zeros(length, np.uint8))
        bare = resident("VmRSS")
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    graph = distributed.as_graph(path, threads=1)
    triangles, count = metered(lambda ranks: _triangles.count(ranks, graph._share), bare)
    (trussness, _), peel = metered(lambda ranks: _peeling.trussness(ranks, graph._share), bare)
    with together("measure") as ranks:
        count["answer"] = triangles if ranks.rank == 0 else 0
        peel["answer"] = digest(graph.edges, trussness)
        return ranks.share({"count": count, "decompose": peel})


def speed(path: str) -> Any:
    """Time ranks of one thread beside the native engine on as many threads."""
    whole, spread = gt.read(path), distributed.as_graph(path, threads=1)
    with together("measure") as ranks:
        rank, size = ranks.rank, ranks.size
        first = sum(ranks.each(len(spread.edges))[:rank])
    triangles, trussness = gt.triangle_count(whole), gt.truss_decomposition(whole).trussness

    def right(side: str, answer: Any) -> bool:
        if side == "native" and rank > 0:
            return True
        if isinstance(answer, int):
            return answer == triangles
        part = slice(first, first + len(spread.edges)) if side == "distributed" else slice(None)
        return np.array_equal(answer.trussness, trussness[part])

    def check(side: str, answer: Any) -> bool:
        # The other ranks sleep here while rank 0 runs the native engine, and all start level.
        with together("measure") as ranks:
            return all(ranks.share(right(side, answer)))

    def sides(ordinary: Callable[..., Any], collective: Callable[..., Any]) -> dict[str, Any]:
        return {
            "native": partial(ordinary, whole, threads=size) if rank == 0 else lambda: None,
            "distributed": partial(collective, spread, threads=1),
        }

    jobs = {
        "count": sides(gt.triangle_count, distributed.triangle_count),
        "decompose": sides(gt.truss_decomposition, distributed.truss_decomposition),
    }
    times = {job: harness.best_times(runs, check, patience=np.inf) for job, runs in jobs.items()}
    return times | {"ranks": size}


if __name__ == "__main__":
    results = {"costs": costs, "speed": speed}[sys.argv[1]](sys.argv[2])
    with together("measure") as everyone:
        if everyone.rank == 0:
            print(json.dumps(results))
