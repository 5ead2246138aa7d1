"""How the k-truss shrinks as k rises."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss.plot._canvas import font_size, say_empty, titled, whole_ticks
from gbtruss.plot._subject import subject_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_MARKERS = 40


def sizes(found: Any, *, ax: Axes | None = None) -> Axes:
    """Draw the edges and vertices of the k-truss against k.

    Parameters
    ----------
    found : TrussDecomposition, Communities, or a graph to decompose
    ax : matplotlib.axes.Axes, optional
        By default, those of a new figure.

    Examples
    --------
    >>> import gbtruss as gt
    >>> ax = gt.plot.sizes([(0, 1), (0, 2), (1, 2), (2, 3)])
    >>> ax.lines[0].get_xydata().tolist()
    [[2.0, 4.0], [3.0, 3.0]]
    """
    subject = subject_of(found)
    found = subject.found
    ax = titled(ax, subject.title, "Size of each k-truss")
    if not found.kmax:
        return say_empty(ax)
    # Communities hold nothing of the trusses below their own.
    ks = np.arange(subject.communities.k if subject.communities else 2, found.kmax + 1)
    marker = "o" if len(ks) <= _MOST_MARKERS else ""
    series = (
        ("edges", found.trussness, "#46039f"),
        ("vertices", found.vertex_trussness, "#ed7953"),
    )
    for name, trussness, colour in series:
        at_least = np.cumsum(np.bincount(trussness)[::-1])[::-1]
        ax.plot(ks, at_least[ks], marker=marker, markersize=4, color=colour, label=name)
    ax.set_xlabel("k", fontsize=font_size(ax))
    ax.set_yscale("log")
    ax.set_ylim(1, max(10, 2 * found.graph.num_edges) * 1.2)
    ax.yaxis.set_major_formatter("{x:,.0f}")
    ax.tick_params(which="minor", labelleft=False)
    whole_ticks(ax.xaxis)
    ax.grid(alpha=0.25)
    ax.legend(frameon=False, fontsize=font_size(ax), loc="lower left")
    return ax
