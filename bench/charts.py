"""The charts of the native benchmark."""

from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

_BY_K = ("soc-Epinions1", "twitter_combined", "rmat-18")


def draw(rows: list[dict[str, Any]], folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    _speedups(rows).savefig(folder / "speedup.png", dpi=100)
    chosen = [row for row in rows if row["graph"] in _BY_K] or rows[:3]
    _by_k(chosen).savefig(folder / "by-k.png", dpi=100)


def _speedups(rows: list[dict[str, Any]]) -> Figure:
    figure = Figure(figsize=(11, 1 + 0.27 * len(rows)), layout="constrained")
    races = [
        ("decomposition: over AccTD", "AccTD", "decompose"),
        ("highest truss: over MaxTruss", "MaxTruss", "max_truss"),
        ("counting: over the fastest of three peers", "best counter", "count"),
    ]
    for axes, (title, theirs, ours) in zip(figure.subplots(1, 3, sharey=True), races, strict=True):
        times = [row["seconds"] for row in reversed(rows)]
        ratios = [t[theirs] / t[ours] if isinstance(t[theirs], float) else 0 for t in times]
        labels = [f"{r:.1f}x" if r else t[theirs] for r, t in zip(ratios, times, strict=True)]
        # Bars start at 1, on a log scale, since one graph can gain a hundred times what others do.
        names, lengths = [row["graph"] for row in reversed(rows)], [(r or 1) - 1 for r in ratios]
        axes.bar_label(axes.barh(names, lengths, left=1, log=True), labels, padding=2)
        axes.axvline(1, color="black", linewidth=0.8)
        axes.set_xlim(min([1, *filter(None, ratios)]), max(*ratios, 2) ** 1.3)
        axes.xaxis.set_minor_formatter("")
        axes.set_title(title, fontsize=10)
    return figure


def _by_k(rows: list[dict[str, Any]]) -> Figure:
    figure = Figure(figsize=(9, 4.5), layout="constrained")
    grid = figure.subplots(2, len(rows), sharex="col", squeeze=False)
    for row, sizes, times in zip(rows, *grid, strict=True):
        histogram = row["histogram"]
        ks = range(2, max(histogram) + 1)
        sizes.semilogy(ks, [sum(n for level, n in histogram.items() if level >= k) for k in ks])
        sizes.set_title(row["graph"], fontsize=10)
        times.semilogy(ks, [1e3 * row["seconds_by_k"].get(k, float("nan")) for k in ks], ".")
        times.set_xlabel("k")
    grid[0, 0].set_ylabel("edges in the k-truss")
    grid[1, 0].set_ylabel("ms to peel trussness k")
    return figure
