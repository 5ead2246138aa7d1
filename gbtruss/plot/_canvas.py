"""What the pictures share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gbtruss._api import truss_decomposition
from gbtruss._common.extras import require
from gbtruss._results import TrussDecomposition

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis


def decomposed(found: Any) -> TrussDecomposition:
    return found if isinstance(found, TrussDecomposition) else truss_decomposition(found)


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


def heat(low: float, high: float) -> Any:
    """Map values to colours that darken as they rise, all of them visible on white."""
    matplotlib, colors = require("matplotlib"), require("matplotlib.colors")
    palette = colors.ListedColormap(matplotlib.colormaps["plasma"].colors[225::-1])
    return require("matplotlib.cm").ScalarMappable(colors.Normalize(low, high), palette)
