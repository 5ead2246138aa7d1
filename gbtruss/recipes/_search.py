"""Reaching out along the edges: breadth-first search and connected components."""

import numpy as np
from graphblas import Matrix, Vector, semiring
from numpy.typing import ArrayLike

from ._checks import as_adjacency, as_pattern, check_integer
from ._compact import compacting_values_too
from ._frontier import frontier_ktruss
from ._memory import free
from ._operations import check_vertices
from ._orientation import degrees


def bfs(A: Matrix, sources: ArrayLike) -> Matrix:
    """Search breadth first from several vertices at once, with one product a level.

    Parameters
    ----------
    A : Matrix
        Square. A(i,j) leads from i to j. Its values are ignored.
    sources : array of int

    Returns
    -------
    Matrix of INT64
        Entry (s, v) is the distance from ``sources[s]`` to v, and is absent if there is no path.

    Examples
    --------
    >>> path = Matrix.from_coo([0, 1], [1, 2], True, nrows=3, ncols=3)
    >>> bfs(path, [0, 1]).to_dense(-1).tolist()
    [[0, 1, 2], [-1, 0, 1]]
    """
    A = as_pattern(A)
    start = check_vertices(sources, A.nrows)
    F = Matrix.from_coo(np.arange(len(start)), start, True, nrows=len(start), ncols=A.ncols)
    D = Matrix("INT64", *F.shape)
    level = 0
    while F.nvals:
        # D<F> = level
        D(F.S) << level
        # F<!D> = F * A
        F(~D.S, replace=True) << F.mxm(A, semiring.any_pair["BOOL"])
        level += 1
    free(F)
    return D


@compacting_values_too
def truss_components(A: Matrix, k: int, *, check: bool = True) -> Vector:
    """Find the connected components of the k-truss. With k = 2 they are the graph's own.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    k : int
        At least 2.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    Vector of INT64
        For each vertex of the truss, the least vertex of its component.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> truss_components(K4, 4).to_dict()
    {0: 0, 1: 0, 2: 0, 3: 0}
    """
    k, A = check_integer("k", k, 2), as_adjacency(A, check)
    T = frontier_ktruss(A, min(k, A.nrows + 2))  # No truss is larger, and k may exceed INT64.
    d = degrees(T)
    members = d.to_coo()[0]
    # C = T(members, members)
    C = T[members, members].new()
    free(d, T)
    root = np.arange(len(members))
    # Hooking whole trees takes about log n rounds, where a search would take one for each level.
    while True:
        f = Vector.from_dense(root)
        # f = C min.second f, the least root among the neighbours
        f << C.mxv(f, semiring.min_second["INT64"])
        least = f.to_coo()[1]
        free(f)
        if (least == root).all():
            break
        np.minimum.at(root, root.copy(), least)
        while (root[root] != root).any():
            root = root[root]
    free(C)
    return Vector.from_coo(members, members[least], "INT64", size=A.nrows)
