"""Triangles and trusses as semiring operations: python-graphblas objects in and out.

The recipes use python-graphblas and NumPy alone. ``gbtruss recipe NAME --method M`` prints one
method of a recipe as a module that stands by itself.
"""

# ruff: noqa: E402
from gbtruss._common import extras as _extras

_extras.require("graphblas")

from ._cores import core_numbers
from ._count import triangle_count
from ._incidence import from_incidence, project, to_directed_incidence, to_incidence
from ._metrics import clustering, transitivity, triangle_centrality
from ._operations import (
    assign_subgraph,
    build,
    extract_subgraph,
    extract_tuples,
    intersection,
    union,
)
from ._search import bfs, truss_components
from ._support import edge_support, vertex_triangles
from ._truss import all_ktruss, ktruss, truss_decomposition

__all__ = [
    "all_ktruss",
    "assign_subgraph",
    "bfs",
    "build",
    "clustering",
    "core_numbers",
    "edge_support",
    "extract_subgraph",
    "extract_tuples",
    "from_incidence",
    "intersection",
    "ktruss",
    "project",
    "to_directed_incidence",
    "to_incidence",
    "transitivity",
    "triangle_centrality",
    "triangle_count",
    "truss_components",
    "truss_decomposition",
    "union",
    "vertex_triangles",
]
