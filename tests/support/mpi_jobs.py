"""What the ranks of a test run. They only record results: the test process judges them."""

import contextlib
import io
import pickle
import pkgutil
import sys
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
from mpi4py import MPI

import gbtruss as gt
from gbtruss import distributed
from gbtruss._cli import main
from gbtruss.distributed import _peeling, _ranks, _triangles

WORLD = MPI.COMM_WORLD


def own(edges):
    return edges[WORLD.rank :: WORLD.size]


def described(graph):
    names = ["num_vertices", "num_edges", "loops_dropped", "repeats_merged", "labels", "edges"]
    return {name: getattr(graph, name) for name in names}


def solve(edges=None, path=None, shares=None, ks=(3, 4), threads=None, comm=None):
    source = shares[WORLD.rank] if shares else path or own(edges)
    graph = distributed.as_graph(source, comm, threads=threads)
    found = distributed.truss_decomposition(graph, threads=threads)
    return {
        "graph": described(graph),
        "count": distributed.triangle_count(graph, threads=threads),
        "support": distributed.edge_support(graph, threads=threads),
        "at_vertices": distributed.vertex_triangles(graph, threads=threads),
        "trussness": found.trussness,
        "totals": (found.triangles, found.kmax, found.histogram),
        "trusses": {k: described(distributed.ktruss(graph, k, threads=threads)) for k in ks},
    }


def solve_in_halves(edges):
    """The even ranks and the odd ranks each solve the graph among themselves."""
    half = WORLD.Split(WORLD.rank % 2)
    return solve(shares=[edges[half.rank :: half.size]] * WORLD.size, comm=half)


def read(path, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph = distributed.as_graph(path, **options)
    return described(graph) | {"warnings": [str(warning.message) for warning in caught]}


def ordinary(edges):
    graph, fractions = gt.as_graph(edges), []
    return {
        "count": gt.triangle_count(graph, engine="mpi"),
        "support": gt.edge_support(graph, engine="mpi"),
        "at_vertices": gt.vertex_triangles(graph, engine="mpi"),
        "trussness": gt.truss_decomposition(
            graph, engine="mpi", progress=fractions.append
        ).trussness,
        "truss": gt.ktruss(graph, 4, engine="mpi").edges,
        "max_truss": gt.max_truss(graph, engine="mpi")[1].edges,
        "fractions": fractions,
    }


def ordinary_with_shares(edges):
    return gt.triangle_count(own(edges), engine="mpi")


def cli(arguments):
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = main([*map(str, arguments), "--engine", "mpi"])
    return status, out.getvalue(), err.getvalue()


def costs(edges):
    graph = distributed.as_graph(own(edges))
    with _ranks.together("job") as ranks:
        _triangles.count(ranks, graph._share)
        counting = ranks.tally | {"threads": ranks.threads, "edges": len(graph.edges)}
    peel, sent = _peeling._peel, []

    def metered(ranks, *arguments):
        before = sum(ranks.bytes_to)
        lowest = peel(ranks, *arguments)
        sent.append(sum(ranks.bytes_to) - before)
        return lowest

    with mock.patch.object(_peeling, "_peel", metered):
        kept = distributed.ktruss(graph, 4).num_edges
    return counting | {"peeling_bytes": sum(sent), "removed": graph.num_edges - kept}


def message_sizes(edges):
    """Solve a graph, and note the size of every message that MPI is given."""
    sizes = []

    class Watched(MPI.Intracomm):
        def Idup(self):
            copy, request = super().Idup()
            request.Wait()
            return Watched(copy), request

        def Isend(self, data, *arguments):
            assert isinstance(data, np.ndarray)
            sizes.append(data.nbytes)
            return super().Isend(data, *arguments)

    return solve(edges, comm=Watched(WORLD)) | {"longest": max(sizes, default=0)}


def failing(name, after, then, **options):
    """Run another job, while a function fails on the last rank after some calls."""
    real, calls = pkgutil.resolve_name(name), iter(range(after))

    def flaky(*arguments, **keywords):
        if WORLD.rank == WORLD.size - 1 and next(calls, None) is None:
            raise MemoryError("on the last rank")
        return real(*arguments, **keywords)

    with mock.patch(name, flaky):
        return globals()[then](**options)


def outcome(job, settings=None, environment=(), **options):
    with contextlib.ExitStack() as stack:
        stack.enter_context(mock.patch.dict("os.environ", environment))
        for name, value in (settings or {}).items():
            stack.enter_context(mock.patch(f"gbtruss.distributed.{name}", value))
        try:
            return globals()[job](**options)
        except Exception as error:
            return error


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    jobs = pickle.loads((folder / "jobs.pickle").read_bytes())
    results = {key: outcome(job, **options) for key, (job, options) in jobs.items()}
    (folder / f"{WORLD.rank}.pickle").write_bytes(pickle.dumps(results))
