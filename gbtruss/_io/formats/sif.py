"""Cytoscape's SIF: lines of a vertex, a relation and any number of other vertices."""

from __future__ import annotations

import numpy as np

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.layout.table import Table
from gbtruss._io.tables.labels import number_keys
from gbtruss._io.tables.scanning import first_and_rest, scan_whole_rows


def _read(source: Source) -> Graph:
    # One tab anywhere makes tabs the only separator, so that names may hold blanks.
    separator = "\t" if b"\t" in source.head.text else source.sample.separator
    reading = source.reading
    scanner, keys, widths = scan_whole_rows(source.stream, 1, reading.options.threads, separator)
    if (widths == 2).any():
        raise ValueError("a line of SIF has a vertex and a relation, and no other vertex")
    keys = np.delete(keys, (np.cumsum(widths) - widths + 1)[widths > 1])
    labels, (ids,) = number_keys(scanner, [keys], 1, reading)
    table = Table((), source.sample.rows, False)
    if table.width > 3 and table.is_numeric(3) and not table.is_numeric(0, 2):
        choice = reading.either("columns", (0, 2))
        reading.warn(
            f"the numbers after each target were read as vertices, but may be scores: {choice}"
        )
    return graph_of_ids(
        labels, *first_and_rest(ids, widths - (widths > 1)), reading.options.threads
    )


FORMAT = Format("sif", None, _read)
