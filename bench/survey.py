"""Every engine and method, and the Python graph libraries that are installed."""

import functools
import os
from collections.abc import Callable
from typing import Any

import gbtruss as gt
from bench import harness, isolated

# Small enough for the slowest contenders to finish.
GRAPH = "email-Enron"
QUICK = "rmat-9"
K = 10
ENGINES = ("native", "graphblas", "baseline")
TITLES = {"count": "triangle count", "ktruss": f"{K}-truss", "decompose": "decomposition"}

# For each job and contender, a measurement or why there is none.
Results = dict[str, dict[str, Any]]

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
        for engine in ENGINES
        for method in methods_of(engine, job)
        # The native methods find one truss by decomposing.
        if (job, engine) != ("ktruss", "native") or method == "auto"
        if method != "frontier"  # which is auto
    } | LIBRARIES[job]


def expected_answers(name: str) -> dict[str, Any]:
    graph = harness.load(name)
    known = harness.known_answer(name) or {
        "triangles": gt.triangle_count(graph),
        "histogram": gt.truss_decomposition(graph).histogram,
    }
    in_truss = sum(edges for k, edges in known["histogram"].items() if k >= K)
    return {"count": known["triangles"], "ktruss": in_truss, "decompose": known["histogram"]}


def engines(name: str, results: Results) -> str:
    def cell(run: Any) -> str:
        if isinstance(run, str):
            return run
        return f"{harness.figure(1e3 * run['seconds'])} ({run['added_bytes'] / 2**20:,.0f})"

    rows = {f"gbtruss, {engine}": f"{engine} `auto`" for engine in ENGINES}
    rows |= {library: library for library in LIBRARIES["count"]}
    return harness.table(
        [f"on {name}", *TITLES.values()],
        ([row, *(cell(results[job].get(who, "")) for job in JOBS)] for row, who in rows.items()),
    )


def methods(results: Results) -> str:
    def multiple(run: Any, auto: Any) -> str:
        if isinstance(run, str):
            return f"({run})"
        if isinstance(auto, str):
            return f"(`auto`: {auto})"
        return harness.figure(run["seconds"] / auto["seconds"])

    rows = [
        [engine, TITLES[job], ", ".join(cells)]
        for engine in ENGINES
        for job, runs in results.items()
        if (
            cells := [
                f"{who.removeprefix(engine + ' ')} {multiple(run, runs[f'{engine} `auto`'])}"
                for who, run in runs.items()
                if who.startswith(f"{engine} `") and not who.endswith("`auto`")
            ]
        )
    ]
    return harness.table(["engine", "job", "methods"], rows, words=3)


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument("--graph", help="other than the usual; leaves docs/ alone")
    parser.add_argument("--limit", type=float, default=15, help="seconds for a call (default: 15)")
    args = parser.parse_args()
    os.environ["OMP_NUM_THREADS"] = str(args.threads)
    name = args.graph or (QUICK if args.quick else GRAPH)
    results: Results = {job: {} for job in JOBS}
    for job, expected in expected_answers(name).items():
        for who, contender in contenders(job).items():
            prepare = functools.partial(contender, harness.load(name), args.threads)
            run: Any = isolated.run(prepare, lambda a: getattr(a, "histogram", a), args.limit, 3)
            if isinstance(run, isolated.Run):
                harness.require(run.answer == expected, f"{who} on {name}")
                run = {"seconds": run.seconds, "added_bytes": run.added_bytes}
            results[job][who] = run
    sections = {"engines": engines(name, results), "methods": methods(results)}
    trial = args.quick or bool(args.graph)
    harness.publish("survey", {name: results}, harness.PAGE, sections, trial)


if __name__ == "__main__":
    main()
