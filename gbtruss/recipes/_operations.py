"""The graph operations of Kepner et al., "Mathematical Foundations of the GraphBLAS" (2016).

Unlike the triangle recipes, these keep values, and allow direction and loops.
"""

from typing import Any

import numpy as np
from graphblas import Matrix
from numpy.typing import ArrayLike, NDArray

from ._checks import as_matrix, as_square

Integers = NDArray[np.int64]


def build(
    sources: ArrayLike,
    targets: ArrayLike,
    values: ArrayLike = 1,
    *,
    size: int | None = None,
    directed: bool = False,
    combine: Any = "plus",
) -> Matrix:
    """Build an adjacency matrix from a list of edges.

    Parameters
    ----------
    sources, targets : arrays of int
        The ends of each edge, numbered from 0.
    values : scalar or array
        The weight of each edge. By default an entry counts the edges between its two vertices.
    size : int, optional
        The number of vertices. By default, the least that holds them all.
    directed : bool
        False stores each edge in both directions, and a loop once.
    combine : binary operator or its name
        What merges the values of repeated edges.

    Returns
    -------
    Matrix

    Examples
    --------
    >>> build([0, 1, 1], [1, 0, 2]).to_dense(0).tolist()
    [[0, 2, 0], [2, 0, 1], [0, 1, 0]]
    """
    i, j = check_vertices(sources, size), check_vertices(targets, size)
    if len(i) != len(j):
        raise ValueError(f"there are {len(i)} sources but {len(j)} targets")
    n = int(max(i.max(initial=-1), j.max(initial=-1))) + 1 if size is None else size
    if not directed:
        i, j = np.minimum(i, j), np.maximum(i, j)
    A = Matrix.from_coo(i, j, np.broadcast_to(values, len(i)), nrows=n, ncols=n, dup_op=combine)
    if not directed:
        # A = A + A', with each loop once
        A << A.ewise_add(A.T, "first")
    return A


def extract_tuples(A: Matrix, *, directed: bool = False) -> tuple[Integers, Integers, NDArray[Any]]:
    """List the edges of an adjacency matrix: the inverse of `build`.

    Parameters
    ----------
    A : Matrix
        Square. Unless `directed`, it is taken to be symmetric and only its upper triangle is read.
    directed : bool
        True lists every entry.

    Returns
    -------
    sources, targets, values : arrays
        In the order in which A is stored.

    Examples
    --------
    >>> A = Matrix.from_coo([0, 2], [2, 0], 7)
    >>> [array.tolist() for array in extract_tuples(A)]
    [[0], [2], [7]]
    """
    A = as_square(A)
    i, j, values = A.to_coo()
    keep = slice(None) if directed else i <= j
    return i[keep].astype(np.int64), j[keep].astype(np.int64), values[keep]


def extract_subgraph(A: Matrix, vertices: ArrayLike) -> Matrix:
    """Return A(v, v), the subgraph that some vertices induce.

    Parameters
    ----------
    A : Matrix
        Square.
    vertices : array of int
        Vertex i of the result is ``vertices[i]``, so a permutation renumbers the graph.

    Returns
    -------
    Matrix

    Examples
    --------
    >>> path = Matrix.from_coo([0, 1], [1, 2], [5, 6], nrows=3, ncols=3)
    >>> extract_subgraph(path, [2, 1]).to_dense(0).tolist()
    [[0, 0], [6, 0]]
    """
    A = as_square(A)
    v = check_vertices(vertices, A.nrows)
    return A[v, v].new()


def assign_subgraph(A: Matrix, vertices: ArrayLike, B: Matrix) -> Matrix:
    """Return a copy of A with A(v, v) = B: the edges among some vertices are replaced.

    Parameters
    ----------
    A, B : Matrix
        Square. The values of B are cast to the type of A.
    vertices : array of int
        Where each vertex of B goes, with no repeats.

    Returns
    -------
    Matrix

    Examples
    --------
    >>> edge = Matrix.from_coo([0, 1], [1, 0], 1)
    >>> assign_subgraph(Matrix(int, 3, 3), [0, 2], edge).to_dense(0).tolist()
    [[0, 0, 1], [0, 0, 0], [1, 0, 0]]
    """
    A, B = as_square(A), as_square(B)
    v = check_vertices(vertices, A.nrows)
    if not len(v) == len(np.unique(v)) == B.nrows:
        raise ValueError(f"the subgraph needs {B.nrows} different vertices, one for each row")
    C = A.dup()
    # C(v,v) = B
    C[v, v] << B
    return C


def union(A: Matrix, B: Matrix, *, combine: Any = "plus") -> Matrix:
    """Return the edges that are in either graph: the element-wise sum.

    Parameters
    ----------
    A, B : Matrix
        Of one shape.
    combine : binary operator or its name
        What merges the values of an edge that is in both.

    Returns
    -------
    Matrix

    Examples
    --------
    >>> A, B = Matrix.from_coo([0, 1], [1, 0], 2), Matrix.from_coo([0, 1], [1, 1], 3)
    >>> union(A, B).to_dense(0).tolist()
    [[0, 5], [2, 3]]
    """
    return as_matrix(A).ewise_add(as_matrix(B), combine).new()


def intersection(A: Matrix, B: Matrix, *, combine: Any = "times") -> Matrix:
    """Return the edges that are in both graphs: the element-wise product.

    Parameters
    ----------
    A, B : Matrix
        Of one shape.
    combine : binary operator or its name
        What merges the two values of an edge.

    Returns
    -------
    Matrix

    Examples
    --------
    >>> A, B = Matrix.from_coo([0, 1], [1, 0], 2), Matrix.from_coo([0, 1], [1, 1], 3)
    >>> intersection(A, B).to_dense(0).tolist()
    [[0, 6], [0, 0]]
    """
    return as_matrix(A).ewise_mult(as_matrix(B), combine).new()


def check_vertices(vertices: ArrayLike, n: int | None) -> Integers:
    v = np.asarray(vertices)
    if v.ndim != 1 or (v.size and v.dtype.kind not in "iu"):
        raise TypeError("vertices must be given as a one-dimensional array of integers")
    end = 2**60 if n is None else n  # the most rows that a matrix can have
    if v.size and not 0 <= v.min() <= v.max() < end:
        raise ValueError(f"vertex {v.min() if v.min() < 0 else v.max()} is not in 0..{end - 1}")
    return v.astype(np.int64, copy=False)
