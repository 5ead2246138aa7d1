"""The MPI engine's kernels on one rank, so that they are tried where mpiexec cannot start."""

import pytest
from oracles import networkx_support, networkx_trussness, per_edge, seeded_graphs

import gbtruss as gt

GRAPHS = seeded_graphs()


@pytest.mark.parametrize("name", GRAPHS)
def test_one_rank_agrees_with_networkx(name):
    pytest.importorskip("mpi4py")
    g, support = gt.as_graph(GRAPHS[name]), networkx_support(GRAPHS[name])
    assert 3 * gt.triangle_count(g, engine="mpi") == sum(support.values())
    assert per_edge(g, gt.edge_support(g, engine="mpi")) == support
    found = gt.truss_decomposition(g, engine="mpi")
    assert per_edge(g, found.trussness) == networkx_trussness(GRAPHS[name])
