"""A decomposition from its stored trussness, without peeling."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from gbtruss._graph import Graph, Ids, pattern_of
from gbtruss._graph.lookup import ABSENT, values_on
from gbtruss._io import make_options
from gbtruss._io.folders import files_in
from gbtruss._io.inputs import Input
from gbtruss._io.kinds import Kind, in_memory, kind_of
from gbtruss._loading.stored import Rows, rows_of_files, rows_of_object
from gbtruss._results import TrussDecomposition

__all__ = ["load", "load_files"]

_MISSING_ADVICE = re.compile("to leave (such|those) rows out, .*")
_NO_EDGE = ". annotate gives 0 to a row that is no edge of the graph: leave such rows out"
_HIGHEST = 0xFFFF  # A k-truss has k (k - 1) / 2 edges or more, and no graph has that many.


def load(data: Any) -> TrussDecomposition:
    """Bring back a decomposition from what gbtruss wrote, or from any other record of trussness.

    It does not peel, and so does not prove the values: `validate` does that.

    Parameters
    ----------
    data : files, a table, a graph or a matrix
        A table or a graph has the values under the name trussness, or else as its only column
        beside the ends. Rows may repeat an edge, and a loop may have 0, as in an annotated table.

    Returns
    -------
    TrussDecomposition

    Raises
    ------
    ValueError
        If an edge has two values, or one that no edge between those vertices could have.

    Examples
    --------
    >>> import gbtruss as gt
    >>> gt.load({"source": [0, 0, 1, 2], "target": [1, 2, 2, 3], "trussness": [3, 3, 3, 2]})
    <TrussDecomposition: 4 vertices, 4 edges, kmax 3>
    """
    if isinstance(data := in_memory(data), TrussDecomposition):
        return data
    try:
        if kind_of(data) is Kind.FILES:
            return load_files(Input(files_in(data), make_options(), keeps_rows="if cheap"))
        return _decomposition(*rows_of_object(data))
    except ValueError as error:  # The reader's advice names an argument that is not here.
        raise ValueError(
            _MISSING_ADVICE.sub("load a table without such rows", str(error))
        ) from None


def load_files(files: Input) -> TrussDecomposition:
    try:
        return _decomposition(files.graph, rows_of_files(files))
    except ValueError as error:
        name = files.reading(0).name
        raise ValueError(str(error) if name in str(error) else f"{name}: {error}") from None


def _decomposition(graph: Graph, blocks: Iterable[Rows]) -> TrussDecomposition:
    degrees, found = pattern_of(graph).degrees, np.zeros(graph.num_edges, np.uint16)
    result = np.arange(graph.num_edges)  # It numbers the edges until the values are known.
    for u, v, values in blocks:
        if ABSENT in u or ABSENT in v:
            raise ValueError("some of its rows are no edges of its graph")
        if (u == v).any():
            u, v, values = (x[u != v] for x in (u, v, values))
        # An edge of a k-truss has k - 1 neighbours at each end.
        most = np.minimum(np.minimum(degrees.take(u), degrees.take(v)) + 1, _HIGHEST)
        for at in np.flatnonzero((values < 2) | (values > most))[:1]:
            raise ValueError(
                f"{_edge(graph, u, v, at)} has {values[at]}, which is no trussness: between those "
                f"vertices that is from 2 to {most[at]}" + _NO_EDGE * bool(values[at] == 0)
            )
        edges = values_on(graph, result, u, v)
        before, found[edges] = found[edges], values
        others = np.where(before != 0, before, found[edges])
        for at in np.flatnonzero(others != values)[:1]:
            raise ValueError(f"{_edge(graph, u, v, at)} has both {others[at]} and {values[at]}")
    if not found.all():
        raise ValueError(f"{len(found) - np.count_nonzero(found):,} edges have no trussness")
    result[:] = found
    return TrussDecomposition(graph, result)


def _edge(graph: Graph, u: Ids, v: Ids, at: Any) -> str:
    return f"the edge {graph.labels.item(u[at])!r} - {graph.labels.item(v[at])!r}"
