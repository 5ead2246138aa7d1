"""The large suite: 15 to 27 million edges, so that no cache holds the graph."""

import warnings
from pathlib import Path

import numpy as np

import gbtruss as gt

NAMES = ("actors", "rmat-20", "twitter-copies")
COPIES = 20


def actors(data: Path) -> gt.Graph:
    """Join two actors who share a film."""
    warnings.filterwarnings("ignore", "one group explains the highest truss")
    return gt.project(data / "two-mode" / "actor.dat.gz", format="groups")


def copies(graph: gt.Graph, seed: int = 1) -> gt.Graph:
    """Disjoint copies, with the vertices shuffled so that a copy's are not together."""
    ends = np.searchsorted(graph.labels, graph.edges)
    names = np.random.default_rng(seed).permutation(COPIES * graph.num_vertices)
    return gt.Graph.from_edges(*names.reshape(COPIES, -1)[:, ends].reshape(-1, 2).T)
