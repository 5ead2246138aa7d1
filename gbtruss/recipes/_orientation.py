"""From a symmetric matrix to one entry an edge, and back."""

from typing import Any

from graphblas import Matrix, Vector, binary, semiring, unary

from ._memory import free


def degrees(A: Matrix) -> Vector:
    """Return d = A 1, the length of each row that has an entry."""
    ones = Vector.from_scalar(1, A.ncols, "INT64")
    d = A.mxv(ones, semiring.plus_pair["INT64"]).new()
    free(ones)
    return d


def on_every_vertex(A: Matrix, dtype: str) -> Vector:
    """Return 0 for every vertex, or if that would dwarf A, for every one with an edge."""
    if A.nrows <= 2**25 + 8 * A.nvals:
        return Vector.from_scalar(0, A.nrows, dtype)
    return degrees(A).apply(binary.second[dtype], right=0).new()


def orient(A: Matrix) -> Matrix:
    """Hold each edge once, pointing at its end of higher degree."""
    return turned(A.select("tril", -1).new("INT64"), degrees(A))


def turned(L: Matrix, d: Vector) -> Matrix:
    """Turn the edges of the triangle L, in place, towards the higher d, which is used up.

    This is tril(P A P') for the permutation P that sorts by falling degree, but the vertices keep
    their numbers, which saves sorting every row. No row is left with over sqrt(2m) entries.
    """
    D = d.diag()
    # L(i,j) = d(j)
    L << L.mxm(D, semiring.any_second["INT64"])
    # L(i,j) = d(i) - d(j)
    L << D.mxm(L, semiring.min_minus["INT64"])
    # L = L(L <= 0) + L(L > 0)'
    down = L.select(">", 0).new()
    L << L.select("<=", 0)
    L << L.ewise_add(down.T, binary.pair["INT64"])
    L << L.apply(unary.one)
    free(d, D, down)
    return L


def by_degree(A: Matrix, order: int = -1) -> Any:
    d = degrees(A)
    vertices, degree = d.to_coo()
    free(d)
    return vertices[(order * degree).argsort(kind="stable")]


def mirror(S: Matrix) -> Matrix:
    # S = S + S'
    S << S.ewise_add(S.T, binary.plus)
    return S
