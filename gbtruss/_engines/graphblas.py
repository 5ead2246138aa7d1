"""The recipes, on SuiteSparse:GraphBLAS.

A pattern is one triangle of the adjacency matrix, with its degrees. The short jobs start from
those, where making the matrix symmetric would be a good share of their time.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any, ClassVar

import numpy as np
from graphblas import Matrix, Vector, binary

from gbtruss import recipes
from gbtruss._engines.protocol import Job
from gbtruss._engines.suitesparse import HAS_EXTENSIONS, SuiteSparseEngine
from gbtruss._graph import Counts, Mask, Pattern
from gbtruss.recipes._count import COUNT_METHODS, count_in_lower, worth_presorting
from gbtruss.recipes._memory import free
from gbtruss.recipes._orientation import turned
from gbtruss.recipes._support import support
from gbtruss.recipes._truss import TRUSS_METHODS


class GraphblasEngine(SuiteSparseEngine):
    methods: ClassVar[Mapping[Job, tuple[str, ...]]] = {
        "count": COUNT_METHODS,
        "support": ("auto",),
        "ktruss": TRUSS_METHODS,
        "decompose": TRUSS_METHODS,
    }

    def triangle_count(self, graph: Pattern) -> int:
        with self.context():
            if self.method != "auto":
                return int(_run(recipes.triangle_count, graph, method=self.method))
            L = _upper(graph, True)
            L << L.T
            d = _degrees(graph)
            presort = worth_presorting(L, d)
            free(d)
            return count_in_lower(L, presort)

    def vertex_triangles(self, graph: Pattern) -> Counts:
        with self.context():
            t = _run(recipes.vertex_triangles, graph)
            triangles: Counts = np.zeros(graph.num_vertices, np.int64)
            vertices, counts = t.to_coo()
            triangles[vertices] = counts
            free(t)
            return triangles

    def edge_support(self, graph: Pattern) -> Counts:
        with self.context():
            S = support(turned(_upper(graph, 1), _degrees(graph)))
            L = S.select("tril", -1).new()
            S << S.select("triu", 1)
            S << S.ewise_add(L.T, binary.plus)
            free(L)
            return _per_edge(graph, S)

    def ktruss(self, graph: Pattern, k: int) -> Mask:
        if k == 3 and self.method != "davis":
            return self.edge_support(graph) > 0
        with self.context():
            return _per_edge(graph, _run(recipes.ktruss, graph, k=k, method=self.method)) > 0

    def trussness(self, graph: Pattern) -> Counts:
        def report(k: int, steps: int, edges: int) -> None:
            self.report(1 - edges / max(graph.num_edges, 1))

        with self.context():
            K = _run(recipes.truss_decomposition, graph, method=self.method, report=report)
            return _per_edge(graph, K)


def _run(recipe: Callable[..., Any], graph: Pattern, **arguments: Any) -> Any:
    A = _upper(graph, True)
    A << A.ewise_add(A.T, binary.any)
    result = recipe(A, check=False, **arguments)
    free(A)
    return result


def _degrees(graph: Pattern) -> Vector:
    d = Vector.from_dense(graph.degrees, dtype="INT64")
    if not graph.degrees.all():
        d << d.select(">", 0)
    return d


def _upper(graph: Pattern, value: int) -> Matrix:
    if not HAS_EXTENSIONS:
        return Matrix.from_csr(graph.offsets, graph.targets, value, ncols=graph.num_vertices)
    return Matrix.ss.import_csr(
        nrows=graph.num_vertices,
        ncols=graph.num_vertices,
        indptr=graph.offsets.astype(np.uint64),
        col_indices=graph.targets.astype(np.uint64),
        values=np.array([value]),
        is_iso=True,
        sorted_cols=True,
        take_ownership=True,
    )


def _per_edge(graph: Pattern, S: Matrix) -> Counts:
    """Return S's entry above the diagonal for each edge, or 0. S is used up."""
    U = _upper(graph, 0)
    S << S.select("triu", 1)
    U << U.ewise_add(S, binary.plus)
    values: Counts = U.to_coo(rows=False, columns=False)[2]
    free(U, S)
    return values
