"""Between a recipe's matrices and the native engine's graphs, for `gbtruss.native`."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

from gbtruss._engines import engine_class, start
from gbtruss._engines.protocol import Job
from gbtruss._engines.suitesparse import HAS_EXTENSIONS, SuiteSparseEngine
from gbtruss._graph import Counts, Graph, Pattern, pattern_of, subgraph_of
from gbtruss._graph.adjacency import graphblas_matrix
from gbtruss._graph.graph import graph_of_pattern
from gbtruss._native import kernels as _kernels
from gbtruss.recipes._checks import as_adjacency, as_pattern, check_integer, check_method
from gbtruss.recipes._compact import is_mostly_empty
from gbtruss.recipes._memory import free
from gbtruss.recipes._orientation import on_every_vertex
from gbtruss.recipes._truss import Report as Report


def check_k(k: int) -> int:
    return check_integer("k", k, 2)


class Adjacency:
    """A recipe's argument as a graph whose labels are its rows, and results of its shape."""

    def __init__(self, A: Any, check: bool, job: Job = "support", method: str = "auto") -> None:
        A = as_pattern(A)
        check_method(method, engine_class("native").methods[job])
        self._A, self.threads = as_adjacency(A, check), SuiteSparseEngine.default_threads()
        U = A.select("triu", 1).new()
        if is_mostly_empty(A) or max(A.nrows, U.nvals) > _kernels.MAX_EDGES:
            self.graph = Graph.from_edges(*U.to_coo(values=False)[:2])
        else:
            self.graph = graph_of_pattern(np.arange(A.nrows), _pattern_of_upper(U))
        free(U)

    def matrix(self, part: Graph, values: Counts) -> Matrix:
        return graphblas_matrix(part.labels, pattern_of(part), values, self._A.nrows)

    def supports_within(self, part: Graph) -> Matrix:
        with start("support", "native", "auto", self.threads) as engine:
            return self.matrix(part, engine.edge_support(pattern_of(part)))

    def vector(self, values: NDArray[Any]) -> Vector:
        result = Vector.from_coo(self.graph.labels, values, size=self._A.nrows)
        if result.nvals < result.size:
            result("plus") << on_every_vertex(self._A, result.dtype)
        return result

    def trusses(self, trussness: Counts, report: Report) -> Iterator[tuple[int, Matrix]]:
        """Cut each truss out of the one before, and count its supports only if it is smaller."""
        truss, supports = self.graph, None
        for k in itertools.count(3):
            if not (keep := trussness >= k).all() or supports is None:
                truss, trussness = subgraph_of(truss, keep, self.threads), trussness[keep]
                supports = self.supports_within(truss)
            if report:
                report(k, 0, truss.num_edges)
            if not truss.num_edges:
                return
            yield k, supports.dup()


def _pattern_of_upper(U: Matrix) -> Pattern:
    """U is used up. The degrees are counted from it, lest an unchecked matrix mislead a kernel."""
    if HAS_EXTENSIONS:
        parts = U.ss.unpack("csr", sort=True)
        offsets, targets = parts["indptr"], parts["col_indices"]
    else:
        offsets, targets, _ = U.to_csr()
    offsets = offsets.astype(np.uint32)
    degrees = np.bincount(targets.view(np.int64), minlength=U.nrows).astype(np.uint32)
    return Pattern(offsets, targets.astype(np.uint32), degrees + np.diff(offsets))
