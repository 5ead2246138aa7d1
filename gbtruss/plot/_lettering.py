"""Names that keep clear of each other. This module imports Matplotlib, so import it late.

How much room a name has is known only as the figure is drawn: the layout moves the axes, and the
caller may resize or zoom. So an artist that draws nothing places the names just before each draw.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.lines import Line2D
from matplotlib.patheffects import Stroke
from matplotlib.text import Annotation
from numpy.typing import ArrayLike, NDArray

from gbtruss.plot._canvas import SMALL_FONT, size_in_points
from gbtruss.plot._layout import nearest_others

Sides = Sequence[tuple[int, int]]
_GAP = 1.0  # in points, as are all lengths here
_MARGIN = 3.0
_FURTHER = (0, 1.3 * SMALL_FONT, 2.6 * SMALL_FONT)
# To make room for names, the dots shrink to this share of the axes, or until they are this close.
_LEAST_SHARE, _CLOSEST = 0.4, 9.0


def _offsets(sides: ArrayLike, sizes: ArrayLike, radii: ArrayLike) -> NDArray[np.float64]:
    """Return the way from a dot's centre to the middle of its name, for each row of `sides`."""
    steps = np.asarray(sides, float)
    reach = (np.asarray(radii) + _GAP) / np.maximum(np.hypot(*steps.T), 1)
    return np.asarray(steps * (np.divide(sizes, 2) + reach[:, None]))


class _Haloed(Annotation):
    """Text on a white outline. A path effect alone would leave a PDF with shapes, and no text."""

    def draw(self, renderer: Any) -> None:
        self.set_path_effects([Stroke(linewidth=2, foreground="white")])
        super().draw(renderer)
        self.set_path_effects([])
        super().draw(renderer)


