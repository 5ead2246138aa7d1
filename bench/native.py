"""The native engine beside the fastest known programs, and against itself."""

import argparse
import functools
import os
import subprocess
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest import mock

import numpy as np

import gbtruss as gt
from bench import charts, dense, harness, peers
from gbtruss._graph import pattern_of
from gbtruss._native import kernels as _kernels

# A side returns its seconds and its answer.
Side = Callable[[], tuple[float, Any]]
Row = dict[str, Any]

QUICK = ("soc-Slashdot0811", "cit-HepTh", "rmat-14", "grid-256", "nested")
REPEATS = 7
PEER_PATIENCE = 60.0


def timed(call: Callable[[], Any], summary: Callable[[Any], Any], isa: str = "") -> Side:
    def side() -> tuple[float, Any]:
        with mock.patch.dict(os.environ, {"GBTRUSS_ISA": isa} if isa else {}):
            start = time.perf_counter()
            answer = call()
            return time.perf_counter() - start, summary(answer)

    return side


def race(sides: dict[str, tuple[Side, Any]], repeats: int) -> dict[str, float | str]:
    """Run the sides in turn, hold each to its expected answer, and return the best times."""
    times: dict[str, list[float]] = {name: [] for name in sides}
    late = set()
    for repeat in range(repeats):
        # A side runs slower on memory that has lain idle, so none always comes first.
        for name, (side, expected) in list(sides.items())[:: -1 if repeat % 2 else 1]:
            if (
                name in late
                or (repeat >= 3 and sum(times[name]) > 2)
                or sum(times[name]) > PEER_PATIENCE
            ):
                continue
            try:
                seconds, answer = side()
            except subprocess.TimeoutExpired:
                late.add(name)
                continue
            harness.require(answer == expected, name)
            times[name].append(seconds)
    return {name: min(seconds) if seconds else "timed out" for name, seconds in times.items()}


def reference(name: str, graph: gt.Graph, others: peers.Peers, acctd: Path | None) -> Row:
    """Return answers that `method="auto"` did not produce."""
    return harness.known_answer(name) or {
        "triangles": gt.triangle_count(graph, method="mark"),
        "histogram": others.acctd(acctd, "deg")[1]
        if acctd
        else gt.truss_decomposition(graph, method="msp").histogram,
    }


