"""The native engine beside the fastest known programs, and against itself."""

import argparse
import functools
import os
import platform
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

import gbtruss as gt
from bench import charts, dense, harness, large, peers
from bench.race import Side, race
from gbtruss._graph import pattern_of
from gbtruss._native import kernels as _kernels

Row = dict[str, Any]

QUICK = ("soc-Slashdot0811", "cit-HepTh", "rmat-14", "grid-256", "nested")
RIVALS = {
    "AccTD": ("AccTD deg", "AccTD org"),
    "MaxTruss": ("MaxTruss omp",),
    "best counter": ("Rapids TC", "Karypis TC", "GAP"),
}
SUITES = {
    "real": harness.REAL,
    "large": large.NAMES,
    "generated sparse": harness.GENERATED,
    "generated dense": tuple(dense.SUITE),
}


def timed(call: Callable[[], Any], summary: Callable[[Any], Any], isa: str = "") -> Side:
    def side() -> tuple[float, Any]:
        with mock.patch.dict(os.environ, {"GBTRUSS_ISA": isa} if isa else {}):
            start = time.perf_counter()
            answer = call()
            return time.perf_counter() - start, summary(answer)

    return side


def reference(name: str, graph: gt.Graph, has_acctd: bool) -> Row:
    """Return the answers that every side must give."""
    return harness.known_answer(name) or {
        "triangles": gt.triangle_count(graph, method="mark"),
        # As a side, AccTD is the second opinion.
        "histogram": gt.truss_decomposition(graph, method="auto" if has_acctd else "msp").histogram,
    }


