"""A decomposition, and the dense groups that it reveals."""

from gbtruss._results import files  # noqa: F401  (It tells `write` about the results.)
from gbtruss._results.community import Community
from gbtruss._results.decomposition import TrussDecomposition
from gbtruss._results.level import Communities, community_of_each_edge
from gbtruss._results.search import vertex_ids
from gbtruss._results.sequence import members_of
from gbtruss._results.tree import TrussTree

__all__ = [
    "Communities",
    "Community",
    "TrussDecomposition",
    "TrussTree",
    "community_of_each_edge",
    "members_of",
    "vertex_ids",
]
