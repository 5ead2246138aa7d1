"""Files and objects in, files out."""

from gbtruss._io.objects import as_graph
from gbtruss._io.reading import make_options, read
from gbtruss._io.writing import GRAPH_FORMATS, output_format, write
