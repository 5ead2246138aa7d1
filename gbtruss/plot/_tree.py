"""The tree of nested trusses, with k rising upwards."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.arguments import check_integer
from gbtruss._common.extras import require
from gbtruss._results import TrussTree
from gbtruss.plot._canvas import (
    SMALL_FONT,
    caption,
    font_size,
    say_empty,
    size_in_points,
    titled,
    whole_ticks,
)
from gbtruss.plot._key import colour_bar, heat
from gbtruss.plot._subject import Subject, subject_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_NUMBERED = 15
_LEADERS = 3
_LONGEST_NAME = 25
# In points. The names and the colour bar will take a share of the axes, which leaves the rest.
_WIDEST_DOT = 13
_SHARE_LEFT = (0.9, 0.6)


def tree(
    found: Any,
    *,
    leaves: int = 20,
    names: Mapping[Any, object] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the tree of nested trusses, sized by vertices and coloured by density.

    Each branch is named by the members with most edges in its innermost truss. A truss is a piece
    of its branch, and has a dot where there is room for one.

    Parameters
    ----------
    found : TrussDecomposition, TrussTree, Communities, or a graph to decompose
    leaves : int
        Draw at most this many innermost trusses, those of highest k, and all that hold them.
    names : dict, optional
        As for `graph`.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import gbtruss as gt
    >>> ax = gt.plot.tree([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> [name.get_text() for name in ax.get_xticklabels()]
    ['c, a, b']
    """
    leaves = check_integer("leaves", leaves, 1)
    subject = subject_of(found, names)
    nesting = subject.nesting.tree
    innermost = nesting.leaves
    cut = f"the top {leaves} of {len(innermost):,} branches" if len(innermost) > leaves else ""
    ax = titled(ax, subject.title, "Nested trusses", cut)
    if not nesting:
        return say_empty(ax)
    x = _columns(nesting, innermost[:leaves].tolist())
    tips = sorted(innermost[:leaves].tolist(), key=x.__getitem__)
    kmax = nesting.k.max()
    bottom, top = 1.6 - 0.03 * kmax, 0.3 + 1.07 * kmax
    ax.set_ylabel("k", fontsize=font_size(ax))
    ax.set(xlim=(-0.8, len(tips) - 0.2), ylim=(bottom, top))
    width, height = np.multiply(_SHARE_LEFT, size_in_points(ax))
    column = width / (len(tips) + 0.6)

    share = np.log(nesting.num_vertices) / np.log(nesting.num_vertices.max())
    diameters = min(_WIDEST_DOT, 0.9 * column) * (0.4 + 0.6 * share)
    colours = heat(0, 1)
    dotted = _with_room(nesting, x, tips, diameters * (top - bottom) / height)
    xs, ks = [x[node] for node in dotted], nesting.k[dotted]
    faces = colours.to_rgba(nesting.density[dotted])
    ax.scatter(xs, ks, s=diameters[dotted] ** 2, c=faces, edgecolors="white", lw=0.6, zorder=3)
    _draw_branches(ax, nesting, x, 0.35 * diameters, colours)
    _count_vertices(ax, nesting, x, tips, dotted, diameters / 2)
    _name_branches(ax, subject, tips, column)
    whole_ticks(ax.yaxis)
    ax.set_yticks([k for k in ax.get_yticks() if 2 <= k <= top])
    colour_bar(ax, colours, "density")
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


def _with_room(nesting: TrussTree, x: dict[int, int], tips: list[int], heights: Any) -> list[int]:
    """Choose dots that do not touch: tips first, then roots and forks, then the rest."""
    parents = {node: int(nesting.parent[node]) for node in x}
    roots = [node for node, parent in parents.items() if parent < 0]
    forks = [parent for node, parent in parents.items() if parent >= 0 and x[parent] != x[node]]
    kept: dict[int, list[int]] = defaultdict(list)
    for node in dict.fromkeys([*tips, *roots, *forks, *x]):
        others = kept[x[node]]
        gaps = np.abs(nesting.k[others] - nesting.k[node])
        if np.all(gaps > (heights[others] + heights[node]) / 2):
            others.append(node)
    return [node for node in x if node in kept[x[node]]]


def _draw_branches(
    ax: Axes, nesting: TrussTree, x: dict[int, int], widths: Any, colours: Any
) -> None:
    """Draw each truss over the values of k for which it stands, and join it to its parent."""
    lines = require("matplotlib.collections").LineCollection
    stems, joints = [], []
    for node, column in x.items():
        parent = int(nesting.parent[node])
        foot = nesting.k[parent] if parent >= 0 else 2
        stems.append([(column, foot), (column, nesting.k[node])])
        if parent >= 0 and x[parent] != column:
            joints.append([(x[parent], foot), (column, foot)])
    nodes = list(x)
    shades = colours.to_rgba(nesting.density[nodes])
    # Smoothing would leave a seam between each piece and the next.
    ax.add_collection(lines(stems, colors=shades, linewidths=widths[nodes], antialiaseds=False))
    ax.add_collection(lines(joints, colors="0.6", linewidths=0.8, zorder=1))


def _count_vertices(
    ax: Axes, nesting: TrussTree, x: dict[int, int], tips: list[int], dotted: list[int], radii: Any
) -> None:
    from gbtruss.plot._lettering import Lettering

    lettering = Lettering(ax, [(x[node], nesting.k[node]) for node in dotted], radii[dotted])
    inner = [node for node in dotted if node not in tips]
    for node in tips + inner * (len(dotted) <= _MOST_NUMBERED):
        sides = [(0, 1)] if node in tips else [(-1, 0), (1, 1)]
        point = (x[node], nesting.k[node])
        lettering.add(f"{nesting.num_vertices[node]:,}", point, sides, radii[node] + 1)


def _name_branches(ax: Axes, subject: Subject, tips: list[int], column: float) -> None:
    """Write the leaders below each branch: level if they fit, or else slanted, or else upright."""
    # Names that stand upright may take up to a quarter of the height.
    longest = min(_LONGEST_NAME, size_in_points(ax)[1] / 4 / (0.6 * SMALL_FONT))
    longest = max(longest, min(_LONGEST_NAME, column / (0.6 * SMALL_FONT)))
    names = []
    for ids in subject.nesting.leaders(np.array(tips), _LEADERS):
        leaders = subject.spelled(ids, _LONGEST_NAME)
        while len(leaders) > 1 and len(", ".join(leaders)) > longest:
            leaders.pop()
        names.append(", ".join(leaders))
    style: dict[str, Any] = {}
    if 0.6 * SMALL_FONT * max(map(len, names)) > column:
        slant = 45 if column > 1.5 * SMALL_FONT else 90
        style = {"rotation": slant, "ha": "right", "va": "center", "rotation_mode": "anchor"}
    step = int(np.ceil(1.1 * SMALL_FONT / column))
    places = range(0, len(tips), step)
    ax.set_xticks(
        places, names[::step], fontsize=SMALL_FONT, parse_math=False, usetex=False, **style
    )
    caption(ax, "best-connected members; numbers count vertices")
    ax.grid(axis="x", color="0.9", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.tick_params(axis="x", length=0, pad=5)
    ax.spines["bottom"].set_visible(False)
