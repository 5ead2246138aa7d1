"""A graph as dots and lines."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.extras import require
from gbtruss._graph import Counts, Graph, Ids, Mask, pattern_of
from gbtruss._results import TrussDecomposition
from gbtruss.plot._canvas import ring, settle, size_in_points
from gbtruss.plot._dot_names import DotNames
from gbtruss.plot._key import trussness_heat, trussness_key
from gbtruss.plot._layout import Floats
from gbtruss.plot._names import Names
from gbtruss.plot._packing import Component, packed_layout
from gbtruss.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_RINGS = 50
# Radii, in points.
_RING = 8.0
_SMALLEST_DOT, _LARGEST_DOT = 0.45, 4.5
_MARK_GAP = 2.8
# About how much of the axes a graph fills, once its names have their room.
_SHARE = 0.85
# A PDF or SVG with more lines than this is slow to open, so they are stored as pixels.
_MOST_AS_VECTORS = 50_000


def given_positions(graph: Graph, pos: Mapping[Any, Any]) -> Floats:
    if not hasattr(pos, "items"):
        raise TypeError(f"pos must be a dict from vertices to (x, y), not a {type(pos).__name__}")
    try:
        points = np.array(list(map(dict(pos.items()).__getitem__, graph.labels.tolist())), float)
    except KeyError as error:
        raise ValueError(f"pos has no position for the vertex {error.args[0]!r}") from None
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.shape != (graph.num_vertices, 2) or not np.isfinite(points).all():
        raise ValueError("each position in pos must be two finite numbers")
    return points


def draw_lines(
    ax: Axes,
    subject: Subject,
    components: list[Component],
    given: Floats | None,
    marked: Mask,
    names: Names,
) -> None:
    """Draw the components side by side, or at the `given` positions."""
    from gbtruss.plot._lettering import Lettering

    found = subject.found
    shown = np.concatenate([part.vertices for part in components])
    ends, trussness = _edges_among(found, shown)
    colours = trussness_heat(found.histogram)
    tints = _tints(np.unique(trussness).tolist(), colours)
    trussness_key(ax, {k: _sample(tint, colours.to_rgba(k)) for k, tint in tints.items()}, colours)
    ax.set_axis_off()
    settle(ax)
    width, height = size_in_points(ax)
    if given is None:
        points = np.full((found.graph.num_vertices, 2), np.nan)
        points[shown] = packed_layout(subject, components, width / height)
        ax.set_aspect("equal", adjustable="datalim")
    else:
        points = given
    # The page's points to a unit of the layout.
    scale = (width, height) / np.maximum(np.ptp(points[shown], axis=0), 1e-9)
    scale = scale if given is not None else np.full(2, scale.min())
    on_page = _SHARE * scale * points
    room = _room(on_page, components)
    _draw_edges(ax, points[ends], trussness, _widths(found, components, room)[ends[:, 0]], tints)

    named = DotNames(subject, components, marked, names)
    inside = len(shown) == len(named.texts) and _fit_in_rings(named.texts, on_page[shown])
    radii = np.clip(0.13 * room, _SMALLEST_DOT, _LARGEST_DOT)
    if inside:
        radii[:] = _RING
    drawn = np.sort(shown)
    _draw_dots(ax, points[drawn], radii[drawn], found.vertex_trussness[drawn], colours, inside)
    if len(ringed := drawn[marked[drawn]]):
        radii[ringed] += _MARK_GAP
        ring(ax, points[ringed], radii[ringed])
        radii[ringed] += 1
    lettering = Lettering(ax, points[drawn], radii[drawn])
    named.write(lettering, points, radii, inside)
    lettering.make_room(scale)


def _edges_among(found: TrussDecomposition, vertices: Counts) -> tuple[Ids, Counts]:
    """Return the ends and the trussness of the edges of whole components."""
    pattern = pattern_of(found.graph)
    ends = np.column_stack([pattern.sources(), pattern.targets])
    kept = np.isin(ends[:, 0], vertices)
    return ends[kept], found.trussness[kept]


def _room(on_page: Floats, components: list[Component]) -> Floats:
    """Return about how far each vertex is from the next in its component, or NaN if not shown."""
    room = np.full(len(on_page), np.nan)
    for vertices, _ in components:
        room[vertices] = 0.8 * np.ptp(on_page[vertices], axis=0).max() / np.sqrt(len(vertices))
    return room


def _fit_in_rings(texts: list[str], on_page: Floats) -> bool:
    """Say whether each name can stand inside its vertex."""
    from scipy.spatial.distance import pdist

    short = len(texts) <= _MOST_RINGS and max(map(len, texts)) <= 2
    return short and pdist(on_page).min() > 2 * _RING


def _tints(ks: list[int], colours: Any) -> dict[int, Floats]:
    """Mix the colour of each k with white, so that dots stand out from their own lines.

    Dark colours take most. If there is only one k, colour tells nothing, and the lines are grey.
    """
    if len(ks) == 1:
        return {ks[0]: np.full(3, 0.7)}
    solid = colours.to_rgba(np.array(ks))[:, :3]
    white = 0.5 * (1 - solid @ (0.3, 0.6, 0.1))
    return dict(zip(ks, solid + white[:, None] * (1 - solid), strict=True))


def _sample(tint: Floats, solid: Any) -> dict[str, Any]:
    """Return the style of a line with a dot on it, for the legend."""
    return {"color": tint, "linewidth": 1.5, "marker": "o", "ms": 5, "mfc": solid, "mew": 0}


def _widths(found: TrussDecomposition, components: list[Component], room: Floats) -> Floats:
    """Return the width of each vertex's lines. The more that cross, the thinner they must be."""
    degrees, crowding = pattern_of(found.graph).degrees, np.ones(len(room))
    for vertices, _ in components:
        crowding[vertices] = max(degrees[vertices].mean(), 1)
    return np.clip(room / (12 + 3 * crowding), 0.2, np.clip(6 / crowding, 0.35, 1.2))


def _draw_edges(
    ax: Axes, segments: Floats, trussness: Counts, widths: Floats, tints: dict[int, Floats]
) -> None:
    for place, (k, tint) in enumerate(tints.items()):
        emphasis = 1 + 0.7 * ((place + 0.5) / len(tints) - 0.5)
        lines = require("matplotlib.collections").LineCollection(
            segments[trussness == k],
            colors=[tint],
            linewidths=emphasis * widths[trussness == k],
            label=str(k),
            zorder=1,
            rasterized=len(segments) > _MOST_AS_VECTORS,
        )
        ax.add_collection(lines)


def _draw_dots(
    ax: Axes, points: Floats, radii: Floats, trussness: Counts, colours: Any, hollow: bool
) -> None:
    solid = colours.to_rgba(trussness)
    solid[trussness == 0] = (0.7, 0.7, 0.7, 1)
    ax.scatter(
        points[:, 0],
        points[:, 1],
        s=(2 * radii) ** 2,
        c="white" if hollow else solid,
        edgecolors=solid if hollow else "white",
        linewidths=1.5 if hollow else (0.2 * (radii - _SMALLEST_DOT)).tolist(),
        zorder=2,
    )
