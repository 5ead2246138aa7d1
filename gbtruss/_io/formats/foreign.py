"""Files that are refused by name: no graph at all, or one in a format that is not read."""

from __future__ import annotations

import re
from typing import NoReturn

from gbtruss._io.formats.format import Source

_CONVERT = "convert it to GraphML or an edge list, as NetworkX and igraph can"
_SIGNATURES = {
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\x1f\x9d": (
        "this is packed with zstd, 7-Zip, RAR, LZ4 or compress: unpack it first"
    ),
    rb"\x80[\x02-\x05]": "this is a pickle, which is never loaded: it could run code",
    rb"MATLAB 7\.3 M|\x89HDF": "this is HDF5 or MATLAB 7.3: save it with -v7, or as Matrix Market",
    rb"\xd0\xcf\x11\xe0": "this is an .xls workbook or an office document: save it as .xlsx or CSV",
    rb"(?s)(ARROW1|FEA1).*\0": "this is Arrow or Feather: load it, and pass the table to as_graph",
    rb"RD[AX][23]\n|X\n\0\0\0[\2\3]": "this is R data (RDS or RData): write the edges as CSV",
    rb"SQLite format 3\0|Obj\x01|(?s:ORC[\0-\x1f].*[\0-\x08])": (
        "this is SQLite, Avro or ORC: export it as CSV"
    ),
    rb"\xe2\x9b\xbe gt": f"this is graph-tool's format: {_CONVERT}",
    rb"%PDF-\d": "this is a PDF document",
    rb"(?i)\s*<(!doctype html|html|head|body)\b": "this is a web page: did the download fail?",
    rb"(?i)\s*(40\d|50\d):? (not found|forbidden)\s*\Z": "this is an error page, not the download",
    rb"version https://git-lfs": "this is a Git LFS pointer: fetch the file with git lfs pull",
    rb'(?>(\s*(//[^\n]*|/\*.*?\*/))*)\s*(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{': (
        f"this is Graphviz DOT: {_CONVERT}"
    ),
    rb"(?i)\s*(dl[\s,]+n\w*\s*=|LEDA\.GRAPH|nodedef>|\(tlp |\*node data|33D32945 STP)": (
        f"this is UCINET, LEDA, GDF, Tulip, VNA or STP: {_CONVERT}"
    ),
    rb">>(di)?graph6<<|>>sparse6<<|[:&]?(?=[?-~]*[?@\[-`{-~])[?-~]{2,}\s*\Z": (
        f"this is graph6, sparse6 or digraph6: {_CONVERT}"
    ),
    rb"(?>(\d+([ \t]+[^\d\s][^\n]*)?\r?\n)+)#\s*\n\d+[ \t]+\d": (
        f"this is Trivial Graph Format (TGF): {_CONVERT}"
    ),
    # A vertex with its degree, and then a neighbour with a dict of attributes.
    rb"(?>(#[^\n]*\n|\S+[ \t]0\r?\n)*)\S+[ \t]\d+\r?\n\S+[ \t]\{('[^\n]*)?\}\r?\n": (
        f"this is NetworkX's multiline adjacency list: {_CONVERT}"
    ),
}
_EXTENSIONS = {"g6": "graph6", "s6": "sparse6", "d6": "digraph6", "lgl": "LGL", "tgf": "TGF"}
CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])


def cause(source: Source) -> str | None:
    start = source.start
    if found := [text for pattern, text in _SIGNATURES.items() if re.match(pattern, start)]:
        return found[0]
    controls = len(start) - len(start.translate(None, CONTROLS))
    undecodable = "\ufffd" in start.decode(errors="replace")[:-1]
    # A stray NUL in text is for the scanner to refuse, with its line.
    if start.count(0) > 1 + len(start) / 100 or (controls > len(start) / 50 and undecodable):
        return "this is a binary file, in no format that gbtruss reads"
    if source.reading.extension == "hgr" and not source.reading.options.format:
        return "this is an hMETIS hypergraph: if it has no weights, say --format groups --header"
    name = "LGL" if _is_lgl(start) else _EXTENSIONS.get(source.reading.extension)
    return name and f"this is {name}: {_CONVERT}"


def _is_lgl(start: bytes) -> bool:
    """In LGL, "# vertex" stands above each list of neighbours, which may have weights."""
    rows = [line.split() for line in start.splitlines()[:-1]]
    if not rows or rows[0][:1] != [b"#"] or not all(len(row) < 3 for row in rows):
        return False
    owners = {row[-1] for row in rows if row[:1] == [b"#"]}
    return len(owners) > 1 and not owners.isdisjoint(
        row[0] for row in rows if row and row[0] != b"#"
    )


def refuse(source: Source) -> NoReturn:
    raise ValueError(cause(source))
