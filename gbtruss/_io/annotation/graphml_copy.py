"""A copy of a GraphML file, with values added to its edges and all else as it was."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import IO
from xml.parsers import expat

from gbtruss._graph import Counts, Mask
from gbtruss._io.formats.format import Source
from gbtruss._io.formats.graphml import OPAQUE, key_line, parse, xml_text
from gbtruss._io.tables.output import for_output


def copy(
    source: Source, out: IO[bytes], added: Mapping[str, Counts], edges: Mask, nodes: Collection[str]
) -> None:
    """Keep the edges that `edges` marks, in the file's order, and the nodes with those ids."""
    parser = expat.ParserCreate("utf-8")
    copier = _Copier(out, added, edges, nodes)
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = copier.start, copier.end
    parser.CharacterDataHandler, parser.CommentHandler = copier.text, copier.comment
    out.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    parse(source, parser)
    out.write(b"\n")


class _Copier:
    def __init__(
        self, out: IO[bytes], added: Mapping[str, Counts], edges: Mask, nodes: Collection[str]
    ) -> None:
        self._out, self._added, self._edges, self._nodes = out, added, edges, nodes
        self._escaped = for_output(out, xml_text)
        self._keys: dict[str, str] = {}
        self._taken: set[str] = set()
        # For each open element: whether it is written, what ends it, and whether it is opaque.
        self._open = [(True, "", False)]
        self._edge, self._blanks = -1, ""

    def start(self, name: str, attributes: dict[str, str]) -> None:
        (written, _, opaque), ending = self._open[-1], ""
        prefix, colon, tag = name.rpartition(":")
        if opaque:
            pass
        elif tag == "key":
            self._taken.add(attributes.get("id", ""))
        elif tag == "graph" and len(self._open) == 2:
            self._declare_keys(prefix + colon)
        elif tag == "node":
            written = attributes["id"] in self._nodes
        elif tag == "edge":
            self._edge += 1
            written, data = bool(self._edges[self._edge]), f"{prefix}{colon}data"
            ending = "".join(
                f'<{data} key="{key}">{self._added[x][self._edge]}</{data}>'
                for x, key in self._keys.items()
            )
        self._open.append((written, f"{ending}</{name}>", opaque or tag in OPAQUE))
        spelled = "".join(f' {key}="{self._escaped(value)}"' for key, value in attributes.items())
        self._write(f"<{name}{spelled}>")

    def end(self, _: str) -> None:
        self._write(self._open[-1][1])
        self._open.pop()

    def text(self, text: str) -> None:
        if text.isspace() and not self._open[-1][2]:
            self._blanks = text  # It goes with the element that follows, if that is written.
        else:
            self._write(self._escaped(text).replace("&#10;", "\n"))

    def comment(self, text: str) -> None:
        self._write("" if self._out.isatty() else f"<!--{text}-->")

    def _declare_keys(self, prefix: str) -> None:
        for name in self._added:
            self._keys[name] = key = next(
                x for n in range(len(self._taken) + 1) if (x := name + "_" * n) not in self._taken
            )
            blanks = self._blanks
            self._write(key_line(key, name, "long").strip().replace("<", f"<{prefix}"))
            self._blanks = blanks

    def _write(self, text: str) -> None:
        if self._open[-1][0]:
            self._out.write((self._blanks + text).encode())
        self._blanks = ""
