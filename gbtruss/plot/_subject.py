"""What a picture shows, whichever kind of result or graph the caller gave."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from gbtruss._api import truss_decomposition
from gbtruss._common.doubts import warn
from gbtruss._graph import Counts, Graph, Ids, Mask, graph_of_ids, pattern_of
from gbtruss._graph.labels import is_missing
from gbtruss._results import Communities, TrussDecomposition, TrussTree, members_of, vertex_ids
from gbtruss.plot._nesting import Nesting, trussness_in


@dataclass
class Subject:
    """A decomposition whose vertex i stands for the vertex ``origin[i]`` of `whole`.

    The two graphs differ only for `communities`. Each of those is a component of its own, so that
    a vertex appears once for each that holds it, and `numbers` has the community of each vertex.
    `names` and `title` are the caller's.
    """

    found: TrussDecomposition
    whole: Graph
    origin: Counts
    communities: Communities | None = None
    numbers: Counts | None = None
    names: dict[Any, object] = field(default_factory=dict)
    title: str | None = None

    @cached_property
    def nesting(self) -> Nesting:
        return Nesting(self.found, pattern_of(self.whole).degrees[self.origin])

    def spelled(self, vertices: Counts | Ids, longest: int) -> list[str]:
        """Return the name of each vertex, or its label if it has no name."""
        labels = self.found.graph.labels.take(vertices).tolist()
        return [name_of(self.names.get(label, label), longest) for label in labels]

    def marked(self, highlight: Iterable[Any] | None) -> Mask:
        """Return which vertices `highlight` names."""
        if highlight is None:
            highlight = ()
        if isinstance(highlight, str | bytes) or not isinstance(highlight, Iterable):
            raise TypeError(f"highlight must be a list of vertices, such as [{highlight!r}]")
        wanted = list(highlight)
        return np.isin(self.origin, vertex_ids(self.whole, wanted) if wanted else [])


def subject_of(found: Any, names: Mapping[Any, object] | None = None) -> Subject:
    subject = found if isinstance(found, Subject) else _decomposed(found)
    if names is not None:
        subject.names = checked_names(subject.whole, names)
    return subject


def _decomposed(found: Any) -> Subject:
    if isinstance(found, Communities):
        return _side_by_side(found)
    if isinstance(found, TrussTree):
        found = TrussDecomposition(members_of(found)[0], trussness_in(found))
    elif not isinstance(found, TrussDecomposition):
        found = truss_decomposition(found)
    return Subject(found, found.graph, np.arange(found.graph.num_vertices))


def _side_by_side(communities: Communities) -> Subject:
    whole, members = members_of(communities)
    pattern, numbers = pattern_of(whole), np.arange(len(communities))
    members = members.select(numbers)
    # A vertex of the picture is a pair, kept as one integer: a community and a vertex of it.
    pairs = np.sort(np.repeat(numbers, members.num_vertices) << 32 | members.vertex_ids)
    owners = np.repeat(numbers, members.num_edges) << 32
    sources, targets = (
        pairs.searchsorted(owners | ends[members.edge_ids])
        for ends in (pattern.sources(), pattern.targets)
    )
    origin = pairs & 0xFFFFFFFF
    # A community holds every higher truss of its edges, so their trussness comes out the same.
    found = truss_decomposition(graph_of_ids(whole.labels.take(origin), sources, targets))
    return Subject(found, whole, origin, communities, pairs >> 32)


def name_of(label: object, longest: int) -> str:
    """Spell a label on one line. A long one loses its middle, as ids often differ at the end."""
    text = str(label)
    if len(text) > longest:
        tail = longest // 3
        text = f"{text[: longest - tail - 1]}\u2026{text[-tail:]}"
    return printable(text)


def printable(line: str) -> str:
    """Put blanks for control characters, which no font has and which an SVG may not hold."""
    return "".join(c if c.isprintable() else " " for c in line)


def checked_names(graph: Graph, names: Any) -> dict[Any, object]:
    """Return the argument `names` as a dict, without the gaps that a table's column may have."""
    if not hasattr(names, "items"):
        raise TypeError(f"names must be a dict from vertices to text, not a {type(names).__name__}")
    known = {key: name for key, name in names.items() if not is_missing(name) and name != ""}
    if known and graph.num_vertices and known.keys().isdisjoint(graph.labels.tolist()):
        warn(
            f"names has no vertex of this graph: it has keys such as {next(iter(known))!r}, "
            f"and the graph has vertices such as {graph.labels.item(0)!r}"
        )
    return known
