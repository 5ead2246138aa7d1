"""Positions for the vertices of a small graph, by stress majorization.

The method is that of Gansner, Koren and North, "Graph Drawing by Stress Majorization" (2004):
distances on the page are fitted to distances in the graph, the short ones with most weight.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph

_ROUNDS = 150


def stress_layout(graph: Graph) -> NDArray[np.float64]:
    """Return (n, 2) positions, wider than tall, for a graph with at least one edge."""
    from scipy.sparse.csgraph import shortest_path
    from scipy.spatial.distance import cdist

    lengths = shortest_path(_edge_lengths(graph), directed=False)
    apart = np.isinf(lengths)
    lengths[apart] = lengths[~apart].max() + 1
    closeness = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 0)
    weights = closeness**2
    # The constant term makes the Laplacian invertible, and leaves centred positions as they are.
    solve = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(lengths))
    points = _classical_scaling(lengths)
    for _ in range(_ROUNDS):
        pull = closeness / np.maximum(cdist(points, points), 1e-9)
        points = solve @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    _, _, axes = np.linalg.svd(points, full_matrices=False)
    return np.asarray(points @ axes.T, dtype=np.float64)


def _edge_lengths(graph: Graph) -> NDArray[np.float64]:
    """Lengthen an edge by the neighbours that only one end has, which gives hubs room."""
    joined = graph.to_scipy().toarray().astype(np.float64)
    degrees = joined.sum(axis=1)
    unshared = degrees[:, None] + degrees - 2 * joined @ joined
    return np.asarray(joined * np.sqrt(1 + unshared / 4), dtype=np.float64)


def _classical_scaling(lengths: NDArray[np.float64]) -> NDArray[np.float64]:
    squares = lengths**2 - (lengths**2).mean(axis=0)
    values, vectors = np.linalg.eigh((squares.mean(axis=1)[:, None] - squares) / 2)
    # Vertices with the same neighbours would otherwise start, and stay, on one spot.
    nudge = np.random.default_rng(0).normal(scale=0.05, size=(len(lengths), 2))
    return np.asarray(vectors[:, -2:] * np.sqrt(np.abs(values[-2:])) + nudge, dtype=np.float64)
