"""Positions for a connected graph that is too large to fit the distance of every pair.

Only the edges are fitted, and the distances to a few pivots, each of which stands for the vertices
near it: Ortmann, Klimenta and Brandes, "A Sparse Stress Model" (2016). The first guess is that of
Brandes and Pich, "Eigensolver Methods for Progressive Multidimensional Scaling of Large Data"
(2006). A position here is a complex number.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

_PIVOTS = 60
_ROUNDS = 60
_TINY = 1e-6
_MANY_LEAVES = 20
_GOLDEN_ANGLE = np.pi * (3 - 5**0.5)


def pivot_layout(lengths: Any) -> NDArray[np.float64]:
    """Return (n, 2) positions for a symmetric SciPy matrix of the lengths of the edges."""
    pivots, distances = _far_apart(lengths)
    to_pivots = _pivot_weights(distances)
    edges = lengths.tocoo()
    to_neighbours = edges.data**-2.0
    firsts = lengths.indptr[:-1]  # no row is empty, since the graph is connected
    total = to_pivots.sum(axis=1) + np.add.reduceat(to_neighbours, firsts)
    # Vertices with the same neighbours would otherwise start, and end, on one spot.
    nudge = np.random.default_rng(0).normal(size=(len(total), 2)) @ (1, 1j)
    points = (_first_guess(pivots, distances) + 0.3 * nudge).astype(np.complex64)
    for _ in range(_ROUNDS):
        # Each vertex moves to the weighted mean of the places where the others would have it.
        by_pivots = to_pivots * _wished(points[:, None], points[pivots], distances)
        by_edges = to_neighbours * _wished(points[edges.row], points[edges.col], edges.data)
        moved = (by_pivots.sum(axis=1) + np.add.reduceat(by_edges, firsts)) / total
        points = moved.astype(np.complex64)
    points += 0.02 * nudge
    _ring_hubs(points, lengths)
    return np.column_stack([points.real, points.imag]).astype(np.float64)


def _ring_hubs(points: NDArray[np.complex64], lengths: Any) -> None:
    """Spread a hub's many leaves around it. No pivot tells them apart, so they are in one heap."""
    leaves = np.flatnonzero(np.diff(lengths.indptr) == 1)
    leaves = leaves[np.argsort(lengths.indices[lengths.indptr[leaves]], kind="stable")]
    hubs, reach = lengths.indices[lengths.indptr[leaves]], lengths.data[lengths.indptr[leaves]]
    places, counts = np.arange(len(hubs)) - hubs.searchsorted(hubs), np.bincount(hubs)[hubs]
    # As the seeds of a sunflower, which fill a disc evenly.
    seeds = reach * np.sqrt(0.2 + 0.8 * places / counts) * np.exp(1j * _GOLDEN_ANGLE * places)
    many = counts >= _MANY_LEAVES
    points[leaves[many]] = (points[hubs] + seeds)[many]


def _wished(point: Any, other: Any, distance: Any) -> Any:
    """Return the place nearest to `point` that is at the right distance from `other`."""
    way = point - other
    return other + way * (distance / np.maximum(np.abs(way), _TINY))


def _far_apart(lengths: Any) -> tuple[list[int], NDArray[np.float32]]:
    """Choose each pivot as far as can be from those before. Return them and (n, p) distances."""
    from scipy.sparse.csgraph import dijkstra

    pivots, columns = [], []
    nearest = np.full(lengths.shape[0], np.inf)
    for _ in range(_PIVOTS):
        pivots.append(int(nearest.argmax()))
        columns.append(dijkstra(lengths, indices=pivots[-1:])[0])
        nearest = np.minimum(nearest, columns[-1])
    return pivots, np.column_stack(columns).astype(np.float32)


def _pivot_weights(distances: NDArray[np.float32]) -> NDArray[np.float32]:
    """Weigh a pivot by the vertices of its region that are within half the distance to it."""
    regions, weights = distances.argmin(axis=1), np.zeros_like(distances)
    for pivot, column in enumerate(distances.T):
        members = np.sort(column[regions == pivot]).searchsorted(column / 2, side="right")
        np.divide(members, column**2, out=weights[:, pivot], where=column > 0)
    return weights


def _first_guess(pivots: list[int], distances: NDArray[np.float32]) -> NDArray[np.complex128]:
    squares = distances.astype(np.float64) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1)[:, None]
    left, values, _ = np.linalg.svd(squares, full_matrices=False)
    points = (left[:, :2] * np.sqrt(values[:2])) @ (1, 1j)
    points *= distances.sum() / np.abs(points[:, None] - points[pivots]).sum()
    return np.asarray(points)
