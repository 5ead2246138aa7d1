"""The tree of nested trusses, with k rising upwards."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.arguments import check_integer
from gbtruss._results import TrussTree
from gbtruss.plot._canvas import decomposed, heat, say_empty, titled, whole_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NUMBERED = 15


def tree(found: Any, *, leaves: int = 20, ax: Axes | None = None) -> Axes:
    """Draw the tree of nested trusses: a dot for each, sized by vertices and coloured by density.

    Parameters
    ----------
    found : TrussDecomposition, TrussTree, or a graph to decompose
    leaves : int
        Draw at most this many innermost trusses, those of highest k, and all that hold them.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.plot.tree([(0, 1), (0, 2), (1, 2), (2, 3)]).get_title()
    'Nested trusses'
    """
    leaves = check_integer("leaves", leaves, 1)
    nesting = found if isinstance(found, TrussTree) else decomposed(found).tree()
    innermost = nesting.leaves
    cut = f": the top {leaves} of {len(innermost):,} branches" if len(innermost) > leaves else ""
    ax = titled(ax, f"Nested trusses{cut}")
    if not nesting:
        return say_empty(ax)
    tips = innermost[:leaves].tolist()
    x = _columns(nesting, tips)
    for node, column in x.items():
        if (parent := int(nesting.parent[node])) >= 0:
            heights = nesting.k[[parent, parent, node]]
            ax.plot([x[parent], column, column], heights, color="0.65", linewidth=1, zorder=1)
    nodes = list(x)
    colours = heat(0, 1)
    vertices = nesting.num_vertices[nodes]
    ax.scatter(
        list(x.values()),
        nesting.k[nodes],
        s=16 + 150 * np.sqrt(vertices / vertices.max()),
        c=colours.to_rgba(nesting.density[nodes]),
        zorder=2,
    )
    for node in nodes if len(nodes) <= _MOST_NUMBERED else tips:
        ax.annotate(
            f"{nesting.num_vertices[node]:,}",
            (x[node], float(nesting.k[node])),
            xytext=(0, 7) if node in tips else (-14, 4),
            textcoords="offset points",
            ha="center",
            fontsize=7,
        )
    ax.set(ylabel="k", xticks=[], xlim=(-1, len(tips)), xlabel="numbers count vertices")
    ax.set_ylim(1.7 - 0.03 * nesting.k.max(), 0.3 + 1.05 * nesting.k.max())
    ax.spines["bottom"].set_visible(False)
    whole_ticks(ax.yaxis)
    ax.figure.colorbar(colours, ax=ax, label="density", shrink=0.7)
    return ax


def _columns(nesting: TrussTree, tips: list[int]) -> dict[int, int]:
    """Give each tip a column, with relatives side by side, and each ancestor its first tip's."""
    children: dict[int, dict[int, None]] = defaultdict(dict)
    for node in tips:
        while node >= 0:
            parent = int(nesting.parent[node])
            children[parent][node] = None
            node = parent
    columns: dict[int, int] = {}
    column, waiting = 0, list(reversed(children[-1]))
    while waiting:
        node = waiting.pop()
        columns[node] = column
        column += not children[node]
        waiting += reversed(children[node])
    return columns
