"""A small graph with its edges coloured by trussness."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.extras import require
from gbtruss._graph import Graph, pattern_of
from gbtruss.plot._canvas import decomposed, heat, say_empty, titled
from gbtruss.plot._layout import stress_layout

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_VERTICES = 500
_MOST_RINGS = 50
_MOST_NAMED = 120
_LINES_OF_TEXT = 34
_MOST_IN_LEGEND = 8
_LONGEST_LABEL = 14


def is_small(whole: Graph) -> bool:
    return whole.num_vertices <= _MOST_VERTICES


def graph(found: Any, *, ax: Axes | None = None) -> Axes:
    """Draw a graph of up to 500 vertices, with its edges coloured by trussness.

    Parameters
    ----------
    found : TrussDecomposition, or a graph to decompose
        For a larger graph, pass one of its trusses or the `graph` of a community.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Examples
    --------
    >>> import gbtruss as gt
    >>> ax = gt.plot.graph([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> sorted(text.get_text() for text in ax.texts)
    ['a', 'b', 'c', 'd']
    """
    found = decomposed(found)
    whole = found.graph
    if not is_small(whole):
        raise ValueError(
            f"a graph of {whole.num_vertices:,} vertices is too large to draw, and the limit is "
            f"{_MOST_VERTICES}: draw one of its trusses or communities"
        )
    ax = titled(ax, "Edges by trussness")
    if not found.kmax:
        return say_empty(ax)
    points = stress_layout(whole)
    colours = heat(min(*found.histogram, max(found.kmax - 1, 2)), max(found.kmax, 3))
    ends = np.column_stack([pattern_of(whole).sources(), pattern_of(whole).targets])
    boldness = min(1, (100 / whole.num_edges) ** 0.4)
    for k in found.histogram:
        lines = require("matplotlib.collections").LineCollection(
            points[ends[found.trussness == k]],
            colors=[colours.to_rgba(k)],
            linewidths=boldness * (1.2 + 1.4 * colours.norm(k)),
            label=str(k),
            zorder=1,
        )
        ax.add_collection(lines)
    _draw_vertices(ax, whole, points, colours.to_rgba(found.vertex_trussness))
    if len(found.histogram) <= _MOST_IN_LEGEND:
        ax.legend(title="trussness", frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    else:
        ax.figure.colorbar(colours, ax=ax, label="trussness", shrink=0.7, format="%d")
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    return ax


def _draw_vertices(ax: Axes, whole: Graph, points: Any, colours: Any) -> None:
    names = [_name(label) for label in whole.labels.tolist()]
    x, y = points.T
    inside = len(names) <= _MOST_RINGS and max(map(len, names)) <= 2
    if inside:
        area = min(220, 8000 / len(names))
        ax.scatter(x, y, s=area, c="white", edgecolors=colours, linewidths=1.5, zorder=2)
    else:
        ax.scatter(x, y, s=min(40, 2000 / len(names)), c=colours, zorder=2)
    if len(names) > _MOST_NAMED:
        return
    halo = require("matplotlib.patheffects").withStroke(linewidth=2, foreground="white")
    for vertex in range(len(names)) if inside else _with_room(names, points, whole):
        ax.annotate(
            names[vertex],
            points[vertex],
            xytext=(0, -0.5 if inside else 7),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=7,
            path_effects=[] if inside else [halo],
            parse_math=False,
        )


def _with_room(names: list[str], points: Any, whole: Graph) -> list[int]:
    """Choose the vertices to name, those of high degree first, so that the names keep apart."""
    width, height = np.ptp(points, axis=0)
    line = max(width / 1.7, height) / _LINES_OF_TEXT
    half_widths = np.array([0.27 * line * len(name) for name in names])
    chosen: list[int] = []
    for vertex in np.argsort(-pattern_of(whole).degrees.astype(np.int64), kind="stable").tolist():
        dx, dy = np.abs(points[chosen] - points[vertex]).T
        if not np.any((dy < line) & (dx < half_widths[chosen] + half_widths[vertex])):
            chosen.append(vertex)
    return chosen


def _name(label: object) -> str:
    text = "".join(c if c.isprintable() else " " for c in str(label))
    return text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}\u2026"
