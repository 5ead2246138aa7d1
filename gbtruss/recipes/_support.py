"""The triangles on each edge and at each vertex."""

from graphblas import Matrix, Vector, binary, monoid, semiring

from ._checks import as_adjacency
from ._compact import compacting
from ._extensions import kept_sparse
from ._memory import free
from ._orientation import mirror, on_every_vertex, orient


@compacting
def edge_support(A: Matrix, *, check: bool = True) -> Matrix:
    """Count the triangles on each edge.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    Matrix of INT64
        With the pattern of A: an edge in no triangle holds a stored 0.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> edge_support(K4).get(0, 1)
    2
    """
    return support_on_every_edge(as_adjacency(A, check))


@compacting
def vertex_triangles(A: Matrix, *, check: bool = True) -> Vector:
    """Count the triangles at each vertex.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    Vector of INT64
        With an entry for every vertex, or in a hypersparse matrix for every one with an edge.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> vertex_triangles(K4).to_dense().tolist()
    [3, 3, 3, 3]
    """
    A = as_adjacency(A, check)
    L, t = orient(A), on_every_vertex(A, "INT64")
    plus_pair = semiring.plus_pair["INT64"]
    # C<L> = L * L, which counts each triangle a -> b -> c at (a,c)
    C = L.mxm(L, plus_pair).new(mask=L.S)
    # t = C 1 + C' 1
    t(binary.plus) << C.reduce_rowwise(monoid.plus)
    t(binary.plus) << C.reduce_columnwise(monoid.plus)
    # C<L> = L' * C, which counts it at (b,c)
    C(L.S, replace=True) << L.T.mxm(C, plus_pair)
    # t += C 1
    t(binary.plus) << C.reduce_rowwise(monoid.plus)
    free(L, C)
    return t


def support(L: Matrix, dtype: str = "INT64") -> Matrix:
    """Return S<L> = L*L + L'*L + L*L', the supports that are not 0, for an oriented graph L.

    Each term credits a triangle a -> b -> c, a -> c to one of its edges, and works on the edges
    that the terms before it have shown to be of use. L is used up.
    """
    plus_pair, U = semiring.plus_pair[dtype], L.T.new()
    # Gustavson's workspace of size n is faster than hashing, once there is work to repay it.
    hint = {"axb_method": "gustavson"} if hasattr(L, "ss") and L.nvals > L.nrows else {}
    # SuiteSparse 9.4.5 can hang on a bitmap mask that is not an operand, as in the third product.
    edges = kept_sparse(L).S
    # AC<L> = L * L
    AC = L.mxm(L, plus_pair).new(mask=edges, **hint)
    # BC<L> = L' * AC
    BC = U.mxm(AC, plus_pair).new(mask=edges, **hint)
    # S<L> = AC * BC'
    S = AC.mxm(BC.T, plus_pair).new(mask=edges)
    # S += BC + AC
    S(binary.plus) << BC.ewise_add(AC, binary.plus)
    free(L, U, AC, BC)
    return S


def support_on_every_edge(A: Matrix) -> Matrix:
    """Return the supports on the whole pattern of A, zeros included."""
    S = mirror(support(orient(A)))
    # S = S + 0 A
    S << S.ewise_union(A, binary.first["INT64"], 0, 0)
    return S
