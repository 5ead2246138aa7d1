"""The communities of one k-truss."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.display import html_table
from gbtruss._common.extras import require
from gbtruss._graph import Counts, Graph, Ids, Mask, pattern_of
from gbtruss._graph.lookup import values_at
from gbtruss._io.annotation.own_edges import with_values
from gbtruss._io.two_mode.own_rows import community_at_vertices, community_in_rows, own_members
from gbtruss._native import components as _components
from gbtruss._results.community import COLUMNS, Community
from gbtruss._results.explaining import explanation
from gbtruss._results.rows import values_on_own_edges
from gbtruss._results.sequence import CommunitySequence, Members

if TYPE_CHECKING:
    import pandas


class Communities(CommunitySequence):
    """The communities of one k-truss, as `TrussDecomposition.communities` returns them.

    A sequence of `Community`, with the most vertices first and then the most edges. A boolean
    mask, as in ``found[found.density > 0.5]``, gives the `Communities` that it marks.

    Attributes
    ----------
    k : int
    triangle_connected : bool
    num_vertices, num_edges : int64 arrays
        The size of each community.

    Examples
    --------
    >>> import gbtruss as gt
    >>> bowtie = gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 4)])
    >>> wings = bowtie.communities(3, triangle_connected=True)
    >>> wings
    <Communities: 2 triangle-connected 3-trusses, of 3, 3 vertices>
    >>> wings.membership()
    {'vertex': array([0, 1, 2, 2, 3, 4]), 'community': array([0, 0, 0, 1, 1, 1])}
    """

    _OWN_STATE = ("k", "triangle_connected")

    def __init__(
        self,
        graph: Graph,
        members: Members,
        k: int,
        triangle_connected: bool,
        trussness: Counts | None = None,
    ) -> None:
        super().__init__(graph, members, trussness)
        self.k, self.triangle_connected = k, triangle_connected

    def _k_of(self, index: int) -> int:
        return self.k

    def _chosen(self, places: NDArray[np.intp]) -> Communities:
        members = self._members.select(places)
        return Communities(self._graph, members, self.k, self.triangle_connected, self._trussness)

    if TYPE_CHECKING:

        @overload
        def __getitem__(self, index: int | np.integer[Any]) -> Community: ...
        @overload
        def __getitem__(self, index: slice) -> list[Community]: ...
        @overload
        def __getitem__(self, index: NDArray[Any] | list[Any]) -> Communities: ...
        def __getitem__(self, index: Any) -> Any: ...

    def annotate(
        self,
        data: Any,
        *,
        columns: Sequence[str | int] | None = None,
        vertex: str | int | None = None,
        name: str = "community",
        overwrite: bool = False,
    ) -> Any:
        """Return a copy of your table or graph, with the number of each edge's community added.

        It is -1 for an edge outside them, such as a weaker one between two members. If the
        graph is from `project`, each row of a table gets its member's community.

        Parameters
        ----------
        data, columns, vertex, name, overwrite
            As for `TrussDecomposition.annotate`. A vertex of several communities gets the first.

        Examples
        --------
        >>> import gbtruss as gt, pandas as pd
        >>> table = pd.DataFrame({"from": [3, 1, 2, 2], "to": [2, 0, 0, 1], "fee": [5, 6, 7, 8]})
        >>> gt.truss_decomposition(table).communities(3).annotate(table)
           from  to  fee  community
        0     3   2    5         -1
        1     1   0    6          0
        2     2   0    7          0
        3     2   1    8          0
        """
        by_edge = community_of_each_edge(self)

        def at_vertices(labels: NDArray[Any]) -> Counts:
            return values_at(self._graph, community_at_vertices(self._graph, by_edge), -1, labels)

        def numbers(own: Any) -> Counts:
            if members := own_members(self._graph, own, columns, vertex):
                return community_in_rows(self._graph, members, by_edge)
            return values_on_own_edges(self._graph, by_edge, own, columns=columns, outside=-1)

        return with_values(data, name, overwrite, numbers, at_vertices)

    def explain(self, data: Any) -> Any:
        """For a projection, list the groups that tie each community together.

        Parameters
        ----------
        data
            What `project` was given. It is read again in the same way.

        Returns
        -------
        table
            Of the library of `data`, or else a dict of columns. It has a row for each group that
            the projection kept and that two or more of a community's members share: `community`,
            the `column` and the label of the `group`, how many of its members are `inside` the
            community, and how many `members` it has in all. Within each community the most shared
            come first. Where each row was a group, its label counts the kept rows from 0.

        Examples
        --------
        >>> import gbtruss as gt, pandas as pd
        >>> logins = pd.DataFrame({"account": [*"abcabd"], "device": [1, 1, 1, 2, 2, 2]})
        >>> found = gt.truss_decomposition(gt.project(logins, "account", via="device"))
        >>> found.communities(3).explain(logins)
           community  column  group  inside  members
        0          0  device      1       3        3
        1          0  device      2       3        3
        """
        return explanation(self, data)

    def membership(self) -> dict[str, NDArray[Any]]:
        """Return the columns vertex and community, which `write` takes, in the order of vertices.

        A vertex has one row for each community that holds it.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([(5, 6), (7, 8)]).communities().membership()
        {'vertex': array([5, 6, 7, 8]), 'community': array([0, 0, 1, 1])}
        """
        as_stored = np.argsort(self._members.first_vertex)
        rows = self._members.vertex_ids.astype(np.int64) << 32
        rows |= np.repeat(as_stored, self.num_vertices[as_stored])
        rows.sort()
        return {"vertex": self._graph.labels.take(rows >> 32), "community": rows & 0xFFFFFFFF}

    def to_pandas(self) -> pandas.DataFrame:
        """Return `membership` as a table.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.truss_decomposition([("a", "b")]).communities().to_pandas()
          vertex  community
        0      a          0
        1      b          0
        """
        frame: pandas.DataFrame = require("pandas").DataFrame(self.membership())
        return frame

    def __repr__(self) -> str:
        sizes = ", ".join(map(str, self.num_vertices[:5])) + (", ..." if len(self) > 5 else "")
        return f"<{self._title()}, of {sizes} vertices>" if self else f"<{self._title()}>"

    def _repr_html_(self) -> str:
        rows = ((i, *community._cells()) for i, community in enumerate(self))
        return html_table(self._title(), ("community", *COLUMNS), rows, len(self))

    def _title(self) -> str:
        kind = "triangle-connected" if self.triangle_connected else "connected"
        return f"Communities: {len(self):,} {kind} {self.k}-truss{'' if len(self) == 1 else 'es'}"


def split_truss(
    graph: Graph,
    trussness: Counts,
    truss: Mask,
    k: int,
    triangle_connected: bool,
    around: Ids,
    threads: int,
) -> Communities:
    """Return the communities of the marked edges that hold all the vertices `around`."""
    arrays = _components.communities(pattern_of(graph), truss, triangle_connected, around, threads)
    return Communities(graph, Members(*arrays), k, triangle_connected, trussness)


def community_of_each_edge(found: Communities) -> Counts:
    """Return the number of the community that holds each edge of the whole graph, or -1."""
    members = found._members
    numbers, as_stored = np.full(found._graph.num_edges, -1), np.argsort(members.first_edge)
    numbers[members.select(as_stored).edge_ids] = np.repeat(as_stored, members.num_edges[as_stored])
    return numbers
