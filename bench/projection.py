"""Time `project` against SciPy's product on the films and their actors, and measure its memory."""

import functools
import gzip
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

import gbtruss as gt
from bench import harness

MIN_SHARED = (1, 2)
QUICK_FILMS = 5000


def roles(films: int | None) -> pd.DataFrame:
    """Return a row for each actor of each film."""
    with gzip.open(harness.graph_folder().parent / "two-mode" / "actor.dat.gz") as file:
        casts = [np.array(line.split(), np.int64) for line in file][:films]
    film = np.repeat(np.arange(len(casts)), list(map(len, casts)))
    return pd.DataFrame({"film": film, "actor": np.concatenate(casts)})


def by_scipy(table: pd.DataFrame, min_shared: int) -> gt.Graph:
    """The ids serve as indices, which spares SciPy the numbering that `project` does."""
    ends = table.film.to_numpy(np.int32), table.actor.to_numpy(np.int32)
    B = sparse.csr_array((np.ones(len(table), bool), ends))
    if min_shared == 1:
        return gt.as_graph(B.T @ B)
    B = B.astype(np.int32)
    return gt.as_graph(min_shared <= B.T @ B)


def measure(table: pd.DataFrame, min_shared: int, threads: int) -> dict[str, Any]:
    sides = {
        "gbtruss": functools.partial(
            gt.project, table, "actor", "film", min_shared=min_shared, threads=threads
        ),
        "SciPy": functools.partial(by_scipy, table, min_shared),
    }
    found: dict[str, Any] = {}
    for side, call in sides.items():
        found[side] = {"added_bytes": harness.peak_added(call, lambda _: None)[1]}
    expected = sides["SciPy"]().edges
    times = harness.best_times(sides, lambda _, graph: np.array_equal(graph.edges, expected))
    return {"edges": len(expected)} | {x: found[x] | {"seconds": times[x]} for x in sides}


def main() -> None:
    args = harness.parser(__doc__).parse_args()
    harness.keep_to_cores(args.threads)
    table = roles(QUICK_FILMS if args.quick else None)
    results = {shared: measure(table, shared, args.threads) for shared in MIN_SHARED}
    rows = []
    for shared, found in results.items():
        for side in ("gbtruss", "SciPy"):
            edges, added = found["edges"], found[side]["added_bytes"]
            rows.append([side, shared, edges, found[side]["seconds"], added / 2**20, added / edges])
    header = [f"{len(table):,} rows", "`min_shared`", "edges", "seconds", "MiB", "bytes an edge"]
    sections = {"projection": harness.table(header, rows)}
    harness.publish("projection", results, harness.PAGE, sections, args.quick)


if __name__ == "__main__":
    main()
