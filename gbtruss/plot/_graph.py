"""A graph with its edges coloured by trussness: the choice between lines and a matrix."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._graph import Mask
from gbtruss.plot._canvas import say_empty, titled
from gbtruss.plot._layout import NEARLY_COMPLETE
from gbtruss.plot._lines import draw_lines, given_positions
from gbtruss.plot._matrix import draw_matrix
from gbtruss.plot._names import Names
from gbtruss.plot._packing import Component
from gbtruss.plot._subject import Subject, subject_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_DRAWN = 20_000
# The room for components side by side, in vertices. One that is large counts as a middling one.
_MOST_PACKED, _MIDDLING = 1000, 50
_HIGHEST_MEAN_DEGREE = 20


def graph(
    found: Any,
    *,
    highlight: Iterable[Any] | None = None,
    names: Mapping[Any, object] | None = None,
    labels: Mapping[Any, object] | bool | None = None,
    pos: Mapping[Any, Any] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw a graph, with its edges coloured by trussness.

    Components stand side by side, the highest k first and largest. If there is no room for all,
    the title says so. A graph is drawn as its adjacency matrix, in which each truss is a square on
    the diagonal, if it is too dense for lines or has a component of over 20,000 vertices.

    Parameters
    ----------
    found : TrussDecomposition, Communities, or a graph to decompose
        Communities are drawn apart and numbered, even if they share vertices.
    highlight : iterable of vertices, optional
        These are ringed, and named first.
    names : dict, optional
        What to call each vertex, such as a gene's symbol for its id. The rest keep their labels.
    labels : dict or bool, optional
        The text for each vertex to name, as in NetworkX; True for all, or False for none. By
        default, all of a small graph and the best connected of a larger one. A name that would
        collide with another is left out, as are any beyond the first 500.
    pos : dict, optional
        The (x, y) of each vertex, as NetworkX's layouts return it. With it, any graph is drawn
        whole and with lines.
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Returns
    -------
    matplotlib.axes.Axes

    Examples
    --------
    >>> import gbtruss as gt
    >>> edges = [("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")]
    >>> sorted(text.get_text() for text in gt.plot.graph(edges).texts)
    ['a', 'b', 'c', 'd']
    >>> ax = gt.plot.graph(edges, highlight=["d"], labels={"d": "the loner"})
    >>> [text.get_text() for text in ax.texts]
    ['the loner']
    """
    subject = subject_of(found, names)
    whole = subject.found.graph
    marked, texts = subject.marked(highlight), Names(subject, labels)
    if not whole.num_edges:
        return say_empty(titled(ax, subject.title, _title(subject)))
    points = None if pos is None else given_positions(whole, pos)
    if points is not None:
        ax = titled(ax, subject.title, _title(subject))
        draw_lines(ax, subject, [Component(subject.nesting.order, 0)], points, marked, texts)
    elif _needs_matrix(subject):
        ax = titled(ax, subject.title, _title(subject))
        draw_matrix(ax, subject, marked, texts)
    else:
        parts, total = _components(subject, marked)
        shown = f"the top {len(parts):,} of {total:,} components" if len(parts) < total else ""
        ax = titled(ax, subject.title, _title(subject), shown)
        draw_lines(ax, subject, parts, None, marked, texts)
    return ax


def _needs_matrix(subject: Subject) -> bool:
    tree = subject.nesting.tree
    if tree.num_vertices.max() > _MOST_DRAWN:
        return True
    # One small module goes on a circle, where it can be read however dense it is.
    n, m = subject.found.graph.num_vertices, subject.found.graph.num_edges
    if n <= _MIDDLING and 2 * m >= NEARLY_COMPLETE * n * (n - 1):
        return False
    return bool(np.any(2 * tree.num_edges > _HIGHEST_MEAN_DEGREE * tree.num_vertices))


def _title(subject: Subject) -> str:
    if subject.communities is None:
        return "Edges by trussness"
    found = subject.communities
    kind = "triangle-connected " if found.triangle_connected else ""
    noun = "community" if len(found) == 1 else "communities"
    return f"{kind}{noun} of the {found.k}-truss".capitalize()


def _components(subject: Subject, marked: Mask) -> tuple[list[Component], int]:
    """Return the components that there is room for, highest k first, and how many there are."""
    nesting = subject.nesting
    roots = nesting.tree.children(-1)
    roots = roots[np.argsort(nesting.starts[roots])]
    lone = np.ones(np.count_nonzero(nesting.homes < 0), np.int64)
    sizes = np.append(nesting.tree.num_vertices[roots], lone)
    peaks, starts = np.append(nesting.peaks[roots], 0 * lone), np.cumsum(sizes) - sizes
    # Those with a marked vertex have the first claim to the room.
    claims = np.argsort(~np.logical_or.reduceat(marked[nesting.order], starts), kind="stable")
    packed = np.cumsum(np.minimum(sizes[claims], _MIDDLING))
    kept = np.sort(claims[(packed <= _MOST_PACKED) & (np.cumsum(sizes[claims]) <= _MOST_DRAWN)])
    parts = [Component(nesting.order[starts[i] :][: sizes[i]], int(peaks[i])) for i in kept]
    return parts, len(sizes)
