"""Between a recipe's matrices and the native engine's graphs, for `gbtruss.native`."""

from __future__ import annotations

import itertools
import secrets
from collections.abc import Iterator
from typing import Any

import graphblas as gb
import numpy as np
from graphblas import Matrix, Vector
from numpy.typing import NDArray

from gbtruss._engines import engine_class, start
from gbtruss._engines.protocol import Job
from gbtruss._engines.suitesparse import HAS_EXTENSIONS, SuiteSparseEngine
from gbtruss._graph import Counts, Graph, Pattern, pattern_of, subgraph_of
from gbtruss._graph.adjacency import graphblas_matrix, mirrored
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
        self._A, self.threads = A, SuiteSparseEngine.default_threads()
        self._csr = _csr_of(A)
        if pattern := self._csr and _pattern_if_clean(self._csr, self.threads):
            self.graph = graph_of_pattern(np.arange(A.nrows, dtype=np.int32), pattern)
        else:
            self._csr = {}
            U = as_adjacency(A, check).select("triu", 1).new()
            self.graph = Graph.from_edges(*U.to_coo(values=False)[:2])
            free(U)

    def matrix(self, part: Graph, values: Counts) -> Matrix:
        if part is self.graph and part.num_edges and self._csr and HAS_EXTENSIONS:
            # The answer has the argument's pattern, so it takes over the copy of that.
            parts, self._csr = self._csr, {}
            parts |= {"values": mirrored(pattern_of(part), values, self.threads), "is_iso": False}
            return Matrix.ss.import_any(**parts, take_ownership=True)
        return graphblas_matrix(part.labels, pattern_of(part), values, self._A.nrows, self.threads)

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


def _csr_of(A: Matrix) -> dict[str, Any]:
    """Copy the sorted rows, unless they are mostly empty or more than a pattern holds."""
    if is_mostly_empty(A) or max(A.nrows, A.nvals // 2) > _kernels.MAX_EDGES:
        return {}
    if HAS_EXTENSIONS:
        # After a parallel copy OpenMP's threads would spin on the cores that the kernel needs.
        with gb.ss.Context(nthreads=1):
            return dict(A.ss.export("csr", sort=True))
    return dict(zip(("indptr", "col_indices"), A.to_csr(), strict=False))


def _pattern_if_clean(csr: dict[str, Any], threads: int) -> Pattern | None:
    """Take the pattern from a symmetric CSR, which holds it in order. A hash tells if it is one.

    An asymmetric matrix passes with a chance of about 2^-64. For any that fails, the recipes' own
    check says what is wrong.
    """
    seed = secrets.randbits(64)
    arrays = _kernels.upper_triangle(csr["indptr"], csr["col_indices"], seed, threads)
    return Pattern(*arrays) if arrays else None
