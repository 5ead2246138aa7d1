"""The triangle and truss recipes at native speed: python-graphblas objects in and out.

Each function takes what its twin in `gbtruss.recipes` takes, raises the same errors, and returns
an equal object. So ``from gbtruss import native as recipes`` is all that a program must change.

`method` names a method of the native engine. Like a recipe, a call keeps to the threads of the
``graphblas.ss.Context`` that it is in.
"""

# ruff: noqa: E402
from __future__ import annotations

from collections.abc import Iterator as _Iterator

from gbtruss._common import extras as _extras

_extras.require("graphblas")

from graphblas import Matrix, Vector

from gbtruss import _api
from gbtruss._engines import twin as _twin

__all__ = [
    "all_ktruss",
    "clustering",
    "core_numbers",
    "edge_support",
    "ktruss",
    "transitivity",
    "triangle_count",
    "truss_decomposition",
    "vertex_triangles",
]


def triangle_count(
    A: Matrix, *, method: str = "auto", presort: bool | None = None, check: bool = True
) -> int:
    """Count the triangles.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    method : {"auto", "simple", "mark", "bit", "logm", "dot"}
    presort : bool, optional
        It has no effect, since each native method has its own order.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    int

    Examples
    --------
    >>> triangle_count(Matrix.from_scalar(True, 4, 4).select("offdiag").new())
    4
    """
    given = _twin.Adjacency(A, check, "count", method)
    return _api.triangle_count(given.graph, method=method, threads=given.threads)


def transitivity(A: Matrix, *, check: bool = True) -> float:
    """Find the share of paths of two edges that a third edge closes.

    Parameters
    ----------
    A, check
        As for `triangle_count`.

    Returns
    -------
    float

    Examples
    --------
    >>> transitivity(Matrix.from_scalar(True, 4, 4).select("offdiag").new())
    1.0
    """
    given = _twin.Adjacency(A, check)
    return _api.transitivity(given.graph, threads=given.threads)


def edge_support(A: Matrix, *, check: bool = True) -> Matrix:
    """Count the triangles on each edge.

    Parameters
    ----------
    A, check
        As for `triangle_count`.

    Returns
    -------
    Matrix of INT64
        With the pattern of A: an edge in no triangle holds a stored 0.

    Examples
    --------
    >>> edge_support(Matrix.from_scalar(True, 4, 4).select("offdiag").new()).get(0, 1)
    2
    """
    given = _twin.Adjacency(A, check)
    return given.supports_within(given.graph)


def vertex_triangles(A: Matrix, *, check: bool = True) -> Vector:
    """Count the triangles at each vertex.

    Parameters
    ----------
    A, check
        As for `triangle_count`.

    Returns
    -------
    Vector of INT64
        With an entry for every vertex, or in a hypersparse matrix for every one with an edge.

    Examples
    --------
    >>> vertex_triangles(Matrix.from_scalar(True, 4, 4).select("offdiag").new()).get(0)
    3
    """
    given = _twin.Adjacency(A, check)
    return given.vector(_api.vertex_triangles(given.graph, threads=given.threads))


def clustering(A: Matrix, *, check: bool = True) -> Vector:
    """Find the share of each vertex's pairs of neighbours that are linked.

    Parameters
    ----------
    A, check
        As for `triangle_count`.

    Returns
    -------
    Vector of FP64
        With an entry as in `vertex_triangles`.

    Examples
    --------
    >>> clustering(Matrix.from_scalar(True, 4, 4).select("offdiag").new()).get(0)
    1.0
    """
    given = _twin.Adjacency(A, check)
    return given.vector(_api.clustering(given.graph, threads=given.threads))


def core_numbers(A: Matrix, *, check: bool = True) -> Vector:
    """Find the core number of every vertex: the largest k whose k-core holds it.

    Parameters
    ----------
    A, check
        As for `triangle_count`.

    Returns
    -------
    Vector of INT64
        With an entry as in `vertex_triangles`.

    Examples
    --------
    >>> core_numbers(Matrix.from_scalar(True, 4, 4).select("offdiag").new()).get(0)
    3
    """
    given = _twin.Adjacency(A, check)
    return given.vector(_api.core_numbers(given.graph, threads=given.threads))


def ktruss(
    A: Matrix, k: int, *, method: str = "auto", check: bool = True, report: _twin.Report = None
) -> Matrix:
    """Find the largest subgraph in which every edge lies in at least k - 2 triangles.

    Parameters
    ----------
    A, check
        As for `triangle_count`.
    k : int
        At least 2.
    method : {"auto", "serial", "msp", "and", "pkt", "wc", "ros"}
    report : callable, optional
        Called as ``report(k, 0, edges)``: the native engine takes no steps of the algebra.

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
    k = _twin.check_k(k)
    given = _twin.Adjacency(A, check, "ktruss", method)
    truss = _api.ktruss(given.graph, k, method=method, threads=given.threads)
    if report:
        report(k, 0, truss.num_edges)
    return given.supports_within(truss)


def all_ktruss(
    A: Matrix, *, method: str = "auto", check: bool = True, report: _twin.Report = None
) -> _Iterator[tuple[int, Matrix]]:
    """Find every non-empty k-truss from k = 3 up, from one decomposition.

    Parameters
    ----------
    A, method, check
        As for `ktruss`.
    report : callable, optional
        As for `ktruss`. It is called for each truss, and for the first empty one.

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
    given = _twin.Adjacency(A, check, "decompose", method)
    found = _api.truss_decomposition(given.graph, method=method, threads=given.threads)
    return given.trusses(found.trussness, report)


def truss_decomposition(
    A: Matrix, *, method: str = "auto", check: bool = True, report: _twin.Report = None
) -> Matrix:
    """Find the trussness of every edge: the largest k whose k-truss holds it.

    Parameters
    ----------
    A, method, check
        As for `ktruss`.
    report : callable, optional
        As for `ktruss`. It is called for k = 3, and for each later k at which edges leave.

    Returns
    -------
    Matrix of INT64
        With the pattern of A.

    Examples
    --------
    >>> truss_decomposition(Matrix.from_scalar(True, 4, 4).select("offdiag").new()).get(0, 1)
    4
    """
    given = _twin.Adjacency(A, check, "decompose", method)
    found = _api.truss_decomposition(given.graph, method=method, threads=given.threads)
    if report:
        left = given.graph.num_edges
        for k, edges in ({2: 0} | found.histogram).items():
            report(k + 1, 0, left := left - edges)
    return given.matrix(given.graph, found.trussness)
