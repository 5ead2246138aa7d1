"""The MPI engine: each rank's memory, traffic and work, its speed, and a cost model."""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import nnls

import gbtruss as gt
from bench import harness
from bench.rank_job import digest

RANKS = range(1, 11)
QUICK_RANKS = (1, 2, 3)
JOBS = ("count", "decompose")
MIB = 2**20

# Table I of Acer et al.
TWITTER = {"vertices": 61_578_414, "edges": 1_202_513_046, "triangles": 34_824_916_864}
PROJECTED_RANKS = (28, 91, 190)
BYTES_A_SECOND = 1e9  # assumed of the network, for each rank

# Each quantity is a sum of terms with factors that are fitted, and never negative.
TERMS = {
    "m/P": lambda m, t, p: m / p,
    "m/√P": lambda m, t, p: m / math.sqrt(p),
    "m(P-1)/P": lambda m, t, p: m * (p - 1) / p,
    "m(√P-1)/P": lambda m, t, p: m * (math.sqrt(p) - 1) / p,
    "m(P-1)/P²": lambda m, t, p: m * (p - 1) / p**2,
    "t/P": lambda m, t, p: t / p,
}
MODELS = {
    ("count", "busy_seconds"): ("m/P", "m/√P", "t/P"),
    ("count", "bytes_sent"): ("m(P-1)/P²", "m(√P-1)/P"),
    ("count", "peak_bytes"): ("m/P", "m/√P"),
    ("decompose", "busy_seconds"): ("m/P", "m(P-1)/P", "t/P"),
    ("decompose", "bytes_sent"): ("m(P-1)/P²", "m(P-1)/P"),
    ("decompose", "peak_bytes"): ("m/P", "m/√P"),
}
UNITS = {
    "busy_seconds": ("computing, ns", 1e9),
    "bytes_sent": ("sent, bytes", 1),
    "peak_bytes": ("memory, bytes", 1),
}

Record = dict[str, Any]


def launch(ranks: int, task: str, path: Path) -> Any:
    """Run bench.rank_job, and return what rank 0 prints."""
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    mpiexec = shutil.which("mpiexec", path=search)
    if mpiexec is None:
        raise SystemExit("this needs mpiexec: pip install mpich")
    command = [mpiexec, "-n", str(ranks), sys.executable, "-m", "bench.rank_job", task, str(path)]
    return json.loads(subprocess.check_output(command, cwd=harness.ROOT, stdin=subprocess.DEVNULL))


def measure(
    name: str, counts: Sequence[int], threads: int, folder: Path
) -> tuple[list[Record], Record]:
    """Return a record for each job and number of ranks, and the times beside the native engine."""
    graph = harness.load(name)
    path = folder / f"{name}.txt"
    gt.write(graph, path)
    found = gt.truss_decomposition(graph)
    answers = {"count": gt.triangle_count(graph), "decompose": digest(found.edges, found.trussness)}
    sizes = {"graph": name, "edges": graph.num_edges, "triangles": answers["count"]}
    records = []
    for ranks in counts:
        by_rank = launch(ranks, "costs", path)
        for job in JOBS:
            parts = [rank[job] for rank in by_rank]
            answer = sum(part.pop("answer") for part in parts) % 2**64
            harness.require(answer == answers[job], f"{job} of {name} on {ranks} ranks")
            records.append(sizes | {"job": job, "ranks": ranks, "by_rank": parts})
    return records, {"graph": name} | launch(threads, "speed", path)


def largest(record: Record, quantity: str) -> float:
    return float(max(rank[quantity] for rank in record["by_rank"]))


