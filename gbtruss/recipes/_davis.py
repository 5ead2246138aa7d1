"""The iteration of Davis, "Graph algorithms via SuiteSparse:GraphBLAS" (HPEC 2018)."""

import itertools
from collections.abc import Callable, Iterator

from graphblas import Matrix, binary, semiring

from ._memory import _free

# Called with k, the steps that its truss took, and the edges of that truss.
_Report = Callable[[int, int, int], object] | None


def _davis_ktruss(A: Matrix, k: int, report: _Report) -> Matrix:
    """Burkhardt's k-truss as Davis writes it, with LAGraph's semiring and dot products."""
    C = Matrix("INT64", A.nrows, A.ncols)
    last_cnz = A.nvals
    for nsteps in itertools.count(1):
        T = A if nsteps == 1 else C
        C(T.S, replace=True) << T.mxm(T.T, semiring.plus_pair["INT64"])  # C<C> = C * C
        C << C.select(">=", k - 2)  # C = C .* (C >= k-2)
        cnz = C.nvals
        if cnz == last_cnz:
            break
        last_cnz = cnz
    if report:
        report(k, nsteps, cnz // 2)
    return C


def _davis_all_ktruss(A: Matrix, report: _Report) -> Iterator[tuple[int, Matrix]]:
    """Start each truss from the one before. The caller may keep or change what is yielded."""
    k, C = 3, _davis_ktruss(A, 3, report)
    while C.nvals:
        yield k, C.dup()
        previous, k = C, k + 1
        C = _davis_ktruss(previous, k, report)
        _free(previous)
    _free(C)


def _davis_trussness(A: Matrix, report: _Report) -> Matrix:
    K = A.apply(binary.second["INT64"], right=2).new()  # K<A> = 2
    for k, C in _davis_all_ktruss(A, report):
        K(C.S) << k  # K<C> = k
        _free(C)
    return K
