"""Excel's .xlsx, through openpyxl. A sheet becomes CSV, and is then read as any other table."""

from __future__ import annotations

import contextlib
import csv
import io
import tempfile
import warnings
import zipfile
from typing import Any

from gbtruss._common.extras import require
from gbtruss._io.tables.names import listed, named_ends
from gbtruss._io.transport.limits import check_growth, check_members
from gbtruss._io.transport.request import Request
from gbtruss._io.transport.stream import Stream

_MOST_ROWS = 1 << 20  # of a sheet in Excel


def sheet_as_text(stream: Stream, request: Request, stack: contextlib.ExitStack) -> Stream:
    file = stream.random_access()
    with zipfile.ZipFile(file) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            raise ValueError("this is an office document other than .xlsx: save the edges as CSV")
        check_members(archive)
    openpyxl, size = require("openpyxl"), file.seek(0, io.SEEK_END)
    spool = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    text = io.TextIOWrapper(spool, "utf-8", newline="")
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # of styles and the like
            book = openpyxl.load_workbook(file, read_only=True, data_only=True)
            sheet, written = _choose(book.worksheets, request), 0
            writer = csv.writer(text, lineterminator="\n")
            for number, row in enumerate(sheet.iter_rows(values_only=True)):
                if number > _MOST_ROWS:
                    raise ValueError(f"a sheet cannot have over {_MOST_ROWS:,} rows")
                check_growth(written := written + writer.writerow(row), size)
    except (ValueError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no exception of its own for damage.
        raise ValueError(f"the workbook is damaged: {error!r}") from None
    text.detach().seek(0)
    request.facts.update(member=sheet.title, container="xlsx")
    request.member, request.separator = None, ","
    return Stream(spool, rewindable=True)


def _choose(sheets: list[Any], request: Request) -> Any:
    """Take the one sheet with rows, or else with a header that names the ends."""
    tops = {}
    for sheet in sheets:
        sheet.reset_dimensions()  # Some programs declare a wrong size.
        if sheet.title == request.member:
            return sheet
        rows = sheet.iter_rows(max_row=40, values_only=True)
        tops[sheet] = [
            [str(x or "") for x in row] for row in rows if any(x is not None for x in row)
        ]
    titles = [sheet.title for sheet in sheets]
    if request.member is not None or not sheets:
        raise ValueError(f"there is no sheet {request.member!r} among {listed(titles)}")
    filled = [sheet for sheet in sheets if tops[sheet]] or sheets[:1]
    likely = [sheet for sheet in filled if any(map(named_ends, tops[sheet][:10]))] or filled
    advice = request.either("member", *(sheet.title for sheet in likely[:6]))
    if len(likely) > 1:
        raise ValueError(f"the workbook has several sheets that may hold the edges: {advice}")
    if len(filled) > 1:
        request.warn(f"of the sheets {listed(titles)}, one was read: {advice}, or name another")
    return likely[0]
