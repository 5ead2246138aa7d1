"""The axes and colours that the Matplotlib pictures share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis


# The one colour that marks vertices, and that the scale of trussness lacks.
MARK = "#00a878"
_MOST_IN_LEGEND = 8
_LEGEND_WIDTH = 65  # in points
_WIDE_RANGE = 10


def titled(ax: Axes | None, title: str) -> Axes:
    """Return `ax`, or else the axes of a new pyplot figure, with a title."""
    if ax is None:
        ax = require("matplotlib.pyplot").figure(layout="constrained").add_subplot()
    ax.set_title(title)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def say_empty(ax: Axes) -> Axes:
    ax.set_axis_off()
    ax.text(0.5, 0.5, "no edges", ha="center", transform=ax.transAxes)
    return ax


def whole_ticks(axis: Axis) -> None:
    locator = require("matplotlib.ticker").MaxNLocator
    axis.set_major_locator(locator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))


def heat(low: float, high: float, *, log: bool = False) -> Any:
    """Map values to colours that darken as they rise, all of them visible on white."""
    matplotlib, colors = require("matplotlib"), require("matplotlib.colors")
    palette = colors.ListedColormap(matplotlib.colormaps["plasma"].colors[225::-1])
    norm = colors.LogNorm if log else colors.Normalize
    return require("matplotlib.cm").ScalarMappable(norm(low, high), palette)


def colour_bar(ax: Axes, colours: Any, label: str) -> Any:
    if ax.figure.get_layout_engine() is None:
        return ax.figure.colorbar(colours, ax=ax, label=label, shrink=0.7)
    # A layout would align a bar of its own with those of other panels, far from these axes.
    return ax.figure.colorbar(colours, cax=ax.inset_axes((1.03, 0.15, 0.025, 0.7)), label=label)


def trussness_heat(histogram: dict[int, int]) -> Any:
    """Return the colours of trussness. The palest is kept for edges in no triangle."""
    low, high = max(min(histogram) - 1, 2), max(*histogram, 3)
    # Over a wide range, nearly all edges are near the low end.
    return heat(low, high, log=high > _WIDE_RANGE * low)


def trussness_key(ax: Axes, histogram: dict[int, int], colours: Any) -> None:
    """Explain the colours: by a legend if they are few, or else by a bar."""
    if len(histogram) > _MOST_IN_LEGEND:
        bar = colour_bar(ax, colours, "trussness")
        steps = np.geomspace if colours.norm.vmax > _WIDE_RANGE * colours.norm.vmin else np.linspace
        ticks = np.unique(steps(min(histogram), max(histogram), 6).round().astype(int))
        bar.set_ticks(ticks, labels=ticks)
        bar.minorticks_off()
        return
    if ax.figure.get_layout_engine() is None:  # then nothing else makes room for the legend
        box, share = ax.get_position(original=True), _LEGEND_WIDTH / size_in_points(ax)[0]
        ax.set_position(box.shrunk(max(1 - share, 0.5), 1))
        ax.set_in_layout(True)
    line = require("matplotlib.lines").Line2D
    keys = [line([], [], color=colours.to_rgba(k), linewidth=3, label=k) for k in histogram]
    ax.legend(
        handles=keys[::-1],
        title="trussness",
        frameon=False,
        loc="center left",
        bbox_to_anchor=(1, 0.5),
    )


def ring(ax: Axes, points: Any, radii: Any) -> Any:
    """Mark highlighted vertices. The radii are in points."""
    x, y = points.T
    return ax.scatter(
        x, y, s=(2 * radii) ** 2, c="none", edgecolors=MARK, lw=2.2, zorder=3, gid="highlight"
    )


def size_in_points(ax: Axes) -> tuple[float, float]:
    return 72 * ax.bbox.width / ax.figure.dpi, 72 * ax.bbox.height / ax.figure.dpi
