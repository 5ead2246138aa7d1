"""What `gbtruss.native` adds to the native engine, by taking and returning GraphBLAS matrices."""

from typing import Any

import graphblas as gb
import numpy as np

import gbtruss as gt
from bench import harness
from gbtruss import native, recipes


def ratios(name: str, threads: int) -> dict[str, dict[str, float]]:
    graph = harness.load(name)
    A, found, triangles = (
        graph.to_graphblas(),
        gt.truss_decomposition(graph),
        gt.triangle_count(graph),
    )

    def is_right(side: str, answer: Any) -> bool:
        if isinstance(answer, int):
            return answer == triangles
        values = answer.trussness if side == "graph" else recipes.extract_tuples(answer)[2]
        return np.array_equal(values, found.trussness)

    def times(job: str, check: bool, repeats: int) -> dict[str, float]:
        sides = {
            "graph": lambda: getattr(gt, job)(graph, threads=threads),
            "matrix": lambda: getattr(native, job)(A, check=check),
        }
        return harness.best_times(sides, is_right, repeats)

    return {
        "decomposition, `check=False`": times("truss_decomposition", False, 7),
        "decomposition": times("truss_decomposition", True, 7),
        "count, `check=False`": times("triangle_count", False, 15),
        "count": times("triangle_count", True, 15),
    }


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    with gb.ss.Context(nthreads=args.threads):
        results = {
            x: ratios(x, args.threads) for x in (["rmat-10"] if args.quick else harness.REAL)
        }
    rows = []
    for job in next(iter(results.values())):
        multiples = [x[job]["matrix"] / x[job]["graph"] for x in results.values()]
        rows.append([job, harness.geometric_mean(multiples), max(multiples)])
    sections = {"twin": harness.table(["job", "geometric mean", "worst graph"], rows)}
    harness.publish("twin", results, harness.PAGE, sections, args.quick)


if __name__ == "__main__":
    main()
