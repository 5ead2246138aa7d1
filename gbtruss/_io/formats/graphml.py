"""GraphML, streamed through Expat. GEXF has the same nodes and edges, and is read too."""

from __future__ import annotations

from array import array
from typing import NoReturn
from xml.parsers import expat

from gbtruss._graph import Graph
from gbtruss._io.formats.gml import DEEPEST
from gbtruss._io.tables.naming import named_graph
from gbtruss._io.transport.request import LineError, Request
from gbtruss._io.transport.stream import LONGEST_LINE, Stream, too_long

# What lies inside these is another vocabulary's, even if it is called node or edge.
_OPAQUE = ("data", "default", "desc", "attvalues")


def read_graphml(stream: Stream, request: Request) -> Graph:
    # A wide encoding has become UTF-8 by now, whatever the declaration says.
    recoded = "encoding" in request.facts or b"utf-16" in stream.peek(100).lower()
    handler = _Handler(expat.ParserCreate("utf-8" if recoded else None))
    head = stream.peek(4096)
    stream.skip(len(head) - len(head.lstrip()))
    fed = 0
    try:
        while part := stream.read(4 << 20):
            handler.parser.Parse(part, False)
            fed += len(part)
            if fed - handler.parser.CurrentByteIndex > LONGEST_LINE:
                raise too_long(handler.parser.CurrentLineNumber)
        handler.parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = f"the XML is damaged or cut short: {expat.ErrorString(error.code)}"
        raise LineError(error.lineno, cause) from None
    except LookupError as error:
        raise LineError(1, str(error)) from None
    if not handler.graphs:
        raise ValueError("this XML holds no graph")
    return named_graph(list(handler.positions), handler.ends[0::2], handler.ends[1::2], request)


class _Handler:
    def __init__(self, parser: expat.XMLParserType) -> None:
        self.parser = parser
        self.positions: dict[str, int] = {}
        self.ends = array("I")
        self.graphs = 0
        self._depth = self._opaque_from = 0
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._entity

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        tag = name.rpartition(":")[2]
        if self._depth > DEEPEST:
            self._refuse(f"elements are nested over {DEEPEST} deep")
        if self._opaque_from:
            return
        if self._depth == 1 and tag not in ("graphml", "gexf"):
            self._refuse(f"this is XML with the root <{tag[:40]}>, not GraphML")
        if tag == "edge":
            self.ends.extend([self._vertex(attributes, end, tag) for end in ("source", "target")])
        elif tag == "node":
            self._vertex(attributes, "id", tag)
        elif tag == "hyperedge":
            self._refuse("a hyperedge is no edge of a graph")
        elif tag == "graph" and self._depth == 2:
            self.graphs += 1
            if self.graphs > 1:
                self._refuse("cannot read a second graph")
        elif tag in _OPAQUE:
            self._opaque_from = self._depth

    def _end(self, _: str) -> None:
        if self._opaque_from == self._depth:
            self._opaque_from = 0
        self._depth -= 1

    def _vertex(self, attributes: dict[str, str], key: str, tag: str) -> int:
        if key not in attributes:
            self._refuse(f"this {tag} has no {key}")
        return self.positions.setdefault(attributes[key], len(self.positions))

    def _entity(self, *_: object) -> None:
        self._refuse("XML entities are not expanded, and this file has one")

    def _refuse(self, cause: str) -> NoReturn:
        raise LineError(self.parser.CurrentLineNumber, cause)
