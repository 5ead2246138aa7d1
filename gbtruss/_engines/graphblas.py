"""The recipes, on SuiteSparse:GraphBLAS.

A pattern is one triangle of the adjacency matrix already, so the engine enters the recipes below
their checks, where they too hold one entry an edge.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, ClassVar

import graphblas as gb
import numpy as np
from graphblas import Matrix, binary

from gbtruss._engines.protocol import Engine, Job
from gbtruss._graph import Counts, Mask, Pattern
from gbtruss.recipes._count import _COUNT_METHODS, _count
from gbtruss.recipes._davis import _davis_ktruss, _davis_trussness
from gbtruss.recipes._memory import _free
from gbtruss.recipes._orientation import _orient
from gbtruss.recipes._support import _support, _vertex_triangles
from gbtruss.recipes._truss import _TRUSS_METHODS, _peel_ktruss, _peel_trussness


class GraphblasEngine(Engine):
    methods: ClassVar[Mapping[Job, tuple[str, ...]]] = {
        "count": _COUNT_METHODS,
        "support": ("auto",),
        "ktruss": _TRUSS_METHODS,
        "decompose": _TRUSS_METHODS,
    }

    def triangle_count(self, graph: Pattern) -> int:
        with self._context():
            return _count(_lower(graph), _degrees(graph), self.method)

    def vertex_triangles(self, graph: Pattern) -> Counts:
        with self._context():
            t = _vertex_triangles(_lower(graph), _degrees(graph))
            triangles: Counts = t.to_coo(indices=False)[1]
            _free(t)
            return triangles

    def edge_support(self, graph: Pattern) -> Counts:
        with self._context():
            L = _lower(graph)
            _orient(L, _degrees(graph))
            S = _support(L)
            _free(L)
            return _per_edge(graph, S)

    def ktruss(self, graph: Pattern, k: int) -> Mask:
        with self._context():
            if self.method == "davis":
                A = _symmetric(graph)
                S = _davis_ktruss(A, k, None)
                _free(A)
            else:
                S = _peel_ktruss(_lower(graph), _degrees(graph), k, None)
            return _per_edge(graph, S) > 0

    def trussness(self, graph: Pattern) -> Counts:
        def report(k: int, steps: int, edges: int) -> None:
            self.report(1 - edges / max(graph.num_edges, 1))

        with self._context():
            if self.method == "davis":
                A = _symmetric(graph)
                K = _davis_trussness(A, report)
                _free(A)
            else:
                K = _peel_trussness(_lower(graph), _degrees(graph), report)
            return _per_edge(graph, K)

    def _context(self) -> Any:
        # A context binds the calling thread alone, so no global setting is touched.
        return gb.ss.Context(nthreads=self.threads)


def _degrees(graph: Pattern) -> Counts:
    return graph.degrees.astype(np.int64)


def _upper(graph: Pattern, value: int) -> Matrix:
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


def _lower(graph: Pattern) -> Matrix:
    U = _upper(graph, True)
    U << U.T
    return U


def _symmetric(graph: Pattern) -> Matrix:
    U = _upper(graph, True)
    U << U.ewise_add(U.T, binary.any)
    return U


def _per_edge(graph: Pattern, S: Matrix) -> Counts:
    """Return S's entry for each edge, on either side of the diagonal, or 0. S is used up."""
    U = _upper(graph, 0)
    turned = S.select("tril", -1).new()
    S << S.select("triu", 1)
    S << S.ewise_add(turned.T, binary.max)
    U << U.ewise_add(S, binary.plus)
    values: Counts = U.to_coo(rows=False, columns=False)[2]
    _free(U, S, turned)
    return values
