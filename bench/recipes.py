"""The recipes against the plain formulations, on the same library and threads."""

import functools
import importlib.util
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import graphblas as gb
import numpy as np

import gbtruss as gt
from bench import harness
from gbtruss import recipes

# Seconds by side.
Row = dict[str, float]

_OTHERS = {
    "davis": "Davis's iteration",
    "theirs": "graphblas-algorithms",
    "plain": "unsorted `C<L> = L*L`",
}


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
            if not isinstance(answer, gb.Matrix):  # graphblas-algorithms drops isolated vertices
                answer, ids = answer.matrix, np.array(list(answer), np.int64)
            ends = np.column_stack(recipes.extract_tuples(answer)[:2])
            return np.array_equal(self.graph.labels[ids[ends]], expected)

        return check


def decomposition(case: Case) -> Row:
    sides = {
        "davis": lambda: recipes.truss_decomposition(case.A, method="davis", check=False),
        "recipe": lambda: recipes.truss_decomposition(case.A, check=False),
    }
    return harness.best_times(sides, case.is_trussness)


def ktruss(case: Case, k: int) -> Row:
    import graphblas_algorithms

    theirs = graphblas_algorithms.Graph(case.A)
    sides = {
        "davis": lambda: recipes.ktruss(case.A, k, method="davis", check=False),
        "theirs": lambda: graphblas_algorithms.k_truss(theirs, k),
        "recipe": lambda: recipes.ktruss(case.A, k, check=False),
    }
    return harness.best_times(sides, case.is_truss(k), patience=4)


def count(case: Case) -> Row:
    def plain() -> int:
        L = case.A.select("tril", -1).new()
        C = L.mxm(L, gb.semiring.plus_pair["INT64"]).new(mask=L.S)
        total = int(C.reduce_scalar().get(0))
        L.clear()  # The recipe pays for freeing its temporaries too.
        C.clear()
        return total

    sides = {"plain": plain, "recipe": lambda: recipes.triangle_count(case.A, check=False)}
    return harness.best_times(sides, case.is_count, repeats=15, patience=4)


def overhead(case: Case) -> dict[str, float]:
    """Return the time of ``engine="graphblas"`` on a Graph over that of the bare recipe."""

    def ratio(job: str, check: Callable[[str, Any], bool], repeats: int, *k: int) -> float:
        sides = {
            "api": lambda: getattr(gt, job)(
                case.graph, *k, engine="graphblas", threads=case.threads
            ),
            "recipe": lambda: getattr(recipes, job)(case.A, *k, check=False),
        }
        best = harness.best_times(sides, check, repeats)
        return best["api"] / best["recipe"]

    return {
        "count": ratio("triangle_count", case.is_count, 15),
        "3-truss": ratio("ktruss", case.is_truss(3), 3, 3),
        "10-truss": ratio("ktruss", case.is_truss(10), 3, 10),
        "decomposition": ratio("truss_decomposition", case.is_trussness, 2),
    }


def recipes_of(checkout: Path) -> Any:
    """Import another checkout's recipes beside ours."""
    source = checkout / "gbtruss" / "recipes" / "__init__.py"
    spec = importlib.util.spec_from_file_location("other_recipes", source)
    sys.modules[spec.name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def against(other: Any, case: Case) -> dict[str, float]:
    """Return the time of each of the other recipes over that of ours."""

    def ratio(job: str, check: Callable[[str, Any], bool], *k: int, **options: str) -> float:
        sides = {
            side: functools.partial(getattr(module, job), case.A, *k, check=False, **options)
            for side, module in (("other", other), ("recipe", recipes))
        }
        best = harness.best_times(sides, check, repeats=9, patience=1.5)
        return best["other"] / best["recipe"]

    def is_close(expected: Any) -> Callable[[str, Any], bool]:
        return lambda _, x: np.allclose(x if np.isscalar(x) else x.to_dense(0), expected)

    counts = ("auto", "cohen", "sandia_ll", "sandia_lut")
    return {f"count, {m}": ratio("triangle_count", case.is_count, method=m) for m in counts} | {
        "transitivity": ratio("transitivity", is_close(gt.transitivity(case.graph))),
        "clustering": ratio("clustering", is_close(gt.clustering(case.graph))),
        "3-truss": ratio("ktruss", case.is_truss(3), 3),
        "3-truss, davis": ratio("ktruss", case.is_truss(3), 3, method="davis"),
        "10-truss": ratio("ktruss", case.is_truss(10), 10),
        "decomposition": ratio("truss_decomposition", case.is_trussness),
    }


def compare(checkout: Path, names: list[str], threads: int) -> None:
    other = recipes_of(checkout)
    with gb.ss.Context(nthreads=threads):
        ratios = [against(other, Case(name, threads)) for name in names]
    gains = {(job,): [row[job] for row in ratios] for job in ratios[0]}
    print(harness.gains([f"their time over ours, on {', '.join(names)}"], gains))


def main() -> None:
    parser = harness.parser(__doc__)
    parser.add_argument(
        "--against", type=Path, metavar="CHECKOUT", help="only compare with another version"
    )
    args = parser.parse_args()
    real = harness.REAL[: 4 if args.large else 2]
    names, skewed = (["rmat-10"], "rmat-12") if args.quick else (real, "rmat-18")
    if args.against:
        others = [] if args.quick else ["rmat-14", "grid-512"]
        compare(args.against, [*names, *others], args.threads)
        return
    with gb.ss.Context(nthreads=args.threads):
        cases = [Case(name, args.threads) for name in names]
        results = {
            "decomposition": {case.name: decomposition(case) for case in cases},
            "3-truss": {case.name: ktruss(case, 3) for case in cases},
            "10-truss": {case.name: ktruss(case, 10) for case in cases},
            "count": {case.name: count(case) for case in cases},
            f"count on {skewed}": {skewed: count(Case(skewed, args.threads))},
        }
        overheads = {case.name: overhead(case) for case in cases}
    gains = {
        (job, title): [best[side] / best["recipe"] for best in times.values()]
        for job, times in results.items()
        for side, title in _OTHERS.items()
        if side in next(iter(times.values()))
    }
    section = harness.gains([f"on {', '.join(names)}", "against"], gains)
    record = results | {"overhead": overheads}
    harness.publish("recipes", record, harness.PAGE, {"recipes": section}, args.quick)


if __name__ == "__main__":
    main()
