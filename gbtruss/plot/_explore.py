"""The nested trusses as a Plotly chart that zooms on a click."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from gbtruss._common.arguments import check_integer
from gbtruss._common.extras import require
from gbtruss._graph import Counts, Mask
from gbtruss.plot._canvas import MARK
from gbtruss.plot._names import name_of
from gbtruss.plot._nesting import Nesting
from gbtruss.plot._subject import Subject, subject_of

_LEADERS_IN_BOX = 3
_LEADERS_ON_HOVER = 8
_LONGEST_NAME = 40
_DEEPEST_TREEMAP = 6
_LEVELS_SHOWN = 28
# Plotly reads tags and entities in any text, %{...} in a template, and $...$ where MathJax is on.
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "%": "&#37;", "$": "&#36;"})


def explore(found: Any, *, highlight: Iterable[Any] | None = None, trusses: int = 2000) -> Any:
    """Chart the nested trusses, so that a click zooms in on one.

    Each box is a connected truss, coloured by k. It shows its size, its density and the members
    with most edges in it. Its share of the chart is the sum of its edges' trussness, so that a
    dense core stands out of a large graph. A shallow tree is a treemap, and a deep one an icicle.

    Parameters
    ----------
    found : TrussDecomposition, TrussTree, Communities, or a graph to decompose
    highlight : iterable of vertices, optional
        The trusses that hold any of these are outlined.
    trusses : int
        Show at most this many. Small branches of low k are left out, and the chart says so.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. `save` writes it as a page that needs no network.

    Examples
    --------
    >>> import gbtruss as gt
    >>> figure = gt.plot.explore([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> figure.data[0].labels[1]
    '<b>k 3</b> · 3 vertices · density 1.00 · c, a, b'
    """
    trusses = check_integer("trusses", trusses, 1)
    figure = require("plotly.graph_objects").Figure()
    subject = subject_of(found)
    marked, nesting = subject.marked(highlight), subject.nesting
    tree = nesting.tree
    figure.update_layout(template="none", height=720, margin={"t": 105, "l": 10, "r": 10, "b": 10})
    if not tree:
        return figure.update_layout(
            title="Nested trusses: no edges", xaxis_visible=False, yaxis_visible=False
        )
    weights = nesting.gathered(np.add, tree.k * nesting.own_edges)
    holds = np.bincount(nesting.homes[marked] + 1, minlength=len(tree) + 1)[1:]
    holds = nesting.gathered(np.add, holds)
    nodes = _kept(nesting, weights, holds > 0, trusses)
    boxes = _boxes(subject, nodes, weights, holds)
    levels = _levels(boxes)
    style = {
        "branchvalues": "total",
        "sort": False,
        "hoverinfo": "text",
        "hoverlabel": {"align": "left", "bgcolor": "white", "font_color": "#222"},
        "marker_coloraxis": "coloraxis",
        "pathbar": {"visible": True, "thickness": 22},
    }
    if levels <= _DEEPEST_TREEMAP:
        figure.add_treemap(**boxes, **style)
    else:
        figure.add_icicle(**boxes, **style, tiling_orientation="v", maxdepth=_LEVELS_SHOWN)
    figure.update_layout(_frame(nesting, len(nodes), levels))
    return figure


def _kept(nesting: Nesting, weights: Counts, marked: Mask, most: int) -> Counts:
    """Choose marked nodes, and then by turns the heaviest and those that lead to the highest k.

    A parent is ahead of its children on each count, so it is kept whenever one of them is.
    """
    by_weight = np.argsort(np.argsort(-weights, kind="stable"))
    by_peak = np.argsort(np.lexsort((-weights, -nesting.peaks)))
    nodes = np.lexsort((np.minimum(by_weight, by_peak), ~marked))[:most]
    return nodes[np.lexsort((nodes, nesting.starts[nodes]))]


def _boxes(subject: Subject, nodes: Counts, weights: Counts, holds: Counts) -> dict[str, Any]:
    """Return the columns of the trace, with a row for each node and its parent before it."""
    tree, graph = subject.nesting.tree, subject.found.graph
    left_out = np.bincount(np.delete(tree.parent, nodes) + 1, minlength=len(tree) + 1)
    density, rows = tree.density, []
    several = len(tree.children(-1)) > 1
    if several:
        facts = [f"{len(tree.children(-1)):,} components", f"{graph.num_edges:,} edges"]
        hover = "<br>".join(facts + _pruned(left_out[0]))
        total = int(subject.found.trussness.sum())
        rows.append(("-1", "", " · ".join(facts), "", hover, total, 2, holds.any()))
    leaders = subject.nesting.leaders(nodes, _LEADERS_ON_HOVER)
    for node, ids in zip(nodes.tolist(), leaders, strict=True):
        labels = graph.labels.take(ids).tolist()
        names = [name_of(label, _LONGEST_NAME).translate(_ENTITIES) for label in labels]
        k, parent = int(tree.k[node]), int(tree.parent[node])
        size, share = f"{tree.num_vertices[node]:,} vertices", f"density {_share(density[node])}"
        label = " · ".join([f"<b>k {k}</b>", size, share, ", ".join(names[:_LEADERS_IN_BOX])])
        lines = [f"<b>k {k}</b>", f"{size}, {tree.num_edges[node]:,} edges", share]
        lines += [f"holds {holds[node]:,} of the highlighted"] * bool(holds[node])
        lines += [*_pruned(left_out[node + 1]), "<b>leading members</b>", *names]
        above = str(parent) if parent >= 0 or several else ""
        hover = "<br>".join(lines)
        rows.append((str(node), above, label, "", hover, int(weights[node]), k, holds[node] > 0))
    keys = ("ids", "parents", "labels", "text", "hovertext", "values", "marker_colors", "marked")
    columns: dict[str, Any] = dict(zip(keys, map(list, zip(*rows, strict=True)), strict=True))
    marked = columns.pop("marked")
    columns["marker_line"] = {
        "color": [MARK if mark else "white" for mark in marked],
        "width": [3 if mark else 0.5 for mark in marked],
    }
    return columns


def _share(density: float) -> str:
    return (
        f"{density:.2f}"
        if density >= 0.095
        else np.format_float_positional(density, 2, fractional=False)
    )


def _pruned(branches: int) -> list[str]:
    return [f"<i>small branches left out: {branches:,}</i>"] if branches else []


def _levels(boxes: dict[str, Any]) -> int:
    depth = {"": 0}
    for node, parent in zip(boxes["ids"], boxes["parents"], strict=True):
        depth[node] = depth[parent] + 1
    return max(depth.values())


def _frame(nesting: Nesting, shown: int, levels: int) -> dict[str, Any]:
    """Return the title, the colour bar, and the switch between some levels and all."""
    total, kmax = len(nesting.tree), max(int(nesting.tree.k.max()), 3)
    cut = f": {shown:,} of {total:,}, with small branches left out" if shown < total else ""
    hint = "Click a truss to zoom in, and the bar above to go back. Area is edges times trussness."
    frame: dict[str, Any] = {
        "title": {"text": f"Nested trusses{cut}", "subtitle_text": hint, "x": 0.01, "y": 0.96},
        "coloraxis": {
            "colorscale": require("plotly.colors").sequential.Plasma[-2::-1],
            "cmin": 2,
            "cmax": kmax,
            "colorbar": {"title": "k", "thickness": 14, "dtick": 1 if kmax < 12 else None},
        },
    }
    if levels > _LEVELS_SHOWN:
        choices = {f"{_LEVELS_SHOWN} levels": _LEVELS_SHOWN, f"all {levels} levels": -1}
        buttons = [
            {"label": label, "method": "restyle", "args": ["maxdepth", depth]}
            for label, depth in choices.items()
        ]
        place = {"x": 1, "y": 1.05, "xanchor": "right", "yanchor": "bottom"}
        frame["updatemenus"] = [
            {"type": "buttons", "direction": "left", "buttons": buttons, **place}
        ]
    return frame
