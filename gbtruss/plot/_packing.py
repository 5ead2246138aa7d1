"""The components of a graph side by side, in rows that read like text."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from gbtruss._api import edge_support
from gbtruss._graph import Counts, Graph, pattern_of
from gbtruss.plot._layout import Floats, connected_layout, edge_lengths
from gbtruss.plot._subject import Subject

_MARGIN = 0.25
_WIDTHS_TRIED = 40
_MOST_ENLARGED = 4


class Component(NamedTuple):
    """Its vertices, and the highest trussness of its edges, or 0 for a lone vertex."""

    vertices: Counts
    k: int


def packed_layout(subject: Subject, components: list[Component], aspect: float) -> Floats:
    """Return a position for each vertex of the components, in their order.

    A component's room grows with its vertices and its k. Within limits, it is also as large as
    those after it.
    """
    lengths = _lengths(subject.found.graph)
    needs = np.array([len(part.vertices) ** 0.5 * max(part.k, 1) ** 0.4 for part in components])
    sides = np.minimum(np.maximum.accumulate(needs[::-1])[::-1], _MOST_ENLARGED * needs)
    known: dict[bytes, Floats] = {}  # most small components have one of a few shapes
    shapes = []
    for part, side in zip(components, sides, strict=True):
        own = lengths[part.vertices][:, part.vertices].sorted_indices()
        if (key := own.indptr.tobytes() + own.indices.tobytes()) not in known:
            known[key] = _in_unit_box(connected_layout(own))
        shapes.append(side * known[key])
    boxes = np.array([np.ptp(shape, axis=0) for shape in shapes])
    median = np.median(sides)
    boxes += _MARGIN * (np.minimum(sides, _MOST_ENLARGED * median) + median)[:, None]
    widths = np.geomspace(boxes[:, 0].max(), boxes[:, 0].sum() * 1.01, _WIDTHS_TRIED)
    layouts = (_in_rows(boxes, width) for width in widths)
    # The best width is the one that needs the smallest page of the axes' shape.
    centres = min(layouts, key=lambda at: ((np.abs(at) + boxes / 2) / (aspect, 1)).max())
    return np.vstack([shape + centre for shape, centre in zip(shapes, centres, strict=True)])


def _lengths(graph: Graph) -> Any:
    from scipy.sparse import csr_array

    pattern = pattern_of(graph)
    u, v, degrees = pattern.sources(), pattern.targets, pattern.degrees.astype(np.int64)
    lengths = edge_lengths(degrees[u] + degrees[v] - 2 * edge_support(graph))
    upper = csr_array((lengths, (u, v)), shape=(graph.num_vertices, graph.num_vertices))
    return upper + upper.T


def _in_unit_box(points: Floats) -> Floats:
    centred = points - (points.min(axis=0) + points.max(axis=0)) / 2
    return np.asarray(centred / (np.ptp(points, axis=0).max() or 1))


def _in_rows(boxes: Floats, width: float) -> Floats:
    """Return the centres of boxes that fill rows of this width, downwards from the origin."""
    centres, ends = np.empty_like(boxes), np.cumsum(boxes[:, 0])
    first, top = 0, 0.0
    while first < len(boxes):
        left = ends[first] - boxes[first, 0]
        row = slice(first, max(int(ends.searchsorted(left + width, "right")), first + 1))
        height = boxes[row, 1].max()
        centres[row, 0] = ends[row] - left - boxes[row, 0] / 2
        centres[row, 1] = top - height / 2
        first, top = row.stop, top - height
    return centres
