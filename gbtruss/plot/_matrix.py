"""A graph as its adjacency matrix, in an order that makes each truss a square on the diagonal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._graph import Counts, Mask, pattern_of
from gbtruss.plot._canvas import MARK, ring, size_in_points, trussness_heat, trussness_key
from gbtruss.plot._names import Names
from gbtruss.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_CELLS = 500
_MOST_NAMED = 500
_MOST_CROSSED = 10
_BRANCHES_NAMED = 30
_SMALLEST_FONT = 5


def draw_matrix(ax: Axes, subject: Subject, marked: Mask, names: Names) -> None:
    found, order = subject.found, subject.nesting.order
    n, rows = len(order), np.argsort(order)
    # Rows are merged here, by the highest trussness, since resampling would lose thin lines.
    merged = -(-n // _MOST_CELLS)
    side = -(-n // merged)
    pattern, cells = pattern_of(found.graph), np.zeros((side, side), np.int64)
    ends = rows[pattern.sources()] // merged, rows[pattern.targets] // merged
    np.maximum.at(cells, ends, found.trussness)
    colours = trussness_heat(found.histogram)
    far = side * merged - 0.5
    ax.imshow(
        np.ma.masked_equal(np.maximum(cells, cells.T), 0),
        cmap=colours.cmap,
        norm=colours.norm,
        extent=(-0.5, far, far, -0.5),
        origin="upper",
        interpolation="none",
    )
    trussness_key(ax, found.histogram, colours)
    caption = f"{n:,} vertices and {pattern.num_edges:,} edges, ordered by the tree of trusses"
    if merged > 1:
        caption += f"\na cell is the highest of {merged:,} \u00d7 {merged:,} pairs"
    ax.set(xticks=[], yticks=[], xlim=(-0.5, n - 0.5), ylim=(n - 0.5, -0.5))
    ax.set_xlabel(caption, color="0.3")
    ax.spines[:].set(visible=True, color="0.75")
    if len(crossed := rows[marked]):
        ring(ax, np.column_stack([crossed, crossed]), 4).set_clip_on(False)
    if 0 < len(crossed) <= _MOST_CROSSED:
        ax.hlines(crossed, -0.5, n - 0.5, MARK, linewidth=0.9)
    _name_rows(ax, subject, rows, marked, names)


def _name_rows(ax: Axes, subject: Subject, rows: Counts, marked: Mask, names: Names) -> None:
    """Name all of a few rows. Of many, name each high branch's first, or a sample of a lone one."""
    from gbtruss.plot._lettering import Lettering

    nesting = subject.nesting
    font = min(7, 0.7 * min(size_in_points(ax)) / len(rows))
    wanted = nesting.order
    if font < _SMALLEST_FONT:
        font = 7
        if not names.chosen_by_caller:
            wanted = nesting.order[nesting.starts[nesting.tree.leaves[:_BRANCHES_NAMED]]]
            if len(wanted) == 1:
                wanted = nesting.order[:: -(-len(rows) // _BRANCHES_NAMED)]
    named = names.having_one(np.append(np.flatnonzero(marked), wanted[~marked[wanted]]))
    named = named[:_MOST_NAMED]
    lettering = Lettering(ax)
    for vertex, text in zip(named.tolist(), names.of(named), strict=True):
        style: dict[str, Any] = {"weight": "bold", "color": MARK} if marked[vertex] else {}
        edge = (-0.5, rows[vertex])
        lettering.add(text, edge, [(-1, 0)], 5, fontsize=font, in_layout=True, **style)
