"""The k-cores."""

from graphblas import Matrix, Vector, binary, monoid, semiring

from ._checks import as_adjacency
from ._compact import compacting
from ._memory import free
from ._orientation import degrees, on_every_vertex


@compacting
def core_numbers(A: Matrix, *, check: bool = True) -> Vector:
    """Find the core number of every vertex: the largest k whose k-core holds it.

    Parameters
    ----------
    A : Matrix
        Square, with a symmetric pattern and an empty diagonal. Its values are ignored.
    check : bool
        False skips the test for symmetry and loops.

    Returns
    -------
    Vector of INT64
        With an entry as in `vertex_triangles`.

    Examples
    --------
    >>> K4 = Matrix.from_scalar(True, 4, 4).select("offdiag").new()
    >>> core_numbers(K4).to_dense().tolist()
    [3, 3, 3, 3]
    """
    A = as_adjacency(A, check)
    core, d, k = on_every_vertex(A, "INT64"), degrees(A), 0
    q, lost = Vector("INT64", A.nrows), Vector("INT64", A.nrows)
    while d.nvals:
        k = max(k, int(d.reduce(monoid.min).new().value))
        # q = d(d <= k)
        q << d.select("<=", k)
        # core<q> = k
        core(q.S) << k
        # d = d(d > k)
        d << d.select(">", k)
        # d<d> -= q * A, the neighbours that each vertex loses
        lost << q.vxm(A, semiring.plus_pair["INT64"])
        d(d.S, binary.minus) << lost
    free(d, q, lost)
    return core
