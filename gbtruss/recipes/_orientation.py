"""From a symmetric matrix to one entry an edge, and back."""

import numpy as np
from graphblas import Matrix, Vector, binary, semiring, unary
from numpy.typing import NDArray

from ._memory import _free

_Integers = NDArray[np.int64]


def _row_counts(A: Matrix) -> _Integers:
    """Return the number of entries in each row: the degrees, if A is symmetric."""
    ones = Vector.from_scalar(1, A.ncols, "INT64")
    d = Vector.from_scalar(0, A.nrows, "INT64")
    d(binary.plus) << A.mxv(ones, semiring.plus_pair["INT64"])  # d += A 1
    counts: _Integers = d.to_coo(indices=False)[1]
    _free(ones, d)
    return counts


def _lower(A: Matrix) -> Matrix:
    """Return the pattern of the strict lower triangle, which holds each edge once."""
    L = A.select("tril", -1).new()
    if L.dtype != bool:
        L, valued = L.apply(unary.one["BOOL"]).new(), L
        _free(valued)
    return L


def _orient(L: Matrix, degree: _Integers) -> None:
    """Turn the edges of the triangle L, in place, to point at their end of higher degree.

    This is tril(P A P') for the permutation P that sorts by falling degree, but the vertices keep
    their numbers, which saves sorting every row. No row is left with over sqrt(2m) entries.
    """
    d = Vector.from_dense(degree)
    D = d.diag()
    G = L.mxm(D, semiring.any_second["INT64"]).new()  # G(i,j) = d(j)
    G << D.mxm(G, semiring.min_minus["INT64"])  # G(i,j) = d(i) - d(j)
    turned = G.select(">", 0).new()
    G << G.select("<=", 0)
    L << G.ewise_add(turned.T, binary.pair["INT64"])  # L = G(G <= 0) + G(G > 0)'
    L << L.apply(unary.one["BOOL"])
    _free(d, D, G, turned)


def _mirror(S: Matrix) -> Matrix:
    """Complete S, which holds each edge once, to S + S' in place."""
    S << S.ewise_add(S.T, binary.plus)
    return S