def measure(name: str, args: argparse.Namespace, folder: Path) -> Row:
    graph, threads = harness.load(name), args.threads
    others = peers.Peers(graph, folder, threads)
    known = reference(name, graph, bool(args.acctd))
    histogram, triangles = known["histogram"], known["triangles"]
    kmax = max(histogram)

    def decompose(threads: int = threads, isa: str = "") -> tuple[Side, Any]:
        call = functools.partial(gt.truss_decomposition, graph, threads=threads)
        return timed(call, lambda found: found.histogram, isa), histogram

    def ktruss(k: int) -> tuple[Side, Any]:
        size = sum(edges for level, edges in histogram.items() if level >= k)
        return timed(lambda: gt.ktruss(graph, k, threads=threads), lambda t: t.num_edges), size

    top = timed(lambda: gt.max_truss(graph, threads=threads), lambda t: (t[0], t[1].num_edges))
    sides = {
        "decompose": decompose(),
        "max_truss": (top, (kmax, histogram[kmax])),
        "count": (timed(lambda: gt.triangle_count(graph, threads=threads), int), triangles),
        "support": (
            timed(lambda: gt.edge_support(graph, threads=threads), lambda s: int(s.sum())),
            3 * triangles,
        ),
    }
    if name not in large.NAMES:
        sides |= {"k = 3": ktruss(3), "k = kmax/2": ktruss(max(kmax // 2, 3))}
        sides["1 thread"] = decompose(threads=1)
        # The best one runs again here, since "decompose" follows the peers and so starts colder.
        sides |= {isa: decompose(isa=isa) for isa in _kernels.instruction_sets()}
    if args.acctd:
        for order in ("deg", "org"):
            sides[f"AccTD {order}"] = functools.partial(others.acctd, args.acctd, order), histogram
    if args.maxtruss:
        sides["MaxTruss omp"] = (
            functools.partial(others.maxtruss, args.maxtruss),
            sides["max_truss"][1],
        )
    if args.rapids:
        sides["Rapids TC"] = functools.partial(others.rapids, args.rapids), triangles
    # It gives no answer on some of the dense graphs.
    if args.karypis and name not in dense.SUITE:
        sides["Karypis TC"] = functools.partial(others.karypis, args.karypis), triangles
    if args.gap:
        sides["GAP"] = functools.partial(others.gap, args.gap), triangles
    seconds = race(sides, RIVALS, 2 if args.quick else 7)
    if args.acctd and not isinstance(seconds["AccTD"], float):
        harness.require(reference(name, graph, False) == known, "decompose")

    kernel = _kernels.Kernel(
        pattern_of(graph), threads, 1 << 32, lambda _: None, _kernels.Strategy.AUTO
    )
    counts = np.bincount(kernel.trussness("auto"))
    harness.require(
        dict(zip(np.flatnonzero(counts), counts[counts > 0], strict=True)) == histogram,
        "the profiled run",
    )
    degrees = pattern_of(graph).degrees.astype(np.int64)
    return {
        "graph": name,
        "edges": graph.num_edges,
        "wedges": int((degrees * (degrees - 1) // 2).sum()),
        "triangles": triangles,
        "histogram": histogram,
        "seconds": seconds,
        "seconds_by_phase": kernel.seconds_by_phase,
        "seconds_by_k": kernel.seconds_by_k,
    }


def ratios(rows: list[Row], slow: str, fast: str) -> list[float]:
    pairs = [(row["seconds"].get(slow), row["seconds"].get(fast)) for row in rows]
    return [a / b for a, b in pairs if isinstance(a, float) and isinstance(b, float)]


def headlines(suites: dict[str, list[Row]]) -> str:
    races = {
        "decomposition over AccTD": ("AccTD", "decompose"),
        "`max_truss` over MaxTruss": ("MaxTruss", "max_truss"),
        "count over the fastest of Rapids TC, Karypis TC and GAP": ("best counter", "count"),
    }
    return by_suite(suites, races)


def by_suite(suites: dict[str, list[Row]], races: dict[str, tuple[str, str]]) -> str:
    def cell(rows: list[Row], sides: tuple[str, str]) -> str:
        gains = ratios(rows, *sides)
        if not gains:
            return "missing"
        some = f", on {len(gains)} of {len(rows)}" if len(gains) < len(rows) else ""
        return f"{harness.geometric_mean(gains):.1f}x ({min(gains):.1f}x){some}"

    return harness.table(
        ["speed-up: geometric mean (worst graph)", *suites],
        ([name, *(cell(rows, sides) for rows in suites.values())] for name, sides in races.items()),
    )


def graph_by_graph(rows: list[Row]) -> str:
    sides = ("decompose", "AccTD", "max_truss", "MaxTruss", "count", "best counter")

    def line(row: Row) -> list[Any]:
        times = [row["seconds"][side] for side in sides]
        sizes = [row["graph"], row["edges"], row["triangles"], max(row["histogram"])]
        return sizes + [1e3 * x if isinstance(x, float) else x for x in times]

    header = ["graph", "edges", "triangles", "kmax", *sides]
    return harness.table(header, map(line, rows))


def choices(suites: dict[str, list[Row]], threads: int) -> str:
    races = {
        "`ktruss(g, 3)` over the decomposition": ("decompose", "k = 3"),
        "`ktruss(g, kmax // 2)` over the decomposition": ("decompose", "k = kmax/2"),
        "`max_truss` over the decomposition": ("decompose", "max_truss"),
        f"decomposing on {threads} threads over 1": ("1 thread", "decompose"),
    }
    best, *others = _kernels.instruction_sets()
    races |= {f"decomposing with `{best}` over `{isa}`": (isa, best) for isa in others}
    return by_suite({title: rows for title, rows in suites.items() if title != "large"}, races)


def sections(rows: list[Row], threads: int) -> dict[str, str]:
    suites = {
        title: [row for row in rows if row["graph"] in names] for title, names in SUITES.items()
    }
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return {
        "machine": f"Measured on {harness.machine()} (`{_kernels.instruction_sets()[0]}`), with "
        f"{memory:.0f} GiB, Linux and Python {platform.python_version()}, and with {threads} "
        "threads for every side that can use them.",
        "headlines": headlines(suites),
        "graphs": graph_by_graph(rows),
        "choices": choices(suites, threads),
    }


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="other than the suites; leaves docs/ alone")
    peers.add_flags(parser)
    args = parser.parse_args()
    usual = [name for names in SUITES.values() for name in names]
    rows = []
    for name in args.graphs or (QUICK if args.quick else usual):
        with tempfile.TemporaryDirectory() as folder:
            rows.append(measure(name, args, Path(folder)))
        print(f"{name}: {rows[-1]['seconds']['decompose']:.3f} s", flush=True)
    trial = args.quick or bool(args.graphs)
    harness.publish("native", rows, harness.PAGE, sections(rows, args.threads), trial)
    charts.draw(rows, harness.RESULTS if trial else harness.DOCS / "images")


if __name__ == "__main__":
    main()
