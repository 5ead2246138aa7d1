"""Works out from its first lines how an edge list is laid out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gbtruss._io.tables.columns import (
    choose_columns,
    confirm_ends,
    given_columns,
    is_attribute,
    named_ends,
)
from gbtruss._io.tables.dialect import Dialect
from gbtruss._io.tables.heading import split_heading
from gbtruss._io.tables.lookalikes import refuse_matrix, refuse_tables
from gbtruss._io.tables.sample import (
    SAMPLE_ROWS,
    Head,
    Row,
    find_quote,
    find_separator,
    is_number,
    is_whole,
    split_rows,
    usual_width,
)
from gbtruss._io.transport.request import LineError, Request, either
from gbtruss._io.transport.stream import count_lines

_KONECT = re.compile(rb"%[ \t]*(sym|asym|bip)\b[^\r\n]*(?:\s+%[ \t]*(\d{1,18}) (\d{1,18}) \d+)?")
_SNAP_COUNTS = re.compile(rb"^#[ \t]*Nodes: *\d+,?\s+Edges: *(\d{1,18})", re.M)
_ARROW = re.compile(r"<?[-=]+>?|[,;|:]+")
_SEPARATOR_NAMES = {" ": "blanks", "\t": "tab", ",": "comma", ";": "semicolon"}


@dataclass(frozen=True)
class Layout:
    """Where the rows of an edge list or a coordinate matrix start, and how they are written."""

    dialect: Dialect
    offset: int  # of the first row, in the stream that `open_stream` gives
    line: int  # its number, from 1
    names: tuple[str, ...] = ()  # the header's
    first: tuple[str, ...] = ()  # the cells of the first row
    vertices: int | None = None  # if declared: they are 1..vertices
    rows: int | None = None  # if declared
    sizes: tuple[int, int] | None = None  # vertices and edges, if the first row may count them
    triples: bool = False  # the third of three columns is 1 or -1, as in an incidence matrix

    @property
    def guarded(self) -> bool:
        """Whether this may be the writer's own table, with its guards against formulas."""
        return self.names[:2] == ("source", "target")


@dataclass(frozen=True)
class Sample:
    head: Head
    separator: str
    quote: str
    rows: list[Row]  # without comments
    marked: list[Row]  # the lines that start with # or %
    complete: bool


def take_sample(head: Head, likely_separator: str = "") -> Sample:
    quote = find_quote(head)
    separator = find_separator(head, quote, likely_separator)
    found = split_rows(head.text, head.data, separator, quote)
    above = split_rows(head.text[: head.data], _last_lines(head), separator, quote)
    rows = [row for row in found if not row.marked and not head.text.startswith(b"// ", row.offset)]
    complete = head.complete and (not found or len(found) < SAMPLE_ROWS - 100 or _ends(head, found))
    return Sample(head, separator, quote, rows, above + [r for r in found if r.marked], complete)


