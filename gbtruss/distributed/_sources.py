"""What the distributed functions take for a graph."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from gbtruss._graph import Graph
from gbtruss._native import scanner as _scanner
from gbtruss.distributed._graph import DistributedGraph, local_graph, unite
from gbtruss.distributed._ranks import Ranks
from gbtruss.distributed._reading import read_graph


def load(ranks: Ranks, source: Any, **reading: Any) -> DistributedGraph:
    paths = _paths(source)
    ranks.require_same(
        isinstance(source, DistributedGraph) or paths,
        "every rank must pass the same paths, or the same DistributedGraph, or its own edges",
    )
    if paths:
        given = {name: value for name, value in reading.items() if value is not None}
        ranks.require_same(given, "every rank must read with the same options")
        graph, found = read_graph(ranks, paths, **reading)
        graph._found = found
        return graph
    for name in (name for name, value in reading.items() if value is not None):
        raise ValueError(f"{name}= is only for files")
    if not isinstance(source, DistributedGraph):
        return unite(ranks, _of_pairs(source, ranks.threads))
    if source._comm != ranks.parent:
        raise ValueError("this DistributedGraph was made on another communicator")
    return source


def _paths(source: Any) -> list[str]:
    listed = source if isinstance(source, list | tuple) else [source]
    if all(isinstance(item, str | os.PathLike) for item in listed):
        return list(map(os.fsdecode, listed))
    return []


def _of_pairs(pairs: Any, threads: int) -> Graph:
    # A matrix or a table iterates too, but not over its edges.
    pairs_like = isinstance(pairs, np.ndarray) or not hasattr(pairs, "shape")
    if not (pairs_like and isinstance(pairs, Iterable)) or isinstance(pairs, Mapping):
        raise TypeError(
            f"cannot make a distributed graph of a {type(pairs).__name__}: pass a path, a list of "
            "paths, or this rank's edges as an (m, 2) array or as pairs"
        )
    if (
        type(pairs) is np.ndarray
        and pairs.shape[1:] == (2,)
        and pairs.dtype.kind in "iu"
        and pairs.max(initial=0) < 2**63
    ):
        labels, ends = _scanner.rank([np.ascontiguousarray(pairs, np.int64).ravel()], 2, threads)
        return local_graph((labels, ends[: len(pairs)], ends[len(pairs) :]), threads)
    return Graph.from_edges(pairs)
