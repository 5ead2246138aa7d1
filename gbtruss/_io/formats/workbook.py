"""Excel's .xlsx, through openpyxl. A sheet becomes CSV, and is then read as any other table."""

from __future__ import annotations

import contextlib
import csv
import io
import tempfile
import warnings
import zipfile
from collections.abc import Sequence
from typing import Any

from gbtruss._common.extras import require
from gbtruss._io.findings import Reading
from gbtruss._io.guess.header_words import named_ends
from gbtruss._io.layout.names import listed
from gbtruss._io.transport.limits import ALWAYS_PARSED, check_growth, check_members
from gbtruss._io.transport.stream import Stream

_MOST_ROWS = 1 << 20  # of a sheet in Excel


def sheet_as_text(stream: Stream, reading: Reading, stack: contextlib.ExitStack) -> Stream:
    file = stream.random_access()
    with zipfile.ZipFile(file) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise ValueError("this is an office document other than .xlsx: save the edges as CSV")
        check_members(archive, ALWAYS_PARSED)
    openpyxl, size = require("openpyxl"), file.seek(0, io.SEEK_END)
    spool = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    text = io.TextIOWrapper(spool, "utf-8", newline="")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles and the like
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheet, written = _choose(book.worksheets, reading), 0
            bare = csv.writer(text, lineterminator="\n")
            in_quotes = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_ALL)
            for number, row in enumerate(sheet.iter_rows(values_only=True)):
                if number > _MOST_ROWS:
                    raise ValueError(f"a sheet cannot have over {_MOST_ROWS:,} rows")
                writer = in_quotes if _is_half_a_comment(row) else bare
                check_growth(written := written + writer.writerow(row), size)
    except (ValueError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no exception of its own for damage.
        raise ValueError(f"the workbook is damaged: {error!r}") from None
    text.detach().seek(0)
    reading.found.member, reading.found.container = sheet.title, "xlsx"
    return Stream(spool, rewindable=True)


def _is_half_a_comment(row: Sequence[Any]) -> bool:
    """Bare, its first line would be skipped, and what follows a cell's line break be a row."""
    marked = bool(row) and str(row[0]).lstrip().startswith(("#", "%", "//"))
    return marked and "\n" not in row[0] and any("\n" in str(cell) for cell in row)


def _choose(sheets: list[Any], reading: Reading) -> Any:
    """Take the one sheet with rows, or else with a header that names the ends."""
    tops = {}
    for sheet in sheets:
        sheet.reset_dimensions()  # Some programs declare a wrong size.
        if sheet.title == reading.member:
            return sheet
        rows = sheet.iter_rows(max_row=40, values_only=True)
        tops[sheet] = [
            [str(x or "") for x in row] for row in rows if any(x is not None for x in row)
        ]
    titles = [sheet.title for sheet in sheets]
    if reading.member is not None or not sheets:
        raise ValueError(f"there is no sheet {reading.member!r} among {listed(titles)}")
    filled = [sheet for sheet in sheets if tops[sheet]] or sheets[:1]
    likely = [sheet for sheet in filled if any(map(named_ends, tops[sheet][:10]))] or filled
    advice = reading.either("member", *(sheet.title for sheet in likely[:6]))
    if len(likely) > 1:
        raise ValueError(f"the workbook has several sheets that may hold the edges: {advice}")
    if len(filled) > 1:
        reading.warn(f"of the sheets {listed(titles)}, one was read: {advice}, or name another")
    return likely[0]
