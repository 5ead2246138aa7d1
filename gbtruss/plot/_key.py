"""The colours of trussness, and the legend or bar that explains them."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.extras import require
from gbtruss.plot._canvas import font_size, size_in_points

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_IN_LEGEND = 8
_LEGEND_WIDTH = 6.5  # in font sizes
_WIDE_RANGE = 10


def heat(low: float, high: float, *, log: bool = False) -> Any:
    """Map values to colours that darken as they rise, all of them visible on white."""
    matplotlib, colors = require("matplotlib"), require("matplotlib.colors")
    palette = colors.ListedColormap(matplotlib.colormaps["plasma"].colors[225::-1])
    norm = colors.LogNorm if log else colors.Normalize
    return require("matplotlib.cm").ScalarMappable(norm(low, high), palette)


def trussness_heat(ks: Collection[int]) -> Any:
    """Return the colours of trussness. The palest is kept for edges in no triangle."""
    low, high = max(min(ks) - 1, 2), max(*ks, 3)
    # Over a wide range, nearly all edges are near the low end.
    return heat(low, high, log=high > _WIDE_RANGE * low)


def colour_bar(ax: Axes, colours: Any, label: str) -> Any:
    if ax.figure.get_layout_engine() is None:
        bar = ax.figure.colorbar(colours, ax=ax, shrink=0.7)
    else:
        # A layout would align a bar of its own with those of other panels, far from these axes.
        bar = ax.figure.colorbar(colours, cax=ax.inset_axes((1.03, 0.15, 0.025, 0.7)))
    bar.set_label(label, fontsize=font_size(ax))
    bar.ax.tick_params(labelsize=font_size(ax))
    return bar


def trussness_key(ax: Axes, styles: dict[int, dict[str, Any]], colours: Any) -> None:
    """Explain the colours: by a legend of lines in these styles if they are few, or by a bar."""
    if len(styles) > _MOST_IN_LEGEND:
        bar = colour_bar(ax, colours, "trussness")
        steps = np.geomspace if colours.norm.vmax > _WIDE_RANGE * colours.norm.vmin else np.linspace
        ticks = np.unique(steps(min(styles), max(styles), 6).round().astype(int))
        bar.set_ticks(ticks, labels=ticks)
        bar.minorticks_off()
        return
    font = font_size(ax)
    if ax.figure.get_layout_engine() is None:  # then nothing else makes room for the legend
        box, share = ax.get_position(original=True), _LEGEND_WIDTH * font / size_in_points(ax)[0]
        ax.set_position(box.shrunk(max(1 - share, 0.5), 1))
        ax.set_in_layout(True)
    line = require("matplotlib.lines").Line2D
    ax.legend(
        handles=[line([], [], label=k, **styles[k]) for k in sorted(styles, reverse=True)],
        title="trussness",
        fontsize=font,
        title_fontsize=font,
        frameon=False,
        borderpad=0,
        loc="center left",
        bbox_to_anchor=(1, 0.5),
    )
