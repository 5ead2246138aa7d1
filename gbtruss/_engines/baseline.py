"""The GraphChallenge's incidence-matrix formulation, which the other engines are checked against.

Row e of E marks the two ends of edge e, and A is E'E without its diagonal. R = E*A then holds a 2
at (e, w) exactly where w closes a triangle on e. R is far larger than the graph, so it is formed a
block of rows at a time.

"challenge" is the published loop: form all of R, drop the rows with under k - 2 twos, repeat.
"auto" masks R, and forms again only the rows that a removal may have left short.
"""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping
from typing import ClassVar

import numpy as np
from graphblas import Matrix, binary, monoid, semiring

from gbtruss._common.progress import Report
from gbtruss._engines.proof import proves
from gbtruss._engines.protocol import Job
from gbtruss._engines.suitesparse import HAS_EXTENSIONS, SuiteSparseEngine
from gbtruss._graph import Counts, Ids, Mask, Pattern
from gbtruss.recipes._extensions import kept_sparse
from gbtruss.recipes._memory import free

_METHODS = ("auto", "challenge")
_BLOCK_ENTRIES = 1 << 22
_PLUS_PAIR = semiring.plus_pair["INT64"]


class BaselineEngine(SuiteSparseEngine):
    methods: ClassVar[Mapping[Job, tuple[str, ...]]] = {
        "count": _METHODS,
        "support": _METHODS,
        "ktruss": _METHODS,
        "decompose": _METHODS,
    }

    def triangle_count(self, graph: Pattern) -> int:
        return int(self.edge_support(graph).sum()) // 3  # nnz(R == 2) / 3

    def edge_support(self, graph: Pattern) -> Counts:
        with self._open(graph) as truss:
            truss.count(self.report)
            return truss.support

    def ktruss(self, graph: Pattern, k: int) -> Mask:
        with self._open(graph) as truss:
            self.steps.append(truss.cut(k, self.report))
            return truss.alive

    def trussness(self, graph: Pattern) -> Counts:
        trussness = np.zeros(graph.num_edges, np.int64)
        with self._open(graph) as truss:
            while truss.alive.any():
                k = int(truss.support[truss.alive].min()) + 2  # What is left is a k-truss.
                trussness[truss.alive] = k
                self.steps.append(truss.cut(k + 1, self.report))
        return trussness

    def proves(self, graph: Pattern, trussness: Counts, order: Ids) -> bool:
        with self.context():
            return proves(graph, trussness, order, self.report)

    @contextlib.contextmanager
    def _open(self, graph: Pattern) -> Iterator[_Challenge]:
        with self.context():
            truss = _Challenge(graph) if self.method == "challenge" else _Incremental(graph)
            try:
                yield truss
            finally:
                free(truss.A)


class _Challenge:
    """A shrinking truss, by the published loop."""

    def __init__(self, graph: Pattern) -> None:
        self.n = graph.num_vertices
        self.ends = np.column_stack([graph.sources(), graph.targets])
        self.degrees = graph.degrees.astype(np.int64)
        self.alive = np.ones(graph.num_edges, bool)
        self.support = np.zeros(graph.num_edges, np.int64)  # never above the true support
        self.A = self.adjacency(np.arange(graph.num_edges))

    def incidence(self, rows: Counts, values: Counts | bool = True) -> Matrix:
        """Return E(rows, :)."""
        offsets = np.arange(0, 2 * len(rows) + 1, 2)
        return Matrix.from_csr(offsets, self.ends[rows].ravel(), values, ncols=self.n)

    def adjacency(self, rows: Counts) -> Matrix:
        """Return E'E without its diagonal, for E(rows, :). An entry is its edge's row in that E."""
        if HAS_EXTENSIONS:
            E, row_number = self.incidence(rows), semiring.ss.any_secondi
        else:
            E, row_number = (
                self.incidence(rows, np.arange(len(rows)).repeat(2)),
                semiring.any_second,
            )
        A = E.T.mxm(E, row_number["INT64"]).new()
        A << A.select("offdiag")
        free(E)
        return A

    def blocks(self, rows: Counts) -> list[Counts]:
        entries = np.cumsum(self.row_lengths(rows)) // _BLOCK_ENTRIES
        return np.split(rows, np.flatnonzero(np.diff(entries)) + 1) if len(rows) else []

    def row_lengths(self, rows: Counts) -> Counts:
        """Return a bound on the entries in each of these rows of R."""
        lengths: Counts = self.degrees[self.ends[rows]].sum(axis=1)
        return lengths

    def product(self, rows: Counts) -> Matrix:
        E = self.incidence(rows)
        R = E.mxm(self.A, _PLUS_PAIR).new()  # R = E * A
        free(E)
        return R

    def twos(self, rows: Counts) -> Matrix:
        """Return R(rows, :) == 2, and record its row counts as those edges' supports."""
        R = self.product(rows)
        R << R.select("==", 2)
        s = R.reduce_rowwise(monoid.plus).new()
        found, sums = s.to_coo()
        self.support[rows] = 0
        self.support[rows[found]] = sums // 2
        free(s)
        return R

    def count(self, report: Report) -> None:
        blocks = self.blocks(np.flatnonzero(self.alive))
        for done, rows in enumerate(blocks):
            report(done / len(blocks))
            free(self.twos(rows))

    def cut(self, k: int, report: Report) -> int:
        """Shrink to the k-truss, and return the steps that it took."""
        steps = 0
        while True:
            steps += 1
            self.count(lambda _: report(self.share_removed()))
            weak = self.alive & (self.support < k - 2)
            if not weak.any():
                return steps
            self.alive &= ~weak
            free(self.A)
            self.A = self.adjacency(np.flatnonzero(self.alive))

    def share_removed(self) -> float:
        return 1 - int(np.count_nonzero(self.alive)) / max(len(self.alive), 1)


