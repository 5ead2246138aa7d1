"""A graph as a SciPy or GraphBLAS matrix, and a GraphBLAS expression as a graph."""

import networkx as nx
import numpy as np
import pytest

import gbtruss as gt

KARATE = nx.karate_club_graph()
DENSE = {
    "to_scipy": lambda matrix: matrix.toarray(),
    "to_graphblas": lambda matrix: matrix.to_dense(False),
}


@pytest.mark.parametrize("to", DENSE)
@pytest.mark.parametrize("k", [2, 5, 6])
@pytest.mark.parametrize("size", [34, np.uint8(40)])
def test_with_a_size_the_labels_are_the_indices(to, k, size):
    expected = nx.empty_graph(int(size))
    expected.add_edges_from(nx.k_truss(KARATE, k).edges)
    unsorted = nx.Graph(reversed(list(KARATE.edges)))
    found = getattr(gt.ktruss(unsorted, k), to)(size=size)
    assert np.array_equal(DENSE[to](found), nx.to_numpy_array(expected))


def test_a_truss_masks_its_matrix():
    A = gt.as_graph(KARATE).to_graphblas()
    u, v, _ = A.dup(mask=gt.ktruss(A, 5).to_graphblas(size=A.nrows).S).to_coo()
    assert nx.utils.edges_equal(nx.Graph(zip(u, v, strict=True)).edges, nx.k_truss(KARATE, 5).edges)


def test_a_hypersparse_size():
    A = gt.as_graph([(5, 2**60 - 1)]).to_graphblas(size=2**60)
    assert (A.dtype, A.to_coo()[0].tolist()) == ("BOOL", [5, 2**60 - 1])


@pytest.mark.parametrize("to", DENSE)
@pytest.mark.parametrize(
    ("edge", "size", "error", "message"),
    [
        ((0, 7), 7, ValueError, "no row for the label 7: it needs 8"),
        (("a", "b"), 9, ValueError, r"integers from 0 up, and these are \['a', 'b'\]"),
        ((-1, 2), 9, ValueError, "integers from 0 up"),
        ((0.5, 2), 9, ValueError, "integers from 0 up"),
        ((0, 1), 2.0, TypeError, "size must be an integer"),
        ((0, 1), 2**61, ValueError, "at most"),
    ],
)
def test_sizes_that_do_not_fit(to, edge, size, error, message):
    with pytest.raises(error, match=message):
        getattr(gt.as_graph([edge]), to)(size=size)


@pytest.mark.parametrize("dtype", ["BOOL", "INT64", "FP32"])
def test_graphblas_expressions_are_graphs(dtype):
    A = gt.as_graph(KARATE).to_graphblas().dup(dtype)
    U = A.select("triu").new()
    for whole in (A | A.T, U | U.T, A & A, U.T, A.select("tril"), U + U.T):
        assert gt.triangle_count(whole) == 45
    corner = KARATE.subgraph(range(20))
    assert gt.triangle_count(A[:20, :20]) == sum(nx.triangles(corner).values()) // 3
