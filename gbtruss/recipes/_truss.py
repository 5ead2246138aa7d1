"""The k-truss, every k-truss, and the trussness of each edge: the choice of a method."""

from collections.abc import Callable, Iterator

from graphblas import Matrix

from ._challenge import challenge_ktruss
from ._checks import as_adjacency, check_integer, check_method
from ._compact import compacting
from ._davis import davis_all_ktruss, davis_ktruss, davis_truss_decomposition
from ._frontier import frontier_all_ktruss, frontier_ktruss, frontier_truss_decomposition

# Called with k, the steps that its truss took, and the edges of that truss. A step brings the
# supports up to date, and drops the edges that have too few.
Report = Callable[[int, int, int], object] | None
TRUSS_METHODS = ("auto", "davis", "frontier")


@compacting
def ktruss(
    A: Matrix, k: int, *, method: str = "auto", check: bool = True, report: Report = None
) -> Matrix:
    """Find the largest subgraph in which every edge lies in at least k - 2 triangles.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    k : int
        At least 2.
    method : {"auto", "frontier", "davis", "challenge"}
        "auto" is "frontier", which counts the supports once and then peels. "davis" repeats
        C<C> = C * C, and "challenge" is the GraphChallenge's loop on the incidence matrix.
    check : bool
        False skips the test for symmetry and loops.
    report : callable, optional
        Called as ``report(k, steps, edges)`` with the steps taken and the size of the truss. A
        step brings the supports up to date, and drops the edges that have too few.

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
    k = check_integer("k", k, 2)
    check_method(method, (*TRUSS_METHODS, "challenge"))
    A = as_adjacency(A, check)
    truss = {"davis": davis_ktruss, "challenge": challenge_ktruss}.get(method, frontier_ktruss)
    if k <= max(A.nrows, 2):
        return truss(A, k, report or ignore)
    if report:
        report(k, 0, 0)
    return Matrix("INT64", *A.shape)  # No truss exceeds the vertices, and k may exceed INT64.


@compacting
def all_ktruss(
    A: Matrix, *, method: str = "auto", check: bool = True, report: Report = None
) -> Iterator[tuple[int, Matrix]]:
    """Find every non-empty k-truss from k = 3 up, each from the one before.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    method : {"auto", "frontier", "davis"}
    check : bool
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
    check_method(method, TRUSS_METHODS)
    trusses = davis_all_ktruss if method == "davis" else frontier_all_ktruss
    return trusses(as_adjacency(A, check), report or ignore)


@compacting
def truss_decomposition(
    A: Matrix, *, method: str = "auto", check: bool = True, report: Report = None
) -> Matrix:
    """Find the trussness of every edge: the largest k whose k-truss holds it.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    method : {"auto", "frontier", "davis"}
        "auto" is "frontier", which counts the supports once and then peels. "davis" is his
        all-k-truss.
    check : bool
        False skips the test for symmetry and loops.
    report : callable, optional
        Called as ``report(k, steps, edges)`` for each truss computed. "frontier" skips a k at
        which no edge leaves.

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
    check_method(method, TRUSS_METHODS)
    decompose = davis_truss_decomposition if method == "davis" else frontier_truss_decomposition
    return decompose(as_adjacency(A, check), report or ignore)


def ignore(*_: int) -> None:
    pass
