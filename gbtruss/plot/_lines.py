"""A graph as dots and lines."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.extras import require
from gbtruss._graph import Counts, Graph, Mask, pattern_of
from gbtruss.plot._canvas import ring, size_in_points, trussness_heat, trussness_key
from gbtruss.plot._layout import Floats
from gbtruss.plot._names import Names
from gbtruss.plot._packing import Component, packed_layout
from gbtruss.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MARGIN = 0.08
_MOST_RINGS = 50
_RING = 8.0  # its radius, in points
_ALL_NAMED_UP_TO = 120
_LEADERS_NAMED = 30
_MOST_NAMED = 500
_MOST_CAPTIONS = 150
_AROUND = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))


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
    found = subject.found
    shown = np.concatenate([part.vertices for part in components])
    width, height = size_in_points(ax)
    if given is None:
        points = np.full((found.graph.num_vertices, 2), np.nan)
        points[shown] = packed_layout(subject, components, width / height)
        ax.set_aspect("equal", adjustable="datalim")
    else:
        points = given
    # The page's points to a unit of the layout.
    scale = (width, height) / np.maximum((1 + 2 * _MARGIN) * np.ptp(points[shown], axis=0), 1e-9)
    on_page = points * (scale.min() if given is None else scale)
    room = _room(on_page, components)
    colours = trussness_heat(found.histogram)
    _draw_edges(ax, subject, points, room, colours)

    named, captions = _worth_naming(subject, components, marked, names)
    if given is not None:  # communities that share a vertex put it in one place
        named = named[np.sort(np.unique(subject.origin[named], return_index=True)[1])]
    texts = names.of(named)
    inside = len(shown) == len(named) and _fit_in_rings(texts, on_page[shown])
    radii = np.full(len(room), _RING) if inside else np.clip(0.1 * room, 1, 3.5)
    faces = colours.to_rgba(found.vertex_trussness)
    faces[found.vertex_trussness == 0] = (0.7, 0.7, 0.7, 1)
    drawn = np.sort(shown)
    ax.scatter(
        points[drawn, 0],
        points[drawn, 1],
        s=(2 * radii[drawn]) ** 2,
        c="white" if inside else faces[drawn],
        edgecolors=faces[drawn],
        linewidths=1.5 if inside else 0,
        zorder=2,
    )
    if len(ringed := drawn[marked[drawn]]):
        radii[ringed] += 3.5
        ring(ax, points[ringed], radii[ringed])
        radii[ringed] += 1

    from gbtruss.plot._lettering import Lettering

    lettering = Lettering(ax, points[drawn], radii[drawn])
    outwards = _outwards(points, components)
    for vertex, text in zip(named.tolist(), texts, strict=True):
        style: dict[str, Any] = {"weight": "bold", "fontsize": 8} if marked[vertex] else {}
        if inside:
            lettering.add(text, points[vertex], [(0, 0)], over_dots=True, **style)
        else:
            sides = sorted(_AROUND, key=lambda x: -(outwards[vertex] @ x) / np.hypot(*x))
            insist = names.chosen_by_caller or marked[vertex]
            lettering.add(text, points[vertex], sides, radii[vertex], over_dots=insist, **style)
    for part, caption in captions:
        (left, bottom), (right, _) = points[part.vertices].min(0), points[part.vertices].max(0)
        foot, drop = ((left + right) / 2, bottom), radii[part.vertices].max() + 1
        lettering.add(
            caption, foot, [(0, -1), (0, -3)], drop, color="0.35", style="italic", path_effects=[]
        )
    ax.margins(_MARGIN)
    ax.set_axis_off()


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


def _draw_edges(ax: Axes, subject: Subject, points: Floats, room: Floats, colours: Any) -> None:
    pattern = pattern_of(subject.found.graph)
    ends = np.column_stack([pattern.sources(), pattern.targets])
    shown = ~np.isnan(room[ends[:, 0]])
    ends, trussness = ends[shown], subject.found.trussness[shown]
    # Lines grow bolder with k, until a truss has so many that they would merge.
    widths = np.minimum(1.1 + colours.norm(trussness), 14 / trussness)
    widths = np.minimum(widths, room[ends[:, 0]] / (6 + 1.8 * trussness))
    ks, counts = np.unique(trussness, return_counts=True)
    for k in ks.tolist():
        lines = require("matplotlib.collections").LineCollection(
            points[ends[trussness == k]],
            colors=[colours.to_rgba(k)],
            linewidths=np.maximum(widths[trussness == k], 0.25),
            label=str(k),
            zorder=1,
        )
        ax.add_collection(lines)
    trussness_key(ax, dict(zip(ks.tolist(), counts.tolist(), strict=True)), colours)


def _worth_naming(
    subject: Subject, components: list[Component], marked: Mask, names: Names
) -> tuple[Counts, list[tuple[Component, str]]]:
    """Return the vertices to name, in the order of their claim to room, and the captions.

    Of many vertices only the best connected are named. The leader of a small component is then
    its caption, after the number that a community has.
    """
    degrees = pattern_of(subject.found.graph).degrees.astype(np.int64)
    ranked = [x.vertices[np.argsort(-degrees[x.vertices], kind="stable")] for x in components]
    shown = np.concatenate(ranked)
    sparing = len(shown) > _ALL_NAMED_UP_TO and not names.chosen_by_caller
    wanted, captions = [], []
    for place, (part, members) in enumerate(zip(components, ranked, strict=True)):
        words = []
        if subject.numbers is not None and len(components) > 1:
            words.append(f"#{subject.numbers[members[0]]}")
        share = _LEADERS_NAMED * len(members) // len(shown) if sparing else len(members)
        if sparing and share < 3:
            share = 0
            if part.k >= min(3, components[0].k) and not marked[members[0]]:
                words += names.of(members[:1])
        wanted.append(members[:share])
        if words and place < _MOST_CAPTIONS:
            captions.append((part, " ".join(words)))
    others = np.concatenate(wanted)
    named = names.having_one(np.append(shown[marked[shown]], others[~marked[others]]))
    return named[:_MOST_NAMED], captions


def _outwards(points: Floats, components: list[Component]) -> Floats:
    """Return the way from the middle of its component to each vertex, where fewest lines are."""
    ways = points.copy()
    for part in components:
        ways[part.vertices] -= points[part.vertices].mean(axis=0)
    return ways
