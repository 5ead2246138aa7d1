"""A hang inside SuiteSparse hears no signal, so these run in processes that can be ended."""

import subprocess
import sys
from pathlib import Path

import pytest

OVERLAPPING_CLIQUES = """
import gbtruss as gt, networkx as nx
G = nx.empty_graph(4000)
G.add_edges_from([*nx.complete_graph(300).edges, *nx.complete_graph(range(290, 590)).edges])
G.add_edge(0, 589)
for engine in ("graphblas", "baseline"):
    assert gt.truss_decomposition(G, engine=engine).histogram == {12: 1, 300: 89_655}
"""


def run(*arguments):
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.slow
@pytest.mark.parametrize("seed", ["0", "1", "2"], ids=["skewed", "cliques", "books"])
def test_every_engine_and_method_on_long_rows(seed):
    assert run(Path(__file__).with_name("sweep.py"), seed, seed) == f"{seed} agrees\n"


def test_one_weak_edge_between_two_cliques():
    run("-c", OVERLAPPING_CLIQUES)


def test_validating_rmat(cli, tmp_path):
    cli("generate", "rmat", 12, "-o", tmp_path / "r.tsv")
    assert run("-m", "gbtruss", "validate", tmp_path / "r.tsv").count("agrees") == 6
