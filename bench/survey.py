"""Every engine and method, and the Python graph libraries that are installed."""

import functools
import os
from collections.abc import Callable
from typing import Any

import gbtruss as gt
from bench import harness, isolated

GRAPHS = ("soc-Slashdot0811", "cit-HepTh", "com-dblp", "rmat-16")
QUICK = ("ca-GrQc",)
K = 10

# Takes the graph and the threads, converts outside the timer, and returns the call to time.
Contender = Callable[[gt.Graph, int], Callable[[], Any]]


def networkx_count(graph: gt.Graph, threads: int) -> Callable[[], int]:
    import networkx as nx

    converted = graph.to_networkx()
    return lambda: sum(nx.triangles(converted).values()) // 3


def networkx_ktruss(graph: gt.Graph, threads: int) -> Callable[[], int]:
    import networkx as nx

    converted = graph.to_networkx()
    return lambda: nx.k_truss(converted, K).number_of_edges()


def igraph_count(graph: gt.Graph, threads: int) -> Callable[[], int]:
    import igraph

    converted = igraph.Graph.from_networkx(graph.to_networkx())
    wedges = sum(degree * (degree - 1) // 2 for degree in converted.degree())
    return lambda: round(converted.transitivity_undirected() * wedges / 3)


def networkit_count(graph: gt.Graph, threads: int) -> Callable[[], int]:
    import networkit

    converted = networkit.nxadapter.nx2nk(graph.to_networkx())
    converted.indexEdges()
    return lambda: sum(networkit.sparsification.TriangleEdgeScore(converted).run().scores()) // 3


def algorithms_count(graph: gt.Graph, threads: int) -> Callable[[], int]:
    import graphblas_algorithms as ga

    matrix = graph.to_graphblas()
    return lambda: ga.total_triangles(ga.Graph(matrix))


def algorithms_ktruss(graph: gt.Graph, threads: int) -> Callable[[], int]:
    import graphblas_algorithms as ga

    matrix = graph.to_graphblas()
    return lambda: ga.k_truss(ga.Graph(matrix), K).matrix.nvals // 2


LIBRARIES: dict[str, dict[str, Contender]] = {
    "count": {
        "NetworkX": networkx_count,
        "igraph": igraph_count,
        "NetworKit": networkit_count,
        "graphblas-algorithms": algorithms_count,
    },
    "ktruss": {"NetworkX": networkx_ktruss, "graphblas-algorithms": algorithms_ktruss},
    "decompose": {},
}
JOBS: dict[str, Callable[..., Any]] = {
    "count": gt.triangle_count,
    "ktruss": lambda graph, **options: gt.ktruss(graph, K, **options).num_edges,
    "decompose": gt.truss_decomposition,
}


def ours(job: str, engine: str, method: str, graph: gt.Graph, threads: int) -> Callable[[], Any]:
    call = functools.partial(JOBS[job], engine=engine, method=method, threads=threads)
    call(gt.generate.grid(4))  # so that no import is timed
    return lambda: call(graph)


def methods_of(engine: str, job: str) -> tuple[str, ...]:
    """Ask a child, as this process must not load OpenMP before it forks."""
    from gbtruss._engines import engine_class

    return isolated.run(lambda: lambda: engine_class(engine).methods[job], tuple, 60).answer


def contenders(job: str) -> dict[str, Contender]:
    return {
        f"{engine} `{method}`": functools.partial(ours, job, engine, method)
        for engine in ("native", "graphblas", "baseline")
        for method in methods_of(engine, job)
        # The native methods find one truss by decomposing.
        if (job, engine) != ("ktruss", "native") or method == "auto"
    } | LIBRARIES[job]


def expected_answers(name: str) -> dict[str, Any]:
    graph = harness.load(name)
    known = harness.known_answer(name) or {
        "triangles": gt.triangle_count(graph),
        "histogram": gt.truss_decomposition(graph).histogram,
    }
    in_truss = sum(edges for k, edges in known["histogram"].items() if k >= K)
    return {"count": known["triangles"], "ktruss": in_truss, "decompose": known["histogram"]}


def cell(result: Any) -> str:
    if isinstance(result, str):
        return result
    return f"{harness.figure(1e3 * result['seconds'])} ({result['added_bytes'] / 2**20:,.0f})"


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--graphs", nargs="+", help="other than the usual; leaves docs/ alone")
    parser.add_argument("--limit", type=float, default=10, help="seconds for a call (default: 10)")
    args = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = str(args.threads)
    names = args.graphs or (QUICK if args.quick else GRAPHS)
    field = {job: contenders(job) for job in JOBS}
    results: dict[str, dict[str, dict[str, Any]]] = {
        job: {who: {} for who in field[job]} for job in JOBS
    }
    for name in names:
        for job, expected in expected_answers(name).items():
            for who, contender in field[job].items():
                prepare = functools.partial(contender, harness.load(name), args.threads)
                run = isolated.run(prepare, lambda a: getattr(a, "histogram", a), args.limit, 3)
                if isinstance(run, isolated.Run):
                    harness.require(run.answer == expected, f"{who} on {name}")
                    run = {"seconds": run.seconds, "added_bytes": run.added_bytes}
                results[job][who][name] = run
    sections = {
        f"survey-{job}": harness.table(
            ["", *names], ([who, *map(cell, runs.values())] for who, runs in rows.items())
        )
        for job, rows in results.items()
    }
    harness.publish("survey", results, "benchmarks.md", sections, args.quick or bool(args.graphs))


if __name__ == "__main__":
    main()