def measure(name: str, args: argparse.Namespace, folder: Path) -> Row:
    graph, threads = harness.load(name), args.threads
    others = peers.Peers(graph, folder, threads)
    known = reference(name, graph, others, args.acctd)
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
        "1 thread": decompose(threads=1),
        **{isa: decompose(isa=isa) for isa in _kernels.instruction_sets()[1:]},
        "k = 3": ktruss(3),
        "k = kmax/2": ktruss(max(kmax // 2, 3)),
        "max_truss": (top, (kmax, histogram[kmax])),
        "count": (timed(lambda: gt.triangle_count(graph, threads=threads), int), triangles),
        "support": (
            timed(lambda: gt.edge_support(graph, threads=threads), lambda s: int(s.sum())),
            3 * triangles,
        ),
    }
    if args.acctd:
        for order in ("deg", "org"):
            sides[f"AccTD {order}"] = functools.partial(others.acctd, args.acctd, order), histogram
    # It gives no answer on some of the dense graphs.
    if args.karypis and name not in dense.SUITE:
        sides["Karypis TC"] = functools.partial(others.karypis, args.karypis), triangles
    if args.gap:
        sides["GAP"] = functools.partial(others.gap, args.gap), triangles
    seconds = race(sides, 3 if args.quick else REPEATS)
    seconds["AccTD"] = fastest(seconds, "AccTD deg", "AccTD org")
    seconds["best counter"] = fastest(seconds, "Karypis TC", "GAP")

    kernel = _kernels.Kernel(
        pattern_of(graph), threads, 1 << 32, lambda _: None, _kernels.Strategy.AUTO
    )
    harness.require(Counter(kernel.trussness("auto").tolist()) == histogram, "the profiled run")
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


def fastest(seconds: Row, *names: str) -> float | str:
    results = [seconds[name] for name in names if name in seconds] or ["missing"]
    return min((r for r in results if isinstance(r, float)), default=results[0])


def comparison(rows: list[Row], times: list[str], ratios: dict[str, tuple[str, str]]) -> str:
    """Tabulate milliseconds and ratios (slow side, fast side), with each ratio's mean and worst."""

    def milliseconds(row: Row, side: str) -> float | str:
        value = row["seconds"].get(side, "missing")
        return value * 1e3 if isinstance(value, float) else value

    def ratio(row: Row, slow: str, fast: str) -> float | str:
        a, b = milliseconds(row, slow), milliseconds(row, fast)
        return a / b if isinstance(a, float) and isinstance(b, float) else ""

    columns = [[ratio(row, *pair) for row in rows] for pair in ratios.values()]
    body = [
        [row["graph"], *(milliseconds(row, side) for side in times), *values]
        for row, *values in zip(rows, *columns, strict=True)
    ]
    known = [[value for value in column if value] for column in columns]
    for title, summary in (("geometric mean", harness.geometric_mean), ("worst", min)):
        body.append([f"**{title}**", *[""] * len(times), *(summary(c) if c else "" for c in known)])
    return harness.table(["graph", *(f"{side}, ms" for side in times), *ratios], body)


def rates(rows: list[Row]) -> str:
    phases = ("order", "support", "index", "peel")
    sizes = ("edges", "triangles", "wedges")

    def line(row: Row) -> list[Any]:
        spent = row["seconds_by_phase"]
        return [
            *(row["graph"], row["edges"], row["triangles"], max(row["histogram"])),
            *(row[size] / row["seconds"]["decompose"] / 1e6 for size in sizes),
            *(f"{spent.get(phase, 0) / sum(spent.values()):.0%}" for phase in phases),
        ]

    header = ["graph", "edges", "triangles", "kmax", *(f"M {size}/s" for size in sizes), *phases]
    return harness.table(header, map(line, rows))


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="other than the suite; leaves docs/ alone")
    peers.add_flags(parser)
    args = parser.parse_args()
    rows = []
    for name in args.graphs or (QUICK if args.quick else (*harness.SUITE, *dense.SUITE)):
        with tempfile.TemporaryDirectory() as folder:
            rows.append(measure(name, args, Path(folder)))
        print(f"{name}: {rows[-1]['seconds']['decompose']:.3f} s", flush=True)
    publish(rows, args.threads, args.quick or bool(args.graphs))


def publish(every_row: list[Row], threads: int, trial: bool) -> None:
    dense_rows = [row for row in every_row if row["graph"] in dense.SUITE]
    rows = [row for row in every_row if row not in dense_rows] or dense_rows
    partial = ("k = 3", "k = kmax/2", "max_truss")
    large = [row for row in rows if row["edges"] > 1e6] or rows
    paths = {f"with {isa}": ("AccTD", isa) for isa in _kernels.instruction_sets()[1:]}
    scaling = {f"{threads} threads over 1": ("1 thread", "decompose")}
    sections = {
        "decompose": comparison(
            rows, ["decompose", "AccTD"], {"speed-up": ("AccTD", "decompose"), **paths}
        ),
        "count": comparison(
            rows, ["count", "Karypis TC", "GAP"], {"speed-up": ("best counter", "count")}
        ),
        "partial": comparison(rows, [], {side: ("decompose", side) for side in partial}),
        "threads": comparison(large, [], scaling),
        "rates": rates(every_row),
        "dense": comparison(
            dense_rows,
            ["decompose", "AccTD"],
            {"speed-up": ("AccTD", "decompose"), **paths, **scaling},
        ),
        "dense-parts": comparison(
            dense_rows, ["count", "support"], {side: ("decompose", side) for side in partial}
        ),
    }
    harness.publish("native", every_row, "benchmarks.md", sections, trial)
    charts.draw(rows, harness.RESULTS if trial else harness.DOCS / "images")


if __name__ == "__main__":
    main()
