"""The nesting of the connected trusses over all k."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.arguments import check_integer
from gbtruss._common.display import html_table
from gbtruss._common.extras import require
from gbtruss._graph import Counts, Graph, pattern_of
from gbtruss._native import components as _components
from gbtruss._results.community import COLUMNS
from gbtruss._results.sequence import CommunitySequence, Members

if TYPE_CHECKING:
    import pandas


class TrussTree(CommunitySequence):
    """Every distinct connected k-truss, each below the one that holds it.

    A sequence of `Community`, largest first, so that a parent comes before its children. Node i
    is a component of the k-truss for every k above its parent's and up to ``k[i]``. The roots are
    the components of the graph. `TrussDecomposition.tree` returns it.

    Attributes
    ----------
    k, parent, num_vertices, num_edges : int64 arrays
        One value a node. A root's parent is -1.

    Examples
    --------
    >>> import gbtruss as gt
    >>> dumbbell = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 4), (3, 5), (4, 5)]
    >>> tree = gt.truss_decomposition(dumbbell).tree()
    >>> tree
    <TrussTree: 3 nested trusses, 2 of them innermost, kmax 3>
    >>> tree.k.tolist(), tree.parent.tolist()
    ([2, 3, 3], [-1, 0, 0])
    >>> [list(tree[child]) for child in tree.children(0)]
    [[0, 1, 2], [3, 4, 5]]
    """

    _OWN_STATE = ("k", "parent")

    def __init__(self, graph: Graph, trussness: Counts, threads: int) -> None:
        arrays, self.k, self.parent = _components.truss_tree(pattern_of(graph), trussness, threads)
        self.k.flags.writeable = self.parent.flags.writeable = False
        super().__init__(graph, Members(*arrays), trussness)

    def _k_of(self, index: int) -> int:
        return int(self.k[index])

    def children(self, node: int) -> Counts:
        """Return the nodes directly inside `node`, largest first. For -1, return the roots.

        Examples
        --------
        >>> import gbtruss as gt
        >>> tree = gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)]).tree()
        >>> tree.children(-1).tolist(), tree.children(0).tolist()
        ([0], [1])
        """
        if check_integer("node", node, -1) >= len(self):
            raise IndexError(f"there is no node {node} among {len(self):,}")
        order, parents = self._by_parent
        return order[slice(*parents.searchsorted([node, node + 1]))].copy()

    @cached_property
    def _by_parent(self) -> tuple[Counts, Counts]:
        order = np.argsort(self.parent, kind="stable")
        return order, self.parent[order]

    @property
    def leaves(self) -> Counts:
        """The nodes with nothing denser inside them, by falling k and then largest first."""
        nodes = np.flatnonzero(np.isin(np.arange(len(self)), self.parent, invert=True))
        return nodes[np.argsort(-self.k[nodes], kind="stable")]

    def to_pandas(self) -> pandas.DataFrame:
        """Return one row a node, with the columns parent, k, vertices, edges and density.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(0, 1), (0, 2), (1, 2)]).tree().to_pandas()
           parent  k  vertices  edges  density
        0      -1  3         3      3      1.0
        """
        frame: pandas.DataFrame = require("pandas").DataFrame(self._columns())
        return frame

    def _columns(self) -> dict[str, NDArray[Any]]:
        sizes = {"vertices": self.num_vertices, "edges": self.num_edges, "density": self.density}
        return {"parent": self.parent, "k": self.k, **sizes}

    def __repr__(self) -> str:
        return f"<{self._title()}>"

    def _repr_html_(self) -> str:
        rows = ((str(i), str(self.parent[i]), *node._cells()) for i, node in enumerate(self))
        return html_table(self._title(), ("node", "parent", *COLUMNS), rows, len(self))

    def _title(self) -> str:
        return (
            f"TrussTree: {len(self):,} nested truss{'' if len(self) == 1 else 'es'}, "
            f"{len(self.leaves):,} of them innermost, kmax {self.k.max(initial=0)}"
        )
