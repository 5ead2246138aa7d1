"""A simple undirected graph with the caller's labels."""

from __future__ import annotations

import html
import reprlib
from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.doubts import warn
from gbtruss._common.extras import require
from gbtruss._common.machine import available_cores, check_memory
from gbtruss._common.pickling import Stored
from gbtruss._graph.adjacency import graphblas_matrix, scipy_matrix
from gbtruss._graph.labels import (
    Labels,
    ends_of_pairs,
    is_2d_array,
    label_array,
    number_ends,
    number_objects,
    two_columns,
)
from gbtruss._graph.matrices import Zeros, each_twice, entries_of, incidence_ends
from gbtruss._graph.origin import Projection
from gbtruss._graph.pattern import Mask, Pattern
from gbtruss._native import kernels as _kernels

# A matrix with more rows than this, and than its entries account for, is hypersparse.
_SPARE_ROWS = 2**25
_FEW_PAIRS = 1 << 20  # for which asking the system about memory would cost a share of the time
_EDGES_SHOWN = 5


class Graph(Stored):
    """A simple undirected graph with the caller's vertex labels. It cannot be changed.

    Make one with `read`, `as_graph`, or one of the ``from_`` methods.

    Attributes
    ----------
    labels : (n,) array
        The vertices. Integers and text are sorted; NetworkX and igraph keep their order.
    loops_dropped : int
        How many edges of the input joined a vertex to itself.
    repeats_merged : int
        How many repeated an earlier one, in either direction.

    Examples
    --------
    >>> import gbtruss as gt
    >>> graph = gt.Graph.from_edges([("b", "a"), ("a", "b"), ("b", "c"), ("c", "c")])
    >>> graph
    <Graph: 3 vertices, 2 edges>
    >>> graph.edges.tolist(), graph.loops_dropped, graph.repeats_merged
    ([['a', 'b'], ['b', 'c']], 1, 1)
    """

    _pattern: Pattern
    _columns: tuple[str, ...] = ()  # that held its ends, in the table that it was read from
    _header: tuple[str, ...] = ()  # all of that table's
    _projection: Projection | None = None
    labels: Labels
    loops_dropped: int
    repeats_merged: int

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError("make a Graph with gbtruss.as_graph, gbtruss.read or Graph.from_edges")

    @classmethod
    def from_edges(cls, pairs: Iterable[Any], targets: Iterable[Any] | None = None) -> Graph:
        """Make a graph from pairs of labels, or from the sources and the targets.

        Parameters
        ----------
        pairs : iterable of pairs, or (m, 2) array
            Labels may be any hashable objects. A third item, such as a weight, is ignored.
        targets : iterable, optional
            If given, `pairs` is the sources.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.Graph.from_edges([(100, 200), (200, 300)]).labels
        array([100, 200, 300])
        >>> gt.Graph.from_edges(["a", "b"], ["b", "c"]).edges.tolist()
        [['a', 'b'], ['b', 'c']]
        """
        if targets is not None:
            return graph_of_ids(*number_ends(*two_columns(pairs, targets)))
        if is_2d_array(pairs):
            array = np.asarray(pairs)
            if array.shape[1] not in (2, 3):
                raise ValueError(f"edges must have the shape (m, 2), not {array.shape}")
            if array.shape == (2, 3) and np.isin(array[:, 2], array[:, :2]).all():
                warn(
                    "a 2 x 3 array was read as two edges with weights: pass *array if its rows are "
                    "the sources and the targets, or array[:, :2] if they are edges"
                )
            return graph_of_ids(*number_ends(*array.T[:2]))
        return graph_of_ids(*number_objects(*ends_of_pairs(pairs)))

    @classmethod
    def from_adjacency(
        cls, matrix: Any, *, labels: Iterable[Any] | None = None, zeros: Zeros = None
    ) -> Graph:
        """Make a graph from a square matrix. Either of (i, j) and (j, i) makes an edge.

        Parameters
        ----------
        matrix : SciPy sparse array or matrix, graphblas.Matrix, or dense array
        labels : iterable, optional
            One for each row. By default they are 0..n-1, but a hypersparse matrix (over 2^25
            rows, nearly all empty) keeps only the indices that occur.
        zeros : {"keep", "drop"}, optional
            Whether a stored zero of a sparse matrix is an edge. By default it is, with a warning.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.Graph.from_adjacency([[0, 1, 0], [0, 0, 0], [0, 0, 0]], labels="abc").edges.tolist()
        [['a', 'b']]
        """
        rows, columns, (height, width) = entries_of(matrix, zeros)
        if height != width:
            raise ValueError(
                f"an adjacency matrix must be square, and this is {height} x {width}: use "
                "Graph.from_incidence for an incidence matrix, or Graph.from_edges for pairs"
            )
        return _of_indices(width, rows, columns, labels)

    @classmethod
    def from_incidence(
        cls, matrix: Any, *, labels: Iterable[Any] | None = None, zeros: Zeros = None
    ) -> Graph:
        """Make a graph from a matrix with a row for each edge and a column for each vertex.

        Parameters
        ----------
        matrix : SciPy sparse array or matrix, graphblas.Matrix, or dense array
            A row has two entries, or one for a loop. Signs are ignored.
        labels, zeros
            As for `from_adjacency`, with a label for each column.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.Graph.from_incidence([[1, 1, 0], [0, 1, 1]]).edges.tolist()
        [[0, 1], [1, 2]]
        """
        rows, columns, (_, width) = entries_of(matrix, zeros)
        ends = incidence_ends(rows, columns)
        if ends is None or (2 * len(ends[0]) != len(rows) and each_twice(columns)):
            raise ValueError(
                "each row of an incidence matrix is an edge and needs two entries: "
                "if the edges are the columns, pass the transpose"
            )
        return _of_indices(width, *ends, labels)

    @property
    def num_vertices(self) -> int:
        """The number of vertices, isolated ones included."""
        return self._pattern.num_vertices

    @property
    def num_edges(self) -> int:
        """The number of undirected edges."""
        return self._pattern.num_edges

    @property
    def groups_dropped(self) -> int:
        """How many groups `project` left out for having over ``max_group`` members."""
        return self._projection.groups_dropped if self._projection else 0

    @cached_property
    def edges(self) -> Labels:
        """The (m, 2) labels of each edge's ends, sorted by their positions in `labels`."""
        edges = np.empty((self.num_edges, 2), dtype=self.labels.dtype)
        edges[:, 0] = np.repeat(self.labels, np.diff(self._pattern.offsets))
        edges[:, 1] = self.labels.take(self._pattern.targets)
        edges.flags.writeable = False
        return edges

    def to_scipy(self, *, size: int | None = None) -> Any:
        """Return the symmetric adjacency matrix, whose row i is ``labels[i]``.

        Parameters
        ----------
        size : int, optional
            If given, the matrix has this many rows, and the vertex with the integer label i is
            row i. A truss then lines up with the matrix that it came from.

        Returns
        -------
        scipy.sparse.csr_array
            Of int64 ones, so that its products count walks without overflow.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.as_graph([("a", "b")]).to_scipy().toarray().tolist()
        [[0, 1], [1, 0]]
        >>> gt.as_graph([(0, 2)]).to_scipy(size=3).toarray().tolist()
        [[0, 0, 1], [0, 0, 0], [1, 0, 0]]
        """
        return scipy_matrix(self.labels, self._pattern, np.ones(self.num_edges, np.int64), size)

    def to_graphblas(self, *, size: int | None = None) -> Any:
        """Return the symmetric adjacency matrix, whose row i is ``labels[i]``.

        Parameters
        ----------
        size : int, optional
            As for `to_scipy`. A truss can then mask the matrix that it came from.

        Returns
        -------
        graphblas.Matrix
            Of BOOL, with True on every edge.

        Examples
        --------
        >>> import gbtruss as gt
        >>> A = gt.as_graph([(0, 1), (1, 2), (1, 3), (2, 3)]).to_graphblas()
        >>> truss = gt.ktruss(A, 3).to_graphblas(size=A.nrows)
        >>> A.nvals, A.dup(mask=truss.S).nvals
        (8, 6)
        """
        return graphblas_matrix(self.labels, self._pattern, True, size)

    def to_networkx(self) -> Any:
        """Return a ``networkx.Graph`` with the same labels, isolated vertices included.

        Examples
        --------
        >>> import gbtruss as gt
        >>> list(gt.as_graph([("a", "b")]).to_networkx().edges)
        [('a', 'b')]
        """
        graph = require("networkx").Graph()
        graph.add_nodes_from(self.labels.tolist())
        graph.add_edges_from(self.edges.tolist())
        return graph

    def _state(self) -> dict[str, Any]:
        return {
            "labels": self.labels,
            **vars(self._pattern),
            "loops": self.loops_dropped,
            "repeats": self.repeats_merged,
            "columns": self._columns,
            "header": self._header,
            "projection": self._projection and self._projection._asdict(),
        }

    def _restore(self, **state: Any) -> None:
        pattern = Pattern(state["offsets"], state["targets"], state["degrees"])
        vars(self).update(
            vars(graph_of_pattern(state["labels"], pattern, state["loops"], state["repeats"]))
        )
        self._columns, self._header = state.get("columns", ()), state.get("header", ())
        self._projection = Projection(**state["projection"]) if state.get("projection") else None

    def __repr__(self) -> str:
        return f"<Graph: {self._size()}>"

    def _repr_html_(self) -> str:
        shown = np.arange(min(self.num_edges, _EDGES_SHOWN), dtype=np.uint32)
        sources = np.searchsorted(self._pattern.offsets, shown, side="right") - 1
        ends = self.labels[np.column_stack([sources, self._pattern.targets[shown]])].tolist()
        rows = [[html.escape(reprlib.repr(label)) for label in edge] for edge in ends]
        rows += [["&hellip;"] * 2] * (self.num_edges > _EDGES_SHOWN)
        body = "".join(f"<tr><td>{u}</td><td>{v}</td></tr>" for u, v in rows)
        head = "<tr><th>source</th><th>target</th></tr>"
        return f"<p><b>Graph</b>: {self._size()}</p><table>{head}{body}</table>"

    def _size(self) -> str:
        n, m = self.num_vertices, self.num_edges
        return f"{n:,} {'vertex' if n == 1 else 'vertices'}, {m:,} {'edge' if m == 1 else 'edges'}"


