"""A typed table that is a matrix."""

from __future__ import annotations

from typing import Any

import numpy as np

from gbtruss._graph import Graph
from gbtruss._io.findings import Reading
from gbtruss._io.tables.frames import Frame, texts_of
from gbtruss._io.tables.matrix import NonZeros, matrix_graph, values_of


def frame_matrix_graph(
    frame: Frame, sides: list[Any] | None, columns: range, reading: Reading
) -> Graph:
    """Read some columns of a typed table as a matrix, whose rows `sides` may name."""
    entries = NonZeros()
    for values, absent in map(frame.values, columns):
        numbers = values if values.dtype.kind in "biuf" else values_of(texts_of(values))
        entries.add(np.where(absent, np.nan, numbers))
    reading.found.format = "adjacency"
    v, u, values = entries.arrays()
    heads = [frame.names[column] for column in columns]
    return matrix_graph((u, v, values), (frame.height, len(heads)), heads, sides, reading)
