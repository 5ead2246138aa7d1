"""Other people's programs, run from binaries that were built elsewhere.

Each is given the graph in its own format and timed by its own timers, which leave out reading.
"""

import argparse
import json
import os
import re
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import gbtruss as gt

NAMES = ("acctd", "maxtruss", "rapids", "karypis", "gap")
_TIMEOUT = 900.0


def add_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--acctd", type=_program, help="AccTD's OPT-CPU binary, pkt-inter-shrink")
    parser.add_argument("--maxtruss", type=_program, help="MaxTruss's kmax_truss_omp")
    parser.add_argument("--rapids", type=_program, help="Rapids TC's tc")
    parser.add_argument("--karypis", type=_program, help="the Karypis lab's gktc")
    parser.add_argument("--gap", type=_program, help="the GAP suite's tc")


def _program(text: str) -> Path:
    if not (Path(text).is_file() and os.access(text, os.X_OK)):
        raise argparse.ArgumentTypeError(f"{text} is no program")
    return Path(text).resolve()


class Peers:
    """One graph, written to `folder`. Each method returns the seconds and the answer.

    Programs that do one job are rivals, and only the fastest matters. So a run that takes much
    longer than a rival's whole process did is stopped, with `subprocess.TimeoutExpired`.
    """

    def __init__(self, graph: gt.Graph, folder: Path, threads: int) -> None:
        self._folder = folder
        self._threads = threads
        self._limits: dict[str, float] = {}
        self._adjacency = graph.to_scipy().tocsr().sorted_indices()

    def acctd(self, binary: Path, order: str) -> tuple[float, dict[int, int]]:
        """`order` is "deg" or "org". The answer is the histogram of trussness."""
        rows = self._adjacency
        sizes = np.array([4, rows.shape[0], rows.nnz], np.uint32)
        self._write("b_degree.bin", sizes, np.diff(rows.indptr).astype(np.int32))
        self._write("b_adj.bin", rows.indices.astype(np.int32))
        log = self._run("decompose", [binary, self._folder, order])
        timers = ("Total Reordering Time", "Init Eid Time", "Parallel K-Truss")
        listing = (self._folder / f"ktruss-{binary.name}.histogram").read_text()
        histogram = {k: edges for k, edges in enumerate(json.loads(listing), 2) if edges}
        return sum(_number(log, timer) for timer in timers), histogram

    def maxtruss(self, binary: Path) -> tuple[float, tuple[int, int]]:
        """The answer is kmax and the number of edges in that truss."""
        path = self._folder / "graph.tsv"
        if not path.exists():
            import pandas as pd

            entries = self._adjacency.tocoo()
            table = pd.DataFrame({"head": entries.col, "tail": entries.row, "value": 1})
            table.to_csv(path, sep="\t", header=False, index=False)
        log = self._run("max truss", [binary, "-f", path, "info"])
        total, reading = (
            float(re.findall(rf"([\d.]+)s +{timer}", log)[-1]) for timer in ("End", "edgesNum:")
        )
        kmax, edges = re.findall(r"kmax = (\d+), Edges in kmax-truss = (\d+)", log)[0]
        return total - reading, (int(kmax), int(edges))

    def rapids(self, binary: Path) -> tuple[float, int]:
        entries = self._adjacency.tocoo()
        pairs = np.column_stack([entries.row, entries.col])[entries.row < entries.col]
        self._write("edges.bin", pairs.astype(np.int32))
        log = self._run("count", [binary, "-f", self._folder / "edges.bin"])
        timers = (
            "Deg-descending time",
            "Finish PrefixSum Time",
            "Finish Reorder Time",
            "Forward cost",
        )
        return sum(_number(log, x) for x in timers), int(re.findall(r"(\d+) triangles", log)[0])

    def karypis(self, binary: Path) -> tuple[float, int]:
        rows, path = self._adjacency, self._folder / "graph.metis"
        if not path.exists():
            with path.open("w") as file:
                print(rows.shape[0], rows.nnz // 2, file=file)
                for row in np.split(rows.indices + 1, rows.indptr[1:-1]):
                    print(" ".join(map(str, row.tolist())), file=file)
        log = self._run("count", [binary, f"-nthreads={self._threads}", path])
        return _number(log, "total (/x i/o)"), int(_number(log, "#triangles"))

    def gap(self, binary: Path) -> tuple[float, int]:
        rows = self._adjacency
        header = np.zeros(1, np.uint8), np.array([rows.nnz, rows.shape[0]], np.int64)
        self._write(
            "graph.sg", *header, rows.indptr.astype(np.int64), rows.indices.astype(np.int32)
        )
        log = self._run("count", [binary, "-f", self._folder / "graph.sg", "-n", "1", "-a"])
        return _number(log, "Average Time"), int(re.findall(r"(\d+) triangles", log)[0])

    def _write(self, name: str, *arrays: np.ndarray) -> None:
        if not (self._folder / name).exists():
            (self._folder / name).write_bytes(b"".join(array.tobytes() for array in arrays))

    def _run(self, job: str, command: Sequence[Any]) -> str:
        limit, start = self._limits.get(job, _TIMEOUT), time.perf_counter()
        done = subprocess.run(
            command,
            cwd=self._folder,  # One of them leaves a file where it runs.
            env=os.environ | {"OMP_NUM_THREADS": str(self._threads)},
            capture_output=True,
            text=True,
            errors="replace",
            timeout=limit,
            check=True,
        )
        self._limits[job] = min(limit, 1.5 * (time.perf_counter() - start) + 2)
        return done.stdout + done.stderr


def _number(log: str, label: str) -> float:
    return float(re.findall(rf"{re.escape(label)}:\s*([\d.]+)", log)[-1])
