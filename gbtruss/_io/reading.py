"""Files in."""

import csv
from pathlib import Path
from typing import Any

import numpy as np

from gbtruss._graph import Graph


def read(path: Any, *, format: str | None = None, columns: Any = None, zeros: Any = None) -> Graph:
    """Read an edge list of integers."""
    pairs = np.loadtxt(path, dtype=np.int64, comments=["#", "%"], usecols=(0, 1), ndmin=2)
    return Graph.from_edges(pairs)


def read_edge_values(path: Any, column: str) -> tuple[Any, Any, Any]:
    """Return the source, the target and the integer in `column` of each row of a table."""
    rows = list(csv.DictReader(Path(path).read_text().splitlines()))
    u, v, values = (np.array([int(row[x]) for row in rows]) for x in ("source", "target", column))
    return u, v, values