# The door by which the rest of the package makes a Graph and looks into one.


def pattern_of(graph: Graph) -> Pattern:
    return graph._pattern


def columns_of(graph: Graph) -> tuple[str, ...]:
    return graph._columns


def header_of(graph: Graph) -> tuple[str, ...]:
    return graph._header


def with_columns(new: Graph, ends: Iterable[str | int], header: Iterable[str]) -> Graph:
    """Have a graph that has just been made remember the columns of its table."""
    new._columns, new._header = tuple(map(str, ends)), tuple(header)
    return new


def projection_of(graph: Graph) -> Projection | None:
    return graph._projection


def as_part_of(new: Graph, whole: Graph) -> Graph:
    """Have a subgraph that has just been made remember the columns that the whole came from."""
    new._columns, new._header = whole._columns, whole._header
    new._projection = whole._projection.of_a_part() if whole._projection else None
    return new


def _of_indices(
    size: int, rows: NDArray[Any], columns: NDArray[Any], labels: Iterable[Any] | None
) -> Graph:
    if labels is not None:
        named = labels.tolist() if isinstance(labels, np.ndarray) else list(labels)
        if len(named) != size or len(set(named)) != size:
            raise ValueError(f"labels must be {size} distinct values, one for each vertex")
        return graph_of_ids(label_array(named), rows, columns)
    if size > _SPARE_ROWS + 8 * len(rows):
        return graph_of_ids(*number_ends(rows, columns))
    return graph_of_ids(np.arange(size, dtype=np.int64), rows, columns)


