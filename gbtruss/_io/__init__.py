"""Files and objects in, files out."""

from gbtruss._io.objects import as_graph
from gbtruss._io.reading import make_request, read
from gbtruss._io.writing import output_format, write

__all__ = ["as_graph", "make_request", "output_format", "read", "write"]
