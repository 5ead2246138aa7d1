"""A graph as its adjacency matrix, in an order that makes each truss a square on the diagonal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.extras import require
from gbtruss._graph import Counts, Mask, pattern_of
from gbtruss.plot._canvas import MARK, SMALL_FONT, caption, ring, settle, size_in_points
from gbtruss.plot._key import trussness_heat, trussness_key
from gbtruss.plot._names import Names
from gbtruss.plot._subject import Subject

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gbtruss.plot._lettering import Lettering

_MOST_CELLS = 500
_MOST_NAMED = 500
_MOST_CROSSED = 10
_BRANCHES_NAMED = 30
_MOST_NUMBERED = 150
_SMALLEST_FONT = 5
_NUMBER: dict[str, Any] = {"style": "italic"}


def draw_matrix(ax: Axes, subject: Subject, marked: Mask, names: Names) -> None:
    from gbtruss.plot._lettering import Lettering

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
    samples = {k: {"color": colours.to_rgba(k), "marker": "s", "ls": ""} for k in found.histogram}
    trussness_key(ax, samples, colours)
    size = f"{len(np.unique(subject.origin)):,} vertices and {pattern.num_edges:,} edges"
    if merged > 1:
        size += f"\na cell is the highest of {merged:,} \u00d7 {merged:,} pairs"
    ax.set(xticks=[], yticks=[], xlim=(-0.5, n - 0.5), ylim=(n - 0.5, -0.5))
    caption(ax, size)
    ax.spines[:].set(visible=True, color="0.75")
    if len(crossed := rows[marked]):
        ring(ax, np.column_stack([crossed, crossed]), 4).set_clip_on(False)
    if 0 < len(crossed) <= _MOST_CROSSED:
        ax.hlines(crossed, -0.5, n - 0.5, MARK, linewidth=0.9)
    settle(ax)
    lettering = Lettering(ax)
    _name_rows(ax, lettering, subject, rows, marked, names)
    if subject.numbers is not None and subject.numbers.any():
        _number_communities(ax, lettering, subject.numbers[order])
    # Around square axes, each run of the layout makes up only a part of the room that names lack.
    for _ in range(3):
        settle(ax)


def _number_communities(ax: Axes, lettering: Lettering, numbers: Counts) -> None:
    """Frame the square of each community, and write its number beside it, the largest first."""
    _, firsts, sizes = np.unique(numbers, return_index=True, return_counts=True)
    corners = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    squares = (firsts[:, None, None] - 0.5 + sizes[:, None, None] * corners)[:_MOST_NUMBERED]
    frames = require("matplotlib.collections").PolyCollection
    ax.add_collection(frames(squares, facecolors="none", edgecolors="0.45", linewidths=0.4))
    row = min(size_in_points(ax)) / len(numbers)
    for number, ((first, _), _, (last, _), _) in enumerate(squares):
        middle, side = (first + last) / 2, row * (last - first)
        # Off the diagonal all is blank. A small square is named from a corner, clear of the next.
        if side < 2 * SMALL_FONT:
            lettering.add(f"#{number}", (middle, middle), [(1, 1), (-1, -1)], 0.7 * side, **_NUMBER)
        elif last < len(numbers) - first:
            lettering.add(f"#{number}", (last, middle), [(1, 0), (-1, 0)], 2, **_NUMBER)
        else:
            lettering.add(f"#{number}", (first, middle), [(-1, 0), (1, 0)], 2, **_NUMBER)


def _name_rows(
    ax: Axes, lettering: Lettering, subject: Subject, rows: Counts, marked: Mask, names: Names
) -> None:
    """Name all of a few rows. Of many, name each high branch's first, or a sample of a lone one."""
    nesting = subject.nesting
    font = min(SMALL_FONT, 0.7 * min(size_in_points(ax)) / len(rows))
    wanted = nesting.order
    if font < _SMALLEST_FONT:
        font = SMALL_FONT
        if not names.chosen_by_caller:
            wanted = nesting.order[nesting.starts[nesting.tree.leaves[:_BRANCHES_NAMED]]]
            if len(wanted) == 1:
                wanted = nesting.order[:: -(-len(rows) // _BRANCHES_NAMED)]
    named = names.having_one(np.append(np.flatnonzero(marked), wanted[~marked[wanted]]))
    named = named[:_MOST_NAMED]
    for vertex, text in zip(named.tolist(), names.of(named), strict=True):
        style: dict[str, Any] = {"weight": "bold", "color": MARK} if marked[vertex] else {}
        edge = (-0.5, rows[vertex])
        lettering.add(text, edge, [(-1, 0)], 5, fontsize=font, in_layout=True, **style)
