"""One table of edges, from text or from any library: its columns, missing ends and checks."""
