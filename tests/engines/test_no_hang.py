"""A hang inside SuiteSparse hears no signal, so these run in processes that can be ended."""

import subprocess
import sys
from pathlib import Path

import pytest

# Without its guard, each of these meets a product whose mask is a bitmap and not an operand.
START = """
import sys, graphblas
graphblas.init(sys.argv[1])
import gbtruss as gt, networkx as nx, numpy as np
"""
SUPPORTS = """
M = np.zeros((1200, 1200), bool)
M[:600, 600:], M[0, 900:], M[0, 1] = True, False, True
A = graphblas.Matrix.from_dense(M | M.T, missing_value=False)
assert gt.recipes.edge_support(A).get(0, 1) == 300
"""
COHEN = """
book = [(end, page) for end in (0, 1) for page in range(end + 1, 400)]
A = gt.as_graph(book).to_graphblas(size=4000)
A.ss.config["sparsity_control"] = "bitmap"
assert gt.recipes.triangle_count(A, method="cohen") == 398
"""
OVERLAPPING_CLIQUES = """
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


def test_masks_that_would_be_bitmaps():
    run("-c", START + SUPPORTS + OVERLAPPING_CLIQUES + COHEN, "suitesparse")
    run("-c", START + SUPPORTS + OVERLAPPING_CLIQUES, "suitesparse-vanilla")


def test_validating_rmat(cli, tmp_path):
    cli("generate", "rmat", 12, "-o", tmp_path / "r.tsv")
    assert run("-m", "gbtruss", "validate", tmp_path / "r.tsv").count("agrees") == 6
