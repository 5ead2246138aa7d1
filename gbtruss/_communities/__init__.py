"""The dense groups that a truss decomposition reveals."""

from gbtruss._communities.community import Community
from gbtruss._communities.level import Communities, split_truss
from gbtruss._communities.search import tightest_by_triangles, tightest_connected, vertex_ids
from gbtruss._communities.tree import TrussTree

__all__ = [
    "Communities",
    "Community",
    "TrussTree",
    "split_truss",
    "tightest_by_triangles",
    "tightest_connected",
    "vertex_ids",
]
