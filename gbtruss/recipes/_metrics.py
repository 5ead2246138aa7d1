"""Measures that follow from the triangles at each vertex."""

from graphblas import Matrix, Vector, binary, monoid, semiring

from ._checks import as_adjacency
from ._compact import compacting
from ._count import count_in_lower, worth_presorting
from ._memory import free
from ._orientation import degrees, on_every_vertex
from ._support import support_on_every_edge, vertex_triangles


@compacting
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
        With an entry as in `vertex_triangles`, which is 0 below two neighbours.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> clustering(K4).to_dense().tolist()
    [1.0, 1.0, 1.0, 1.0]
    """
    A = as_adjacency(A, check)
    c, t, d = on_every_vertex(A, "FP64"), vertex_triangles(A, check=False), degrees(A)
    # pairs = d .* (d - 1) / 2, where d > 1
    d << d.select(">", 1)
    pairs = d.apply(binary.minus, right=1).new("FP64")
    pairs << pairs.ewise_mult(d, binary.times)
    pairs << pairs.apply(binary.truediv, right=2)
    # c = t ./ pairs
    c(binary.plus) << t.ewise_mult(pairs, binary.truediv)
    free(t, d, pairs)
    return c


@compacting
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
    A = as_adjacency(A, check)
    L, d = A.select("tril", -1).new(), degrees(A)
    triangles, degree = count_in_lower(L, worth_presorting(L, d)), d.to_coo()[1].astype(float)
    free(d)
    # 3 triangles / sum(d .* (d - 1) / 2)
    return 3 * triangles / max(float(degree @ (degree - 1)) / 2, 1)


@compacting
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
        From 0 to 1, with an entry as in `vertex_triangles`. All are 0 without a triangle.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> triangle_centrality(K4).to_dense().tolist()
    [1.0, 1.0, 1.0, 1.0]
    """
    A = as_adjacency(A, check)
    T, y = support_on_every_edge(A), on_every_vertex(A, "FP64")
    # y = T 1, twice the triangles at each vertex
    y(binary.plus) << T.reduce_rowwise(monoid.plus)
    total = y.reduce(monoid.plus).new().get(0)
    # T = T(T == 0), the edges in no triangle
    T << T.select("==", 0)
    # c = (I + A + 2T) y / sum(y), on the patterns of A and T
    c = y.dup()
    c(binary.plus) << A.mxv(y, semiring.plus_second["FP64"])
    y << y.apply(binary.times, right=2)
    c(binary.plus) << T.mxv(y, semiring.plus_second["FP64"])
    c << c.apply(binary.truediv, right=total or 1.0)
    free(T, y)
    return c
