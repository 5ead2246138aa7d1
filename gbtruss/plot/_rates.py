"""A comparison as the GraphChallenge's papers draw it: the rate against the size, on log axes."""

from __future__ import annotations

from itertools import cycle
from typing import TYPE_CHECKING, Any

from gbtruss._common.display import printable
from gbtruss._comparison import Comparison
from gbtruss.plot._canvas import font_size, titled

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_JOBS = {
    "count": "Triangle count",
    "support": "Edge support",
    "ktruss": "One k-truss",
    "decompose": "Truss decomposition",
}


def rates(table: Comparison, ax: Axes, title: str | None) -> None:
    """Draw a line for each side, through the graphs on which its answer was right."""
    sides: dict[str, list[Any]] = {}
    for row in table.rows:
        points = sides.setdefault(printable(f"{row['engine']}:{row['method']}"), [])
        points += [(row["edges"], row["rate"])] if row["agrees"] and row["edges"] else []
    titled(ax, title, _JOBS[table.rows[0]["job"]])
    graphs = len(table.rows) // len(sides)
    for (name, points), marker in zip(sides.items(), cycle("os^Dv<>PX*h")):
        missing = f" ({len(points)} of {graphs})" * (len(points) < graphs)
        x, y = zip(*sorted(points), strict=True) if points else ((), ())
        ax.plot(x, y, marker=marker, markersize=4, label=(name + missing).replace("$", r"\$"))
    sizes = [max(row["edges"], 1) for row in table.rows]
    speeds = [rate for points in sides.values() for _, rate in points] or [1]
    # Whole powers of ten give each axis its figures.
    for limits, values in (ax.set_xlim, sizes), (ax.set_ylim, speeds):
        low, high = (len(str(int(x))) for x in (min(values) / 1.2, max(values) * 1.2))
        limits(10 ** (low - 1), 10**high)
    ax.set(xscale="log", yscale="log")
    ax.tick_params(which="minor", labelleft=False, labelbottom=False)
    ax.set_xlabel("edges", fontsize=font_size(ax))
    ax.set_ylabel("rate, in edges a second", fontsize=font_size(ax))
    ax.grid(alpha=0.25)
    columns = max(int(ax.figure.bbox.width / ax.figure.dpi / 2.2), 2)
    ax.figure.legend(
        loc="outside lower center", ncols=columns, frameon=False, fontsize=font_size(ax)
    )
