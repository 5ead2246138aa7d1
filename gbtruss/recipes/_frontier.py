"""Frontier peeling: count the supports once, then subtract the triangles that removals break."""

from collections.abc import Callable, Iterator
from typing import Any

from graphblas import Matrix, binary, monoid, semiring

from ._extensions import kept_sparse, small_chunks
from ._memory import free
from ._orientation import by_degree, degrees, mirror, orient
from ._support import support, support_on_every_edge


def frontier_truss_decomposition(
    A: Matrix, report: Callable[..., object] = lambda *_: None
) -> Matrix:
    """Find the trussness of every edge by frontier peeling.

    A is symmetric with an empty diagonal.
    """
    p, K = by_degree(A), Matrix("INT64", *A.shape)
    # L = tril(P A P', -1), where P sorts by falling degree and so shortens the rows
    L = A[p, p].new()
    L << L.select("tril", -1)
    S = support(L, "FP64")
    report(3, 1, S.nvals)
    peel_every_level(S, K, p, report)
    # K = K + K', and 2 on each edge in no triangle
    K << mirror(K).ewise_union(A, binary.first["INT64"], 2, 0)
    return K


def frontier_ktruss(A: Matrix, k: int, report: Callable[..., object] = lambda *_: None) -> Matrix:
    """Find the supports within the k-truss by frontier peeling.

    A is symmetric with an empty diagonal.
    """
    if k <= 3:
        # An edge in no triangle supports no other, so the first count is final.
        C = support_on_every_edge(A) if k == 2 else mirror(support(orient(A)))
        report(k, 1, C.nvals // 2)
        return C
    p, C = near_core(A, k - 1), Matrix("INT64", *A.shape)
    # L = tril(P A P', -1), where P sorts by falling degree and so shortens the rows
    L = A[p, p].new()
    L << L.select("tril", -1)
    S, counts = recounted(L, k)
    # W<S + S'> = 1
    W = mirror(S.apply(binary.second["FP64"], right=1).new())
    report(k, counts - 1 + peel(S, W, k), S.nvals)
    # C = P' S P
    C[p, p] << S
    free(S, W)
    return mirror(C)


def frontier_all_ktruss(
    A: Matrix, report: Callable[..., object] = lambda *_: None
) -> Iterator[tuple[int, Matrix]]:
    """Yield k and the supports within its truss, from k = 3 up, by frontier peeling.

    A is symmetric with an empty diagonal.
    """
    k, S = 3, support(orient(A), "FP64")
    # W<S + S'> = 1
    W = mirror(S.apply(binary.second["FP64"], right=1).new())
    report(k, 1, S.nvals)
    while S.nvals:
        yield k, mirror(S.dup("INT64"))
        k += 1
        report(k, peel(S, W, k), S.nvals)
    free(S, W)


def peel(S: Matrix, W: Matrix, k: int) -> int:
    """Shrink the supports S, which hold each edge once, to the k-truss. Return the steps.

    The frontier F is the edges in under k - 2 triangles. (F * W)(u,w) sums the triangles u-v-w
    that lose u-v. One that also loses v-w is met from both u and w, so W weighs the frontier 1/2,
    an edge that stays 1, and one that has gone 0.

    The halves need floats. Keep to FP64: on FP32, select("<", 2) in SuiteSparse 9.4.5 and 10.5.1
    can miss entries that hold 1, and the peeling never ends.
    """
    # F = S(S < k-2)
    F, D, steps = S.select("<", k - 2).new(), Matrix("FP64", *S.shape), 1
    kept_sparse(W)  # A product with a bitmap would scan whole rows.
    with small_chunks():
        while 0 < F.nvals < S.nvals:
            steps += 1
            # F = F + F'
            F << F.ewise_add(F.T, binary.any)
            # W<F> = 1/2
            W(F.S) << 0.5
            # D<W> = F * W
            D(W.V, replace=True) << F.mxm(W, semiring.plus_second)
            # W<F> = 0
            W(F.S) << 0
            # D = S - (D + D'), where that changes S
            D << S.ewise_mult(mirror(D), binary.minus)
            # S<D> = D
            S(D.S) << D
            # F<!F> = D(D < k-2)
            F(~F.S, replace=True) << D.select("<", k - 2)
    # S = S(S >= k-2), and W = W(W != 0)
    S << S.select(">=", k - 2)
    W << W.select("!=", 0)
    free(F, D)
    return steps


def peel_every_level(S: Matrix, K: Matrix, p: Any, report: Callable[..., object]) -> None:
    """Write the trussness of the edges of S to K(p,p). The supports S are used up."""
    T, W = Matrix("INT64", *S.shape), mirror(S.apply(binary.second["FP64"], right=1).new())
    while S.nvals > 0.7 * T.nvals:
        k = int(S.reduce_scalar(monoid.min).new().value) + 2  # What is left is a k-truss.
        # T<S> = k
        T(S.S) << k
        report(k + 1, peel(S, W, k + 1), S.nvals)
    if S.nvals:
        # Every call costs a little for each vertex, so go on with those that still have an edge.
        v = by_degree(W)
        peel_every_level(S[v, v].new(), T, v, report)
    # K(p,p) = T
    K[p, p](binary.second) << T
    free(S, W, T)


def near_core(A: Matrix, least: int) -> Any:
    """Return the `least`-core's vertices and few others, from the highest degree down.

    The last few could take a round each to leave, so they are left for the peeling.
    """
    d, before = degrees(A), 2 * A.nrows
    d << d.select(">=", least)
    while d.nvals < 0.9 * before:
        before = d.nvals
        # d<d> = A * d, the neighbours among the vertices that are left
        among = A.mxv(d, semiring.plus_pair["INT64"]).new()
        d << among.ewise_mult(d, binary.first)
        d << d.select(">=", least)
        free(among)
    vertices, degree = d.to_coo()
    free(d)
    return vertices[(-degree).argsort(kind="stable")]


def recounted(L: Matrix, k: int) -> tuple[Matrix, int]:
    """Count the supports of L, which is used up, again while that is cheaper than peeling."""
    counts = 0
    while True:
        S, counts = support(L, "FP64"), counts + 1
        # L = S(S >= k-2)
        L = S.select(">=", k - 2).new()
        if total(L) >= 0.8 * total(S):
            free(L)
            return S, counts
        free(S)


def total(S: Matrix) -> float:
    return float(S.reduce_scalar(monoid.plus).new().get(0))
