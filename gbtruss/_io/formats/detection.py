"""Tells a file's format from its content. Its name only breaks ties."""

from __future__ import annotations

import io
import re

from gbtruss._io.formats import dimacs, gml, matrix_market, pajek
from gbtruss._io.formats.adjacency import table_rows
from gbtruss._io.formats.neighbours import METIS_HEADER, read_metis
from gbtruss._io.tables.layout import Sample
from gbtruss._io.tables.lookalikes import is_dense_matrix, is_headed_matrix, is_labelled_table
from gbtruss._io.tables.sample import Head
from gbtruss._io.transport.request import Request
from gbtruss._io.transport.stream import Stream

_NOT_GRAPHS = {
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\x1f\x9d": (
        "this is packed with zstd, 7-Zip, RAR, LZ4 or compress: unpack it first"
    ),
    rb"\x80[\x02-\x05]": "this is a pickle, which is never loaded: it could run code",
    rb"\x93NUMPY": "this is a NumPy array: pass numpy.load(path) to as_graph",
    rb"MATLAB \d|\x89HDF": "this is a MATLAB or HDF5 file: save the matrix as Matrix Market",
    rb"\xd0\xcf\x11\xe0": "this is a workbook or an office document: save the edges as CSV",
    rb"%PDF-\d": "this is a PDF document",
    rb"(?i)\s*<(!doctype html|html|head|body)\b": "this is a web page: did the download fail?",
    rb"(?i)\s*(40\d|50\d):? (not found|forbidden)\s*\Z": "this is an error page, not the download",
    rb"version https://git-lfs": "this is a Git LFS pointer: fetch the file with git lfs pull",
    rb'\s*(\{\s*["}]|\[\s*[\[{\]])': "this is JSON: load it and pass its edges to as_graph",
    rb'\s*(strict\s+)?(di)?graph(\s+[\w"]+)?\s*\{': "this is Graphviz DOT: convert it to GraphML",
    rb"(?i)\s*(dl[\s,]+n\w*\s*=|LEDA\.GRAPH|nodedef>|\(tlp |\*node data|33D32945 STP)": (
        "this is UCINET, LEDA, GDF, Tulip, VNA or STP: convert it to GraphML"
    ),
    rb"(?i)[^\n]*\n[ \d]+\r?\n[rcpi][suhzr][ae] +\d+ +\d+ +\d+": (
        "this is Harwell-Boeing: use the Matrix Market copy of the matrix"
    ),
}
_XML = re.compile(rb"\s*<(\?xml|!--|!DOCTYPE|(\w+:)?graphml\b|gexf\b)")
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])


def binary_format(stream: Stream) -> str | None:
    """Recognise what is not read line by line, and refuse what is no graph at all."""
    start = stream.peek(4096)
    if start.startswith(b"PK\x03\x04"):
        return "npz"
    if start.startswith(b"PAR1") and start.translate(None, _CONTROLS) != start:
        return "parquet"
    for pattern, cause in _NOT_GRAPHS.items():
        if re.match(pattern, start):
            raise ValueError(cause)
    controls = len(start) - len(start.translate(None, _CONTROLS))
    undecodable = "\ufffd" in start.decode(errors="replace")[:-1]
    if b"\0" in start or (controls > len(start) / 50 and undecodable):
        raise ValueError("this is a binary file, in no format that gbtruss reads")
    if gml.START.match(start):
        return "gml"
    return "graphml" if _XML.match(start) else None


def marked_format(head: Head, request: Request) -> str | None:
    """Recognise the text formats that announce themselves."""
    if matrix_market.BANNER.search(head.text, 0, head.data + 200):
        return None if matrix_market.has_no_sizes(head) else "mtx"
    if pajek.START.match(head.text, head.data):
        return "pajek"
    if gml.START.match(head.text):
        return "gml"
    if (problem := dimacs.PROBLEM.match(head.text)) and (
        problem[1] or re.match(rb"\s*[ea]\s+\d+\s+\d", head.text[problem.end() :])
    ):
        return "dimacs"
    if re.match(rb"(?>(\s*c\b[^\r\n]*)*)(\s*[ea] \d+ \d+[^\r\n]*){3}", head.text) and (
        request.extension in ("clq", "col", "gr", "dimacs")
    ):
        return "dimacs"
    return "metis" if not request.columns and _is_metis(head, request) else None


def table_format(sample: Sample, request: Request) -> str:
    """Tell apart the formats that are only rows of fields."""
    if request.columns is not None:
        return "edgelist"
    rows = table_rows(sample)
    tests = (is_dense_matrix, is_headed_matrix)
    if is_labelled_table(rows) or any(test(rows, sample.complete) for test in tests):
        return "adjacency"
    widths = {len(row.filled) for row in rows}
    distinct = len({row.cells[0] for row in rows}) == len(rows)
    listed = request.extension == "adjlist" and distinct
    return "adjlist" if listed and (widths - {2} or not sample.complete) else "edgelist"


def _is_metis(head: Head, request: Request) -> bool:
    """An edge list can start like a METIS file, but its counts would not add up."""
    header = METIS_HEADER.match(head.text, head.data)
    if header is None:
        return False
    lines = head.text[header.end() :].splitlines()[:500]
    rows = [line.split() for line in lines if not line.lstrip().startswith((b"%", b"#"))]
    widths = {len(row) for row in rows if row}
    named = request.extension in ("graph", "metis", "chaco")
    if not all(cell.replace(b".", b"").isdigit() for row in rows[:50] for cell in row):
        return False
    too_many = sum(map(bool, rows)) > int(header[1]) and max(widths) <= 4
    if named and not too_many and widths - {len(header[0].split())}:
        return True
    if head.complete and int(header[1]) <= len(head.text):
        try:
            graph = read_metis(Stream(io.BytesIO(head.text)), head, Request(""))
        except ValueError:
            return False
        # Each edge is listed from both ends.
        return graph.num_edges == graph.repeats_merged == int(header[2]) > 0 or (
            named and not widths
        )
    if head.complete:
        return False
    # Only the start is in view: are the neighbours among the first vertices mutual?
    fmt = (header[3] or b"").decode().zfill(3)
    leading = int(fmt[0]) + int(fmt[1]) * max(int(header[4] or 1), 1)
    lists = [set(row[leading :: 1 + int(fmt[2])]) for row in rows]
    mutual = [
        b"%d" % vertex in lists[int(other) - 1]
        for vertex, others in enumerate(lists, 1)
        for other in others
        if other.isdigit() and len(other) < 5 and 1 <= int(other) <= len(lists)
    ]
    ragged = len(widths) > 3 and int(header[1]) >= len(rows)
    return all(mutual) and (len(mutual) >= 20 or ragged)
