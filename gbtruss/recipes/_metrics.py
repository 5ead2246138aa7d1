"""Measures that follow from the triangles at each vertex."""

import numpy as np
from graphblas import Matrix, Vector, binary, monoid, semiring

from ._count import triangle_count
from ._memory import _free
from ._orientation import _row_counts
from ._support import edge_support, vertex_triangles


def clustering(A: Matrix, *, check: bool = True) -> Vector:
    """Find the share of each vertex's pairs of neighbours that are linked.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    Vector of FP64
        With an entry for every vertex, which is 0 below two neighbours.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> clustering(K4).to_dense().tolist()
    [1.0, 1.0, 1.0, 1.0]
    """
    t = vertex_triangles(A, check=check)
    d = _row_counts(A)
    pairs = Vector.from_dense(np.maximum(d * (d - 1) / 2, 1))
    c = t.ewise_mult(pairs, binary.truediv).new()  # c = t ./ (d (d-1) / 2)
    _free(t, pairs)
    return c


def transitivity(A: Matrix, *, check: bool = True) -> float:
    """Find the share of paths of two edges that a third edge closes.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    float
        0 for a graph with no triangles.

    Examples
    --------
    >>> transitivity(Matrix.from_scalar(True, 4, 4).select("offdiag").new())
    1.0
    """
    triangles = triangle_count(A, check=check)
    d = _row_counts(A)
    return 6 * triangles / float((d * (d - 1.0)).sum()) if triangles else 0.0


def triangle_centrality(A: Matrix, *, check: bool = True) -> Vector:
    """Find Burkhardt's triangle centrality: the share of all triangles at and around each vertex.

    A vertex scores a third of its own triangles and of those of each neighbour with which it
    shares one, and all the triangles of its other neighbours.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    Vector of FP64
        With an entry from 0 to 1 for every vertex. All are 0 in a graph with no triangles.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> triangle_centrality(K4).to_dense().tolist()
    [1.0, 1.0, 1.0, 1.0]
    """
    T = edge_support(A, check=check)
    y = Vector.from_scalar(0, A.nrows, "FP64")
    y(binary.plus) << T.reduce_rowwise(monoid.plus)  # y = T 1, twice the triangles at a vertex
    total = y.reduce(monoid.plus).new().get(0)
    T << T.select("==", 0)  # Z, the edges in no triangle
    c = y.dup()
    c(binary.plus) << A.mxv(y, semiring.plus_second["FP64"])
    y << y.apply(binary.times, right=2)
    c(binary.plus) << T.mxv(y, semiring.plus_second["FP64"])  # c = (I + A + 2Z) y
    c << c.apply(binary.truediv, right=total or 1.0)
    _free(T, y)
    return c
