"""Positions for the vertices of a small connected graph, by stress majorization.

The method is that of Gansner, Koren and North, "Graph Drawing by Stress Majorization" (2004):
distances on the page are fitted to distances in the graph, the short ones with most weight.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_ROUNDS = 150
_SETTLED = 1e-3
_SPREADING_ROUNDS = 30
_NEARLY_COMPLETE = 0.75
_TAIL = 0.55


def connected_layout(joined: Floats) -> Floats:
    """Return (n, 2) positions for a dense adjacency matrix of ones and zeros."""
    if len(joined) <= 2:
        return np.array([(-1.0, 0.0), (1.0, 0.0)][: len(joined)])
    ring = joined.sum(axis=1) > 1
    size = np.count_nonzero(ring)
    if size >= max(3, len(joined) / 2) and _is_near_clique(joined[ring][:, ring]):
        return _ring_layout(joined, ring)
    points = _stress_layout(joined)
    _, _, axes = np.linalg.svd(points, full_matrices=False)
    return _spread(points @ axes.T)


def _is_near_clique(joined: Floats) -> bool:
    shares = joined.sum(axis=1) / (len(joined) - 1)
    return bool(shares.mean() >= _NEARLY_COMPLETE and shares.min() >= 0.5)


def _ring_layout(joined: Floats, ring: NDArray[np.bool_]) -> Floats:
    """Put a near clique on a circle, and fan out the vertices that hang from it by one edge.

    Stress would put some of a clique in its middle, under the edges of the rest.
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


def _stress_layout(joined: Floats) -> Floats:
    from scipy.sparse.csgraph import shortest_path
    from scipy.spatial.distance import cdist

    lengths = shortest_path(_edge_lengths(joined), directed=False)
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


def _edge_lengths(joined: Floats) -> Floats:
    """Lengthen an edge by the neighbours that only one end has, which gives hubs room."""
    degrees = joined.sum(axis=1)
    unshared = degrees[:, None] + degrees - 2 * joined @ joined
    return np.asarray(joined * np.sqrt(1 + unshared / 4), dtype=np.float64)


def _classical_scaling(lengths: Floats) -> Floats:
    squares = lengths**2 - (lengths**2).mean(axis=0)
    values, vectors = np.linalg.eigh((squares.mean(axis=1)[:, None] - squares) / 2)
    # Vertices with the same neighbours would otherwise start, and stay, on one spot.
    nudge = np.random.default_rng(0).normal(scale=0.05, size=(len(lengths), 2))
    return np.asarray(vectors[:, -2:] * np.sqrt(np.abs(values[-2:])) + nudge, dtype=np.float64)


def _spread(points: Floats) -> Floats:
    """Push apart the vertices of dense parts, which stress draws much closer than the rest."""
    from scipy.spatial.distance import cdist

    least = 0.55 * np.sqrt(np.ptp(points, axis=0).prod() / len(points))
    for _ in range(_SPREADING_ROUNDS):
        gaps = np.maximum(cdist(points, points), 1e-9)
        push = 0.3 * np.maximum(least / gaps - 1, 0)
        np.fill_diagonal(push, 0)
        if not push.any():
            break
        points = points + push.sum(axis=1)[:, None] * points - push @ points
    return points
