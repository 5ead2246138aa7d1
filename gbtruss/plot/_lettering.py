"""Names that keep clear of each other. This module imports Matplotlib, so import it late.

How much room a name has is known only as the figure is drawn: the layout moves the axes, and the
caller may resize or zoom. So an artist that draws nothing places the names just before each draw.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation
from numpy.typing import ArrayLike, NDArray

Sides = Sequence[tuple[int, int]]
_GAP = 1.0  # in points, as are all lengths here


class Lettering(Artist):
    """Gives each name, in the order they were added, the first free side of its point.

    A name with no free side is hidden. Names also keep off the dots at `points`.
    """

    zorder = 0

    def __init__(self, ax: Axes, points: ArrayLike = (), radii: ArrayLike = ()) -> None:
        super().__init__()
        self._ax, self._points, self._radii = ax, np.reshape(points, (-1, 2)), np.asarray(radii)
        self._names: list[tuple[Annotation, Sides, float, bool]] = []
        self.set_in_layout(False)
        ax.add_artist(self)

    def add(
        self,
        text: str,
        point: Any,
        sides: Sides,
        radius: float = 0,
        *,
        over_dots: bool = False,
        **style: Any,
    ) -> Annotation:
        """Name a point from `radius` away. A side is a step such as (1, 0), and (0, 0) is on it."""
        halo = [withStroke(linewidth=2, foreground="white")] if radius else []
        style = {"fontsize": 7, "path_effects": halo, "in_layout": False, **style}
        name = self._ax.annotate(
            text,
            tuple(point),
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            parse_math=False,
            usetex=False,
            **style,
        )
        self._names.append((name, sides, radius, over_dots))
        return name

    def draw(self, renderer: Any) -> None:
        pixels = renderer.points_to_pixels(1)
        centres = self._ax.transData.transform(self._points) / pixels
        dots = np.hstack([centres - self._radii[:, None], centres + self._radii[:, None]])
        page = self._ax.figure.bbox.extents / pixels
        taken = np.empty((0, 4))
        for name, sides, radius, over_dots in self._names:
            name.set_visible(True)
            half = name.get_window_extent(renderer).size / pixels / 2
            directions = np.array(sides, float)
            reach = (radius + _GAP) / np.maximum(np.hypot(*directions.T), 1)[:, None]
            offsets = directions * (half + reach)
            middles = self._ax.transData.transform(name.xy) / pixels + offsets
            boxes = np.hstack([middles - half - _GAP / 2, middles + half + _GAP / 2])
            free = ~_meet(boxes, taken) & np.all(boxes[:, :2] >= page[:2] - _GAP, axis=1)
            free &= np.all(boxes[:, 2:] <= page[2:] + _GAP, axis=1)
            clear = free & ~_meet(np.hstack([middles - half, middles + half]), dots)
            usable = np.flatnonzero(free if over_dots and not clear.any() else clear)
            name.set_visible(len(usable) > 0)
            if len(usable):
                name.xyann = tuple(offsets[usable[0]])
                taken = np.vstack([taken, boxes[usable[0]]])


def _meet(boxes: NDArray[Any], others: NDArray[Any]) -> NDArray[np.bool_]:
    """Say whether each box, as (left, bottom, right, top), overlaps any of the others."""
    overlap = (boxes[:, None, :2] < others[:, 2:]) & (others[:, :2] < boxes[:, None, 2:])
    return np.asarray(np.any(np.all(overlap, axis=2), axis=1))
