"""The clean graph that every engine works on."""

from gbtruss._graph.graph import (
    Graph,
    as_part_of,
    columns_of,
    graph_of_ids,
    graph_of_pattern,
    header_of,
    pattern_of,
    projection_of,
    subgraph_of,
    with_columns,
)
from gbtruss._graph.pattern import Counts, Ids, Mask, Pattern

__all__ = [
    "Counts",
    "Graph",
    "Ids",
    "Mask",
    "Pattern",
    "as_part_of",
    "columns_of",
    "graph_of_ids",
    "graph_of_pattern",
    "header_of",
    "pattern_of",
    "projection_of",
    "subgraph_of",
    "with_columns",
]
