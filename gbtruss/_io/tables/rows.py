"""The rows of delimited text that are edges: scanned, filtered, and checked for missing ends."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from gbtruss._graph import Mask
from gbtruss._graph.matrices import stored_zeros
from gbtruss._io.findings import LineError, Reading
from gbtruss._io.tables.dialect import Keys, Scanned, scan_block
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.sample import decoded, split_rows
from gbtruss._io.tables.vertex_labels import doubt_of_markers
from gbtruss._io.tables.where import CellError
from gbtruss._io.transport.stream import LineBlocks, Stream
from gbtruss._native import scanner as _scanner

_TAIL = 4096
_MARKER, _EMPTY, _SPREADSHEET_ERROR = range(3)


class RowReader:
    """Turns blocks of whole lines into keys, two for each row that is kept.

    `tally` counts the rows, those filtered out or missing an end, and each marker that was kept.
    """

    def __init__(self, layout: Layout, reading: Reading) -> None:
        self.layout, self.reading = layout, reading
        self.scanner = _scanner.Scanner(layout.dialect)
        self.blocks: list[Keys] = []
        self.tally: Counter[str] = Counter()
        self.tail = 0, b""  # the first line of the last block with a row, and that block's end

    def read(self, stream: Stream) -> Iterator[tuple[memoryview, Scanned, Mask | None]]:
        """Yield each block of a stream with its rows, and which are kept unless all are."""
        stream.skip(self.layout.offset)
        blocks = LineBlocks(stream, self.layout.line)
        for block, last in blocks:
            scanned, kept = self.scan(block, blocks.line, last)
            yield block, scanned, kept
            blocks.used, blocks.line = scanned.used, blocks.line + scanned.lines

    def scan(self, block: bytes | memoryview, line: int, last: bool) -> tuple[Scanned, Mask | None]:
        scanned = scan_block(self.scanner, block, line, self.reading.options.threads, last)
        keys, kept, zeros = scanned.keys, None, int(np.count_nonzero(scanned.zeros))
        self.tally.update(rows=len(keys) // 2, zeros=zeros)
        if len(keys):
            self.tail = line, bytes(block[max(scanned.used - _TAIL, 0) : scanned.used])
        self.tally["comments"] = self.scanner.doubtful_comments
        if self.layout.conditions or len(scanned.gaps):
            kept = self._with_ends(scanned, self._passing(block, scanned, line), line)
        elif zeros and self.reading.options.zeros == "drop":
            kept = ~scanned.zeros
        keys = keys if kept is None else keys.reshape(-1, 2)[kept].ravel()
        self.blocks.append(keys)
        return scanned, kept

    def cells(
        self,
        block: bytes | memoryview,
        spans: Keys,
        extra: int,
        special: str = "",
        blanks: bool = True,
    ) -> list[bytes]:
        """Return one of the dialect's extras in each row of `spans`, with any blanks around it."""
        begins, ends = (np.ascontiguousarray(spans[:, 2 * extra + i]) for i in (1, 2))
        dialect = self.layout.dialect
        return _scanner.cells(
            block, begins, ends, dialect.separator if blanks else " ", dialect.quote, special
        )

    def last_row(self) -> list[str]:
        dialect, lines = self.layout.dialect, self.tail[1].splitlines()[-3:]
        rows = [x for line in lines for x in split_rows(line, 0, dialect.separator, dialect.quote)]
        return next((row.cells for row in reversed(rows) if not row.marked), [])

    def spans(self, scanned: Scanned) -> Keys:
        return scanned.spans.reshape(-1, 1 + 2 * len(self.layout.dialect.extras))

    def _passing(self, block: bytes | memoryview, scanned: Scanned, line: int) -> Mask:
        passes = np.ones(len(scanned.keys) // 2, bool)
        for extra, condition in enumerate(self.layout.conditions):
            spans = self.spans(scanned)[passes]
            try:
                passed, absent = condition.test(
                    decoded(self.cells(block, spans, extra)), self.reading
                )
            except CellError as error:
                raise LineError(line + int(spans[error.row, 0]), str(error)) from None
            self.tally.update(missing=int(absent.sum()), filtered=int((~passed & ~absent).sum()))
            passes[passes] = passed
        return passes

    def _with_ends(self, scanned: Scanned, passes: Mask, line: int) -> Mask:
        gaps, missing = scanned.gaps[passes[scanned.gaps[:, 0]]], self.reading.options.missing
        rows, _, columns, kinds = gaps.T
        if missing == "drop":
            passes[rows] = False
            self.tally["missing"] += len(np.unique(rows))
            return passes
        ends = self.layout.dialect.columns
        keys = scanned.keys[2 * rows + (columns == ends[1])]
        for at in np.flatnonzero((columns < 0) | ((kinds != _MARKER) & (missing is None)))[:1]:
            if columns[at] < 0:
                fields = "one field" if columns[at] == -1 else f"{-columns[at]} fields"
                cause = f"this row has {fields}, and an edge needs {max(ends) + 1}"
            elif kinds[at] == _EMPTY:
                cause = f"field {columns[at] + 1} is empty"
            else:
                shown = decoded(self.scanner.names(keys[at : at + 1]))[0][:40]
                cause = f"a spreadsheet left {shown!r} in place of a vertex"
            way_out = self.reading.either("missing", "drop")
            # If the wrong columns were read, leaving rows out would only hide that.
            doubts = "".join(f"{x}. Or else, " for x in self.layout.suspicions.doubts[:1])
            raise LineError(
                line + int(gaps[at, 1]), f"{cause}: {doubts}to leave such rows out, {way_out}"
            )
        if len(rows) and missing is None:
            self.tally[f"={min(self.scanner.names(np.unique(keys))).decode()}"] += len(
                np.unique(rows)
            )
        return passes


def check_tally(layout: Layout, tally: Counter[str], reading: Reading) -> None:
    """Compare all the rows of a file with what it says of itself, and say what was dropped."""
    rows, declared = tally["rows"], layout.rows
    if layout.dialect.bounds:
        check_entries(declared or 0, rows, layout.line)
    # Some files count each edge in both directions and list it in one.
    elif declared is not None and rows < declared != 2 * rows:
        reading.warn(f"it declares {declared:,} edges and has {rows:,}: is it cut short?")
    elif not rows and not layout.names:
        reading.warn("it has no edges: it is empty, or every line was taken for a comment")
    if tally["zeros"] and reading.options.zeros is None:
        reading.warn(stored_zeros(tally["zeros"]))
    if tally["comments"]:
        reading.warn(doubt_of_comments(tally["comments"]))
    if markers := {name[1:]: count for name, count in tally.items() if name[0] == "="}:
        reading.found.markers = doubt_of_markers(sum(markers.values()), min(markers), reading)
    reading.found.rows_filtered += int(tally["filtered"])
    reading.found.rows_missing += int(tally["missing"])


def check_entries(declared: int, found: int, line: int) -> None:
    if found != declared:
        cause = "it is cut short" if found < declared else "there are too many"
        raise LineError(
            line, f"the size line declares {declared:,} entries and the file has {found:,}: {cause}"
        )


def doubt_of_comments(count: int) -> str:
    return (
        f"{count:,} lines that start with # or % were skipped as comments but look like edges: "
        "if they are, put their names in quotes"
    )
