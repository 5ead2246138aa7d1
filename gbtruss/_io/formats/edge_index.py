"""Two rows of text: all the sources, and then all the targets."""

from __future__ import annotations

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.tables.dialect import Dialect, scan_whole_rows
from gbtruss._io.tables.vertex_labels import number_keys
from gbtruss._native import scanner as _scanner


def _read(source: Source) -> Graph:
    reading, scanner = (
        source.reading,
        _scanner.Scanner(Dialect(source.sample.separator, columns=())),
    )
    keys, widths = scan_whole_rows(scanner, source.stream, 1, reading.options.threads)
    if widths[widths > 0].tolist() != [len(keys) / 2] * 2:
        raise ValueError("an edge index has two rows of one length: the sources, and the targets")
    if reading.options.format is None:
        choice = reading.either("format", "edge_index", "edgelist")
        reading.warn(
            f"its two rows were read as the sources and the targets, not as two edges: {choice}"
        )
    labels, (ids,) = number_keys(scanner, [keys], 1, reading, guarded=False)
    return graph_of_ids(labels, ids[: len(ids) // 2], ids[len(ids) // 2 :], reading.options.threads)


FORMAT = Format("edge_index", None, _read)
