"""Time what follows a decomposition against the decomposition, and the backend against NetworkX."""

from collections.abc import Callable
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import gbtruss as gt
from bench import harness

# A call, and a test of its answer.
Job = tuple[Callable[[], Any], Callable[[Any], bool]]


class Reference:
    """The right answers for one graph, from SciPy."""

    def __init__(self, found: gt.TrussDecomposition) -> None:
        graph = found.graph
        self.trussness, self.size = found.trussness, graph.num_vertices
        self.ends = np.searchsorted(graph.labels, graph.edges)
        adjacency = graph.to_scipy()
        degrees = adjacency.sum(axis=1)
        self.wedges = degrees * (degrees - 1) // 2
        self.at_vertex = (adjacency * (adjacency @ adjacency)).sum(axis=1) // 2
        self.triangles = int(self.at_vertex.sum()) // 3
        # The list is trusted only once it is seen to hold each triangle exactly once.
        corners = np.searchsorted(graph.labels, np.vstack(list(gt.list_triangles(graph))))
        keys = self.ends @ [self.size, 1]
        wanted = corners[:, [[0, 1], [0, 2], [1, 2]]] @ [self.size, 1]
        self.sides = np.searchsorted(keys, wanted)
        harness.require(
            np.array_equal(keys[self.sides], wanted)
            and len(np.unique(self.sides[:, :2] @ [len(keys), 1]))
            == self.triangles
            == len(corners),
            "list_triangles",
        )

    def edge_counts(self, k: int, by_triangles: bool, around: tuple[int, ...] = ()) -> list[int]:
        """Return the sorted edge counts of the communities that hold the given vertex ids."""
        kept = self.trussness >= k
        if by_triangles:
            sides = self.sides[kept[self.sides].all(axis=1)]
            labels = components(np.vstack([sides[:, :2], sides[:, 1:]]), len(kept))
        else:
            labels = components(self.ends[kept], self.size)[self.ends[:, 0]]
        names, counts = np.unique(labels[kept], return_counts=True)
        chosen = np.ones(len(names), bool)
        for vertex in around:
            chosen &= np.isin(names, labels[kept & (self.ends == vertex).any(axis=1)])
        return sorted(counts[chosen].tolist())


def components(pairs: Any, size: int) -> Any:
    links = coo_array((np.ones(len(pairs), bool), tuple(pairs.T)), shape=(size, size))
    return connected_components(links, directed=False)[1]


def community_jobs(
    found: gt.TrussDecomposition, right: Reference, by_triangles: bool, threads: int
) -> dict[str, Job]:
    options: dict[str, Any] = {"triangle_connected": by_triangles, "threads": threads}
    # Two vertices of unrelated dense groups, so that the search has far to go.
    tree = found.tree()
    pair = [tree[leaf].vertices[0] for leaf in tree.leaves[[0, len(tree.leaves) // 100 + 1]]]
    ids = tuple(np.searchsorted(found.graph.labels, pair))
    flag = ", triangle_connected=True" * by_triangles
    return {
        f"communities(3{flag})": (
            lambda: found.communities(3, **options),
            lambda got: sorted(got.num_edges) == right.edge_counts(3, by_triangles),
        ),
        f"communities(around=[u, v]{flag})": (
            lambda: found.communities(around=pair, **options),
            lambda got: (
                sorted(got.num_edges) == right.edge_counts(got.k, by_triangles, ids)
                and not right.edge_counts(got.k + 1, by_triangles, ids)
            ),
        ),
    }


def after_decomposition(name: str, threads: int) -> dict[str, float]:
    graph = harness.load(name)
    found = gt.truss_decomposition(graph)
    right, published = Reference(found), harness.known_answer(name) or {}

    def tree_is_right(tree: gt.TrussTree) -> bool:
        below = np.where(tree.parent < 0, 1, tree.k[tree.parent])
        return all(
            sorted(tree.num_edges[(below < k) & (k <= tree.k)]) == right.edge_counts(k, False)
            for k in found.histogram
        )

    jobs: dict[str, Job] = {
        "truss_decomposition": (
            lambda: gt.truss_decomposition(graph, threads=threads),
            lambda got: got.histogram == published["histogram"],
        ),
        **community_jobs(found, right, False, threads),
        **community_jobs(found, right, True, threads),
        "tree": (lambda: found.tree(threads=threads), tree_is_right),
        "vertex_trussness": (
            lambda: gt.TrussDecomposition(graph, found.trussness).vertex_trussness,
            lambda got: np.array_equal(got, found.to_scipy().max(axis=1).toarray().ravel()),
        ),
        "list_triangles": (
            lambda: sum(map(len, gt.list_triangles(graph, threads=threads))),
            lambda got: got == right.triangles,
        ),
        "clustering": (
            lambda: gt.clustering(graph, threads=threads),
            lambda got: np.allclose(got * right.wedges, right.at_vertex),
        ),
        "transitivity": (
            lambda: gt.transitivity(graph, threads=threads),
            lambda got: got == 3 * right.triangles / right.wedges.sum(),
        ),
    }
    calls = {side: call for side, (call, _) in jobs.items()}
    return harness.best_times(calls, lambda side, got: jobs[side][1](got), repeats=3)


def against_networkx(graph: Any, function: Callable[..., Any], *args: Any) -> dict[str, float]:
    """Time both sides from a NetworkX graph to NetworkX's result. The backend keeps no cache."""
    first: list[Any] = []

    def agrees(_: str, answer: Any) -> bool:
        plain = sorted(answer.edges) if isinstance(answer, nx.Graph) else answer
        first[:] = first or [plain]
        return bool(plain == first[0])

    sides = {
        "networkx": lambda: function(graph, *args, backend="networkx"),
        "gbtruss": lambda: function(graph, *args, backend="gbtruss"),
    }
    return harness.best_times(sides, agrees)


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    harness.keep_to_cores(args.threads)
    name = "ca-GrQc" if args.quick else "com-dblp"
    times = after_decomposition(name, args.threads)
    base = times["truss_decomposition"]
    section = harness.table(
        [f"on {name}", "time, as a share of the decomposition's"],
        ((f"`{call}`", f"{seconds / base:.0%}") for call, seconds in list(times.items())[1:]),
    )
    harness.publish("communities", times, harness.PAGE, {"communities": section}, args.quick)

    jobs = {"k_truss(G, 10)": (nx.k_truss, 10), "triangles(G)": (nx.triangles,)}
    rows = []
    for name in ["ca-GrQc"] if args.quick else ["cit-HepTh", *["soc-Epinions1"] * args.large]:
        graph = harness.load(name).to_networkx()
        for call, job in jobs.items():
            theirs, ours = against_networkx(graph, *job).values()
            rows.append((name, f"`{call}`", theirs, ours, f"{harness.figure(theirs / ours)}x"))
    header = ["graph", "call", f"NetworkX {nx.__version__}, s", "backend, s", "speed-up"]
    section = harness.table(header, rows, words=2)
    harness.publish("networkx", rows, harness.PAGE, {"networkx": section}, args.quick)


if __name__ == "__main__":
    main()
