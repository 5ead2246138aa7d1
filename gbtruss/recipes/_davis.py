"""The iteration of Davis, "Graph algorithms via SuiteSparse:GraphBLAS" (HPEC 2018)."""

from collections.abc import Callable, Iterator

from graphblas import Matrix, binary, semiring

from ._extensions import kept_sparse
from ._memory import free


def davis_ktruss(A: Matrix, k: int, report: Callable[..., object] = lambda *_: None) -> Matrix:
    """Find the supports within the k-truss by Burkhardt's iteration, as Davis writes it.

    A is symmetric with an empty diagonal. As in LAGraph, the symmetric C is written as C', so
    that the product is taken by dot products.
    """
    # C<A> = 0
    C = A.apply(binary.second["INT64"], right=0).new()
    C = kept_sparse(C)
    keep = binary.second if k == 2 else None  # Only the 2-truss keeps an edge in no triangle.
    last_cnz, nsteps = None, 0
    while C.nvals != last_cnz:
        last_cnz, nsteps = C.nvals, nsteps + 1
        # C<C> = C * C'
        C(C.S, accum=keep) << C.mxm(C.T, semiring.plus_pair["INT64"])
        # C = C(C >= k-2)
        C << C.select(">=", k - 2)
    report(k, nsteps, C.nvals // 2)
    return C


def davis_all_ktruss(
    A: Matrix, report: Callable[..., object] = lambda *_: None
) -> Iterator[tuple[int, Matrix]]:
    """Yield k and the supports within its truss, from k = 3 up: Davis's all-k-truss."""
    k, C = 3, davis_ktruss(A, 3, report)
    while C.nvals:
        yield k, C.dup()
        k += 1
        # Each truss starts from the one before.
        T = davis_ktruss(C, k, report)
        free(C)
        C = T
    free(C)


def davis_truss_decomposition(A: Matrix, report: Callable[..., object] = lambda *_: None) -> Matrix:
    """Find the trussness of every edge from Davis's all-k-truss."""
    # K<A> = 2
    K = A.apply(binary.second["INT64"], right=2).new()
    for k, C in davis_all_ktruss(A, report):
        # K<C> = k
        K(C.S) << k
        free(C)
    return K
