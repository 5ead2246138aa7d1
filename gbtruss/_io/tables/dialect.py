"""How the rows of a text file are written, and the scanning of them into keys."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.machine import available_cores
from gbtruss._io.transport.request import LineError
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


class Scanned(NamedTuple):
    keys: Keys
    widths: NDArray[np.uint32]
    zeros: NDArray[np.bool_]
    lines: int
    used: int


def scan_block(
    scanner: _scanner.Scanner,
    block: bytes | memoryview,
    line: int,
    *,
    last: bool = True,
    threads: int | None = None,
) -> Scanned:
    """Scan whole lines, of which the first has the number `line`."""
    lines, problem, found = scanner.scan(block, last, threads or available_cores())
    if found is None:
        raise LineError(line + lines, problem.decode(errors="replace"))
    used, keys, widths, zeros = found
    return Scanned(keys.view(np.int64), widths, zeros.view(bool), lines, used)


def scan_stream(scanner: _scanner.Scanner, stream: Stream, line: int) -> Iterator[Scanned]:
    blocks = LineBlocks(stream, line)
    for block, last in blocks:
        scanned = scan_block(scanner, block, blocks.line, last=last)
        blocks.used, blocks.line = scanned.used, blocks.line + scanned.lines
        yield scanned


def scan_keys(scanner: _scanner.Scanner, stream: Stream, line: int) -> list[Keys]:
    return [scanned.keys for scanned in scan_stream(scanner, stream, line) if len(scanned.keys)]
