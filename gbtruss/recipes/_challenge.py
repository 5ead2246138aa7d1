"""The k-truss of Samsi et al., "Static Graph Challenge: Subgraph Isomorphism" (HPEC 2017)."""

from collections.abc import Callable

from graphblas import Matrix, binary, monoid, semiring

from ._memory import free


def challenge_ktruss(A: Matrix, k: int, report: Callable[..., object] = lambda *_: None) -> Matrix:
    """Find the supports within the k-truss by the GraphChallenge's incidence loop.

    A is symmetric with an empty diagonal. Row e of E marks the two ends of edge e, so R = E * A
    holds a 2 at (e, w) where w closes a triangle on e. R has about sum(degree^2) entries.
    """
    plus_pair = semiring.plus_pair["INT64"]
    U = A.select("triu", 1).new()
    u, v, _ = U.to_coo(values=False)
    # E(e,u) = E(e,v) = 1 for each edge e = u-v
    E, F = (Matrix.from_coo(range(len(u)), end, 1, nrows=len(u), ncols=A.ncols) for end in (u, v))
    E << E.ewise_add(F, binary.plus)
    free(U, F)
    C, R = Matrix("INT64", *A.shape), Matrix("INT64", *E.shape)
    s = E.reduce_rowwise(monoid.plus).new()
    last_nvals, steps = None, 0
    while E.nvals != last_nvals:
        last_nvals, steps = E.nvals, steps + 1
        # C = E'E - diag(E'E), the adjacency matrix of what is left
        C << E.T.mxm(E, plus_pair)
        C << C.select("offdiag")
        # R = E * C
        R << E.mxm(C, plus_pair)
        # s = (R == 2) 1
        R << R.select("==", 2)
        R << R.apply(binary.second, right=1)
        s << s.apply(binary.second, right=0)
        s(binary.plus) << R.reduce_rowwise(monoid.plus)
        # E = E(s >= k-2, :), with s as its values
        s << s.select(">=", k - 2)
        S = s.diag()
        E << S.mxm(E, semiring.any_first["INT64"])
        free(S)
    # C(u,v) = s(e) for each edge e = u-v
    C << E.T.mxm(E, semiring.any_first["INT64"])
    C << C.select("offdiag")
    free(E, R, s)
    report(k, steps, C.nvals // 2)
    return C
