"""Time the core numbers against igraph and NetworKit, and `trussness_of` against making a Graph."""

from typing import Any

import igraph
import networkit
import numpy as np

import gbtruss as gt
from bench import harness


def cores(name: str, threads: int) -> dict[str, float]:
    graph = harness.load(name)
    ends = np.searchsorted(graph.labels, graph.edges)
    theirs = igraph.Graph(graph.num_vertices, ends)
    other = networkit.Graph(graph.num_vertices)
    other.addEdges(tuple(np.ascontiguousarray(ends.T, np.uint64)))
    expected = theirs.coreness()
    sides = {
        "gbtruss": lambda: gt.core_numbers(graph, threads=threads),
        "igraph": theirs.coreness,
        "NetworKit": lambda: networkit.centrality.CoreDecomposition(other).run().scores(),
    }
    best = harness.best_times(sides, lambda _, answer: np.array_equal(answer, expected))
    return best


def own_rows(scale: int, rows: int, spread: int) -> dict[str, float]:
    """Draw rows from an R-MAT graph, in either direction, with ids `spread` apart."""
    rng = np.random.default_rng(1)
    edges = gt.generate.rmat(scale).edges * spread
    u, v = np.ascontiguousarray(rng.permuted(edges[rng.integers(len(edges), size=rows)], axis=1).T)
    found = gt.truss_decomposition(gt.Graph.from_edges(u, v))
    keys = found.edges // spread @ [1 << scale, 1]
    wanted = np.minimum(u, v) // spread << scale | np.maximum(u, v) // spread
    expected = found.trussness[np.searchsorted(keys, wanted)]

    def check(side: str, answer: Any) -> bool:
        return (
            answer.num_edges == len(keys) if side == "graph" else np.array_equal(answer, expected)
        )

    sides = {"graph": lambda: gt.Graph.from_edges(u, v), "lookup": lambda: found.trussness_of(u, v)}
    return harness.best_times(sides, check)


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    harness.keep_to_cores(args.threads)
    networkit.setNumberOfThreads(args.threads)
    names = ["rmat-10"] if args.quick else harness.SUITE + ("rmat-20",) * args.large
    times = {name: cores(name, args.threads) for name in names}
    gains = {
        ("`core_numbers`", peer): [best[peer] / best["gbtruss"] for best in times.values()]
        for peer in ("igraph", "NetworKit")
    }
    section = harness.gains(["job", "against"], gains)
    harness.publish("cores", times, harness.PAGE, {"cores": section}, args.quick)

    scale, rows = (12, 10**5) if args.quick else (20, 10**7)
    spreads = {"close integers": 1, "scattered integers": 1_000_003}
    times = {ids: own_rows(scale, rows, spread) for ids, spread in spreads.items()}
    section = harness.table(
        [f"{rows:,} rows from R-MAT {scale}", "`Graph.from_edges`, s", "`trussness_of`, s"],
        ([ids, *best.values()] for ids, best in times.items()),
    )
    harness.publish("rows", times, harness.PAGE, {"rows": section}, args.quick)


if __name__ == "__main__":
    main()
