"""The k-truss, every k-truss, and the trussness of each edge."""

from collections.abc import Iterator

import numpy as np
from graphblas import Matrix

from ._checks import _check_graph, _check_k, _check_method
from ._davis import _davis_all_ktruss, _davis_ktruss, _davis_trussness, _Report
from ._memory import _free
from ._operations import extract_subgraph
from ._orientation import _Integers, _lower, _mirror, _orient, _row_counts
from ._peeling import _Peeling
from ._support import _support

_TRUSS_METHODS = ("auto", "davis")


def ktruss(
    A: Matrix, k: int, *, method: str = "auto", check: bool = True, report: _Report = None
) -> Matrix:
    """Find the largest subgraph in which every edge lies in at least k - 2 triangles.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    k : int
        At least 2.
    method : {"auto", "davis"}
        "auto" counts the supports once and then peels. "davis" repeats C<C> = C * C.
    check : bool
        False skips the test for symmetry and loops.
    report : callable, optional
        Called as ``report(k, steps, edges)`` with the steps taken and the size of the truss.

    Returns
    -------
    Matrix of INT64
        Symmetric, of the shape of A. It holds each edge's triangles within the truss.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> ktruss(K4, 4).get(0, 1), ktruss(K4, 5).nvals
    (2, 0)
    """
    k = _check_k(k)
    _check_method(method, _TRUSS_METHODS)
    _check_graph(A, check)
    # C<C> = C * C stores no zero, so it cannot give the 2-truss. No truss exceeds the vertices.
    if method == "davis" and 2 < k <= A.nrows:
        return _davis_ktruss(A, k, report)
    return _mirror(_peel_ktruss(_lower(A), _row_counts(A), k, report))


def all_ktruss(
    A: Matrix, *, method: str = "auto", check: bool = True, report: _Report = None
) -> Iterator[tuple[int, Matrix]]:
    """Find every non-empty k-truss from k = 3 up, each from the one before.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    method, check
        As for `ktruss`.
    report : callable, optional
        Called as ``report(k, steps, edges)`` for each truss, and for the first empty one.

    Returns
    -------
    iterator of (int, Matrix)
        Each k with a new symmetric matrix of the supports within its truss.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> [(k, C.nvals // 2) for k, C in all_ktruss(K4)]
    [(3, 6), (4, 6)]
    """
    _check_method(method, _TRUSS_METHODS)
    _check_graph(A, check)
    if method == "davis":
        return _davis_all_ktruss(A, report)
    return _peel_all_ktruss(_start_peeling(_lower(A), _row_counts(A)), report)


def truss_decomposition(
    A: Matrix, *, method: str = "auto", check: bool = True, report: _Report = None
) -> Matrix:
    """Find the trussness of every edge: the largest k whose k-truss holds it.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    method : {"auto", "davis"}
        "auto" counts the supports once and then peels. "davis" is his all-k-truss.
    check : bool
        False skips the test for symmetry and loops.
    report : callable, optional
        Called as ``report(k, steps, edges)`` for each truss computed. "auto" skips a k at which
        no edge leaves.

    Returns
    -------
    Matrix of INT64
        With the pattern of A. ``select(">=", k)`` gives the edges of the k-truss.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> truss_decomposition(K4).get(0, 1)
    4
    """
    _check_method(method, _TRUSS_METHODS)
    _check_graph(A, check)
    if method == "davis":
        return _davis_trussness(A, report)
    return _mirror(_peel_trussness(_lower(A), _row_counts(A), report))


def _start_peeling(L: Matrix, degree: _Integers) -> _Peeling:
    _orient(L, degree)
    peeling = _Peeling(L)
    _free(L)
    return peeling


def _peel_ktruss(L: Matrix, degree: _Integers, k: int, report: _Report) -> Matrix:
    """Return the supports in the k-truss, one entry an edge. The triangle L is used up."""
    if k == 3:
        # An edge in no triangle supports no other, so one count is final. It also disposes of
        # all that lies outside the 2-core, at no cost.
        _orient(L, degree)
        S, steps = _support(L), 1
        _free(L)
    else:
        n = L.nrows
        L, degree, vertices = _cut_to_core(L, degree, k - 1)
        peeling = _start_peeling(L, degree)
        steps = peeling.cut(k)
        u, v, support = (array[peeling.live] for array in (peeling.u, peeling.v, peeling.support))
        S = Matrix.from_coo(vertices[u], vertices[v], support, nrows=n, ncols=n)
        _free(peeling.E)
    if report:
        report(k, steps, S.nvals)
    return S


def _cut_to_core(L: Matrix, degree: _Integers, least: int) -> tuple[Matrix, _Integers, _Integers]:
    """Drop the vertices with under `least` neighbours, and return L, its degrees and its vertices.

    The last few can take a round each, so they are left for the peeling.
    """
    vertices = np.arange(L.nrows)
    while degree[degree < least].sum() > L.nvals // 20:
        keep = np.flatnonzero(degree >= least)
        L, whole, vertices = extract_subgraph(L, keep), L, vertices[keep]
        degree = _row_counts(L) + _row_counts(L.T)
        _free(whole)
    return L, degree, vertices


def _peel_all_ktruss(peeling: _Peeling, report: _Report) -> Iterator[tuple[int, Matrix]]:
    k = 3
    while True:
        steps = peeling.cut(k)
        if report:
            report(k, steps, len(peeling.live))
        if not len(peeling.live):
            break
        yield k, _mirror(peeling.matrix(peeling.live, peeling.support[peeling.live]))
        k += 1
    _free(peeling.E)


def _peel_trussness(L: Matrix, degree: _Integers, report: _Report) -> Matrix:
    """Return the trussness, one entry an edge. The triangle L is used up."""
    peeling = _start_peeling(L, degree)
    edges = peeling.live
    trussness = np.empty(len(edges), np.int64)
    while len(peeling.live):
        k = int(peeling.support[peeling.live].min()) + 2  # What is left is a k-truss.
        trussness[peeling.live] = k
        steps = peeling.cut(k + 1)
        if report:
            report(k + 1, steps, len(peeling.live))
    _free(peeling.E)
    return peeling.matrix(edges, trussness)
