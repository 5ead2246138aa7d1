"""Two rows of text: all the sources, and then all the targets."""

from __future__ import annotations

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.tables.labels import number_keys
from gbtruss._io.tables.scanning import scan_whole_rows


def _read(source: Source) -> Graph:
    reading, separator = source.reading, source.sample.separator
    scanner, keys, widths = scan_whole_rows(source.stream, 1, reading.options.threads, separator)
    if widths[widths > 0].tolist() != [len(keys) / 2] * 2:
        raise ValueError("an edge index has two rows of one length: the sources, and the targets")
    if reading.options.format is None:
        choice = reading.either("format", "edge_index", "edgelist")
        reading.warn(
            f"its two rows were read as the sources and the targets, not as two edges: {choice}"
        )
    labels, (ids,) = number_keys(scanner, [keys], 1, reading)
    return graph_of_ids(labels, ids[: len(ids) // 2], ids[len(ids) // 2 :], reading.options.threads)


FORMAT = Format("edge_index", None, _read)