def edge_list_layout(sample: Sample, request: Request) -> Layout:
    """Find the header and the ends, and refuse what only looks like an edge list."""
    head = sample.head
    konect = _KONECT.match(head.text.lstrip())
    if konect and konect[1] == b"bip" and request.format is None:
        raise LineError(
            1, "this graph is bipartite, with each side numbered from 1: " + either("bipartite")
        )
    hashtags = _has_marked_names(sample)
    rows = sorted(sample.rows + _rows_like(sample)) if hashtags else sample.rows
    title, header, body = split_heading(rows, request.header, request.columns)
    commented = _commented_header(sample, rows, request)
    # Under the writer's own comment, even "a b" or "from to" is an edge.
    own = commented[:2] == ["source", "target"] and header and header.cells != commented
    if commented and not request.header and (own or not (header and named_ends(header.cells))):
        title, header, body = [], None, rows
    names = _row_names(header, body) if header else _commented_header(sample, body, request)
    ends = _find_ends(names, body, sample, request, trusted=bool(konect))
    offset, line = _start(head, header or (title[-1] if title else None), body)
    if names and not header and body:
        offset, line = body[0].offset, body[0].line
    worded = any(not is_whole(row.cell(end)) for row in body for end in ends)
    dialect = Dialect(
        sample.separator,
        sample.quote,
        ends,
        marked_names=hashtags or (header is not None and worded and sample.separator != " "),
        header=_line_at(head.text, header.offset) if header and named_ends(header.cells) else b"",
        width=_most_fields(names, body, sample, request) if worded or names else 0,
    )
    request.facts.update(
        separator=_SEPARATOR_NAMES.get(sample.separator, sample.separator),
        header=bool(names),
        columns=[names[end] if end < len(names) and names[end] else end for end in ends],
    )
    if title:
        request.facts["title_lines"] = len(title)
    triples = ends == (0, 1) and all(
        row.width == 3 and re.fullmatch(r"-?1(\.0*)?", row.cells[2]) for row in body
    )
    first = tuple(body[0].filled) if body else ()
    layout = Layout(dialect, offset, line, tuple(names), first, triples=triples and not konect)
    if request.header is None and not names and ends == (0, 1) and not konect:
        layout = replace(layout, sizes=_possible_sizes(body))
        if sample.separator == "," and _may_number_columns(body):
            request.warn(
                f"line {body[0].line} was read as an edge, but may number the columns: "
                "settle it with --header or --no-header (header= in Python)"
            )
    if konect and konect[2]:
        return replace(layout, rows=int(konect[2]), vertices=int(konect[3]))
    counts = _SNAP_COUNTS.search(head.text, 0, head.data)
    return replace(layout, rows=int(counts[1])) if counts else layout


def _find_ends(
    names: Sequence[str], body: Sequence[Row], sample: Sample, request: Request, trusted: bool
) -> tuple[int, int]:
    def values(column: int) -> list[str]:
        return [row.cell(column) for row in body if row.cell(column)]

    width = max(len(names), 2, *(len(row.cells) for row in body))
    if request.columns is not None:
        return given_columns([*names, *[""] * (width - len(names))], request.columns)
    if ends := named_ends(names):
        if request.format is None and 0 not in ends and not is_attribute(names[0] or "corner"):
            refuse_matrix(names, body, ends)  # whose columns may be called a, b, c
        return confirm_ends(names, ends, values)
    used = [i for i in range(min(width, 64)) if any(row.cell(i) for row in body)]
    used = [i for i in used if not all(_ARROW.fullmatch(row.cell(i)) for row in body)]
    ends = (used[0], used[1]) if len(used) >= 2 else (0, 1)
    if len(names) > 2 and len(used) > 2 and usual_width(body) <= len(names):
        ends = choose_columns(names, None, values)
    elif request.extension == "sif" and usual_width(body) == 3:
        ends = (0, 2)
    if request.format is None and not trusted:
        refuse_tables(names, body, ends, sample.complete, request)
    return ends


def _may_number_columns(body: Sequence[Row]) -> bool:
    """Tell whether the first row is "0,1,2", as pandas writes, and would add an edge."""
    first = body[0].cells if body else []
    pairs = [set(row.cells[:2]) for row in body[1:]]
    if len(first) < 2 or first != list(map(str, range(len(first)))) or {"0", "1"} in pairs:
        return False
    # Very many edge lists start with "0,1", but in few is 0 a leaf on a well-connected 1.
    return len(first) > 2 or (
        not any("0" in pair for pair in pairs) and sum("1" in pair for pair in pairs) > 2
    )


def _possible_sizes(body: Sequence[Row]) -> tuple[int, int] | None:
    """Read the first row as "n m", "m n" or "n n m", unless the rows below rule that out."""
    first = body[0].filled if body else []
    cells = first + [cell for row in body[1:] for cell in row.cells[:2]]
    if len(first) not in (2, 3) or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return None
    vertices, edges = int(first[0]), int(first[2 if first[:1] == first[1:-1] else 1])
    largest = max(map(int, cells[len(first) :]), default=0)
    if len(first) == 2 and largest <= edges < vertices - 1 and vertices >= len(body) - 1 > edges:
        vertices, edges = edges, vertices
    fits = largest <= vertices and 2 * edges >= len(body) - 1
    return (vertices, edges) if fits else None


