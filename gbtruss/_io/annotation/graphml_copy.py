"""A copy of a GraphML file's bytes, with values added to its edges and some elements left out."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import IO, NamedTuple
from xml.parsers import expat

from gbtruss._graph import Counts, Mask
from gbtruss._io.formats.format import Source
from gbtruss._io.formats.graphml import OPAQUE, key_line, parse
from gbtruss._io.tables.writer import shown

_TAG = re.compile(rb"""<[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>""")
_ENCODING = re.compile(rb"""\A(<\?xml[^>]*encoding\s*=\s*["'])(?!utf-8)[\w.-]+""", re.I)


def copy(
    source: Source, out: IO[bytes], added: Mapping[str, Counts], edges: Mask, nodes: Collection[str]
) -> None:
    """Keep the edges that `edges` marks, in the file's order, and the nodes with those ids."""
    copier = _Copier(out, added, edges, nodes)
    parse(source, copier.parser, copier.take)
    copier.finish()


class _Element(NamedTuple):
    written: bool = True
    opaque: bool = False
    stop: int = 0  # where it ends, if it is one tag such as <edge/>
    data: str = ""  # what is to come before its end


class _Copier:
    """Offsets count the bytes given to Expat. All before `_done` is written or left out."""

    def __init__(
        self, out: IO[bytes], added: Mapping[str, Counts], edges: Mask, nodes: Collection[str]
    ) -> None:
        self._out, self._added, self._edges, self._nodes = out, added, edges, nodes
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler, self.parser.EndElementHandler = self._start, self._end
        self._text, self._first, self._done = b"", 0, 0  # `_text` starts at the offset `_first`
        self._keys: dict[str, str] = {}
        self._taken: set[str] = set()
        self._open, self._edge = [_Element()], -1
        self._terminal = out.isatty()

    def take(self, part: bytes) -> None:
        """Hold what Expat is about to be given."""
        self._text, self._first = self._text[self._done - self._first :] + part, self._done

    def finish(self) -> None:
        self._write(self._pass(self._first + len(self._text)))

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        (written, opaque, *_), data = self._open[-1], ""
        prefix, colon, tag = name.rpartition(":")
        before = self._pass(start := self.parser.CurrentByteIndex)
        if opaque:
            pass
        elif tag == "key":
            self._taken.add(attributes.get("id", ""))
        elif tag == "graph" and len(self._open) == 2:
            before += self._declarations(prefix + colon)
        elif tag == "node":
            written = attributes["id"] in self._nodes
        elif tag == "edge":
            self._edge += 1
            written, element = bool(self._edges[self._edge]), f"{prefix}{colon}data"
            data = "".join(
                f'<{element} key="{key}">{self._added[x][self._edge]}</{element}>'
                for x, key in self._keys.items()
            )
        if self._open[-1].written:  # The blanks before an element go with it.
            self._write(before if written else before.rstrip())
        stop = self._end_of_tag(start)
        alone = self._text[stop - self._first - 2] == ord("/")
        self._open.append(_Element(written, opaque or tag in OPAQUE, stop * alone, data))

    def _end(self, name: str) -> None:
        written, _, stop, data = self._open.pop()
        if not stop:
            start = self.parser.CurrentByteIndex
            text = self._pass(start) + data.encode() + self._pass(self._end_of_tag(start))
        elif data:
            text = self._pass(stop)[:-2] + f">{data}</{name}>".encode()
        else:
            text = self._pass(stop)
        if written:
            self._write(text)

    def _declarations(self, prefix: str) -> bytes:
        for name in self._added:
            self._keys[name] = next(
                x for n in range(len(self._taken) + 1) if (x := name + "_" * n) not in self._taken
            )
        keys = (key_line(key, name, "long").strip() for name, key in self._keys.items())
        return "".join(keys).replace("<", f"<{prefix}").encode()

    def _end_of_tag(self, start: int) -> int:
        tag = _TAG.match(self._text, start - self._first)
        assert tag is not None
        return self._first + tag.end()

    def _pass(self, stop: int) -> bytes:
        """Return the text from `_done` to `stop`, which is UTF-8 whatever it declares."""
        start, self._done = self._done, stop
        text = self._text[start - self._first : stop - self._first]
        return text if start else _ENCODING.sub(rb"\1UTF-8", text)

    def _write(self, text: bytes) -> None:
        if self._terminal:
            text = "\n".join(shown(self._out, text.decode().split("\n"))).encode()
        self._out.write(text)