def graph_of_ids(
    labels: Labels, sources: NDArray[Any], targets: NDArray[Any], threads: int | None = None
) -> Graph:
    """Clean pairs of positions in `labels`."""
    if len(sources) > _FEW_PAIRS:
        check_memory(8 * len(sources) + 32 * len(labels), f"a graph of {len(sources):,} pairs")
    u, v = (np.ascontiguousarray(ids, dtype=np.uint32) for ids in (sources, targets))
    arrays, loops, repeats = _kernels.clean(len(labels), u, v, threads or available_cores())
    return graph_of_pattern(labels, Pattern(*arrays), loops, repeats)


def graph_of_pattern(labels: Labels, pattern: Pattern, loops: int = 0, repeats: int = 0) -> Graph:
    graph = Graph.__new__(Graph)
    graph._pattern, graph.labels = pattern, labels.view()
    graph.labels.flags.writeable = False
    graph.loops_dropped, graph.repeats_merged = loops, repeats
    return graph


def subgraph_of(graph: Graph, keep: Mask, threads: int | None = None) -> Graph:
    """Return the edges that `keep` marks, in their order, without isolated vertices."""
    if keep.all() and graph._pattern.degrees.all():
        return as_part_of(graph_of_pattern(graph.labels, graph._pattern), graph)
    arrays, vertices = _kernels.subgraph(graph._pattern, keep, threads or available_cores())
    part = graph_of_pattern(graph.labels.take(vertices), Pattern(*arrays))
    return as_part_of(part, graph)