def _row_names(header: Row, body: Sequence[Row]) -> list[str]:
    """Return the header's names, shifted if R has put row names under no heading."""
    numbered = all(row.cells[0] == str(i) for i, row in enumerate(body, 1))
    longer = bool(body) and all(row.width == header.width + 1 for row in body)
    if numbered and longer:
        kinds = [{is_whole(row.cells[i]) for row in body} for i in (1, 2)]
        known = {row.cells[2] for row in body} & {row.cells[1] for row in body}
        if kinds[0] == kinds[1] and (kinds[0] != {True} or len(known) > 1 or header.width > 2):
            return ["", *header.cells]
    return header.cells


def _commented_header(sample: Sample, body: Sequence[Row], request: Request) -> list[str]:
    """Return the names in a last comment such as "# FromNodeId ToNodeId"."""
    above = [row for row in sample.marked if not body or row.offset < body[0].offset]
    if not above or request.header is False:
        return []
    line = _line_at(sample.head.text, above[-1].offset).lstrip(b"#% ")
    rows = split_rows(line, 0, sample.separator, sample.quote)
    names = rows[0].cells if rows else []
    wanted = {x.casefold() for x in request.columns or () if isinstance(x, str)}
    if wanted:
        return names if wanted <= set(map(str.casefold, names)) else []
    ends = named_ends(names)
    if not ends or any(map(is_number, names)) or (body and len(names) < usual_width(body)):
        return []
    if body and len(names) > max(len(row.cells) for row in body):
        return []
    # Between blanks, the words of a sentence can pass for names.
    others = [name for i, name in enumerate(names[: max(ends)]) if i not in ends]
    return names if sample.separator != " " or all(map(is_attribute, others)) else []


def _rows_like(sample: Sample) -> list[Row]:
    """Return the lines that start with # or % and yet have the shape of the rows."""
    width = usual_width(sample.rows) or 2
    return [
        row for row in sample.marked if row.width == width and re.match(r".[^\s#%]", row.cells[0])
    ]


def _has_marked_names(sample: Sample) -> bool:
    """Tell whether names such as #tag occur as targets, and so may also start a row."""
    rows = sample.rows + _rows_like(sample)
    return any(re.match(r"[#%]\w", row.cell(1)) for row in rows)


def _most_fields(
    names: Sequence[str], body: Sequence[Row], sample: Sample, request: Request
) -> int:
    """Return the width beyond which a row shows that a name in it holds the separator."""
    if request.columns is not None or request.format is not None:
        return 0
    least = min((row.width for row in body if row.width > 1), default=2)
    width = max(len(names), least if sample.separator == " " else usual_width(body), 2)
    beyond = [row.cells[width] for row in body if row.width > width]
    if beyond and all(is_number(cell) or cell[:1] in ("", "{", "#") for cell in beyond):
        return 0
    return 0 if any(row.cell(2).startswith("{") for row in body) else width


def _start(head: Head, above: Row | None, body: Sequence[Row]) -> tuple[int, int]:
    """Return the offset and the number of the first line after the heading."""
    if above is None:
        offset = min(head.data, body[0].offset) if body else head.data
    else:
        offset = above.offset + len(_line_at(head.text, above.offset))
        if body and any("\n" in cell for cell in above.cells):
            offset = body[0].offset
    return offset, count_lines(head.text[:offset]) + 1


def _line_at(text: bytes, offset: int) -> bytes:
    return re.split(rb"[\r\n]", text[offset : offset + (1 << 20)], maxsplit=1)[0]


def _last_lines(head: Head) -> int:
    """Return the offset of the last few hundred comments above the data."""
    lines = head.text[max(head.data - (1 << 17), 0) : head.data].splitlines(keepends=True)
    return head.data - sum(map(len, lines[-(SAMPLE_ROWS - 1) :]))


def _ends(head: Head, rows: Sequence[Row]) -> bool:
    return count_lines(head.text[rows[-1].offset :].rstrip()) == 0
