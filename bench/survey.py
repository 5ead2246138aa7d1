"""Every engine and method, and the Python graph libraries that are installed."""

import os
from collections.abc import Callable
from typing import Any

import gbtruss as gt
from bench import harness
from gbtruss._comparison.apart import run_apart
from gbtruss._engines import engine_class

# Small enough for the slowest contenders to finish.
GRAPH = "email-Enron"
QUICK = "rmat-9"
K = 10
ENGINES = ("native", "graphblas", "baseline")
TITLES = {"count": "triangle count", "ktruss": f"{K}-truss", "decompose": "decomposition"}

# For each job and contender, its seconds or why it has none.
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


def ours(graph: gt.Graph, job: str, threads: int, limit: float) -> list[dict[str, Any]]:
    methods = [
        f"{engine}:{method}"
        for engine in ENGINES
        for method in engine_class(engine).methods[job]
        # The native methods find one truss by decomposing, and "frontier" is "auto".
        if method == "auto" or ((job, engine) != ("ktruss", "native") and method != "frontier")
    ]
    k = K if job == "ktruss" else None
    table = gt.compare(graph, job, k=k, methods=methods, timeout=limit, threads=threads)
    harness.require(table.ok, f"a method of {job}")
    return table.rows


def theirs(contender: Contender, graph: gt.Graph, threads: int, limit: float, right: int) -> Any:
    done = run_apart(lambda: (contender(graph, threads), int), 3, limit)
    harness.require(set(done.summaries) <= {right}, contender.__name__)
    return min(
        done.seconds, default="missing" if "ModuleNotFound" in done.failure else done.failure
    )


def engines(name: str, results: Results) -> str:
    def cell(run: Any) -> str:
        return run if isinstance(run, str) else harness.figure(1e3 * run)

    rows = {f"gbtruss, {engine}": f"{engine} `auto`" for engine in ENGINES}
    rows |= {library: library for library in LIBRARIES["count"]}
    return harness.table(
        [f"on {name}", *TITLES.values()],
        ([row, *(cell(results[job].get(who, "")) for job in TITLES)] for row, who in rows.items()),
    )


def methods(results: Results) -> str:
    def multiple(run: Any, auto: Any) -> str:
        if isinstance(run, str):
            return f"({run})"
        if isinstance(auto, str):
            return f"(`auto`: {auto})"
        return harness.figure(run / auto)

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
    graph, rows = harness.load(name), []
    right = {"count": gt.triangle_count(graph), "ktruss": gt.ktruss(graph, K).num_edges}
    harness.require(
        right["count"] == (harness.known_answer(name) or {}).get("triangles", right["count"]),
        "native",
    )
    results: Results = {}
    for job, libraries in LIBRARIES.items():
        rows += (own := ours(graph, job, args.threads, args.limit))
        results[job] = {f"{x['engine']} `{x['method']}`": x["seconds"] or x["note"] for x in own}
        for who, contender in libraries.items():
            results[job][who] = theirs(contender, graph, args.threads, args.limit, right[job])
    sections = {"engines": engines(name, results), "methods": methods(results)}
    trial = args.quick or bool(args.graph)
    harness.publish("survey", {name: results, "rows": rows}, harness.PAGE, sections, trial)


if __name__ == "__main__":
    main()
