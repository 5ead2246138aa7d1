"""Between adjacency matrices and incidence matrices, which have a row for each edge."""

import numpy as np
from graphblas import Matrix, semiring

from ._checks import as_adjacency, as_pattern, check_integer
from ._memory import free
from ._operations import extract_tuples


def to_incidence(A: Matrix, *, multi: bool = False, check: bool = True) -> Matrix:
    """Return the incidence matrix E of an undirected graph: row e marks both ends of edge e.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal.
    multi : bool
        True reads each value as a number of parallel edges, and gives each of them a row.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    Matrix of BOOL
        Its rows are in the order of `extract_tuples`.

    Examples
    --------
    >>> double_edge = Matrix.from_coo([0, 1], [1, 0], 2)
    >>> to_incidence(double_edge).shape, to_incidence(double_edge, multi=True).shape
    ((1, 2), (2, 2))
    """
    U = as_adjacency(A, check).select("triu", 1).new()
    E_out, E_in = to_directed_incidence(U, multi=multi)
    # E = E_out + E_in
    E = E_out.ewise_add(E_in, "lor").new()
    free(U, E_out, E_in)
    return E


def to_directed_incidence(A: Matrix, *, multi: bool = False) -> tuple[Matrix, Matrix]:
    """Return E_out and E_in, whose rows e mark the vertex that arc e leaves and that it enters.

    Parameters
    ----------
    A : Matrix
        Square. Each entry is an arc.
    multi : bool
        True reads each value as a number of parallel arcs, and gives each of them a row.

    Returns
    -------
    E_out, E_in : Matrix of BOOL

    Examples
    --------
    >>> E_out, E_in = to_directed_incidence(Matrix.from_coo([1], [0], 1, nrows=2, ncols=2))
    >>> E_out.to_dense(False).tolist(), E_in.to_dense(False).tolist()
    ([[False, True]], [[True, False]])
    """
    i, j, values = extract_tuples(A, directed=True)
    if multi:
        if not (np.isfinite(values) & (values >= 0) & (values == np.floor(values))).all():
            raise ValueError("with multi=True every value must be a whole number of edges")
        i, j = np.repeat([i, j], values.astype(np.int64), axis=1)
    e, n = np.arange(len(i)), A.ncols
    # E_out(e,i) = E_in(e,j) = 1 for each arc e from i to j
    E_out, E_in = (Matrix.from_coo(e, end, True, nrows=len(e), ncols=n) for end in (i, j))
    return E_out, E_in


def from_incidence(E: Matrix, E_in: Matrix | None = None) -> Matrix:
    """Return the adjacency matrix E'E without its diagonal, or E' E_in for a directed graph.

    Parameters
    ----------
    E : Matrix
        A row for each edge and a column for each vertex. Its values are ignored. A repeated row is
        a multi-edge, and a row of over two entries is a hyperedge, which links every pair of them.
    E_in : Matrix, optional
        The vertices that each arc enters, with as many rows. E then holds those that it leaves.

    Returns
    -------
    Matrix of INT64
        The number of edges that join each pair of vertices.

    Examples
    --------
    >>> hyperedge = Matrix.from_scalar(True, 1, 3)
    >>> from_incidence(hyperedge).to_dense(0).tolist()
    [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    """
    E = as_pattern(E, square=False)
    right = E if E_in is None else E_in
    right = as_pattern(right, square=False)
    # A = E' * E_in, or E' * E
    A = E.T.mxm(right, semiring.plus_pair["INT64"]).new()
    if E_in is None:
        # A = A - diag(A)
        A << A.select("offdiag")
    return A


def project(B: Matrix, min_shared: int = 1) -> Matrix:
    """Join the members that share groups: B' * B off the diagonal.

    Parameters
    ----------
    B : Matrix
        A row for each group and a column for each member. Its values are ignored. A group of g
        members makes g (g - 1) entries, before `min_shared` drops any.
    min_shared : int
        The least number of groups that two members must share.

    Returns
    -------
    Matrix of INT64
        Symmetric, with a row for each member. It holds the number of groups that each pair shares.

    Examples
    --------
    >>> B = Matrix.from_coo([0, 0, 0, 1, 1], [0, 1, 2, 1, 2])
    >>> project(B).to_dense(0).tolist()
    [[0, 1, 1], [1, 0, 2], [1, 2, 0]]
    >>> project(B, min_shared=2).nvals
    2
    """
    B = as_pattern(B, square=False)
    min_shared = check_integer("min_shared", min_shared, 1)
    # A = B' * B
    A = B.T.mxm(B, semiring.plus_pair["INT64"]).new()
    # A = A - diag(A)
    A << A.select("offdiag")
    if min_shared > 1:
        # A = A(A >= min_shared)
        A << A.select(">=", min(min_shared, B.nrows + 1))
    return A
