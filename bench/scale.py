"""Time and peak memory on R-MAT graphs of up to a billion edges, from a file to the answer.

It runs only on request. R-MAT 26 needs 24 GiB of memory, 19 GB of disk, and 40 minutes on 2 cores.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from bench import harness

# The command itself, with each of its kernels made to say where its time went.
_COMMAND = """
from gbtruss._cli import main
from gbtruss._engines.native import NativeEngine

kernels, make = [], NativeEngine._kernel
NativeEngine._kernel = lambda *args: kernels.append(make(*args)) or kernels[-1]
if main(sys.argv[1:]):
    sys.exit(1)
phases = kernels[-1].seconds_by_phase if kernels else {}
kernels.clear()
"""
_MAX_TRUSS = """
import gbtruss as gt
k, truss = gt.max_truss(sys.argv[1], threads=int(sys.argv[2]))
print(json.dumps({"kmax": k, "truss_edges": truss.num_edges}))
phases = {}
"""
_COST = """
peak = 1024 * int(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0])
print(json.dumps({"phases": phases, "peak": peak}))
"""


def run(program: str, *arguments: object) -> dict[str, Any]:
    """Return the JSON that a program prints, with its phases, its seconds and its peak."""
    command = [sys.executable, "-c", f"import json, sys{program}{_COST}", *map(str, arguments)]
    start = time.perf_counter()
    printed = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, cwd="/").stdout
    facts, end = json.JSONDecoder().raw_decode(printed)
    return facts | json.loads(printed[end:]) | {"wall": time.perf_counter() - start}


def measure(scale: int, threads: int, folder: Path) -> dict[str, dict[str, Any]]:
    file = folder / f"rmat-{scale}.txt"
    jobs = {"`generate`": run(_COMMAND, "generate", "rmat", scale, "-o", file, "--json")}

    def command(title: str, *words: object) -> dict[str, Any]:
        jobs[title] = run(_COMMAND, *words, file, "--json", "--time", f"--threads={threads}")
        print(f"R-MAT {scale}, {title}: {jobs[title]['wall']:.0f} s", flush=True)
        return jobs[title]

    whole = command("`decompose`", "decompose")
    histogram = {int(k): edges for k, edges in whole["histogram"].items()}
    # On the largest graphs the default has no room for more than the leanest form either.
    if scale <= 24:
        command("`info`", "info")
        harness.require(
            command("`triangles`", "triangles")["triangles"] == whole["triangles"], "count"
        )
        lean = command("`decompose`, budget 0", "decompose", "--memory-budget=0")
        harness.require(lean["histogram"] == whole["histogram"], "a budget of 0")
    k = max(whole["kmax"] // 2, 3)
    inside = sum(edges for level, edges in histogram.items() if level >= k)
    harness.require(
        command(f"`ktruss -k {k}`", "ktruss", "-k", k)["truss_edges"] == inside, "ktruss"
    )
    top = jobs["`max_truss`"] = run(_MAX_TRUSS, file, threads)
    harness.require((top["kmax"], top["truss_edges"]) == max(histogram.items()), "max_truss")
    file.unlink()
    return jobs


def sections(results: dict[str, dict[str, dict[str, Any]]], python: int) -> dict[str, str]:
    wholes = {scale: jobs["`decompose`"] for scale, jobs in results.items()}
    graphs = (
        [
            scale,
            x["edges"],
            x["triangles"],
            x["kmax"],
            sum(int(k) ** 2 * n for k, n in x["histogram"].items()),
        ]
        for scale, x in wholes.items()
    )
    costs = (
        [scale, job, x["wall"], x["peak"] / 2**30, (x["peak"] - python) / wholes[scale]["edges"]]
        for scale, jobs in results.items()
        for job, x in jobs.items()
    )
    peeled = {
        scale + job.removeprefix("`decompose`"): {"read": x["seconds"]["read"]} | x["phases"]
        for scale, jobs in results.items()
        for job, x in jobs.items()
        if "histogram" in x
    }
    names = dict.fromkeys(name for phases in peeled.values() for name in phases)
    phases = ([name, *(x.get(name, "") for x in peeled.values())] for name in names)
    return {
        "scale-graphs": harness.table(
            ["R-MAT", "edges", "triangles", "kmax", "sum of squared trussnesses"], graphs
        ),
        "scale": harness.table(["R-MAT", "job", "seconds", "peak GiB", "bytes an edge"], costs, 2),
        "scale-phases": harness.table(["seconds of `decompose` on R-MAT", *peeled], phases),
    }


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--scales", type=int, nargs="+", help="to measure again; default: 22 24 26")
    args = parser.parse_args()
    earlier = harness.RESULTS / "scale.json"
    keeps = args.scales and earlier.exists() and not args.quick
    results = json.loads(earlier.read_text())["results"] if keeps else {}
    with tempfile.TemporaryDirectory() as folder:
        python = run(_COMMAND, "generate", "grid", 2, "-o", Path(folder, "x.txt"), "--json")
        for scale in args.scales or ((14,) if args.quick else (22, 24, 26)):
            results[str(scale)] = measure(scale, args.threads, Path(folder))
    results = dict(sorted(results.items()))
    harness.publish("scale", results, harness.PAGE, sections(results, python["peak"]), args.quick)


if __name__ == "__main__":
    main()
