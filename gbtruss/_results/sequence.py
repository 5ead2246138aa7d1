"""Many communities in a few flat arrays."""

from __future__ import annotations

import operator
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.pickling import Stored
from gbtruss._graph import Counts, Graph, Ids
from gbtruss._results.community import Community


class Members(NamedTuple):
    """Community i has ``vertex_ids[first_vertex[i]:][:num_vertices[i]]``, and so for edges."""

    vertex_ids: Ids
    first_vertex: Counts
    num_vertices: Counts
    edge_ids: Ids
    first_edge: Counts
    num_edges: Counts

    def select(self, chosen: NDArray[np.intp]) -> Members:
        """Return the chosen communities, in arrays that hold nothing else."""
        return Members(
            *_ranges(self.vertex_ids, self.first_vertex[chosen], self.num_vertices[chosen]),
            *_ranges(self.edge_ids, self.first_edge[chosen], self.num_edges[chosen]),
        )


def _ranges(ids: Ids, starts: Counts, sizes: Counts) -> tuple[Ids, Counts, Counts]:
    firsts = np.cumsum(sizes) - sizes
    return ids[np.repeat(starts - firsts, sizes) + np.arange(sizes.sum())], firsts, sizes


class CommunitySequence(Sequence[Community], Stored):
    """Communities, largest first. Each `Community` is made when it is asked for."""

    _OWN_STATE: ClassVar[tuple[str, ...]]
    _trussness: Counts | None = None  # of the whole graph's edges; older pickles have none

    def __init__(self, graph: Graph, members: Members, trussness: Counts | None) -> None:
        for array in members:
            array.flags.writeable = False
        self._graph, self._members, self._trussness = graph, members, trussness
        self.num_vertices, self.num_edges = members.num_vertices, members.num_edges

    @abstractmethod
    def _k_of(self, index: int) -> int: ...

    def _chosen(self, places: NDArray[np.intp]) -> Sequence[Community]:
        return [self[place] for place in places]

    def _state(self) -> dict[str, Any]:
        own = {name: getattr(self, name) for name in self._OWN_STATE}
        return {
            "graph": self._graph,
            "trussness": self._trussness,
            **self._members._asdict(),
            **own,
        }

    def _restore(self, **state: Any) -> None:
        members = Members(*map(state.__getitem__, Members._fields))
        CommunitySequence.__init__(self, state["graph"], members, state.get("trussness"))
        vars(self).update({name: state[name] for name in self._OWN_STATE})

    @property
    def density(self) -> NDArray[np.float64]:
        """For each community, the share of the pairs of its vertices that its edges join."""
        return 2 * self.num_edges / (self.num_vertices * (self.num_vertices - 1))

    def __len__(self) -> int:
        return len(self.num_vertices)

    @overload
    def __getitem__(self, index: int | np.integer[Any]) -> Community: ...

    @overload
    def __getitem__(self, index: slice) -> list[Community]: ...

    @overload
    def __getitem__(self, index: NDArray[Any] | list[Any]) -> Sequence[Community]: ...

    def __getitem__(self, index: Any) -> Community | Sequence[Community]:
        if np.ndim(index):
            return self._chosen(np.arange(len(self))[index])
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        index = operator.index(index)
        if not -len(self) <= index < len(self):
            raise IndexError(f"there is no community {index} among {len(self):,}")
        members = self._members
        vertex_ids = members.vertex_ids[members.first_vertex[index] :][: self.num_vertices[index]]
        edge_ids = members.edge_ids[members.first_edge[index] :][: self.num_edges[index]]
        return Community(self._graph, self._k_of(index), vertex_ids, edge_ids, self._trussness)


def members_of(found: CommunitySequence) -> tuple[Graph, Members]:
    """The door by which the rest of the package sees the whole graph and the flat arrays."""
    return found._graph, found._members
