"""The MPI engine: the busiest rank's traffic, work and memory."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

import gbtruss as gt
from bench import harness
from bench.rank_job import digest

JOBS = ("count", "decompose")
MIB = 2**20

Record = dict[str, Any]


def launch(ranks: int, task: str, path: Path) -> Any:
    """Run bench.rank_job, and return what rank 0 prints."""
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    mpiexec = shutil.which("mpiexec", path=search)
    if mpiexec is None:
        raise SystemExit("this needs mpiexec: pip install mpich")
    command = [mpiexec, "-n", str(ranks), sys.executable, "-m", "bench.rank_job", task, str(path)]
    return json.loads(subprocess.check_output(command, cwd=harness.ROOT, stdin=subprocess.DEVNULL))


def measure(graph: gt.Graph, name: str, path: Path, counts: Sequence[int]) -> list[Record]:
    """Return a record for each number of ranks, with every rank's figures for each job."""
    found = gt.truss_decomposition(graph)
    answers = {"count": gt.triangle_count(graph), "decompose": digest(found.edges, found.trussness)}
    sizes = {"vertices": graph.num_vertices, "edges": graph.num_edges, "kmax": found.kmax}
    records = []
    for ranks in counts:
        by_rank = launch(ranks, "costs", path)
        record = sizes | {"graph": name, "triangles": answers["count"], "ranks": ranks}
        for job in JOBS:
            record[job] = [rank[job] for rank in by_rank]
            answer = sum(part.pop("answer") for part in record[job]) % 2**64
            harness.require(answer == answers[job], f"{job} of {name} on {ranks} ranks")
        records.append(record)
    return records


def largest(record: Record, quantity: str, job: str = "decompose") -> Any:
    return max(rank[quantity] for rank in record[job])


def over_mean(record: Record, quantity: str, job: str = "decompose") -> float:
    return largest(record, quantity, job) / np.mean([rank[quantity] for rank in record[job]])


def cost_table(records: Sequence[Record]) -> str:
    header = ["graph", "ranks", "count: MiB", "partners", "probes ÷ mean", "peeling: MiB"]
    header += ["messages", "rounds", "triangles ÷ mean", "peak MiB"]
    rows = [
        [
            run["graph"],
            run["ranks"],
            largest(run, "bytes", "count") / MIB,
            largest(run, "partners", "count"),
            over_mean(run, "probes", "count"),
            largest(run, "peeling_bytes") / MIB,
            largest(run, "messages"),
            largest(run, "rounds"),
            over_mean(run, "broken"),
            largest(run, "peak_bytes") / MIB,
        ]
        for run in records
    ]
    return harness.table(header, rows)


def speed_line(name: str, speed: Record) -> str:
    ranks = speed["ranks"]
    count, peel = (speed[job]["distributed"] / speed[job]["native"] for job in JOBS)
    return (
        f"On {name}, {ranks} ranks take {count:.1f} times as long as the native engine on {ranks} "
        f"threads to count, and {peel:.1f} times to decompose."
    )


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    names = ["rmat-12"] if args.quick else ["rmat-16", "com-dblp"]
    names += ["rmat-18", "twitter_combined"] if args.large else []
    records, speeds = [], []
    with tempfile.TemporaryDirectory() as folder:
        for name in names:
            graph, path = harness.load(name), Path(folder) / f"{name}.txt"
            gt.write(graph, path)
            records += measure(graph, name, path, (2, 4) if args.quick else (4, 9, 16, 36))
            speeds.append(launch(max(args.threads, 2), "speed", path))
    line = speed_line(names[0], speeds[0])
    sections = {"mpi-costs": f"{cost_table(records)}\n\n{line}"}
    results = {"costs": records, "speed": speeds}
    harness.publish("distributed", results, harness.PAGE, sections, args.quick)


if __name__ == "__main__":
    main()
