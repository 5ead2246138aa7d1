"""Another program's answer, as rows of source, target and trussness."""

import os
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Counts, Graph, pattern_of
from gbtruss._graph.labels import label_array
from gbtruss._io import read_edge_values
from gbtruss._results import TrussDecomposition

_COLUMNS = ("source", "target", "trussness")


class Claims(NamedTuple):
    sources: NDArray[Any]
    targets: NDArray[Any]
    values: Counts
    # A file keeps only the spelling of a label, and not its type.
    spelled: bool = False


def claims_of(trussness: Any, graph: Graph) -> Claims:
    if isinstance(trussness, str | os.PathLike):
        sources, targets, values = read_edge_values(trussness, "trussness")
        return Claims(sources, targets, _integers(values), spelled=True)
    if isinstance(trussness, TrussDecomposition):
        return Claims(trussness.edges[:, 0], trussness.edges[:, 1], trussness.trussness)
    if hasattr(trussness, "columns"):
        try:
            sources, targets, values = (np.asarray(trussness[name]) for name in _COLUMNS)
        except Exception as error:  # Each table library has an exception of its own.
            raise ValueError(f"the table needs the columns {', '.join(_COLUMNS)}") from error
        return Claims(sources, targets, _integers(values))
    if isinstance(trussness, Mapping):
        if not all(isinstance(edge, tuple) and len(edge) == 2 for edge in trussness):
            raise ValueError("the keys of trussness must be (source, target) pairs")
        sources, targets = (label_array([edge[end] for edge in trussness]) for end in (0, 1))
        return Claims(sources, targets, _integers(list(trussness.values())))
    if np.shape(trussness) != (graph.num_edges,):
        raise ValueError(
            "trussness must be a path, a table, a mapping from edges, or an array with one value "
            f"for each of the graph's {graph.num_edges} edges"
        )
    return Claims(graph.edges[:, 0], graph.edges[:, 1], _integers(trussness))


def locate(graph: Graph, claims: Claims) -> Counts:
    """Return the position of each row's edge in `graph.edges`, or -1 if it is not there."""
    u, v = (_ids(graph.labels, ends, claims.spelled) for ends in (claims.sources, claims.targets))
    # An unknown end is -1, which gives a key that no edge has.
    wanted = np.minimum(u, v).astype(np.uint64) << 32 | np.maximum(u, v).astype(np.uint64)
    pattern = pattern_of(graph)
    return _positions(pattern.sources().astype(np.uint64) << 32 | pattern.targets, wanted)


def _ids(labels: NDArray[Any], ends: NDArray[Any], spelled: bool) -> Counts:
    if labels.dtype.kind == ends.dtype.kind == "i":
        return _positions(labels, ends)
    known, wanted = labels.tolist(), ends.tolist()
    if spelled:
        known, wanted = map(str, known), map(str, wanted)
    ids = {label: position for position, label in enumerate(known)}
    return np.fromiter((ids.get(end, -1) for end in wanted), np.int64, len(ends))


def _positions(known: NDArray[Any], wanted: NDArray[Any]) -> Counts:
    if not len(known):
        return np.full(len(wanted), -1)
    order = np.argsort(known, kind="stable")
    nearest = order.take(np.searchsorted(known[order], wanted), mode="clip")
    return np.where(known[nearest] == wanted, nearest, -1)


def _integers(values: Any) -> Counts:
    given = np.asarray(values)
    if given.ndim == 1 and given.dtype.kind in "iuf":
        with np.errstate(invalid="ignore"):
            integers = given.astype(np.int64)
        if (integers == given).all():
            return integers
    raise ValueError("every trussness must be an integer")
