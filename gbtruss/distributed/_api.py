"""The collective functions: every rank of the communicator must make the same calls."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from gbtruss._common.arguments import check_k
from gbtruss._graph import Counts
from gbtruss._io.parts import Choice, Columns
from gbtruss.distributed import _peeling, _triangles, _writing
from gbtruss.distributed._graph import DistributedDecomposition, DistributedGraph, subgraph
from gbtruss.distributed._ranks import Ranks, together
from gbtruss.distributed._share import vertex_sums
from gbtruss.distributed._sources import load


def as_graph(
    source: Any,
    comm: Any = None,
    *,
    threads: int | None = None,
    format: str | None = None,
    columns: Columns = None,
    header: bool | None = None,
    zeros: Choice = None,
    missing: Choice = None,
    where: str | Sequence[str] | None = None,
    encoding: str | None = None,
    member: str | None = None,
) -> DistributedGraph:
    """Read or join a graph, and clean it, without any rank holding all of it.

    Parameters
    ----------
    source : path, list of paths, or this rank's edges
        Paths are the same on every rank, and name edge lists or Matrix Market files. Edges are an
        (m, 2) array or an iterable of pairs, of integers or of text, and may overlap other ranks'.
    comm : mpi4py communicator, optional
        By default, ``MPI.COMM_WORLD``.
    threads : int, optional
        For this rank. By default, its part of the cores of its host.
    format, columns, header, zeros, missing, where, encoding, member
        As for `gbtruss.read`.

    Returns
    -------
    DistributedGraph

    Examples
    --------
    >>> from gbtruss import distributed
    >>> distributed.as_graph([(0, 1), (1, 2), (2, 0), (1, 0)])
    <DistributedGraph: 3 vertices, 3 edges>
    """
    reading: dict[str, Any] = {
        "format": format,
        "columns": columns,
        "header": header,
        "zeros": zeros,
    }
    reading |= {"missing": missing, "where": where, "encoding": encoding, "member": member}
    with _opened("as_graph", source, comm, threads, **reading) as (_, graph):
        return graph


def triangle_count(source: Any, comm: Any = None, *, threads: int | None = None) -> int:
    """Count the triangles.

    Parameters
    ----------
    source : DistributedGraph, or anything that `as_graph` takes
    comm, threads
        As for `as_graph`. A DistributedGraph remembers its communicator.

    Returns
    -------
    int
        The same on every rank.

    Examples
    --------
    >>> from gbtruss import distributed
    >>> distributed.triangle_count([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    2
    """
    with _opened("triangle_count", source, comm, threads) as (ranks, graph):
        return _triangles.count(ranks, graph._share)


def edge_support(source: Any, comm: Any = None, *, threads: int | None = None) -> Counts:
    """Count the triangles on each edge.

    Parameters
    ----------
    source, comm, threads
        As for `triangle_count`.

    Returns
    -------
    int64 array
        Aligned with this rank's `edges` of the DistributedGraph.

    Examples
    --------
    >>> from gbtruss import distributed
    >>> distributed.edge_support([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    array([1, 1, 2, 1, 1])
    """
    with _opened("edge_support", source, comm, threads) as (ranks, graph):
        support = _triangles.edge_support(ranks, graph._share)
        return support.astype(np.int64)


def vertex_triangles(source: Any, comm: Any = None, *, threads: int | None = None) -> Counts:
    """Count the triangles at each vertex.

    Parameters
    ----------
    source, comm, threads
        As for `triangle_count`.

    Returns
    -------
    int64 array
        Aligned with this rank's `labels` of the DistributedGraph.

    Examples
    --------
    >>> from gbtruss import distributed
    >>> distributed.vertex_triangles([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)])
    array([1, 2, 2, 1])
    """
    with _opened("vertex_triangles", source, comm, threads) as (ranks, graph):
        support = _triangles.edge_support(ranks, graph._share)
        # Each triangle at a vertex supports two of the vertex's edges.
        return vertex_sums(ranks, graph._share, support) // 2


def ktruss(
    source: Any, k: int, comm: Any = None, *, threads: int | None = None
) -> DistributedGraph:
    """Find the largest subgraph in which every edge lies in at least k - 2 triangles.

    Parameters
    ----------
    source, comm, threads
        As for `triangle_count`.
    k : int
        At least 2, and the same on every rank.

    Returns
    -------
    DistributedGraph
        The k-truss, without isolated vertices.

    Examples
    --------
    >>> from gbtruss import distributed
    >>> distributed.ktruss([(0, 1), (0, 2), (1, 2), (2, 3)], 3).edges.tolist()
    [[0, 1], [0, 2], [1, 2]]
    """
    with together("ktruss", _communicator(source, comm), threads) as ranks:
        k = check_k(k)
        ranks.require_same(k, "k must be the same on every rank")
        graph = load(ranks, source)
        return subgraph(ranks, graph, _peeling.ktruss(ranks, graph._share, k))


def truss_decomposition(
    source: Any, comm: Any = None, *, threads: int | None = None
) -> DistributedDecomposition:
    """Find the trussness of every edge: the largest k whose k-truss holds it.

    Parameters
    ----------
    source, comm, threads
        As for `triangle_count`.

    Returns
    -------
    DistributedDecomposition

    Examples
    --------
    >>> from gbtruss import distributed
    >>> distributed.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).histogram
    {2: 1, 3: 3}
    """
    with _opened("truss_decomposition", source, comm, threads) as (ranks, graph):
        return DistributedDecomposition(ranks, graph, *_peeling.trussness(ranks, graph._share))


def write(
    data: Any,
    path: str | os.PathLike[str],
    comm: Any = None,
    *,
    format: str | None = None,
    escape_formulas: bool = True,
) -> None:
    """Write the ranks' parts as one file. A failure leaves an existing file as it was.

    Parameters
    ----------
    data : DistributedGraph, DistributedDecomposition, or dict of this rank's columns
    path : path
        As for `gbtruss.write`. Rank 0 opens it, and takes the others' rows a batch at a time.
    comm
        As for `triangle_count`.
    format : {"csv", "tsv", "edgelist", "parquet"}, optional
        Overrides the extension.
    escape_formulas : bool
        As for `gbtruss.write`.

    Examples
    --------
    >>> from gbtruss import distributed
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "trussness.csv")
    ...     distributed.write(distributed.truss_decomposition([(7, 5)]), path)
    ...     print(path.read_text().splitlines()[1])
    5,7,2
    """
    with together("write", _communicator(getattr(data, "graph", data), comm)) as ranks:
        _writing.write(ranks, data, path, format, escape_formulas)


def _communicator(source: Any, comm: Any) -> Any:
    return source._comm if comm is None and isinstance(source, DistributedGraph) else comm


@contextlib.contextmanager
def _opened(
    operation: str, source: Any, comm: Any, threads: int | None, **reading: Any
) -> Iterator[tuple[Ranks, DistributedGraph]]:
    with together(operation, _communicator(source, comm), threads) as ranks:
        yield ranks, load(ranks, source, **reading)
