"""Pictures written to files, without pyplot and so without a display."""

from __future__ import annotations

import io
import os
import textwrap
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from numbers import Real
from pathlib import Path
from typing import Any

from gbtruss._common.extras import require
from gbtruss._comparison import Comparison
from gbtruss._io.transport.atomic import replacing
from gbtruss.plot._explore import as_text, explore
from gbtruss.plot._graph import graph
from gbtruss.plot._rates import rates
from gbtruss.plot._sizes import sizes
from gbtruss.plot._subject import Subject, printable, subject_of
from gbtruss.plot._tree import tree

_KINDS = ("all", "graph", "sizes", "tree")
_EXTENSIONS = (".png", ".svg", ".pdf", ".html")
_LOWEST_DPI, _HIGHEST_DPI = 10, 1200
_MOST_PIXELS = 200_000_000
_MOST_IN_OVERVIEW = 5000  # vertices
# In inches.
_SHORTEST_SIDE, _LONGEST_SIDE = 2, 100
_WIDTH_FOR_TWO, _HEIGHT_FOR_TWO = 6.5, 6


def save(
    found: Any,
    path: str | os.PathLike[str],
    *,
    kind: str = "all",
    size: tuple[float, float] | None = None,
    dpi: float = 130,
    title: str | None = None,
    highlight: Iterable[Any] | None = None,
    names: Mapping[Any, object] | None = None,
    labels: Mapping[Any, object] | bool | None = None,
    pos: Mapping[Any, Any] | None = None,
) -> None:
    """Write a picture. A failure leaves an existing file as it was.

    Parameters
    ----------
    found : TrussDecomposition, Communities, a graph to decompose, or a Comparison
        Of a `Comparison` it draws each side's rate against the size of the graph.
    path : path
        It ends in .png, .svg or .pdf, or in .html for the chart of `explore`, as a page that
        needs no network.
    kind : {"all", "sizes", "tree", "graph"}
        "all" is the sizes and the tree, below the graph if that is small. If `size` has no
        room for them all, it is the graph alone, or for a large graph the tree.
    size : (float, float), optional
        The width and the height in inches, such as (3.5, 3) for a journal's column.
    dpi : float
        The pixels to an inch of a .png, from 10 to 1200. Journals ask for 300 or more.
    title : str, optional
        It replaces the usual title, and "" leaves none.
    highlight, names, labels, pos
        As for `graph`. A page takes no `labels`, `pos` or `size`.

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
    if not isinstance(title, str | None):
        raise TypeError(f'title must be text, or "" for none, not {title!r}')
    title = title and "\n".join(map(printable, title.split("\n")))
    options: dict[str, Any] = {"highlight": highlight, "labels": labels, "pos": pos, "size": size}
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(found, Comparison):
        if extension == "html" or kind != "all" or names or options.keys() - {"size"}:
            raise ValueError("a comparison is drawn to a .png, .svg or .pdf, with size, dpi, title")
        figure = _blank(_checked_size(size, dpi) or (7.5, 5))
        rates(found, figure.add_subplot(), title)
        content = _rendered(figure, extension, dpi)
    elif extension == "html":
        if unused := options.keys() - {"highlight"}:
            raise ValueError(f"{min(unused)}= is for a .png, .svg or .pdf, not for a page")
        content = _page(explore(found, names=names, **options), title)
    else:
        size = _checked_size(options.pop("size", None), dpi)
        if options and kind not in ("all", "graph"):
            raise ValueError(f"{min(options)}= is for a picture of the graph, not of the {kind}")
        figure = _figure(subject_of(found, names), kind, size, title, options)
        content = _rendered(figure, extension, dpi)
    # The picture is complete before a byte is written, as Matplotlib's PDF writer cannot recover
    # from a full disk.
    with replacing(path) as draft:
        draft.write_bytes(content)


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


def _checked_size(size: Any, dpi: float) -> tuple[float, float] | None:
    if size is None:
        return None
    sides = list(size) if isinstance(size, Iterable) else []
    if len(sides) != 2 or not all(
        isinstance(side, Real) and _SHORTEST_SIDE <= float(side) <= _LONGEST_SIDE for side in sides
    ):
        raise ValueError(
            f"size must be a width and a height in inches, each from {_SHORTEST_SIDE} to "
            f"{_LONGEST_SIDE}, such as (3.5, 3), not {size!r}"
        )
    width, height = map(float, sides)
    if width * height * dpi**2 > _MOST_PIXELS:
        raise ValueError(f"the picture would have over {_MOST_PIXELS:,} pixels: lower size or dpi")
    return width, height


def _panels(kind: str, with_graph: bool, size: tuple[float, float] | None) -> list[list[str]]:
    """Return the rows of panels: all that `kind` asks for and `size` has room for."""
    if kind != "all":
        return [[kind]]
    wide, tall = (size[0] >= _WIDTH_FOR_TWO, size[1] >= _HEIGHT_FOR_TWO) if size else (True, True)
    if with_graph:
        return [["graph", "graph"], ["sizes", "tree"]] if wide and tall else [["graph"]]
    return [["sizes", "tree"]] if wide else [["tree"]]


def _blank(size: tuple[float, float]) -> Any:
    return require("matplotlib.figure").Figure(size, layout="constrained")


def _figure(
    subject: Subject,
    kind: str,
    size: tuple[float, float] | None,
    title: str | None,
    options: dict[str, Any],
) -> Any:
    small = subject.found.graph.num_vertices <= _MOST_IN_OVERVIEW
    panels = _panels(kind, small or bool(options), size)
    if size is None and kind == "all":
        size = (11, 10.5) if len(panels) == 2 else (12, 5.2)
    figure = _blank(size := size or ((9, 6.5) if kind == "graph" else (7.5, 5)))
    axes = figure.subplot_mosaic(panels, height_ratios=[7, 4][: len(panels)])
    if title and len(axes) > 1:
        figure.suptitle(textwrap.fill(title, int(8 * size[0])), fontsize=14, parse_math=False)
    else:
        subject.title = title
    pictures: dict[str, Callable[..., object]] = {
        "graph": partial(graph, **options),
        "sizes": sizes,
        "tree": tree,
    }
    # The graph comes last, since it fits its names to the room that the others leave.
    for name, ax in reversed(axes.items()):
        pictures[name](subject, ax=ax)
    return figure


def _rendered(figure: Any, extension: str, dpi: float) -> bytes:
    content = io.BytesIO()
    # 42 embeds TrueType. Many publishers refuse Type 3 fonts, which are Matplotlib's default.
    with require("matplotlib").rc_context({"pdf.fonttype": 42}):
        figure.savefig(content, format=extension, dpi=dpi)
    return content.getvalue()


def _page(chart: Any, title: str | None) -> bytes:
    # Without a height of its own, the chart fills the window.
    chart.update_layout(height=None)
    if title is not None:
        shown = chart.layout.title.text.partition(": ")[2]
        chart.update_layout(title_text=": ".join(filter(None, [as_text(title), shown])))
    config = {"displayModeBar": False}
    page: str = chart.to_html(
        config, include_plotlyjs=True, default_height="97vh", div_id="trusses"
    )
    return page.encode()