def cost_table(records: Sequence[Record], job: str) -> str:
    header = ["graph", "ranks", "peak MiB", "of one rank's", "MiB sent"]
    header += ["partners", "% of entries"] if job == "count" else ["rounds"]
    rows = []
    for record in (record for record in records if record["job"] == job):
        if record["ranks"] == 1:
            alone = largest(record, "peak_bytes")

        def spread(quantity: str, scale: float | None = None, record: Record = record) -> str:
            values = [rank[quantity] for rank in record["by_rank"]]
            unit = scale or sum(values) / 100 or 1
            return f"{min(values) / unit:,.0f}-{max(values) / unit:,.0f}"

        row = [record["graph"], record["ranks"], spread("peak_bytes", MIB)]
        row += [f"{largest(record, 'peak_bytes') / alone:.0%}", spread("bytes_sent", MIB)]
        if job == "count":
            row += [spread("partners", 1), spread("entries"), spread("found")]
        else:
            row += [int(largest(record, "rounds")), spread("broken")]
        rows.append([*row, spread("busy_seconds")])
    return harness.table([*header, "% of triangles", "% of computing"], rows)


def speed_table(speeds: Sequence[Record]) -> str:
    rows = [
        [speed["graph"], job, times["native"]]
        + [
            cell
            for side in ("distributed", "mpi")
            for cell in (times[side], times[side] / times["native"])
        ]
        for speed in speeds
        for job in JOBS
        if (times := speed[job])
    ]
    header = [
        "graph",
        "job",
        "native, s",
        "`distributed`, s",
        "ratio",
        '`engine="mpi"`, s',
        "ratio",
    ]
    return harness.table(header, rows)


def fit(records: Sequence[Record], job: str, quantity: str) -> Record:
    """Fit the largest rank's `quantity`, by least squares of the relative error."""
    terms = MODELS[job, quantity]
    runs = [run for run in records if run["job"] == job and largest(run, quantity) > 0]
    relative = np.array(
        [
            [TERMS[term](run["edges"], run["triangles"], run["ranks"]) for term in terms]
            for run in runs
        ]
    ) / np.array([[largest(run, quantity)] for run in runs])
    scales = relative.max(axis=0)
    factors = nnls(relative / scales, np.ones(len(runs)))[0] / scales
    return {
        "job": job,
        "quantity": quantity,
        "factors": dict(zip(terms, factors.tolist(), strict=True)),
        "worst_error": float(np.abs(relative @ factors - 1).max()),
    }


def model_table(models: Sequence[Record]) -> str:
    rows = []
    for model in models:
        title, scale = UNITS[model["quantity"]]
        terms = [f"{harness.figure(x * scale)} {term}" for term, x in model["factors"].items() if x]
        rows.append([model["job"], title, " + ".join(terms), f"{model['worst_error']:.0%}"])
    return harness.table(["job", "largest rank", "fit", "worst error"], rows)


def projection_table(models: Sequence[Record]) -> str:
    rows = []
    for job in JOBS:
        for ranks in PROJECTED_RANKS:
            cost = {
                model["quantity"]: sum(
                    factor * TERMS[term](TWITTER["edges"], TWITTER["triangles"], ranks)
                    for term, factor in model["factors"].items()
                )
                for model in models
                if model["job"] == job
            }
            seconds = cost["busy_seconds"] + cost["bytes_sent"] / BYTES_A_SECOND
            sizes = [cost["peak_bytes"] / 2**30, cost["bytes_sent"] / 2**30]
            rows.append([job, ranks, *sizes, seconds])
    header = ["job", "ranks", "projected GiB a rank", "projected GiB sent", "projected seconds"]
    return harness.table(header, rows)


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    quick = args.quick
    records, speeds = [], []
    with tempfile.TemporaryDirectory() as folder:
        for name in ("rmat-12", "rmat-14") if quick else ("rmat-18", "rmat-20"):
            costs, speed = measure(
                name, QUICK_RANKS if quick else RANKS, args.threads, Path(folder)
            )
            records += costs
            speeds.append(speed)
    models = [fit(records, job, quantity) for job, quantity in MODELS]
    sections = {
        "mpi-speed": f"{args.threads} ranks, on {harness.machine()}.\n\n{speed_table(speeds)}",
        "mpi-count": cost_table(records, "count"),
        "mpi-decompose": cost_table(records, "decompose"),
        "mpi-model": model_table(models),
        "mpi-projection": projection_table(models),
    }
    results = {"costs": records, "speed": speeds, "models": models}
    harness.publish("ranks", results, "mpi.md", sections, quick)


if __name__ == "__main__":
    main()
