"""What every benchmark shares: the graphs, the timing, and the way that results are kept."""

import argparse
import ctypes
import functools
import gc
import json
import os
import platform
import re
import statistics
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import gbtruss as gt
from bench import dense, large
from gbtruss import generate
from gbtruss._comparison.apart import run_apart

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
PAGE = "benchmarks.md"
RESULTS = ROOT / "bench" / "results"

REAL = (
    "soc-Slashdot0811",
    "cit-HepTh",
    "soc-Epinions1",
    "loc-gowalla",
    "com-dblp",
    "twitter_combined",
    "web-NotreDame",
    "cnr-2000",
    "email-Enron",
    "email-EuAll",
)
GENERATED = (
    "rmat-16",
    "rmat-18",
    "Theory-4-5-9-16-25-B1k",
    "Theory-25-81-256-B2k",
    "grid-1024",
)
SUITE = REAL + GENERATED


def parser(description: str | None) -> argparse.ArgumentParser:
    """Return a parser with the flags that every benchmark takes."""
    common = argparse.ArgumentParser(description=description)
    common.add_argument("--quick", action="store_true", help="small graphs; leave docs/ alone")
    common.add_argument("--large", action="store_true", help="more and larger graphs; far slower")
    common.add_argument("--threads", type=int, default=2, help="for every side (default: 2)")
    return common


def keep_to_cores(count: int) -> None:
    """Limit the calls that take no `threads`, which use every core that the process may."""
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:count])


def graph_folder() -> Path:
    if not os.environ.get("GBTRUSS_DATA"):
        raise SystemExit("set GBTRUSS_DATA to the folder that holds graphs/ (docs/benchmarks.md)")
    return Path(os.environ["GBTRUSS_DATA"]) / "graphs"


@functools.lru_cache(maxsize=1)
def load(name: str) -> gt.Graph:
    """Read a real graph, or make one of the other suites or one named like those in GENERATED."""
    if name in dense.SUITE:
        return dense.SUITE[name]()
    if name == "actors":
        return large.actors(graph_folder().parent)
    if name == "twitter-copies":
        return large.copies(load("twitter_combined"))
    kind, *numbers = name.split("-")
    if kind == "rmat":
        return generate.rmat(int(numbers[0]))
    if kind == "grid":
        return generate.grid(int(numbers[0]))
    if kind == "Theory":
        return generate.theory([int(leaves) for leaves in numbers[:-1]], numbers[-1])
    return gt.read(graph_folder() / f"{name}.txt.gz")


def known_answer(name: str) -> dict[str, Any] | None:
    """Return a real graph's published `triangles` and `histogram`."""
    if name == "twitter-copies":
        one = known_answer("twitter_combined")
        histogram = {k: large.COPIES * edges for k, edges in one["histogram"].items()}
        return {"triangles": large.COPIES * one["triangles"], "histogram": histogram}
    if name in (*dense.SUITE, "actors") or name.split("-")[0] in ("rmat", "grid", "Theory"):
        return None
    answer = json.loads((graph_folder() / "expected.json").read_text())[f"{name}.txt.gz"]
    return answer | {"histogram": {int(k): edges for k, edges in answer["histogram"].items()}}


def best_times(
    sides: Mapping[str, Callable[[], Any]],
    check: Callable[[str, Any], bool],
    repeats: int = 3,
    patience: float = 8.0,
) -> dict[str, float]:
    """Run the sides in turn, and return the least seconds of each.

    ``check(side, answer)`` must accept every answer. A side that has used `patience` seconds in
    all is not repeated.
    """
    times: dict[str, list[float]] = {side: [] for side in sides}
    for _ in range(repeats):
        for side, run in sides.items():
            if sum(times[side]) < patience:
                gc.collect()
                start = time.perf_counter()
                answer = run()
                times[side].append(time.perf_counter() - start)
                require(check(side, answer), side)
                del answer
    return {side: min(seconds) for side, seconds in times.items()}


def peak_added(call: Callable[[], Any], summary: Callable[[Any], Any]) -> tuple[float, int, Any]:
    """Run a call in a process of its own. Return its seconds, the bytes it added, and a summary."""

    def prepare() -> tuple[Callable[[], Any], Callable[[Any], Any]]:
        ctypes.CDLL(None).malloc_trim(0)  # or the call could reuse freed memory unseen
        Path("/proc/self/clear_refs").write_text("5")
        before = _status("VmRSS")
        return call, lambda answer: (_status("VmHWM") - before, summary(answer))

    done = run_apart(prepare, 1, None)
    if done.failure:
        raise SystemExit(f"a call gave no result: {done.failure}")
    return done.seconds[0], *done.summaries[0]


def _status(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def require(correct: bool, side: str) -> None:
    if not correct:
        raise SystemExit(f"{side} gave a wrong answer")


def geometric_mean(ratios: Iterable[float]) -> float:
    return statistics.geometric_mean(ratios)


_SUMMARIES = (geometric_mean, min)


def figure(value: float) -> str:
    """Spell a measurement with about three significant digits."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]], words: int = 1) -> str:
    """Return a Markdown table, whose first `words` columns are text and the others figures."""

    def cell(value: object) -> str:
        if isinstance(value, float):
            return figure(value)
        return f"{value:,}" if isinstance(value, int) else str(value)

    rule = ["---"] * words + ["--:"] * (len(header) - words)
    return "\n".join(f"| {' | '.join(map(cell, row))} |" for row in [header, rule, *rows])


def gains(header: Sequence[str], ratios: Mapping[tuple[str, ...], Sequence[float]]) -> str:
    """Return a table with the mean and the worst of each row's ratios, one for each graph."""
    rows = (
        [*names, *(f"{figure(summary(x))}x" if x else "missing" for summary in _SUMMARIES)]
        for names, x in ratios.items()
    )
    return table([*header, "geometric mean", "worst graph"], rows, len(header))


def machine() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return f"{os.cpu_count()} cores, {model[1] if model else platform.machine()}"


def publish(name: str, results: Any, page: str, sections: Mapping[str, str], quick: bool) -> None:
    """Print the sections and save bench/results/<name>.json. A full run also updates docs/<page>.

    Each section replaces the text between ``<!-- bench:KEY -->`` and ``<!-- /bench -->``.
    """
    RESULTS.mkdir(exist_ok=True)
    record = {"machine": machine(), "quick": quick, "results": results}
    (RESULTS / f"{name}{'-quick' * quick}.json").write_text(json.dumps(record, indent=1) + "\n")
    for key, section in sections.items():
        print(f"\n{key}\n\n{section}", flush=True)
    text = (DOCS / page).read_text(encoding="utf-8")
    for key, section in sections.items():
        before, opening, rest = text.partition(f"<!-- bench:{key} -->")
        _, closing, after = rest.partition("<!-- /bench -->")
        if not closing:  # in a quick run too, which so tries the page
            raise SystemExit(f"docs/{page} has no place for the section {key!r}")
        text = f"{before}{opening}\n\n{section}\n\n{closing}{after}"
    if not quick:
        (DOCS / page).write_text(text, encoding="utf-8")
