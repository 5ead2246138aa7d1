"""Checks trussness in one pass over the triangles, given an order in which the edges can go.

An order proves the values t if three things hold:

1. Along the order, t never falls.
2. Each edge is the first to go in at most t - 2 triangles. The first edge of any k-truss is the
   first in k - 2, so no edge is in a higher truss than is claimed.
3. Each edge is in at least t - 2 triangles whose edges all have t or more. So each truss that is
   claimed is one.

Whatever made t and the order need not be trusted (McConnell, Mehlhorn, Näher and Schweitzer,
"Certifying algorithms", 2011). This file must be, so it shares nothing with the kernels.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from graphblas import Matrix, binary, semiring
from numpy.typing import NDArray
from scipy.sparse import coo_array

from gbtruss._graph import Ids, Pattern
from gbtruss.recipes._extensions import kept_sparse
from gbtruss.recipes._memory import free

_BLOCK_ENTRIES = 1 << 20


def proves(
    graph: Pattern, trussness: NDArray[Any], order: NDArray[Any], report: Callable[[float], None]
) -> bool:
    """Tell whether `order`, a list of the edges' positions, shows `trussness` to be exact."""
    m = graph.num_edges
    if len(trussness) != m or not np.array_equal(np.sort(order), np.arange(m, dtype=np.uint32)):
        return False
    # From here on, an edge is named by its place in the order.
    t = trussness[order]
    if (t[1:] < t[:-1]).any() or (t < 2).any():
        return False
    first, within, one = np.zeros(m, np.int32), np.zeros(m, np.int32), np.int32(1)
    for sides in _triangles(graph, order, report):
        earliest = np.minimum(np.minimum(sides[0], sides[1]), sides[2])
        np.add.at(first, earliest, one)
        lowest = t.take(earliest)
        for edges in sides:
            np.add.at(within, edges, (t.take(edges) == lowest).astype(np.int32))
    return bool((first + 2 <= t).all() and (within + 2 >= t).all())


def _triangles(
    graph: Pattern, order: NDArray[Any], report: Callable[[float], None]
) -> Iterator[tuple[Ids, Ids, Ids]]:
    """Yield the three edges of each triangle u > v > w once, a block at a time."""
    n, L = graph.num_vertices, _by_falling_degree(graph, order)
    offsets, heads, names = L.to_csr()
    lengths = np.diff(offsets).astype(np.int64)
    # Each edge of a row copies that row, so blocks end at equal sums of the squared lengths.
    blocks = np.flatnonzero(np.diff(np.cumsum(lengths**2) // _BLOCK_ENTRIES)) + 1
    for done, (start, end) in enumerate(pairwise([0, *blocks, n])):
        report(done / (len(blocks) + 1))
        e = slice(int(offsets[start]), int(offsets[end]))
        rows = np.arange(e.stop - e.start + 1)
        # Row e = u-v of the incidence matrix is U(e,u) = V(e,v) = 1.
        U = Matrix.from_csr(rows, np.arange(start, end).repeat(lengths[start:end]), True, ncols=n)
        V = Matrix.from_csr(rows, heads[e], True, ncols=n)
        # X = U * L, which holds the edge u-w at (e,w). SuiteSparse can hang on a bitmap mask.
        X = kept_sparse(U.mxm(L, semiring.any_second["UINT32"]).new())
        # Y<X> = V * L, which holds v-w wherever w closes a triangle
        Y = V.mxm(L, semiring.any_second["UINT32"]).new(mask=X.S)
        # X = X .* Y, which keeps u-w there
        X << X.ewise_mult(Y, binary.first)
        counts, _, vw = Y.to_csr()
        yield names[e].repeat(np.diff(counts).astype(np.int64)), X.to_csr()[2], vw
        free(U, V, X, Y)
    free(L)


def _by_falling_degree(graph: Pattern, order: NDArray[Any]) -> Matrix:
    """Return L = tril(P A P'), whose rows are short, with each edge's place as its value."""
    n = graph.num_vertices
    new = np.argsort(np.argsort(-graph.degrees.astype(np.int64), kind="stable")).astype(np.uint32)
    u, v = new[graph.sources()[order]], new[graph.targets[order]]
    places = np.arange(len(order), dtype=np.uint32)
    L = coo_array((places, (np.maximum(u, v), np.minimum(u, v))), shape=(n, n)).tocsr()
    return kept_sparse(Matrix.from_csr(L.indptr, L.indices, L.data, ncols=n))
