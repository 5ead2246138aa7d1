"""One module a format. The first in this list that finds its signature in a file reads it."""

from gbtruss._io.formats import (
    adjacency,
    adjlist,
    arrays,
    dimacs,
    edge_index,
    edgelist,
    foreign,
    gml,
    graphml,
    harwell_boeing,
    matlab,
    matrix_market,
    metis,
    node_link,
    pajek,
    parquet,
    sif,
)

FORMATS = (
    parquet.FORMAT,
    arrays.NPZ,
    arrays.NPY,
    matlab.FORMAT,
    foreign.FORMAT,  # From here on, it is text.
    harwell_boeing.FORMAT,
    node_link.FORMAT,
    graphml.FORMAT,
    gml.FORMAT,
    matrix_market.FORMAT,
    pajek.FORMAT,
    dimacs.FORMAT,
    metis.FORMAT,
    sif.FORMAT,
    adjacency.FORMAT,
    edge_index.FORMAT,
    adjlist.FORMAT,
    edgelist.FORMAT,
)
