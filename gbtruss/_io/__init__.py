"""Files and objects in, files out."""

from gbtruss._io.objects import as_graph
from gbtruss._io.reading import read, read_edge_values
from gbtruss._io.writing import output_format, write

__all__ = ["as_graph", "output_format", "read", "read_edge_values", "write"]
