"""Two rows of text: all the sources, and then all the targets."""

from __future__ import annotations

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._io.formats.format import Format, Source
from gbtruss._io.tables.dialect import Dialect, scan_whole_rows
from gbtruss._io.tables.naming import number_keys
from gbtruss._io.tables.shapes import is_edge_index
from gbtruss._native import scanner as _scanner


def _sniff(source: Source) -> bool:
    request = source.request
    return not (request.format or request.columns) and is_edge_index(
        source.sample.rows, source.sample.complete
    )


def _read(source: Source) -> Graph:
    request, scanner = (
        source.request,
        _scanner.Scanner(Dialect(source.sample.separator, columns=())),
    )
    keys, widths = scan_whole_rows(scanner, source.stream, 1, request.threads)
    if widths[widths > 0].tolist() != [len(keys) / 2] * 2:
        raise ValueError("an edge index has two rows of one length: the sources, and the targets")
    if request.format is None:
        choice = request.either("format", "edge_index", "edgelist")
        request.warn(
            f"its two rows were read as the sources and the targets, not as two edges: {choice}"
        )
    labels, (ids,) = number_keys(scanner, [keys], 1, request, guarded=False)
    return graph_of_ids(labels, ids[: len(ids) // 2], ids[len(ids) // 2 :], request.threads)


FORMAT = Format("edge_index", _sniff, _read)
