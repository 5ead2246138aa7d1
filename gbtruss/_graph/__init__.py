"""The clean graph that every engine works on."""

from gbtruss._graph.graph import Graph, graph_of_ids, graph_of_pattern, pattern_of, subgraph_of
from gbtruss._graph.pattern import Counts, Ids, Mask, Pattern

__all__ = [
    "Counts",
    "Graph",
    "Ids",
    "Mask",
    "Pattern",
    "graph_of_ids",
    "graph_of_pattern",
    "pattern_of",
    "subgraph_of",
]