class _Incremental(_Challenge):
    """A shrinking truss that forms as little of R as it can. A keeps the first edge numbers."""

    def row_lengths(self, rows: Counts) -> Counts:
        lengths: Counts = self.degrees[self.ends[rows]].min(axis=1)
        return lengths

    def product(self, rows: Counts) -> Matrix:
        # A 2 needs both ends, so the neighbours of the end with fewer are a mask that loses none.
        # SuiteSparse looks a short mask up in a hub's row, and does not scan that row.
        u, v = self.ends[rows].T
        X = self.A[np.where(self.degrees[u] <= self.degrees[v], u, v), :].new()
        E = self.incidence(rows)
        # SuiteSparse 9.4.5 can hang on a bitmap mask that is not an operand.
        R = E.mxm(self.A, _PLUS_PAIR).new(mask=kept_sparse(X).S)  # R<X> = E * A
        free(X, E)
        return R

    def count(self, report: Report) -> None:
        if 4 * self.A.nvals < self.n**2:
            super().count(report)
            return
        # A dense graph fills R even under the mask. Split by endpoint, row e = u-v of R is
        # A(u,:) + A(v,:), so its 2s number A(u,:) . A(v,:), and R need not be stored.
        U = self.A.select("triu").new()
        S = self.A.mxm(self.A.T, _PLUS_PAIR).new(mask=kept_sparse(U).S)
        edges, supports = self.by_edge(S)
        self.support[edges] = supports
        free(U, S)

    def cut(self, k: int, report: Report) -> int:
        steps = 0
        while len(suspects := np.flatnonzero(self.alive & (self.support < k - 2))):
            steps += 1
            for rows in self.blocks(suspects):
                report(self.share_removed())
                R = self.twos(rows)
                weak = np.flatnonzero(self.support[rows] < k - 2)
                if len(weak):
                    self.remove(rows[weak], R[weak, :].new())
                free(R)
        return steps

    def remove(self, rows: Counts, R: Matrix) -> None:
        """Drop these edges, given their 2s, which are used up."""
        E = self.incidence(rows)
        # T(u,w) counts the dropped edges u-v with a 2 at w: each takes a triangle from u-w. If two
        # take the same one, the support falls too low, which only has the row formed again.
        T = E.T.mxm(R, _PLUS_PAIR).new()
        np.subtract.at(self.support, *self.by_edge(T))
        self.alive[rows] = False
        dropped = self.adjacency(rows)
        self.A(~dropped.S, replace=True) << self.A
        free(E, R, T, dropped)

    def by_edge(self, S: Matrix) -> tuple[Counts, Counts]:
        """Return the edge and the value of each entry of S, whose pattern lies within A's."""
        numbers = S.ewise_mult(self.A, binary.second).new()
        edges, values = (M.to_coo(rows=False, columns=False)[2] for M in (numbers, S))
        free(numbers)
        return edges, values
