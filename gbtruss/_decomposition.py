"""The result of a truss decomposition."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from gbtruss import _components
from gbtruss._arguments import check_k
from gbtruss._display import html_table
from gbtruss._extras import require
from gbtruss._graph import Counts, Graph

if TYPE_CHECKING:
    import pandas
    import scipy.sparse


class TrussDecomposition:
    """The trussness of every edge of a graph, as `truss_decomposition` returns it.

    Attributes
    ----------
    graph : Graph
        The graph that was decomposed.
    trussness : (m,) int64 array
        For each of `edges`, the largest k whose k-truss holds it. Read-only.

    Examples
    --------
    >>> import gbtruss as gt
    >>> found = gt.truss_decomposition([("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")])
    >>> found
    <TrussDecomposition: 4 vertices, 4 edges, kmax 3>
    >>> found.histogram
    {2: 1, 3: 3}
    >>> found.vertex_trussness
    array([3, 3, 3, 2])
    """

    def __init__(self, graph: Graph, trussness: Counts) -> None:
        trussness.flags.writeable = False
        self.graph = graph
        self.trussness = trussness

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
        return np.bincount(self.trussness)

    @cached_property
    def vertex_trussness(self) -> Counts:
        """For each of ``graph.labels``, the highest trussness of its edges, or 0 if it has none."""
        highest = _components.vertex_trussness(self.graph._pattern, self.trussness)
        highest.flags.writeable = False
        return highest

    def ktruss(self, k: int) -> Graph:
        """Return the k-truss, without isolated vertices.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).ktruss(3).labels.tolist()
        [0, 1, 2]
        """
        return self.graph._subgraph(self.trussness >= min(check_k(k), self.kmax + 1))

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

    def to_scipy(self) -> scipy.sparse.csr_array[np.int64]:
        """Return the symmetric matrix of trussness, whose row i is ``graph.labels[i]``.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).to_scipy().toarray()
        array([[0, 3, 3, 0],
               [3, 0, 3, 0],
               [3, 3, 0, 2],
               [0, 0, 2, 0]])
        """
        import scipy.sparse

        pattern, n = self.graph._pattern, self.graph.num_vertices
        columns, starts = pattern.targets.astype(np.int32), pattern.offsets.astype(np.int32)
        upper = scipy.sparse.csr_array((self.trussness, columns, starts), shape=(n, n))
        return (upper + upper.T).tocsr()

    def to_graphblas(self) -> Any:
        """Return the matrix of `to_scipy` as a ``graphblas.Matrix``.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).to_graphblas().get(3, 2)
        2
        """
        import graphblas

        return graphblas.io.from_scipy_sparse(self.to_scipy())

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
