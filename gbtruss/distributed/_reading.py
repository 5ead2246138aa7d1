"""The graph of a file, or of a list of shards, of which each rank reads a part."""

from __future__ import annotations

import itertools
import warnings
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gbtruss._graph import Ids
from gbtruss._graph.labels import Numbered
from gbtruss._io.parts import (
    Findings,
    Layout,
    Options,
    Peers,
    Reading,
    RowReader,
    Spellings,
    Totals,
    asks_if_ends_meet,
    audit,
    check_alike,
    check_tally,
    data_files,
    find_layout,
    for_file,
    keeps_declared,
    labels_of_spellings,
    make_options,
    open_source,
    spellings_of,
    summed,
    tags_of,
    totals_of,
)
from gbtruss._native import scanner as _scanner
from gbtruss.distributed._dealing import even_cuts
from gbtruss.distributed._graph import DistributedGraph, local_graph, unite
from gbtruss.distributed._labels import number
from gbtruss.distributed._ranks import Ranks
from gbtruss.distributed._scanning import scan_file


class _Piece(NamedTuple):
    spellings: Spellings
    ends: Ids  # two rows of positions among the spellings
    declared: int  # the file's vertices are 1 to this, or it is 0
    file: int  # its place among the paths
    found: Findings | None  # on the first rank that shares the file


def read_graph(
    ranks: Ranks, paths: Sequence[str], **options: Any
) -> tuple[DistributedGraph, Findings]:
    """Read the files together, and say how. Every rank gives the warnings of one process."""
    asked = make_options(threads=ranks.threads, **options)
    if "-" in paths[1:]:
        raise ValueError("standard input must be the first of the files")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        paths = ranks.share(data_files(paths) if ranks.rank == 0 else None)[0]
        pieces = _read_pieces(ranks, paths, asked)
        files = dict(itertools.chain(*ranks.share([(x.file, x.found) for x in pieces if x.found])))
        readings = [replace(for_file(x, asked), found=files[at]) for at, x in enumerate(paths)]
        part = [local_graph(_numbered(ranks, pieces, readings[0]), ranks.threads)]
        pieces.clear()
        check_alike(paths, [reading.found for reading in readings])
    said = ranks.share([str(warning.message) for warning in caught])
    for message in dict.fromkeys(itertools.chain(*said)):
        warnings.warn(message, stacklevel=2)
    own = totals_of(part[0], readings)
    integers, alone = (not ranks.any(not x) for x in (own.integers, own.first_is_alone))
    graph = unite(ranks, part.pop())  # which frees it early, as the only holder
    sizes = graph.num_vertices, graph.num_edges, graph.loops_dropped, graph.repeats_merged
    known = frozenset().union(*ranks.share(own.known))
    audit(Totals(*sizes, integers, min(ranks.share(own.lowest)), alone, known), readings)
    return graph, summed([reading.found for reading in readings])


def _read_pieces(ranks: Ranks, paths: Sequence[str], asked: Options) -> list[_Piece]:
    """The files are dealt to the ranks, or if they are fewer, the ranks to the files."""
    groups = min(len(paths), ranks.size)
    group = range(ranks.rank % groups, ranks.size, groups)
    pieces, first = [], _first_file(ranks, paths, asked)
    for at, path in list(enumerate(paths))[group.start :: groups]:
        rows = scan_file(ranks, group, path, for_file(path, asked, first if at else None))
        declared = _check_totals(ranks, group, rows)
        keys, ends = _scanner.rank(rows.blocks, 2, ranks.threads)
        spellings, places = spellings_of(rows.scanner, keys, rows.layout.guarded, ranks.threads)
        ends = places[ends] if spellings.names else ends
        found = rows.reading.found if ranks.rank == group[0] else None
        pieces.append(_Piece(spellings, ends.reshape(2, -1), declared, at, found))
    return pieces


def _first_file(ranks: Ranks, paths: Sequence[str], asked: Options) -> Layout | None:
    """Lay out the first of several files, which the others follow. A pipe can be read but once."""
    first = for_file(paths[0], asked)
    if len(paths) > 1:
        if ranks.rank == 0 and Path(paths[0]).expanduser().is_file():
            with open_source(paths[0], first) as source:
                find_layout(source)
        first.found.layout = ranks.share(first.found.layout)[0]
    return first.found.layout


def _check_totals(ranks: Ranks, group: Sequence[int], rows: RowReader) -> int:
    """Compare a file with what it says of itself. Returns its declared vertices, or 0."""
    tally = sum(ranks.share(rows.tally, group), Counter[str]())
    rows.first_long = min(ranks.share(rows.first_long, group))
    with rows.reading.naming_errors():
        check_tally(rows, tally)
    return (rows.layout.vertices or 0) if rows.layout.rows == tally["rows"] else 0


def _numbered(ranks: Ranks, pieces: list[_Piece], reading: Reading) -> Numbered:
    parts = [piece.spellings for piece in pieces]
    peers = Peers(ranks.share, lambda labels: number(ranks, labels)[1][-1])
    labels, places = labels_of_spellings(
        [*parts, _declared(ranks, pieces, reading)], reading, peers
    )
    starts = itertools.accumulate((len(x.integers) + len(x.names) for x in parts), initial=0)
    ends = [places[start:][piece.ends] for piece, start in zip(pieces, starts, strict=False)]
    if (layout := reading.found.layout) and asks_if_ends_meet(layout, reading):
        first = ends[0] if pieces[0].file == 0 else ends[0][:, :0]
        sizes = [peers.count(labels[np.unique(x)]) for x in (*first, first)]
        reading.found.ends_meet = sizes[0] + sizes[1] > sizes[2]
    sources, targets = ends[0] if len(ends) == 1 else np.concatenate(ends, axis=1)
    if layout and layout.dialect.marked_names:
        tags, aimed_at = zip(*ranks.share(tags_of((labels, sources, targets), layout)), strict=True)
        reading.found.lone_tag = "" if any(aimed_at) else min(filter(None, tags), default="")
    return labels, sources, targets


def _declared(ranks: Ranks, pieces: Sequence[_Piece], reading: Reading) -> Spellings:
    """Return this rank's part of the vertices that the files declare, with or without edges."""

    def holds(piece: _Piece) -> bool:
        integers, names, *_ = piece.spellings
        return (
            not names and integers.min(initial=1) >= 1 and integers.max(initial=1) <= piece.declared
        )

    size = max(ranks.each(max(piece.declared for piece in pieces)))
    rows = ranks.sum(sum(piece.ends.shape[1] for piece in pieces))
    if ranks.any(not all(map(holds, pieces))) or not keeps_declared(size, rows, reading):
        size = 0
    first, last = even_cuts(size, ranks.size)[ranks.rank : ranks.rank + 2]
    return Spellings(np.arange(first + 1, last + 1), [])