class Lettering(Artist):
    """Gives each name, in the order they were added, the first free side of its point.

    A name with no free side may stand further off, on a thin line, and is else hidden. Names also
    keep off the dots at `points`, the title and caption, the key to the colours, and the figure's
    other panels.
    """

    zorder = 0

    def __init__(self, ax: Axes, points: ArrayLike = (), radii: ArrayLike = ()) -> None:
        super().__init__()
        self._ax, self._points, self._radii = ax, np.reshape(points, (-1, 2)), np.asarray(radii)
        self._names: list[tuple[Annotation, Sides, float, bool, bool]] = []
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
        far: bool = False,
        **style: Any,
    ) -> Annotation:
        """Name a point from `radius` away. A side is a step such as (1, 0), and (0, 0) is on it."""
        name = (_Haloed if radius else Annotation)(
            text,
            tuple(point),
            xytext=(0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            parse_math=False,
            usetex=False,
            clip_on=False,
            **{"fontsize": SMALL_FONT, "in_layout": False, **style},
        )
        self._ax.add_artist(name)
        if name.get_in_layout():  # a layout runs before `draw`, and must find it in its place
            name.xyann = tuple(_offsets(sides[:1], self._size(name), radius)[0])
        self._names.append((name, sides, radius, over_dots, far))
        return name

    def make_room(self, scale: NDArray[Any]) -> None:
        """Widen the axes' limits until each name fits on its first side.

        `scale` is the points to a unit of x and of y with which the dots would fill the axes.
        """
        ax, page = self._ax, np.array(size_in_points(self._ax))
        anchors, halves = [self._points], [np.column_stack([self._radii, self._radii])]
        offsets = [np.zeros_like(self._points)]
        for name, sides, radius, _, _ in self._names:
            size = self._size(name)[None]
            anchors.append(np.array([name.xy]))
            halves.append(size / 2)
            offsets.append(_offsets(sides[:1], size, radius))
        anchor, offset, half = np.vstack(anchors), np.vstack(offsets), np.vstack(halves) + _MARGIN
        gap = np.median(nearest_others(scale * self._points, 1)[0])
        for share in np.linspace(1, np.clip(_CLOSEST / max(gap, 1), _LEAST_SHARE, 0.88), 60):
            middles = share * scale * anchor + offset
            low, high = (middles - half).min(axis=0), (middles + half).max(axis=0)
            if np.all(high - low <= page):
                break
        # If the names still do not fit, it is they that lose, and never a dot.
        dots, slack = middles[: len(self._points)], page / 2 - half[: len(self._points)]
        centre = np.clip((low + high) / 2, (dots - slack).max(axis=0), (dots + slack).min(axis=0))
        corners = centre + np.outer((-0.5, 0.5), page)
        ax.update_datalim(corners / (share * scale))
        ax.margins(0)

    def draw(self, renderer: Any) -> None:
        pixels = renderer.points_to_pixels(1)
        centres = self._ax.transData.transform(self._points) / pixels
        dots = np.hstack([centres - self._radii[:, None], centres + self._radii[:, None]])
        page = self._ax.figure.bbox.extents / pixels
        taken = self._furniture(renderer) / pixels
        for name, sides, radius, over_dots, far in self._names:
            name.set_visible(True)
            half = name.get_window_extent(renderer).size / pixels / 2
            reaches = radius + np.array(_FURTHER if far else _FURTHER[:1])
            offsets = np.vstack([_offsets(sides, 2 * half, x) for x in reaches])
            point = self._ax.transData.transform(name.xy) / pixels
            middles = point + offsets
            boxes = np.hstack([middles - half - _GAP / 2, middles + half + _GAP / 2])
            free = ~_meet(boxes, taken) & np.all(boxes[:, :2] >= page[:2] - _GAP / 2, axis=1)
            free &= np.all(boxes[:, 2:] <= page[2:] + _GAP / 2, axis=1)
            clear = free & ~_meet(np.hstack([middles - half, middles + half]), dots)
            usable = np.flatnonzero(free if over_dots and not clear.any() else clear)
            name.set_visible(len(usable) > 0)
            if len(usable):
                name.xyann = tuple(offsets[usable[0]])
                taken = np.vstack([taken, box := boxes[usable[0]]])
                if usable[0] >= len(sides):
                    ends = pixels * np.array([point, np.clip(point, box[:2], box[2:])])
                    Line2D(*ends.T, color="0.35", linewidth=0.5).draw(renderer)

    def _size(self, name: Annotation) -> NDArray[Any]:
        # Without a renderer, Matplotlib would make one of the page's size for each name.
        dpi = self._ax.figure.dpi
        return np.multiply(name.get_window_extent(_measurer(dpi)).size, 72 / dpi)

    def _furniture(self, renderer: Any) -> NDArray[Any]:
        """Return the boxes, in pixels, of all that a name must not cover besides dots and names."""
        ax = self._ax
        keys = [key for key in (ax.get_legend(), *ax.child_axes) if key]
        boxes: list[Any] = [key.get_tightbbox(renderer) for key in keys]
        boxes += [x.get_window_extent(renderer) for x in (ax.title, ax.xaxis.label) if x.get_text()]
        # Axes that lie over these, as twins do, are not other panels.
        boxes += [other.bbox for other in ax.figure.axes if not other.bbox.fully_overlaps(ax.bbox)]
        return np.reshape([box.extents for box in boxes if box], (-1, 4))


@lru_cache(maxsize=1)
def _measurer(dpi: float) -> RendererAgg:
    return RendererAgg(1, 1, dpi)  # type: ignore[no-untyped-call]


def _meet(boxes: NDArray[Any], others: NDArray[Any]) -> NDArray[np.bool_]:
    """Say whether each box, as (left, bottom, right, top), overlaps any of the others."""
    overlap = (boxes[:, None, :2] < others[:, 2:]) & (others[:, :2] < boxes[:, None, 2:])
    return np.asarray(np.any(np.all(overlap, axis=2), axis=1))
