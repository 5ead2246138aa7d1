"""Node-link JSON, as NetworkX, D3 and Cytoscape write it."""

from __future__ import annotations

import json
import re
from typing import Any

from gbtruss._graph import Graph
from gbtruss._io.formats.format import Source
from gbtruss._io.records import node_link_graph

START = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')


def load(source: Source) -> Any:
    """Return the document, or the list of them if there is one on each line."""
    source.stream.measure()
    try:
        data = json.loads(text := source.stream.rest())
    except json.JSONDecodeError as error:
        if error.msg != "Extra data":
            raise ValueError(f"the JSON is damaged or cut short: {error}") from None
        data = json.loads(b"[%s]" % re.sub(rb"\s*\n\s*", b",", text.strip()))
    except RecursionError:
        raise ValueError("the JSON is nested too deep") from None
    return data


def read(source: Source) -> Graph:
    data = load(source)
    try:
        return node_link_graph(data, source.reading)
    except TypeError as error:
        raise ValueError(f"this JSON is no node-link graph: {error}") from None
