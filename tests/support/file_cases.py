"""Small helpers for the tests of reading and writing."""

import io

import gbtruss as gt


def read(content, name="graph", **options):
    """Read text or bytes as if they were a file of that name. In text, " / " is a line break."""
    data = content.replace(" / ", "\n").encode() if isinstance(content, str) else content
    file = io.BytesIO(data)
    file.name = name
    return gt.read(file, **options)


def edge_set(edges):
    """Return the edges of a Graph, or pairs, without direction, loops or repeats."""
    pairs = edges.edges.tolist() if isinstance(edges, gt.Graph) else edges
    return {frozenset(pair) for pair in pairs if pair[0] != pair[1]}


def clique(*labels):
    return edge_set([(u, v) for u in labels for v in labels])
