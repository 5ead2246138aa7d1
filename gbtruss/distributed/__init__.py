"""Triangles and trusses of graphs that one machine cannot hold, on MPI.

Every function is collective: all ranks of the communicator call it, and if it fails on one, it
raises the same error on all. No rank holds the whole graph, so arrays in a result are that rank's
part. Totals are the same on every rank.
"""

from gbtruss.distributed._api import (
    as_graph,
    edge_support,
    ktruss,
    triangle_count,
    truss_decomposition,
    vertex_triangles,
    write,
)
from gbtruss.distributed._graph import DistributedDecomposition, DistributedGraph

__all__ = [
    "DistributedDecomposition",
    "DistributedGraph",
    "as_graph",
    "edge_support",
    "ktruss",
    "triangle_count",
    "truss_decomposition",
    "vertex_triangles",
    "write",
]
