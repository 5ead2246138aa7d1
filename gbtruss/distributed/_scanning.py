"""The rows of one file, scanned by a group of ranks: in byte ranges, or streamed and dealt out."""

from __future__ import annotations

import io
import itertools
import re
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gbtruss._io.parts import (
    Layout,
    LineBlocks,
    LineError,
    Reading,
    RowReader,
    Stream,
    count_lines,
    find_layout,
    open_source,
    scan_block,
)
from gbtruss._native import scanner as _scanner
from gbtruss.distributed._ranks import NOTHING, Ranks, check_same

_LINE_BREAK = re.compile(rb"[\r\n]")
_BOM_BYTES = 3
_NUMBER_BYTES = 8
# A file of up to 256 MiB is compared whole, and a larger one by that much of it, evenly spread.
_COMPARED_PARTS, _PART_BYTES = 256, 1 << 20


def scan_file(ranks: Ranks, group: Sequence[int], path: str, reading: Reading) -> RowReader:
    rows = _scan_file(ranks, group, path, reading)
    rows.reading.found.last_row = max(ranks.share((rows.tail[0], rows.last_row()), group))[1]
    return rows


def _scan_file(ranks: Ranks, group: Sequence[int], path: str, reading: Reading) -> RowReader:
    """Only the first rank of the group opens the file at first, since it may be a pipe."""
    _require_one_file(ranks, group, path)
    if ranks.rank != group[0]:
        layout, start, found = ranks.share(None, group)[0]
        reading = replace(reading, found=found)
        with reading.naming_errors():
            rows = (
                None if start is None else _scan_range(ranks, group, path, start, layout, reading)
            )
            return rows or _take_blocks(ranks, group[0], RowReader(layout, reading))
    with open_source(path, reading) as source:
        layout, stream, found = find_layout(source), source.stream, reading.found
        plain = path != "-" and Path(path).expanduser().is_file()
        plain &= not (found.compression or found.container or found.encoding or source.partition)
        start = layout.offset + _BOM_BYTES * found.bom if plain else None
        ranks.share((layout, start, found), group)
        rows = None if start is None else _scan_range(ranks, group, path, start, layout, reading)
        return rows or _deal_blocks(ranks, group, stream, RowReader(layout, reading))


def _require_one_file(ranks: Ranks, group: Sequence[int], path: str) -> None:
    """Hosts may hold different files under one name. Those that hold none take no part in this."""
    file, identity = Path(path).expanduser(), None
    if len(group) > 1 and path != "-" and file.is_file():
        size, checksum = file.stat().st_size, 0
        with file.open("rb") as opened:
            for start in range(0, size, max(size // _COMPARED_PARTS, _PART_BYTES)):
                opened.seek(start)
                checksum = zlib.crc32(opened.read(_PART_BYTES), checksum)
        identity = f"{size:,} bytes with the checksum {checksum:08x}"
    seen = dict(zip(group, ranks.share(identity, group), strict=True))
    if holders := [rank for rank in group if seen[rank]]:
        check_same([seen[x] for x in holders], f"{path} must be one file on every rank", holders)


def _scan_range(
    ranks: Ranks, group: Sequence[int], path: str, start: int, layout: Layout, reading: Reading
) -> RowReader | None:
    """Return None if a quoted field runs over the end of a range: only a stream can follow it."""
    rows, fault, unfinished = RowReader(layout, reading), None, False
    with Path(path).expanduser().open("rb", buffering=0) as file:
        size, place = file.seek(0, io.SEEK_END), group.index(ranks.rank)
        begin, end = (
            _next_line(file, start + (size - start) * part // len(group)) if part else start
            for part in (place, place + 1)
        )
        blocks = LineBlocks(Stream(_Range(file, begin, end)), 0)
        try:
            for block, last in blocks:
                scanned, _ = rows.scan(block, blocks.line, last and end == size)
                blocks.used, blocks.line = scanned.used, blocks.line + scanned.lines
                unfinished = scanned.used < len(block)
        except LineError as error:
            fault = error.line, str(error)
    # A fault is real, and its line is known, only if every earlier range ended between rows.
    line = layout.line
    for at, (lines, problem, cut_short) in enumerate(
        ranks.share((blocks.line, fault, unfinished), group)
    ):
        rows.first_long += line * (at == place)
        if problem:
            raise LineError(line + problem[0], problem[1])
        if cut_short:
            return None
        line += lines
    rows.tail = (place + 1) * bool(rows.tail[1]), rows.tail[1]  # A range's lines count from 0.
    return rows


def _next_line(file: Any, position: int) -> int:
    """Return where the line after this byte's starts, or else the size of the file."""
    file.seek(position)
    while text := file.read(1 << 16):
        if found := _LINE_BREAK.search(text):
            position += found.start()
            file.seek(position)
            return position + 1 + int(file.read(2) == b"\r\n")
        position += len(text)
    return position


class _Range(io.RawIOBase):
    def __init__(self, file: Any, begin: int, end: int) -> None:
        file.seek(begin)
        self._file, self._left = file, end - begin

    def readinto(self, buffer: Any) -> int:
        count: int = self._file.readinto(memoryview(buffer)[: self._left])
        self._left -= count
        return count


def _deal_blocks(ranks: Ranks, group: Sequence[int], stream: Stream, rows: RowReader) -> RowReader:
    """Send blocks of whole rows to the group in turn, each after the number of its first line."""
    layout = rows.layout
    stream.skip(layout.offset)
    blocks = LineBlocks(stream, layout.line)
    for (block, last), rank in zip(blocks, itertools.cycle(group)):
        if rank == ranks.rank:
            scanned, _ = rows.scan(block, blocks.line, last)
            blocks.used, blocks.line = scanned.used, blocks.line + scanned.lines
            continue
        text = bytes(block)
        if not last and layout.dialect.quote.encode() in text:
            # Only the scanner can tell whether the last line break is inside quotes.
            trial = _scanner.Scanner(layout.dialect)
            blocks.used = scan_block(trial, text, blocks.line, ranks.threads, last=False).used
            text = text[: blocks.used]
        message = blocks.line.to_bytes(_NUMBER_BYTES) + text
        # Waiting to be asked is how the dealer learns early that a rank has failed.
        ranks.swap({rank: np.frombuffer(message, np.uint8)}, [rank], np.uint8)
        blocks.line += count_lines(text)
    ranks.swap(dict.fromkeys(group[1:], NOTHING), group[1:], np.uint8)
    return rows


def _take_blocks(ranks: Ranks, dealer: int, rows: RowReader) -> RowReader:
    while message := ranks.swap({dealer: NOTHING}, [dealer], np.uint8)[0].data:
        rows.scan(message[_NUMBER_BYTES:], int.from_bytes(message[:_NUMBER_BYTES]), last=True)
    return rows
