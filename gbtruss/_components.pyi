from gbtruss._graph.pattern import Counts, Pattern

def vertex_trussness(pattern: Pattern, trussness: Counts, /) -> Counts:
    """Return the highest trussness among each vertex's edges, or 0."""
