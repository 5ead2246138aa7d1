"""The recipes against the plain formulations, on the same library and threads."""

import subprocess
import sys
from collections.abc import Callable
from typing import Any

import graphblas as gb
import graphblas_algorithms
import numpy as np

import gbtruss as gt
from bench import harness
from gbtruss import recipes

Row = list[Any]

# Linux resets this high-water mark on exec, unlike the one that getrusage reports.
_VALIDATE = """
import sys, time, gbtruss as gt
from bench.harness import load
graph = load(sys.argv[1])
start = time.perf_counter()
ok = gt.validate(graph, threads=int(sys.argv[2])).ok
seconds = time.perf_counter() - start
peak = next(line for line in open("/proc/self/status") if line.startswith("VmHWM"))
print(ok, seconds, peak.split()[1])
"""


class Case:
    """A graph with the native engine's answers, which every side must reproduce."""

    def __init__(self, name: str, threads: int) -> None:
        self.name, self.threads = name, threads
        self.graph = harness.load(name)
        self.A = self.graph.to_graphblas()
        self.triangles = gt.triangle_count(self.graph)
        found = gt.truss_decomposition(self.graph)
        self.trussness = found.trussness
        if known := harness.known_answer(name):
            right = (self.triangles, found.histogram) == (known["triangles"], known["histogram"])
            harness.require(right, "native")

    def is_count(self, side: str, answer: int) -> bool:
        return answer == self.triangles

    def is_trussness(self, side: str, answer: Any) -> bool:
        if isinstance(answer, gb.Matrix):
            return np.array_equal(recipes.extract_tuples(answer)[2], self.trussness)
        return np.array_equal(answer.trussness, self.trussness)

    def is_truss(self, k: int) -> Callable[[str, Any], bool]:
        expected = self.graph.edges[self.trussness >= k]

        def check(side: str, answer: Any) -> bool:
            if isinstance(answer, gt.Graph):
                return np.array_equal(answer.edges, expected)
            ids = np.arange(self.graph.num_vertices)
            if isinstance(answer, graphblas_algorithms.Graph):  # which drops isolated vertices
                answer, ids = answer.matrix, np.array(list(answer), np.int64)
            ends = np.column_stack(recipes.extract_tuples(answer)[:2])
            return np.array_equal(self.graph.labels[ids[ends]], expected)

        return check


def decomposition(case: Case) -> Row:
    sides = {
        "davis": lambda: recipes.truss_decomposition(case.A, method="davis", check=False),
        "recipe": lambda: recipes.truss_decomposition(case.A, check=False),
    }
    best = harness.best_times(sides, case.is_trussness)
    return [case.name, best["davis"], best["recipe"], best["davis"] / best["recipe"]]


def ktruss(case: Case, k: int) -> Row:
    theirs = graphblas_algorithms.Graph(case.A)
    sides = {
        "davis": lambda: recipes.ktruss(case.A, k, method="davis", check=False),
        "theirs": lambda: graphblas_algorithms.k_truss(theirs, k),
        "recipe": lambda: recipes.ktruss(case.A, k, check=False),
    }
    davis, other, ours = harness.best_times(sides, case.is_truss(k)).values()
    return [case.name, davis, other, ours, davis / ours, other / ours]


def count(case: Case) -> Row:
    def plain() -> int:
        L = case.A.select("tril", -1).new()
        C = L.mxm(L, gb.semiring.plus_pair["INT64"]).new(mask=L.S)
        total = int(C.reduce_scalar().get(0))
        L.clear()  # The recipe pays for freeing its temporaries too.
        C.clear()
        return total

    sides = {"plain": plain, "recipe": lambda: recipes.triangle_count(case.A, check=False)}
    best = harness.best_times(sides, case.is_count, repeats=15, patience=8)
    return [case.name, best["plain"], best["recipe"], best["plain"] / best["recipe"]]


def overhead(case: Case) -> Row:
    def ratio(job: str, check: Callable[[str, Any], bool], repeats: int, *k: int) -> float:
        sides = {
            "api": lambda: getattr(gt, job)(
                case.graph, *k, engine="graphblas", threads=case.threads
            ),
            "recipe": lambda: getattr(recipes, job)(case.A, *k, check=False),
        }
        best = harness.best_times(sides, check, repeats)
        return best["api"] / best["recipe"]

    return [
        case.name,
        ratio("triangle_count", case.is_count, 15),
        ratio("ktruss", case.is_truss(3), 5, 3),
        ratio("ktruss", case.is_truss(10), 5, 10),
        ratio("truss_decomposition", case.is_trussness, 3),
    ]


def validation(case: Case) -> Row:
    command = [sys.executable, "-c", _VALIDATE, case.name, str(case.threads)]
    done = subprocess.run(command, cwd=harness.ROOT, stdout=subprocess.PIPE, text=True, check=True)
    ok, seconds, kib = done.stdout.split()
    harness.require(ok == "True", "validate")
    return [case.name, case.graph.num_edges, float(seconds), int(kib) // 1024]


def with_means(rows: list[Row], ratios: int) -> list[Row]:
    """Add a row with the geometric mean of each of the last `ratios` columns."""
    means = [harness.geometric_mean(column) for column in list(zip(*rows, strict=True))[-ratios:]]
    return [*rows, ["geometric mean", *[""] * (len(rows[0]) - ratios - 1), *means]]


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    names, skewed = (["rmat-10"], "rmat-12") if args.quick else (harness.REAL[:4], "rmat-18")
    with gb.ss.Context(nthreads=args.threads):
        cases = [Case(name, args.threads) for name in names]
        results = {
            "decomposition": with_means([decomposition(case) for case in cases], 1),
            "3-truss": with_means([ktruss(case, 3) for case in cases], 2),
            "10-truss": with_means([ktruss(case, 10) for case in cases], 2),
            "count": with_means([count(case) for case in cases], 1),
            "overhead": with_means([overhead(case) for case in cases], 4),
        }
        results["count"].append(count(Case(skewed, args.threads)))
    truss = [
        "Davis",
        "graphblas-algorithms",
        "recipe",
        "gain on Davis",
        "gain on graphblas-algorithms",
    ]
    headers = {
        "decomposition": ["Davis's all-k-truss", "recipe", "gain"],
        "3-truss": truss,
        "10-truss": truss,
        "count": ["unsorted `C<L> = L*L`", "recipe", "gain"],
        "overhead": ["`triangle_count`", "3-truss", "10-truss", "`truss_decomposition`"],
    }
    machine = f"{harness.machine()}; {args.threads} threads."
    sections = {key: harness.table(["graph", *headers[key]], results[key]) for key in results}
    harness.publish("algebra", results, "recipes.md", {"machine": machine} | sections, args.quick)

    rows = [validation(case) for case in cases]
    table = harness.table(["graph", "edges", "seconds", "peak MiB of the process"], rows)
    sections = {"validation": f"{table}\n\n{machine}"}
    harness.publish("validation", rows, "validation.md", sections, args.quick)


if __name__ == "__main__":
    main()
