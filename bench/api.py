"""Time the core numbers against igraph and NetworKit, and `trussness_of` against making a Graph."""

from typing import Any

import igraph
import networkit
import numpy as np

import gbtruss as gt
from bench import harness


def cores(name: str, threads: int) -> list[Any]:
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
    return [name, best["gbtruss"], *(best[side] / best["gbtruss"] for side in list(sides)[1:])]


def own_rows(scale: int, rows: int, spread: int) -> list[Any]:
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
    best = harness.best_times(sides, check, 5)
    return [
        "close" if spread == 1 else "scattered",
        rows,
        *best.values(),
        best["lookup"] / best["graph"],
    ]


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    networkit.setNumberOfThreads(args.threads)
    machine = f"{harness.machine()}; {args.threads} threads."
    rows = [cores(name, args.threads) for name in (["rmat-10"] if args.quick else harness.SUITE)]
    gains = list(zip(*rows, strict=True))[2:]
    table = harness.table(
        ["gain on", "geometric mean", "worst graph"],
        [
            [name, harness.geometric_mean(x), min(x)]
            for name, x in zip(["igraph", "NetworKit"], gains, strict=True)
        ],
    )
    harness.publish("cores", rows, "api.md", {"cores": f"{table}\n\n{machine}"}, args.quick)

    size = (12, 10**5) if args.quick else (20, 10**7)
    rows = [own_rows(*size, spread) for spread in (1, 1_000_003)]
    table = harness.table(
        ["ids", "rows", "`Graph.from_edges`, s", "`trussness_of`, s", "ratio"], rows
    )
    harness.publish("rows", rows, "rows.md", {"rows": f"{table}\n\n{machine}"}, args.quick)


if __name__ == "__main__":
    main()
