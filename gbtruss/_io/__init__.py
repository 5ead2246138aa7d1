"""Files and objects in, files out."""

import os
from typing import Any

import numpy as np

from gbtruss._graph import Graph


def read(path: Any, *, format: str | None = None, columns: Any = None) -> Graph:
    """Read an edge list of integers."""
    pairs = np.loadtxt(path, dtype=np.int64, comments=["#", "%"], usecols=(0, 1), ndmin=2)
    labels, ids = np.unique(pairs.reshape(-1), return_inverse=True)
    return Graph._from_ids(labels, ids[0::2], ids[1::2])


def as_graph(graph: Any) -> Graph:
    """Return `graph` as a Graph."""
    if isinstance(graph, Graph):
        return graph
    return read(graph) if isinstance(graph, str | os.PathLike) else Graph.from_edges(graph)
