"""Checking another program's trussness: by a proof, and by the baseline's own peeling."""

import functools
import importlib
from typing import Any

import numpy as np

import gbtruss as gt
from bench import harness

_MOST_PEELED = 1_100_000  # edges. Beyond that, the baseline takes minutes.


def measure(name: str, threads: int) -> list[Any]:
    graph = harness.load(name)
    theirs = gt.truss_decomposition(graph).trussness
    rows = np.column_stack([graph.edges, theirs])
    call = functools.partial(gt.validate, graph, trussness=rows, threads=threads)
    seconds, added, said = harness.peak_added(call, str)
    harness.require("agrees" in said and "checked its proof" in said, f"the proof on {name}")
    peeled: Any = ""
    if graph.num_edges <= _MOST_PEELED:
        peel = functools.partial(gt.truss_decomposition, graph, engine="baseline", threads=threads)
        peeled, _, same = harness.peak_added(peel, lambda d: np.array_equal(d.trussness, theirs))
        harness.require(same, f"the baseline on {name}")
    held = rows.nbytes + 4 * graph.num_edges
    return [name, graph.num_edges, seconds, (added + held) / graph.num_edges, peeled]


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    importlib.import_module("gbtruss._engines.baseline")  # so that no import is timed
    names = ["soc-Slashdot0811", "cit-HepTh", "com-dblp", "twitter_combined", "actors"]
    names = ["rmat-10"] if args.quick else names + ["rmat-22"] * args.large
    rows = [measure(name, args.threads) for name in names]
    header = ["graph", "edges", "seconds", "peak bytes an edge", "seconds for the baseline to peel"]
    sections = {"validation": harness.table(header, rows)}
    harness.publish("validation", rows, harness.PAGE, sections, args.quick)


if __name__ == "__main__":
    main()
