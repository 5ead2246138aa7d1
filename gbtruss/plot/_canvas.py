"""The axes and text that the Matplotlib pictures share. Lengths are in points."""

from __future__ import annotations

import textwrap
from typing import TYPE_CHECKING, Any

from gbtruss._common.doubts import warn
from gbtruss._common.extras import require

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis


# The one colour that marks vertices, and that the scale of trussness lacks.
MARK = "#00a878"
# The size of names, and of all text in a journal's column.
SMALL_FONT = 7
_LETTER_WIDTH = 0.53  # of running text, as a share of the font's size
_WIDTH_IN_FONTS = 36
_MOST_PANELS = 12


def titled(ax: Axes | None, given: str | None, usual: str, shown: str = "") -> Axes:
    """Return `ax`, or the axes of a new pyplot figure, with the title given or else the usual one.

    `shown` says what is drawn, if that is not all.
    """
    if ax is None:
        ax = require("matplotlib.pyplot").figure(layout="constrained").add_subplot()
    if given is None:
        given = f"{usual}: {shown}" if shown else usual
    elif shown:
        warn(f"the picture shows only {shown}, and with title= it no longer says so")
    font = font_size(ax)
    ax.set_title(_wrapped(ax, given, 1.2 * font), fontsize=1.2 * font, parse_math=False)
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=font)
    return ax


def caption(ax: Axes, text: str) -> None:
    font = font_size(ax)
    ax.set_xlabel(_wrapped(ax, text, font), fontsize=font, color="0.3")


def _wrapped(ax: Axes, text: str, font: float) -> str:
    letters = max(int(size_in_points(ax)[0] / (_LETTER_WIDTH * font)), 20)
    return "\n".join(textwrap.fill(line, letters) for line in text.split("\n"))


def font_size(ax: Axes) -> float:
    """Return Matplotlib's size for text, or a smaller one in a narrow figure."""
    spec = ax.get_subplotspec()
    share = len(spec.colspan) / spec.get_gridspec().ncols if spec else ax.get_position().width
    width = 72 * share * ax.figure.bbox.width / ax.figure.dpi
    usual: float = require("matplotlib").rcParams["font.size"]
    return min(usual, max(SMALL_FONT, width // _WIDTH_IN_FONTS))


def settle(ax: Axes) -> None:
    """Run the figure's layout now, so that the axes have the size that they will be drawn in."""
    figure: Any = ax.figure.figure
    # Each run visits every panel, so a run for each of very many would be slow.
    if (engine := figure.get_layout_engine()) and len(figure.axes) <= _MOST_PANELS:
        engine.execute(figure)


def say_empty(ax: Axes) -> Axes:
    ax.set_axis_off()
    ax.text(0.5, 0.5, "no edges", ha="center", transform=ax.transAxes)
    return ax


def whole_ticks(axis: Axis) -> None:
    locator = require("matplotlib.ticker").MaxNLocator
    axis.set_major_locator(locator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))


def ring(ax: Axes, points: Any, radii: Any) -> Any:
    """Mark highlighted vertices. The radii are in points."""
    x, y = points.T
    return ax.scatter(
        x, y, s=(2 * radii) ** 2, c="none", edgecolors=MARK, lw=1.8, zorder=3, gid="highlight"
    )


def size_in_points(ax: Axes) -> tuple[float, float]:
    return 72 * ax.bbox.width / ax.figure.dpi, 72 * ax.bbox.height / ax.figure.dpi
