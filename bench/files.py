"""Time the reading of edge lists into a clean Graph, beside pyarrow.csv only parsing them."""

import functools
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow
import pyarrow.csv

import gbtruss as gt
from bench import harness
from gbtruss import generate
from gbtruss._graph import pattern_of

# The peak of a fresh process: ru_maxrss would start from the parent's.
PEAK = """
import re, sys, gbtruss as gt
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
read, before = gt.read, peak()
read(sys.argv[1])
print((peak() - before) / 1024)
"""


def write_edges(path: Path, edges: np.ndarray, prefix: str) -> None:
    """Write with PyArrow, so that the file owes nothing to the code under test."""
    names = pyarrow.array([f"{prefix}{v}" for v in range(edges.max() + 1)])
    table = pyarrow.table([names.take(ends) for ends in edges.T], names=["u", "v"])
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
    pyarrow.csv.write_csv(table, path, options)


def parse(path: Path) -> Any:
    return pyarrow.csv.read_csv(
        path,
        pyarrow.csv.ReadOptions(column_names=["u", "v"]),
        pyarrow.csv.ParseOptions(delimiter="\t"),
    )


def sorted_codes(edges: np.ndarray) -> np.ndarray:
    return np.sort(edges.min(axis=1) << 32 | edges.max(axis=1))


def measure(path: Path, edges: np.ndarray, prefix: str) -> dict[str, Any]:
    write_edges(path, edges, prefix)
    expected = sorted_codes(edges)

    def check(side: str, answer: Any) -> bool:
        if side == "pyarrow":
            return bool(answer.num_rows == len(edges))
        numbers = np.array([int(str(label).removeprefix(prefix)) for label in answer.labels])
        found = numbers[np.column_stack([pattern_of(answer).sources(), pattern_of(answer).targets])]
        return np.array_equal(sorted_codes(found), expected)

    sides = {"gbtruss": functools.partial(gt.read, path), "pyarrow": functools.partial(parse, path)}
    seconds = harness.best_times(sides, check)
    peak = subprocess.run([sys.executable, "-c", PEAK, path], capture_output=True, check=True)
    return {
        "labels": "text" if prefix else "integers",
        "rows": len(edges),
        "file, MB": path.stat().st_size / 1e6,
        "`gt.read`, s": seconds["gbtruss"],
        "`pyarrow.csv`, s": seconds["pyarrow"],
        "peak of `gt.read`, MiB": float(peak.stdout),
    }


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    harness.keep_to_cores(args.threads)
    pyarrow.set_cpu_count(args.threads)
    scale = 14 if args.quick else 20
    # In no order, which is the harder case for cleaning.
    edges = generate.rmat(scale).edges
    edges = edges[np.random.default_rng(1).permutation(len(edges))]
    with tempfile.TemporaryDirectory() as folder:
        results = [
            measure(Path(folder, "edges.tsv"), edges[: len(edges) // part], prefix)
            for prefix in ("", "user_")
            for part in (10, 1)
        ]
    whole = [list(row.values()) for row in results if row["rows"] == len(edges)]
    section = harness.table([f"R-MAT {scale}, shuffled", *list(results[0])[1:]], whole)
    harness.publish("reading", results, harness.PAGE, {"reading": section}, args.quick)


if __name__ == "__main__":
    main()
