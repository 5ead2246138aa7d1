"""Edges as dicts, alone or beside a list of nodes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import chain
from operator import methodcaller
from typing import Any

import numpy as np

from gbtruss._graph import Graph, graph_of_ids
from gbtruss._graph.labels import label_array, number_objects
from gbtruss._io.findings import Reading
from gbtruss._io.tables.frame_edges import kept_rows
from gbtruss._io.tables.frames import Frame
from gbtruss._io.tables.table import SAMPLE_ROWS
from gbtruss._io.tabular import frame_graph, frame_layout


def frame_of_records(records: Sequence[Mapping[Any, Any]]) -> Frame:
    records = _unwrapped(records)
    keys = list(dict.fromkeys(chain.from_iterable(records[:SAMPLE_ROWS]))) or ["source", "target"]

    def column(at: int) -> Any:
        return _labels(list(map(methodcaller("get", keys[at]), records)))

    return Frame(list(map(str, keys)), len(records), column)


def is_node_link(data: Mapping[Any, Any]) -> bool:
    lists = [data[key] for key in ("links", "edges") if isinstance(data.get(key), list)]
    return bool(lists) and all(map(_are_records, lists)) and ("nodes" in data or len(lists[0]) > 0)


def node_link_graph(data: Any, reading: Reading) -> Graph:
    if isinstance(data, Mapping):
        data = next(
            (
                data[x]
                for x in ("elements", "graph")
                if isinstance(data.get(x), Mapping) and is_node_link(data[x])
            ),
            data,
        )
    elif isinstance(data, list) and all(isinstance(x, list) and len(x) in (2, 3) for x in data):
        data = [{"source": x[0], "target": x[1]} for x in data]
    if isinstance(data, list) and _are_records(data):
        return frame_graph(frame_of_records(data), reading)
    if not isinstance(data, Mapping) or not is_node_link(data):
        raise TypeError('expected a list of edges, alone or under "links" or "edges"')
    frame = frame_of_records(
        data["links"] if isinstance(data.get("links"), list) else data["edges"]
    )
    nodes = data.get("nodes")
    if not nodes or not isinstance(nodes, list) or not _are_records(nodes):
        return frame_graph(frame, reading)
    sources, targets, _ = kept_rows(frame, frame_layout(frame, reading), reading)
    ends, table = [*sources.tolist(), *targets.tolist()], frame_of_records(nodes)
    names = {
        key: table.column(at).tolist()
        for at, key in enumerate(table.names)
        if key in ("id", "name", "key", "label", reading.options.labels)
    }
    usable = {
        key: values for key, values in names.items() if len(set(values) - {None}) == len(nodes)
    }
    # D3's older files point at nodes by their positions.
    ids = next((x for x in (*usable.values(), range(len(nodes))) if set(x).issuperset(ends)), None)
    if ids is None:
        raise ValueError("an edge names a node that is not among the nodes")
    if reading.options.labels is not None and reading.options.labels not in usable:
        raise ValueError(f"the nodes do not each have a {reading.options.labels!r} of their own")
    chosen = list(
        usable.get(reading.options.labels or "", ids)
        if ids != range(len(nodes)) or reading.options.labels
        else next(iter(usable.values()), ids)
    )
    labels, places, _ = number_objects(chosen, chosen)
    position = dict(zip(ids, places.tolist(), strict=True))
    u, v = np.fromiter(map(position.__getitem__, ends), np.uint32, len(ends)).reshape(2, -1)
    return graph_of_ids(labels, u, v, reading.options.threads)


def _are_records(items: Sequence[Any]) -> bool:
    return set(map(type, items)) <= {dict}


def _unwrapped(records: Sequence[Any]) -> Sequence[Any]:
    """Cytoscape keeps the fields of each under "data"."""
    inner = list(map(methodcaller("get", "data"), records))
    return inner if _are_records(inner) and "source" not in (records or [{}])[0] else records


def _labels(items: list[Any]) -> Any:
    """JSON has no tuples, and NetworkX writes such a label as a list."""
    if list in set(map(type, items)):
        items = [tuple(item) if isinstance(item, list) else item for item in items]
    return label_array(items)
