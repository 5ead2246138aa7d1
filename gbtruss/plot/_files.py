"""Pictures written to files, without pyplot and so without a display."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

from gbtruss._common.extras import require
from gbtruss._io.transport.atomic import replacing
from gbtruss.plot._canvas import decomposed
from gbtruss.plot._graph import graph, is_small
from gbtruss.plot._sizes import sizes
from gbtruss.plot._tree import tree

_PICTURES: dict[str, Callable[..., object]] = {"graph": graph, "sizes": sizes, "tree": tree}
_EXTENSIONS = (".png", ".svg", ".pdf")


def save(found: Any, path: str | os.PathLike[str], *, kind: str = "all") -> None:
    """Write a picture. A failure leaves an existing file as it was.

    Parameters
    ----------
    found : TrussDecomposition, or a graph to decompose
    path : path
        It ends in .png, .svg or .pdf.
    kind : {"all", "sizes", "tree", "graph"}
        "all" is the sizes and the tree, below the graph if that is small enough to draw.

    Examples
    --------
    >>> import gbtruss as gt
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "triangle.png")
    ...     gt.plot.save([(0, 1), (0, 2), (1, 2)], path, kind="graph")
    ...     path.read_bytes()[1:4]
    b'PNG'
    """
    extension = picture_format(path)
    if kind not in ("all", *_PICTURES):
        raise ValueError(f"there is no picture {kind!r}; the kinds are all, {', '.join(_PICTURES)}")
    found = decomposed(found)
    if kind != "all":
        panels, size, heights = [[kind]], (7.5, 4.5), [1]
    elif is_small(found.graph):
        panels, size, heights = [["graph", "graph"], ["sizes", "tree"]], (10, 9), [3, 2]
    else:
        panels, size, heights = [["sizes", "tree"]], (12, 4.5), [1]
    figure = require("matplotlib.figure").Figure(size, layout="constrained")
    for name, ax in figure.subplot_mosaic(panels, height_ratios=heights).items():
        _PICTURES[name](found, ax=ax)
    with replacing(path) as draft:
        figure.savefig(draft, format=extension, dpi=130)


def picture_format(path: str | os.PathLike[str]) -> str:
    """Return the format that `path` names, or say why it cannot be drawn."""
    extension = Path(path).suffix.lower()
    if extension not in _EXTENSIONS:
        raise ValueError(f"{path}: a picture's name must end in {' or '.join(_EXTENSIONS)}")
    require("matplotlib")
    return extension[1:]
