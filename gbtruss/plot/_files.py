"""Pictures written to files, without pyplot and so without a display."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

from gbtruss._common.extras import require
from gbtruss._io.transport.atomic import replacing
from gbtruss.plot._explore import explore
from gbtruss.plot._graph import graph, is_small
from gbtruss.plot._sizes import sizes
from gbtruss.plot._subject import Subject, subject_of
from gbtruss.plot._tree import tree

_KINDS = ("all", "graph", "sizes", "tree")
_EXTENSIONS = (".png", ".svg", ".pdf", ".html")
_LOWEST_DPI, _HIGHEST_DPI = 10, 1200


def save(
    found: Any,
    path: str | os.PathLike[str],
    *,
    kind: str = "all",
    dpi: float = 130,
    highlight: Iterable[Any] | None = None,
    names: Mapping[Any, object] | None = None,
    labels: Mapping[Any, object] | bool | None = None,
    pos: Mapping[Any, Any] | None = None,
) -> None:
    """Write a picture. A failure leaves an existing file as it was.

    Parameters
    ----------
    found : TrussDecomposition, Communities, or a graph to decompose
    path : path
        It ends in .png, .svg or .pdf, or in .html for the chart of `explore`, as a page that
        needs no network.
    kind : {"all", "sizes", "tree", "graph"}
        "all" is the sizes and the tree, below the graph if that is small enough to draw.
    dpi : float
        The pixels to an inch of a .png, from 10 to 1200.
    highlight, names, labels, pos
        As for `graph`. A page takes only `highlight` and `names`.

    Examples
    --------
    >>> import gbtruss as gt
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "triangle.png")
    ...     gt.plot.save([(0, 1), (0, 2), (1, 2)], path, kind="graph", dpi=60)
    ...     path.read_bytes()[1:4]
    b'PNG'
    """
    extension = picture_format(path, kind)
    if not isinstance(dpi, Real) or not _LOWEST_DPI <= dpi <= _HIGHEST_DPI:
        raise ValueError(f"dpi must be a number from {_LOWEST_DPI} to {_HIGHEST_DPI}, not {dpi!r}")
    options: dict[str, Any] = {"highlight": highlight, "labels": labels, "pos": pos}
    options = {name: value for name, value in options.items() if value is not None}
    if extension != "html":
        figure = _figure(subject_of(found, names), kind, options)
        with replacing(path) as draft:
            figure.savefig(draft, format=extension, dpi=dpi)
        return
    if unused := options.keys() - {"highlight"}:
        raise ValueError(f"{min(unused)}= is for a picture of the graph, not for a page")
    # Without a height of its own, the chart fills the window.
    chart = explore(found, names=names, **options).update_layout(height=None)
    config = {"displayModeBar": False}
    with replacing(path) as draft:
        chart.write_html(
            draft, config, include_plotlyjs=True, default_height="97vh", div_id="trusses"
        )


def picture_format(path: str | os.PathLike[str], kind: str) -> str:
    """Return the format that `path` names, or say why this kind cannot be drawn in it."""
    extension = Path(path).suffix.lower()
    if extension not in _EXTENSIONS:
        raise ValueError(f"{path}: a picture's name must end in {' or '.join(_EXTENSIONS)}")
    if kind not in _KINDS:
        raise ValueError(f"there is no picture {kind!r}; the kinds are {', '.join(_KINDS)}")
    if extension == ".html" and kind not in ("all", "tree"):
        raise ValueError(f"{path}: a page shows the tree; draw the {kind} to a .png, .svg or .pdf")
    require("plotly" if extension == ".html" else "matplotlib")
    return extension[1:]


def _figure(subject: Subject, kind: str, options: dict[str, Any]) -> Any:
    if options and kind not in ("all", "graph"):
        raise ValueError(f"{min(options)}= is for a picture of the graph, not of the {kind}")
    if kind != "all":
        panels, size, heights = [[kind]], (9, 6.5) if kind == "graph" else (7.5, 5), [1]
    elif options or is_small(subject):
        panels, size, heights = [["graph", "graph"], ["sizes", "tree"]], (11, 10.5), [7, 4]
    else:
        panels, size, heights = [["sizes", "tree"]], (12, 5.2), [1]
    pictures: dict[str, Callable[..., object]] = {
        "graph": partial(graph, **options),
        "sizes": sizes,
        "tree": tree,
    }
    figure = require("matplotlib.figure").Figure(size, layout="constrained")
    for name, ax in figure.subplot_mosaic(panels, height_ratios=heights).items():
        pictures[name](subject, ax=ax)
    return figure
