"""The components of a graph side by side, in rows that read like text."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gbtruss._graph import Counts
from gbtruss.plot._layout import Floats, connected_layout
from gbtruss.plot._subject import Subject

_MARGIN = 0.25
_WIDTHS_TRIED = 40


class Component(NamedTuple):
    """Its vertices, and the highest trussness of its edges, or 0 for a lone vertex."""

    vertices: Counts
    k: int


def packed_layout(subject: Subject, components: list[Component], aspect: float) -> Floats:
    """Return a position for each vertex of the components, in their order.

    A component's room grows with its vertices and its k, and none is larger than one before it.
    """
    adjacency = subject.found.graph.to_scipy()
    needs = np.array([len(part.vertices) ** 0.5 * max(part.k, 1) ** 0.4 for part in components])
    sides = np.maximum.accumulate(needs[::-1])[::-1]
    known: dict[bytes, Floats] = {}  # most small components have one of a few shapes
    shapes = []
    for part, side in zip(components, sides, strict=True):
        joined = adjacency[part.vertices][:, part.vertices].toarray()
        if (key := joined.tobytes()) not in known:
            known[key] = _in_unit_box(connected_layout(joined.astype(np.float64)))
        shapes.append(side * known[key])
    boxes = np.array([np.ptp(shape, axis=0) for shape in shapes])
    boxes += _MARGIN * (sides + np.median(sides))[:, None]
    widths = np.geomspace(boxes[:, 0].max(), boxes[:, 0].sum() * 1.01, _WIDTHS_TRIED)
    layouts = (_in_rows(boxes, width) for width in widths)
    # The best width is the one that needs the smallest page of the axes' shape.
    centres = min(layouts, key=lambda at: ((np.abs(at) + boxes / 2) / (aspect, 1)).max())
    return np.vstack([shape + centre for shape, centre in zip(shapes, centres, strict=True)])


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
