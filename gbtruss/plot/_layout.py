"""Positions for the vertices of a connected graph, by stress majorization.

The method is that of Gansner, Koren and North, "Graph Drawing by Stress Majorization" (2004):
distances on the page are fitted to distances in the graph, the short ones with most weight.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss.plot._large_layout import pivot_layout

Floats = NDArray[np.float64]

# Stress holds the distance of every pair of vertices.
_MOST_FOR_ALL_PAIRS = 500
NEARLY_COMPLETE = 0.75
_CROWDED_DEGREE = 8
_ROUNDS = 150
_SETTLED = 1e-3
_SPREADING_ROUNDS = 30
_NEAREST_PUSHED = 8
_TAIL = 0.55


def edge_lengths(unshared: NDArray[Any]) -> Floats:
    """Lengthen an edge by the neighbours that only one end has, which gives hubs room."""
    return np.asarray(np.sqrt(1 + unshared / 4), np.float64)


def connected_layout(lengths: Any) -> Floats:
    """Return (n, 2) positions for a symmetric SciPy matrix of the lengths of the edges."""
    count = lengths.shape[0]
    if count <= 2:
        return np.array([(-1.0, 0.0), (1.0, 0.0)][:count])
    if count > _MOST_FOR_ALL_PAIRS:
        return _spread(_level(pivot_layout(lengths)))
    dense = lengths.toarray()
    ring = np.count_nonzero(dense, axis=1) > 1
    if ring.sum() >= max(3, count / 2) and _is_near_clique(dense[ring][:, ring] > 0):
        return _ring_layout(np.sign(dense), ring)
    return _spread(_level(_stress_layout(dense)))


def nearest_others(points: Floats, count: int) -> tuple[Floats, NDArray[np.intp]]:
    """Return, in a row for each point, the distances to its nearest others, and which they are."""
    from scipy.spatial import KDTree

    tree: Any = KDTree(points)
    gaps, nearest = tree.query(points, min(1 + count, len(points)))
    return gaps[:, 1:], nearest[:, 1:]


def _level(points: Floats) -> Floats:
    """Turn the points so that they are wider than tall."""
    centred = points - points.mean(axis=0)
    return np.asarray(centred @ np.linalg.svd(centred, full_matrices=False)[2].T)


def _is_near_clique(joined: NDArray[np.bool_]) -> bool:
    degree = joined.sum() / len(joined)
    enough = 0.5 if degree >= _CROWDED_DEGREE else NEARLY_COMPLETE
    return bool(degree >= enough * (len(joined) - 1))


def _ring_layout(joined: Floats, ring: NDArray[np.bool_]) -> Floats:
    """Put a near clique on a circle, and fan out the vertices that hang from it by one edge.

    Stress would put some of a clique in its middle, where edges cover them and their names.
    """
    size = np.count_nonzero(ring)
    points = np.empty(len(joined), complex)
    points[ring] = 1j * np.exp(2j * np.pi * (np.arange(size) + (size % 2 == 0) / 2) / size)
    tails = joined[~ring]
    hosts = tails.argmax(axis=1)
    places = (np.cumsum(tails, axis=0) - (tails.sum(axis=0) + 1) / 2)[np.arange(len(tails)), hosts]
    turns = places * np.minimum(1, 2.5 / tails.sum(axis=0)[hosts])
    points[~ring] = points[hosts] * (1 + _TAIL * np.exp(1j * turns))
    return np.column_stack([points.real, points.imag])


def _stress_layout(edges: Floats) -> Floats:
    from scipy.sparse.csgraph import shortest_path
    from scipy.spatial.distance import cdist

    lengths = shortest_path(edges, method="D")
    closeness = np.divide(1, lengths, out=np.zeros_like(lengths), where=lengths > 0)
    weights = closeness**2
    # The constant term makes the Laplacian invertible, and leaves centred positions as they are.
    solve = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(lengths))
    points = _classical_scaling(lengths)
    for _ in range(_ROUNDS):
        pull = closeness / np.maximum(cdist(points, points), 1e-9)
        before, points = points, solve @ (pull.sum(axis=1)[:, None] * points - pull @ points)
        if np.abs(points - before).max() < _SETTLED:
            break
    return points


def _classical_scaling(lengths: Floats) -> Floats:
    squares = lengths**2 - (lengths**2).mean(axis=0)
    values, vectors = np.linalg.eigh((squares.mean(axis=1)[:, None] - squares) / 2)
    # Vertices with the same neighbours would otherwise start, and stay, on one spot.
    nudge = np.random.default_rng(0).normal(scale=0.05, size=(len(lengths), 2))
    return np.asarray(vectors[:, -2:] * np.sqrt(np.abs(values[-2:])) + nudge, dtype=np.float64)


def _spread(points: Floats) -> Floats:
    """Push apart the vertices of dense parts, which stress draws much closer than the rest."""
    least = 0.55 * np.sqrt(np.ptp(points, axis=0).prod() / len(points))
    for _ in range(_SPREADING_ROUNDS):
        gaps, nearest = nearest_others(points, _NEAREST_PUSHED)
        push = 0.3 * np.maximum(least / np.maximum(gaps, 1e-9) - 1, 0)
        if not push.any():
            break
        points = points + (push[:, :, None] * (points[:, None] - points[nearest])).sum(1)
    return points
