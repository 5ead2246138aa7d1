"""The nested trusses as a Plotly chart that zooms on a click."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from gbtruss._common.arguments import check_integer
from gbtruss._common.extras import require
from gbtruss._graph import Counts, Mask
from gbtruss.plot._canvas import MARK
from gbtruss.plot._nesting import Nesting
from gbtruss.plot._subject import Subject, subject_of

_LEADERS_IN_BOX = 3
_LEADERS_ON_HOVER = 8
_LONGEST_NAME = 40
_SHORT_LINE = 16
_DEEPEST_TREEMAP = 6
_LEVELS_SHOWN = 32
# Plotly reads tags and entities in any text, %{...} in a template, and $...$ where MathJax is on.
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "%": "&#37;", "$": "&#36;"})


class _Box(NamedTuple):
    id: str
    parent: str
    k: int
    weight: int
    marked: bool
    facts: list[str]
    leaders: list[str]
    hover: list[str]

    def line(self, before_leaders: str = " · ") -> str:
        return before_leaders.join(filter(None, [" · ".join(self.facts), ", ".join(self.leaders)]))

    def column(self) -> str:
        listed = ", ".join(self.leaders)
        return "<br>".join(self.facts + ([listed] if len(listed) <= _SHORT_LINE else self.leaders))


def explore(
    found: Any,
    *,
    highlight: Iterable[Any] | None = None,
    names: Mapping[Any, object] | None = None,
    trusses: int = 1000,
) -> Any:
    """Chart the nested trusses, so that a click zooms in on one.

    Each box is a connected truss, coloured by k. It shows its size, its density and the members
    with most edges in it. Its share of the chart is the sum of its edges' trussness, so that a
    dense core stands out of a large graph. A shallow tree is a treemap, and a deep one an icicle.

    Parameters
    ----------
    found : TrussDecomposition, TrussTree, Communities, or a graph to decompose
    highlight : iterable of vertices, optional
        The trusses that hold any of these are outlined.
    names : dict, optional
        As for `graph`.
    trusses : int
        Show at most this many. Small branches of low k are left out, and the chart says so.
        Many thousands make it slow to open.

    Returns
    -------
    plotly.graph_objects.Figure
        A notebook shows it. `save` writes it as a page that needs no network.

    Examples
    --------
    >>> import gbtruss as gt
    >>> figure = gt.plot.explore([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> figure.data[0].labels[-1]
    '<b>k 3</b> · 3 vertices · density 1.00 · c, a, b'
    """
    trusses = check_integer("trusses", trusses, 1)
    figure = require("plotly.graph_objects").Figure()
    subject = subject_of(found, names)
    marked, nesting = subject.marked(highlight), subject.nesting
    tree = nesting.tree
    figure.update_layout(template="none", height=720, margin={"t": 110, "l": 10, "r": 10, "b": 10})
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
    trace = _trace(boxes)
    if levels <= _DEEPEST_TREEMAP:
        # A treemap heads a box that holds others with its label, and fills the rest with text.
        trace |= {"labels": [box.line() for box in boxes], "text": [box.column() for box in boxes]}
        figure.add_treemap(**trace)
    else:
        # An icicle's labels are seen only in the bar above it, which is short of room.
        text = [box.line("<br>") if 2 * levels <= _LEVELS_SHOWN else box.line() for box in boxes]
        trace |= {"labels": [f"k {box.k}" for box in boxes], "text": text}
        figure.add_icicle(**trace, tiling_orientation="v", maxdepth=_LEVELS_SHOWN)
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


def _boxes(subject: Subject, nodes: Counts, weights: Counts, holds: Counts) -> list[_Box]:
    """Describe the nodes, and the whole graph before them if it has several components."""
    tree, graph = subject.nesting.tree, subject.found.graph
    left_out = np.bincount(np.delete(tree.parent, nodes) + 1, minlength=len(tree) + 1)
    density, roots, boxes = tree.density, tree.children(-1), []
    if len(roots) > 1:
        facts = [f"{len(roots):,} components", f"{graph.num_edges:,} edges"]
        k, weight = int(tree.k[roots].min()), int(weights[roots].sum())
        boxes.append(_Box("-1", "", k, weight, False, facts, [], facts + _pruned(left_out[0])))
    leaders = subject.nesting.leaders(nodes, _LEADERS_ON_HOVER)
    for node, ids in zip(nodes.tolist(), leaders, strict=True):
        names = [as_text(name) for name in subject.spelled(ids, _LONGEST_NAME)]
        k, parent, held = int(tree.k[node]), int(tree.parent[node]), int(holds[node])
        size, share = f"{tree.num_vertices[node]:,} vertices", f"density {_share(density[node])}"
        facts = [f"<b>k {k}</b>", size, share]
        hover = [facts[0], f"{size}, {tree.num_edges[node]:,} edges", share]
        hover += [f"holds {held:,} of the highlighted"] if held else []
        hover += [*_pruned(left_out[node + 1]), "<b>leading members</b>", *names]
        above = str(parent) if parent >= 0 or len(roots) > 1 else ""
        weight, first = int(weights[node]), names[:_LEADERS_IN_BOX]
        boxes.append(_Box(str(node), above, k, weight, held > 0, facts, first, hover))
    return boxes


def as_text(words: str) -> str:
    """Escape what Plotly would take for markup."""
    return words.translate(_ENTITIES)


def _share(density: float) -> str:
    """Spell a density with two decimals, or as many more as two digits need."""
    return f"{density:.{max(2, 1 - int(np.floor(np.log10(density))))}f}"


def _pruned(branches: int) -> list[str]:
    return [f"<i>small branches left out: {branches:,}</i>"] if branches else []


def _levels(boxes: list[_Box]) -> int:
    depth = {"": 0}
    for box in boxes:
        depth[box.id] = depth[box.parent] + 1
    return max(depth.values())


def _trace(boxes: list[_Box]) -> dict[str, Any]:
    """Return what a treemap and an icicle both take."""
    return {
        "ids": [box.id for box in boxes],
        "parents": [box.parent for box in boxes],
        "values": [box.weight for box in boxes],
        "branchvalues": "total",
        "sort": False,
        "textinfo": "text",
        "textposition": "middle center",
        "hovertext": ["<br>".join(box.hover) for box in boxes],
        "hoverinfo": "text",
        "hoverlabel": {"align": "left", "bgcolor": "white", "font_color": "#222"},
        "marker": {
            "colors": [box.k for box in boxes],
            "coloraxis": "coloraxis",
            "line_color": [MARK if box.marked else "rgba(255,255,255,0.6)" for box in boxes],
            # With a width for each box, Plotly fails to draw the bar that leads back.
            "line_width": 2.5 if any(box.marked for box in boxes) else 0.6,
        },
        "pathbar": {"visible": True, "thickness": 22},
    }


def _colour_scale(kmax: int) -> list[tuple[float, str]]:
    """Return the colours of the other pictures, in steps that widen as k rises."""
    colours = require("plotly.colors").sequential.Plasma[-2::-1]
    stops = (np.geomspace(2, kmax, len(colours)) - 2) / (kmax - 2)
    return list(zip(stops.tolist(), colours, strict=True))


def _frame(nesting: Nesting, shown: int, levels: int) -> dict[str, Any]:
    """Return the title, the colour bar, and the switch between some levels and all."""
    total, kmax = len(nesting.tree), max(int(nesting.tree.k.max()), 3)
    cut = f": {shown:,} of {total:,}, with small branches left out" if shown < total else ""
    hint = "Click to zoom in, and the bar above to go back. Sized by edges, weighted by trussness."
    frame: dict[str, Any] = {
        "title": {"text": f"Nested trusses{cut}", "subtitle_text": hint, "x": 0.01, "y": 0.96},
        "coloraxis": {
            "colorscale": _colour_scale(kmax),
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
