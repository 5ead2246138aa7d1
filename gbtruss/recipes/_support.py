"""The triangles on each edge and at each vertex."""

from graphblas import Matrix, Vector, binary, monoid, semiring

from ._checks import _check_graph
from ._memory import _free
from ._orientation import _Integers, _lower, _mirror, _orient, _row_counts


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
    _check_graph(A, check)
    L = _lower(A)
    _orient(L, _row_counts(A))
    S = _support_of_all(L)
    _free(L)
    return _mirror(S)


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
        With an entry for every vertex.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> vertex_triangles(K4).to_dense().tolist()
    [3, 3, 3, 3]
    """
    _check_graph(A, check)
    return _vertex_triangles(_lower(A), _row_counts(A))


def _vertex_triangles(L: Matrix, degree: _Integers) -> Vector:
    """Count the triangles at each vertex, given the lower triangle L, which is used up."""
    _orient(L, degree)
    # Of a triangle a -> b -> c, one product finds a and c, and the other b.
    t = Vector.from_scalar(0, L.nrows, "INT64")
    C = L.mxm(L, semiring.plus_pair["INT64"]).new(mask=L.S)  # C<L> = L * L, at (a,c)
    t(binary.plus) << C.reduce_rowwise(monoid.plus)
    t(binary.plus) << C.reduce_columnwise(monoid.plus)
    C(L.S, replace=True) << L.T.mxm(C, semiring.plus_pair["INT64"])  # C<L> = L' * C, at (b,c)
    t(binary.plus) << C.reduce_rowwise(monoid.plus)
    _free(L, C)
    return t


def _support(L: Matrix) -> Matrix:
    """Return S<L> = L*L + L'*L + L*L', the supports that are not 0, for an oriented graph L.

    Each term credits a triangle a -> b -> c, a -> c to one of its edges, and works on the edges
    that the terms before it have shown to be of use.
    """
    plus_pair = semiring.plus_pair["INT64"]
    U = L.T.new()
    AC = L.mxm(L, plus_pair).new(mask=L.S)  # AC<L> = L * L
    BC = U.mxm(AC, plus_pair).new(mask=L.S)  # BC<L> = L' * AC
    S = AC.mxm(BC.T, plus_pair).new(mask=L.S)  # AB<L> = AC * BC'
    BC << BC.ewise_add(AC, binary.plus)
    S << S.ewise_add(BC, binary.plus)  # S = AB + BC + AC
    _free(U, AC, BC)
    return S


def _support_of_all(L: Matrix) -> Matrix:
    """Return the supports on the whole pattern of L, zeros included."""
    S = _support(L)
    S << S.ewise_union(L, binary.first["INT64"], 0, False)
    return S
