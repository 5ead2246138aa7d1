"""Triangles and trusses as semiring operations: python-graphblas objects in and out.

This package imports python-graphblas and NumPy alone. ``gbtruss recipe NAME`` prints any one
recipe as a module that stands by itself.
"""

from ._count import triangle_count
from ._support import edge_support, vertex_triangles
from ._truss import all_ktruss, ktruss, truss_decomposition

__all__ = [
    "all_ktruss",
    "edge_support",
    "ktruss",
    "triangle_count",
    "truss_decomposition",
    "vertex_triangles",
]
