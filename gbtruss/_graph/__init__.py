"""The clean graph that every engine works on."""

from gbtruss._graph.graph import Graph
from gbtruss._graph.pattern import Counts, Ids, Mask, Pattern

__all__ = ["Counts", "Graph", "Ids", "Mask", "Pattern"]
