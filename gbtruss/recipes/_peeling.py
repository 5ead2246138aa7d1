"""Frontier peeling: a round costs only the neighbourhoods of the edges that it removes."""

import numpy as np
from graphblas import Matrix, binary, semiring

from ._memory import _free
from ._orientation import _Integers, _mirror, _row_counts
from ._support import _support_of_all

_NEVER = np.iinfo(np.int64).max
_BLOCK_ENTRIES = 1 << 20  # of the neighbourhoods that are held at one time
_RECOUNT_SHARE = 0.2  # A frontier with this share of all the work is cheaper to drop and recount.
_REBUILD_SHARE = 0.8  # E is rebuilt when no more than this share of it is live.


class _Peeling:
    """A shrinking truss of the oriented graph L. Edge e is u[e] -> v[e]."""

    def __init__(self, L: Matrix) -> None:
        S = _support_of_all(L)
        self.n = L.nrows
        self.u, self.v, self.support = S.to_coo()
        _free(S)
        self.live = np.arange(len(self.u))
        self.time = np.full(len(self.u), _NEVER)  # the place of each edge in the order of removal
        self.removed = 0
        self.E = Matrix("INT64", self.n, self.n)  # E(u,v) = E(v,u) = e; may hold removed edges
        self.degree = np.zeros(self.n, np.int64)  # the lengths of its rows

    def cut(self, k: int) -> int:
        """Shrink to the k-truss, and return the number of rounds."""
        frontier = self._short_of(k)
        rounds = 0
        while len(frontier):
            rounds += 1
            frontier = self._remove(frontier, k)
        self._drop_removed()
        return rounds

    def matrix(self, edges: _Integers, values: _Integers | bool) -> Matrix:
        return Matrix.from_coo(self.u[edges], self.v[edges], values, nrows=self.n, ncols=self.n)

    def _remove(self, frontier: _Integers, k: int) -> _Integers:
        """Remove the frontier, and return the edges that this leaves with too little support."""
        start, self.removed = self.removed, self.removed + len(frontier)
        self.time[frontier] = np.arange(start, self.removed)
        left = len(self.u) - self.removed
        frontier = frontier[self.support[frontier] > 0]  # The others break no triangle.
        if not (left and len(frontier)):
            return np.empty(0, np.int64)
        if len(frontier) > _RECOUNT_SHARE * left:
            self._drop_removed()
            if self.support[frontier].sum() > _RECOUNT_SHARE * self.support[self.live].sum():
                self._recount()
                return self._short_of(k)
        if not 0 < _REBUILD_SHARE * self.E.nvals < 2 * (left + len(frontier)):
            self._rebuild(frontier)

        work = np.cumsum(self.degree[self.u[frontier]])
        ends = np.searchsorted(work, np.arange(_BLOCK_ENTRIES, work[-1], _BLOCK_ENTRIES))
        weak = []
        for block in np.split(frontier, ends):
            sides = self._broken_sides(block)
            np.subtract.at(self.support, sides, 1)
            weak.append(sides[(self.support[sides] < k - 2) & (self.time[sides] == _NEVER)])
        found = np.sort(np.concatenate(weak))
        return np.compress(np.diff(found, prepend=-1) > 0, found)  # faster than np.unique

    def _broken_sides(self, edges: _Integers) -> _Integers:
        """Return the two other edges of each triangle that one of `edges` is first to leave."""
        Pv = Matrix.from_csr(np.arange(len(edges) + 1), self.v[edges], True, ncols=self.n)
        X = self.E[self.u[edges], :].new()  # X = Pu * E: X(r,w) is the edge u-w
        # Gustavson's workspace of size n is faster than hashing, once there is work to repay it.
        hint = "gustavson" if 8 * X.nvals > self.n else "default"
        product = Pv.mxm(self.E, semiring.any_second["INT64"])
        Y = product.new(mask=X.S, axb_method=hint)  # Y<X> = Pv * E: Y(r,w) is the edge v-w
        X << X.ewise_mult(Y, binary.first)  # X<Y> = X
        r, _, uw = X.to_coo(columns=False)
        vw = Y.to_coo(rows=False, columns=False)[2]
        _free(Pv, X, Y)
        first = self.time[edges][r] < np.minimum(self.time[uw], self.time[vw])
        return np.concatenate([uw[first], vw[first]])

    def _recount(self) -> None:
        L = self.matrix(self.live, True)
        S = _support_of_all(L)
        self.support[self.live] = S.to_coo(rows=False, columns=False)[2]
        _free(L, S)

    def _rebuild(self, frontier: _Integers) -> None:
        """Make E of the live edges and the frontier, whose triangles are yet to be found."""
        self._drop_removed()
        edges = np.sort(np.concatenate([self.live, frontier]))
        _free(self.E)
        self.E = _mirror(self.matrix(edges, edges))
        self.degree = _row_counts(self.E)

    def _short_of(self, k: int) -> _Integers:
        return np.compress(self.support[self.live] < k - 2, self.live)

    def _drop_removed(self) -> None:
        self.live = self.live[self.time[self.live] == _NEVER]
