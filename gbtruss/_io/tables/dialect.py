"""How the rows of a text file are written, and the scanning of them into keys."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._io.findings import LineError
from gbtruss._io.transport.stream import LineBlocks, Stream
from gbtruss._native import scanner as _scanner

Keys = NDArray[np.int64]


@dataclass(frozen=True)
class Dialect:
    """The instructions for the native scanner."""

    separator: str = " "  # " " stands for any run of spaces and tabs
    quote: str = '"'
    columns: tuple[int, ...] = (0, 1)  # the fields to return; () for all of every row
    comments: str = "#%"  # the characters that start a comment line
    marked_names: bool = False  # a line such as "#a,b", which fits `width`, is a row after all
    tags: str = ""  # if any, each row starts with one of these letters
    header: bytes = b""  # a line to skip wherever it comes again
    width: int = 0  # if not 0, the most fields that a row with a name in it may have
    values: int = 0  # how many fields after the columns to test for zero
    bounds: tuple[int, ...] = ()  # if any, each column holds indices from 1 to its bound
    markers: tuple[str, ...] = ()  # if any, these and empty ends are gaps, and no faults
    shape: int = 0  # a line of just so many fields is a row, even if it starts like a comment
    numbered: bool = False  # but only if its ends are integers
    extras: tuple[int, ...] = ()  # further fields, whose places are returned
    whole_rows: bool = False  # no row may have fields beyond those


class Scanned(NamedTuple):
    keys: Keys
    widths: NDArray[np.uint32]
    zeros: NDArray[np.bool_]
    lines: int
    used: int
    gaps: Keys  # for each missing end: its row, the lines before that, its column and its kind
    spans: Keys  # for each row: the lines before it, and where each extra begins and ends


def scan_block(
    scanner: _scanner.Scanner,
    block: bytes | memoryview,
    line: int,
    threads: int,
    last: bool = True,
) -> Scanned:
    """Scan whole lines, of which the first has the number `line`."""
    lines, problem, found = scanner.scan(block, last, threads)
    if found is None:
        raise LineError(line + lines, problem.decode(errors="replace"))
    used, keys, widths, zeros, gaps, spans = found
    return Scanned(
        keys.view(np.int64), widths, zeros.view(bool), lines, used, gaps.reshape(-1, 4), spans
    )


def scan_stream(
    scanner: _scanner.Scanner, stream: Stream, line: int, threads: int
) -> Iterator[Scanned]:
    blocks = LineBlocks(stream, line)
    for block, last in blocks:
        scanned = scan_block(scanner, block, blocks.line, threads, last)
        blocks.used, blocks.line = scanned.used, blocks.line + scanned.lines
        yield scanned


def scan_whole_rows(
    scanner: _scanner.Scanner, stream: Stream, line: int, threads: int
) -> tuple[Keys, Keys]:
    """Return the keys of all fields, and how many each line has."""
    blocks = list(scan_stream(scanner, stream, line, threads))
    widths = np.concatenate([block.widths for block in blocks], dtype=np.int64)
    return np.concatenate([block.keys for block in blocks]), widths


def first_and_rest(ids: NDArray[Any], widths: Keys) -> tuple[NDArray[Any], NDArray[Any]]:
    """Pair the first id of each line with each of the others."""
    widths = widths[widths > 0]
    starts = np.cumsum(widths) - widths
    return np.repeat(ids[starts], widths - 1), np.delete(ids, starts)
