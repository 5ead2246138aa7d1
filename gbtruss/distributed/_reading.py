"""Each rank's part of a file, or of a list of shards, as a graph of its own."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from gbtruss._graph import Graph, Ids
from gbtruss._graph.labels import Numbered
from gbtruss._io.formats.matrix_market import check_entries
from gbtruss._io.reading import make_request
from gbtruss._io.tables.naming import _SPARE_VERTICES
from gbtruss._io.transport.request import Request
from gbtruss._native import scanner as _scanner
from gbtruss.distributed._dealing import even_cuts
from gbtruss.distributed._graph import local_graph
from gbtruss.distributed._naming import Spellings, choose_labels
from gbtruss.distributed._ranks import Ranks
from gbtruss.distributed._scanning import Rows, scan_file


class _Piece(NamedTuple):
    spellings: Spellings
    ends: Ids  # two rows of positions among the spellings
    declared: int  # the file's vertices are 1 to this, or it is 0


def read_part(ranks: Ranks, paths: Sequence[str], **options: Any) -> Graph:
    """Read this rank's rows. Every rank gives the warnings of all."""
    request = make_request(paths[0], **options)
    if "-" in paths[1:]:
        raise ValueError("standard input must be the first of the files")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        numbered = _numbered(ranks, _read_pieces(ranks, paths, options), request)
    said = ranks.share([str(warning.message) for warning in caught])
    for message in dict.fromkeys(itertools.chain(*said)):
        warnings.warn(message, stacklevel=2)
    return local_graph(numbered, ranks.threads)


def _read_pieces(ranks: Ranks, paths: Sequence[str], options: dict[str, Any]) -> list[_Piece]:
    """The files are dealt to the ranks, or if they are fewer, the ranks to the files."""
    groups = min(len(paths), ranks.size)
    group = range(ranks.rank % groups, ranks.size, groups)
    pieces = []
    for path in paths[group.start :: groups]:
        rows = scan_file(ranks, group, path, make_request(path, **options))
        declared = _check_totals(ranks, group, rows)
        keys, ends = _scanner.rank(rows.blocks, 2, ranks.threads)
        rows.blocks.clear()
        integers, named = np.split(keys, [np.searchsorted(keys, _scanner.FIRST_NAME)])
        names, quoted = rows.scanner.names(named), rows.scanner.quoted_names
        spellings = Spellings(integers, names, rows.layout.guarded, quoted)
        pieces.append(_Piece(spellings, ends.reshape(2, -1), declared))
    return pieces


def _check_totals(ranks: Ranks, group: Sequence[int], rows: Rows) -> int:
    """Compare a file with what it says of itself. Returns its declared vertices, or 0."""
    layout, request = rows.layout, rows.request
    counts = ranks.share((rows.count, rows.zeros, rows.scanner.doubtful_comments), group)
    count, zeros, comments = map(sum, zip(*counts, strict=True))
    if layout.dialect.bounds:
        with request.naming_errors():
            check_entries(layout.rows or 0, count, layout.line)
    elif layout.rows is not None and count < layout.rows != 2 * count:
        request.warn(f"it declares {layout.rows:,} edges and has {count:,}: is it cut short?")
    if zeros and request.zeros is None:
        request.warn(
            f'{zeros:,} stored zeros were taken as edges: say zeros="keep" or zeros="drop"'
        )
    if comments:
        request.warn(f"{comments:,} lines that look like edges were skipped as comments")
    return (layout.vertices or 0) if layout.rows == count else 0


def _numbered(ranks: Ranks, pieces: list[_Piece], request: Request) -> Numbered:
    parts = [piece.spellings for piece in pieces]
    labels, places = choose_labels(ranks, [*parts, _declared(ranks, pieces, request)], request)
    starts = itertools.accumulate((len(x.integers) + len(x.names) for x in parts), initial=0)
    ends = [places[start:][piece.ends] for piece, start in zip(pieces, starts, strict=False)]
    sources, targets = ends[0] if len(ends) == 1 else np.concatenate(ends, axis=1)
    return labels, sources, targets


def _declared(ranks: Ranks, pieces: Sequence[_Piece], request: Request) -> Spellings:
    """Return this rank's part of the vertices that the files declare, with or without edges."""

    def holds(piece: _Piece) -> bool:
        integers, names, *_ = piece.spellings
        return (
            not names and integers.min(initial=1) >= 1 and integers.max(initial=1) <= piece.declared
        )

    size = max(ranks.each(max(piece.declared for piece in pieces)))
    rows = ranks.sum(sum(piece.ends.shape[1] for piece in pieces))
    if ranks.any(not all(map(holds, pieces))):
        size = 0
    elif size > _SPARE_VERTICES + 8 * rows:
        request.warn(f"of the {size:,} vertices declared, only those with an edge were kept")
        size = 0
    first, last = even_cuts(size, ranks.size)[ranks.rank : ranks.rank + 2]
    return Spellings(np.arange(first + 1, last + 1), [])
