"""Tells what kind of object a caller has passed."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from enum import Enum, auto
from typing import Any

from gbtruss._graph import Graph
from gbtruss._graph.labels import is_2d_array
from gbtruss._graph.matrices import is_instance, is_sparse
from gbtruss._io.containers import is_table
from gbtruss._io.folders import sifted
from gbtruss._io.records import is_node_link
from gbtruss._io.tables.frames import is_arrow_stream, table_of_stream


class Kind(Enum):
    GRAPH = auto()  # a `Graph`
    RESULT = auto()  # a community or a decomposition, whose `graph` is one
    FILES = auto()  # a path, an open file, or a list of paths
    NODE_LINK = auto()
    TABLE = auto()  # of pandas, Polars or Arrow; a list of dicts; a dict of columns
    SPARSE = auto()  # of SciPy or GraphBLAS
    NETWORKX = auto()
    ALGORITHMS = auto()  # a graph of graphblas-algorithms
    IGRAPH = auto()
    ARRAY = auto()  # of two dimensions
    MAPPING = auto()
    ROWS = auto()  # any other iterable
    OTHER = auto()


def kind_of(thing: Any, has_columns: bool = False) -> Kind:
    """With `has_columns`, a dict that may be of columns or of neighbours is of columns."""
    several = isinstance(thing, list | tuple)
    tests: dict[Kind, Callable[[], object]] = {
        Kind.GRAPH: lambda: isinstance(thing, Graph),
        Kind.SPARSE: lambda: is_sparse(thing),
        Kind.FILES: lambda: (thing and all(map(_is_path, thing))) if several else _is_file(thing),
        Kind.NODE_LINK: lambda: type(thing) is dict and is_node_link(thing),
        Kind.TABLE: lambda: is_table(thing, has_columns),
        Kind.NETWORKX: lambda: is_instance(thing, "networkx", "Graph"),
        Kind.ALGORITHMS: lambda: is_instance(thing, "graphblas_algorithms", "Graph", "DiGraph"),
        Kind.IGRAPH: lambda: is_instance(thing, "igraph", "Graph"),
        Kind.RESULT: lambda: isinstance(getattr(thing, "graph", None), Graph),
        Kind.ARRAY: lambda: is_2d_array(thing),
        # NetworkX's view of edges is both: a set of pairs, and a mapping to their attributes.
        Kind.MAPPING: lambda: isinstance(thing, Mapping) and not isinstance(thing, Set),
        Kind.ROWS: lambda: isinstance(thing, Iterable) and not isinstance(thing, bytes),
    }
    return next((kind for kind, test in tests.items() if test()), Kind.OTHER)


def is_whole_graph(thing: Any) -> bool:
    """Tell an item of a list of graphs from one of a list of edges, records or neighbours."""
    if isinstance(thing, list):
        return len(thing) > 2 and all(isinstance(x, tuple | list) for x in thing)
    if isinstance(thing, str | dict):
        return isinstance(thing, str) and (_is_path(thing) or os.path.exists(thing))  # noqa: PTH110
    return kind_of(thing) not in (Kind.MAPPING, Kind.ROWS, Kind.OTHER) and type(thing) is not tuple


def _is_file(thing: Any) -> bool:
    return isinstance(thing, str | os.PathLike) or hasattr(thing, "readline")


def _is_path(thing: Any) -> bool:
    return isinstance(thing, os.PathLike) or (isinstance(thing, str) and "." in thing)


def in_memory(thing: Any) -> Any:
    """Return a table for a stream and a list for an iterator, since each may serve only once."""
    if is_arrow_stream(thing):
        return table_of_stream(thing)
    if isinstance(thing, Iterator) and not hasattr(thing, "read"):
        return sifted(thing)
    return thing
