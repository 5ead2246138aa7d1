"""The public functions."""

from gbtruss._api.cores import core_numbers, kcore
from gbtruss._api.counts import edge_support, triangle_count, vertex_triangles
from gbtruss._api.triangles import clustering, list_triangles, transitivity
from gbtruss._api.trusses import all_ktruss, ktruss, max_truss, truss_decomposition

__all__ = [
    "all_ktruss",
    "clustering",
    "core_numbers",
    "edge_support",
    "kcore",
    "ktruss",
    "list_triangles",
    "max_truss",
    "transitivity",
    "triangle_count",
    "truss_decomposition",
    "vertex_triangles",
]
