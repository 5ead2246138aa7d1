"""The commands under ``--engine mpi``. Every rank runs them, and only rank 0 speaks."""

import argparse
import warnings
from typing import Any

from gbtruss import distributed
from gbtruss._cli import timing
from gbtruss._cli.chart import bar_chart
from gbtruss._cli.output import graph_facts, report
from gbtruss._cli.saving import check_path, replaces_an_input
from gbtruss._cli.source import reading_facts, reading_options
from gbtruss._common.arguments import check_k
from gbtruss._common.launchers import is_one_of_several
from gbtruss._engines import start
from gbtruss._engines.protocol import Job
from gbtruss.distributed._internal import check_format, findings_of, together, world

_JOBS: dict[str, Job] = {"triangles": "count", "ktruss": "ktruss", "decompose": "decompose"}
_FAILED = 2


def run(command: str, args: argparse.Namespace) -> int:
    comm = world()
    speaks = comm.Get_rank() == 0
    if not speaks:
        warnings.simplefilter("ignore")
    try:
        _check(command, args, comm)
        facts = _compute(command, args)
    except Exception:
        # Every rank has the same error.
        if speaks:
            raise
        return _FAILED
    if speaks:
        report(args, facts, bar_chart(facts.get("histogram", {})))
    return 0


def _check(command: str, args: argparse.Namespace, comm: Any) -> None:
    """Refuse what is bound to fail before a large graph has been read."""
    if comm.Get_size() == 1 and is_one_of_several():
        raise ImportError(
            "mpiexec or srun started several ranks that cannot see each other: "
            "it must come from the same MPI as the library that mpi4py loads"
        )
    with together(command, comm) as ranks, start(_JOBS[command], "mpi", args.method, args.threads):
        if args.time and args.threads is None:
            args.time.threads = ranks.threads
        if command == "ktruss":
            check_k(args.k)
        if args.output and ranks.rank == 0:
            check_format(args.output, args.output_format)
            check_path(args.output, args.output_format)
            if replaces_an_input(args):
                raise ValueError(
                    f"{args.output} is an input, and may hold more than -o would write: choose "
                    "another name"
                )
        if getattr(args, "annotate", False) or args.labels:
            raise ValueError(
                "--annotate and --labels need one process: leave out --engine mpi, or write the "
                "result without them and join it to the rows by source and target"
            )


def _compute(command: str, args: argparse.Namespace) -> dict[str, Any]:
    threads = args.threads
    reading = {name: value for name, value in reading_options(args).items() if name != "labels"}
    timing.begin(args, "read")
    graph = distributed.as_graph([args.file, *args.shards], threads=threads, **reading)
    facts = reading_facts(args, findings_of(graph)) | graph_facts(graph)
    timing.begin(args, "compute")
    result: Any
    if command == "decompose":
        result = found = distributed.truss_decomposition(graph, threads=threads)
        facts |= {"triangles": found.triangles, "kmax": found.kmax, "histogram": found.histogram}
    elif command == "ktruss":
        result = truss = distributed.ktruss(graph, args.k, threads=threads)
        facts |= {"k": args.k, "truss_vertices": truss.num_vertices, "truss_edges": truss.num_edges}
    else:
        facts["triangles"] = distributed.triangle_count(graph, threads=threads)
        if args.output:
            counts = distributed.vertex_triangles(graph, threads=threads)
            result = {"vertex": graph.labels, "triangles": counts}
    if args.output:
        timing.begin(args, "write")
        distributed.write(
            result, args.output, format=args.output_format, escape_formulas=args.escape_formulas
        )
    return facts
