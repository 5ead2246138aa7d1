"""The distribution of trussness as a bar chart for the terminal."""

import itertools
import math
from collections.abc import Mapping

_MAX_ROWS = 16
_WIDTH = 40


def bar_chart(histogram: Mapping[int, int], value: str = "trussness", things: str = "edges") -> str:
    """Draw the edges of each trussness, or of each range of it where there are many values."""
    if not histogram:
        return ""
    rows = [
        (f"{ks[0]}-{ks[-1]}" if len(ks) > 1 else f"{ks[0]}", sum(histogram[k] for k in ks))
        for ks in _ranges(sorted(histogram))
    ]
    longest = max(edges for _, edges in rows)
    width = max(len(things), len(f"{longest:,}"))
    lines = [f"{value:>9}  {things:>{width}}"]
    for name, edges in rows:
        lines.append(f"{name:>9}  {edges:>{width},}  {'#' * math.ceil(_WIDTH * edges / longest)}")
    return "\n".join(lines)


def _ranges(values: list[int]) -> list[list[int]]:
    if len(values) <= _MAX_ROWS:
        return [[k] for k in values]
    # Trussness has a long thin tail, so the ranges widen by a constant factor.
    low = max(values[0], 1)
    span = math.log((values[-1] + 1) / low)
    groups = itertools.groupby(values, lambda k: int(_MAX_ROWS * math.log(max(k, 1) / low) / span))
    return [list(group) for _, group in groups]
