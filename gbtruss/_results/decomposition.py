"""The result of a truss decomposition."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.arguments import check_k, check_threads
from gbtruss._common.display import html_table
from gbtruss._common.extras import require
from gbtruss._common.pickling import Stored
from gbtruss._graph import Counts, Graph, Mask, pattern_of, projection_of, subgraph_of
from gbtruss._graph.adjacency import graphblas_matrix, scipy_matrix
from gbtruss._graph.lookup import values_at
from gbtruss._io.annotation.own_edges import with_values
from gbtruss._io.two_mode.own_rows import own_members, trussness_in_rows
from gbtruss._results.level import Communities, split_truss
from gbtruss._results.rows import values_on_own_edges
from gbtruss._results.search import tightest_by_triangles, tightest_connected, vertex_ids
from gbtruss._results.tree import TrussTree

if TYPE_CHECKING:
    import pandas
    import scipy.sparse


class TrussDecomposition(Stored):
    """The trussness of every edge of a graph, as `truss_decomposition` returns it.

    Attributes
    ----------
    graph : Graph
        The graph that was decomposed.
    trussness : (m,) int64 array
        For each of `edges`, the largest k whose k-truss holds it. Read-only. That order is the
        graph's own: `trussness_of` and `annotate` give the values in yours.

    Examples
    --------
    >>> import gbtruss as gt
    >>> found = gt.truss_decomposition([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> found
    <TrussDecomposition: 4 vertices, 4 edges, kmax 3>
    >>> found.histogram
    {2: 1, 3: 3}
    >>> found.vertex_trussness.tolist()
    [3, 3, 3, 2]
    """

    def __init__(self, graph: Graph, trussness: Counts) -> None:
        if not isinstance(graph, Graph) or getattr(trussness, "shape", None) != (graph.num_edges,):
            raise ValueError(
                "a TrussDecomposition needs a Graph, and an array with a value for each of its "
                "edges: to make one from stored values, use gbtruss.load"
            )
        trussness.flags.writeable = False
        self.graph = graph
        self.trussness = trussness
        if made := projection_of(graph):
            made.warn_if_one_group_explains(self.kmax)

    @property
    def edges(self) -> NDArray[Any]:
        """The (m, 2) labels of the ends of each edge."""
        return self.graph.edges

    @cached_property
    def kmax(self) -> int:
        """The largest k with a non-empty k-truss, and 0 for a graph with no edges."""
        return int(self.trussness.max(initial=0))

    @property
    def histogram(self) -> dict[int, int]:
        """The number of edges of each trussness that occurs, in rising order."""
        return {k: edges for k, edges in enumerate(self._edge_counts.tolist()) if edges}

    @cached_property
    def _edge_counts(self) -> Counts:
        counts = np.zeros(self.kmax + 1, np.int64)
        # In runs, since bincount copies an array that it may not write to.
        for first in range(0, len(self.trussness), 1 << 16):
            run = np.bincount(self.trussness[first : first + (1 << 16)])
            counts[: len(run)] += run
        return counts

    @cached_property
    def vertex_trussness(self) -> Counts:
        """For each of ``graph.labels``, the highest trussness of its edges, or 0 if it has none."""
        highest = pattern_of(self.graph).highest_at_vertices(self.trussness)
        highest.flags.writeable = False
        return highest

    def trussness_of(
        self, edges: Any, targets: Any = None, *, columns: Sequence[str | int] | None = None
    ) -> Counts:
        """Return the trussness of each of your own edges, in your order.

        Parameters
        ----------
        edges
            A pandas, Polars or Arrow table; pairs; an (m, 2) or (2, m) array, of which 2 x 2 is
            taken for pairs; or a NetworkX or igraph graph. With `targets`, it is the sources.
        targets : sequence, optional
        columns : pair of str or int, optional
            As for `as_graph`.

        Returns
        -------
        int64 array
            Repeats and both directions each get their edge's value. A loop, a missing end and a
            pair that is no edge get 0. If the graph is from `project`, a table's rows get their
            members' `vertex_trussness`, unless `columns` names two.

        Examples
        --------
        >>> import gbtruss as gt
        >>> rows = [("c", "d"), ("b", "a"), ("a", "c"), ("c", "c"), ("b", "c"), ("a", "b")]
        >>> gt.truss_decomposition(rows).trussness_of(rows)
        array([2, 3, 3, 0, 3, 3])
        """
        if targets is None and (members := own_members(self.graph, edges, columns)):
            return trussness_in_rows(self.graph, members, self.trussness)
        return values_on_own_edges(self.graph, self.trussness, edges, targets, columns)

    def annotate(
        self,
        data: Any,
        *,
        columns: Sequence[str | int] | None = None,
        vertex: str | int | None = None,
        name: str = "trussness",
        overwrite: bool = False,
    ) -> Any:
        """Return a copy of your table or graph, with the trussness added and all else as it was.

        Parameters
        ----------
        data : pandas, Polars or Arrow table, or NetworkX or igraph graph
        columns : pair of str or int, optional
            As for `as_graph`.
        vertex : str or int, optional
            For a table of vertices, their column. Each row then gets its `vertex_trussness`, or 0.
        name : str
            That of the new column, or of the new attribute of a graph's edges and nodes.
        overwrite : bool
            Whether to replace one of that name. By default that is an error.

        Examples
        --------
        >>> import gbtruss as gt, pandas as pd
        >>> table = pd.DataFrame({"from": [3, 1, 2, 2], "to": [2, 0, 0, 1], "fee": [5, 6, 7, 8]})
        >>> gt.truss_decomposition(table).annotate(table)
           from  to  fee  trussness
        0     3   2    5          2
        1     1   0    6          3
        2     2   0    7          3
        3     2   1    8          3
        """

        def values(own: Any) -> Counts:
            if members := own_members(self.graph, own, columns, vertex):
                return trussness_in_rows(self.graph, members, self.trussness)
            return values_on_own_edges(self.graph, self.trussness, own, None, columns)

        return with_values(
            data,
            name,
            overwrite,
            values,
            lambda x: values_at(self.graph, self.vertex_trussness, 0, x),
        )

    def ktruss(self, k: SupportsIndex) -> Graph:
        """Return the k-truss, without isolated vertices.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).ktruss(3).labels.tolist()
        [0, 1, 2]
        """
        return subgraph_of(self.graph, self._in_truss(check_k(k)))

    def _in_truss(self, k: int) -> Mask:
        return self.trussness >= min(k, self.kmax + 1)

    def communities(
        self,
        k: SupportsIndex | None = None,
        *,
        around: Iterable[Any] | None = None,
        triangle_connected: bool = False,
        threads: int | None = None,
    ) -> Communities:
        """Split a k-truss into its communities.

        Parameters
        ----------
        k : int, optional
            By default, the highest k that gives any community: `kmax`, or with `around` the
            highest k that joins those vertices. If none does, the result is empty and its k is 2.
        around : iterable of labels, optional
            Keep only the communities that hold all of these vertices.
        triangle_connected : bool
            Join two edges only through a chain of triangles, each sharing an edge with the next.
            Such communities may share vertices. By default any path joins them.
        threads : int, optional
            By default, the cores that the process may use.

        Returns
        -------
        Communities

        Examples
        --------
        >>> import gbtruss as gt
        >>> found = gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)])
        >>> [list(community) for community in found.communities(3)]
        [[0, 1, 2], [3, 4, 5]]
        >>> found.communities(around=[0, 1]).k, found.communities(around=[0, 5]).k
        (3, 2)
        """
        ids = np.empty(0, np.uint32) if around is None else vertex_ids(self.graph, around)
        threads = check_threads(threads)
        if k is None:
            k = self.kmax if around is None else int(self.vertex_trussness[ids].min())
            # That bound is the answer for one vertex, and 0 where no community can exist.
            if k and len(ids) > 1:
                if triangle_connected:
                    return tightest_by_triangles(self.graph, self.trussness, k, ids, threads)
                return tightest_connected(self.tree(threads=threads), ids)
            k = max(k, 2)
        k = check_k(k)
        return split_truss(
            self.graph, self.trussness, self._in_truss(k), k, bool(triangle_connected), ids, threads
        )

    def tree(self, *, threads: int | None = None) -> TrussTree:
        """Return the nesting of the connected k-trusses over all k.

        Parameters
        ----------
        threads : int, optional
            By default, the cores that the process may use.

        Returns
        -------
        TrussTree

        Examples
        --------
        >>> import gbtruss as gt
        >>> tree = gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).tree()
        >>> [(node.k, list(node)) for node in tree]
        [(2, [0, 1, 2, 3]), (3, [0, 1, 2])]
        """
        return TrussTree(self.graph, self.trussness, check_threads(threads))

    def to_pandas(self) -> pandas.DataFrame:
        """Return a table with the columns source, target and trussness.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([("a", "b")]).to_pandas()
          source target  trussness
        0      a      b          2
        """
        sources, targets = self.edges.T
        frame: pandas.DataFrame = require("pandas").DataFrame(
            {"source": sources, "target": targets, "trussness": self.trussness}
        )
        return frame

    def to_networkx(self) -> Any:
        """Return a ``networkx.Graph`` whose edges and nodes have the attribute trussness.

        Examples
        --------
        >>> import gbtruss as gt
        >>> list(gt.truss_decomposition([("a", "b")]).to_networkx().edges(data=True))
        [('a', 'b', {'trussness': 2})]
        """
        graph = require("networkx").Graph()
        graph.add_nodes_from(labels := self.graph.labels.tolist())
        highest = dict(zip(labels, self.vertex_trussness.tolist(), strict=True))
        require("networkx").set_node_attributes(graph, highest, "trussness")
        rows = zip(*self.edges.T.tolist(), self.trussness.tolist(), strict=True)
        graph.add_weighted_edges_from(rows, weight="trussness")
        return graph

    def to_scipy(self, *, size: int | None = None) -> scipy.sparse.csr_array[np.int64]:
        """Return the symmetric matrix of trussness, whose row i is ``graph.labels[i]``.

        Parameters
        ----------
        size : int, optional
            As for `Graph.to_scipy`.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).to_scipy().toarray()
        array([[0, 3, 3, 0],
               [3, 0, 3, 0],
               [3, 3, 0, 2],
               [0, 0, 2, 0]])
        """
        return scipy_matrix(self.graph.labels, pattern_of(self.graph), self.trussness, size)

    def to_graphblas(self, *, size: int | None = None) -> Any:
        """Return the matrix of `to_scipy` as a ``graphblas.Matrix``.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).to_graphblas().get(3, 2)
        2
        >>> gt.truss_decomposition([(5, 7)]).to_graphblas(size=9).get(7, 5)
        2
        """
        return graphblas_matrix(self.graph.labels, pattern_of(self.graph), self.trussness, size)

    def _state(self) -> dict[str, Any]:
        return {"graph": self.graph, "trussness": self.trussness}

    def _restore(self, **state: Any) -> None:
        vars(self).update(state)

    def __repr__(self) -> str:
        return f"<{self._title()}>"

    def _repr_html_(self) -> str:
        histogram = self.histogram
        in_truss = np.cumsum(self._edge_counts[::-1])[::-1].tolist()
        rows = ((k, edges, in_truss[k]) for k, edges in histogram.items())
        header = ("k", "edges of trussness k", "edges of the k-truss")
        return html_table(self._title(), header, rows, len(histogram))

    def _title(self) -> str:
        return (
            f"TrussDecomposition: {self.graph.num_vertices:,} vertices, "
            f"{self.graph.num_edges:,} edges, kmax {self.kmax}"
        )
