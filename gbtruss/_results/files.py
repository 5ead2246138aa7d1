"""What `write` puts in a file for each kind of result."""

from typing import Any

from gbtruss._graph import Counts, Graph, pattern_of, subgraph_of
from gbtruss._io.two_mode.own_rows import community_at_vertices
from gbtruss._io.writing import GRAPH_FORMATS, ValuedGraph, contents
from gbtruss._results.community import Community
from gbtruss._results.decomposition import TrussDecomposition
from gbtruss._results.level import Communities, community_of_each_edge
from gbtruss._results.tree import TrussTree


def _valued(graph: Graph, values: dict[str, Counts], format: str) -> ValuedGraph:
    """GraphML has room for the values of the vertices too."""
    at_vertices = {
        name: community_at_vertices(graph, x)
        if name == "community"
        else pattern_of(graph).highest_at_vertices(x)
        for name, x in values.items()
        if format == "graphml"
    }
    return ValuedGraph(graph, values, at_vertices)


@contents.register
def _of_decomposition(found: TrussDecomposition, format: str) -> ValuedGraph:
    return _valued(found.graph, {"trussness": found.trussness}, format)


@contents.register
def _of_community(found: Community, format: str) -> ValuedGraph:
    """Only GraphML gets the trussness, since a third column breaks many readers of edge lists."""
    trussness = found._own_trussness() if format == "graphml" else None
    return _valued(found.graph, {} if trussness is None else {"trussness": trussness}, format)


@contents.register
def _of_communities(found: Communities, format: str) -> Any:
    if format not in GRAPH_FORMATS:
        return found.membership()
    numbers = community_of_each_edge(found)
    inside = numbers >= 0
    values = {} if found._trussness is None else {"trussness": found._trussness[inside]}
    if format == "graphml":  # Matrix Market has room for one value.
        values["community"] = numbers[inside]
    return _valued(subgraph_of(found._graph, inside), values, format)


@contents.register
def _of_tree(tree: TrussTree, format: str) -> Any:
    return tree._columns()
