"""Small helpers for the tests of reading and writing."""

import io
import re
import warnings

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


def outcome(content, name="graph", **options):
    """Return the graph, or None if it is refused, and all that was said."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return read(content, name, **options), [str(x.message) for x in caught]
        except ValueError as error:
            return None, [str(error)]


def offered(message):
    """Return each flag in a message as the options of `read`, but for those that project."""
    found = []
    for name, value in re.findall(r"(?<![\w-])--([a-z-]+)(?: ('[^']*'|[^\s)]+))?", message):
        value = value.rstrip(",.;").strip("'")
        if name.endswith("header"):
            found.append({"header": name == "header"})
        elif name == "columns":
            found.append({name: [int(x) if x.isdigit() else x for x in value.split(",")]})
        elif name not in ("onto", "via", "split") and not re.match(r"\(|groups", value):
            found.append({name: value})
    return found


def readings(content, name="graph", depth=3, **options):
    """Yield each graph that following the advice leads to, step by step."""
    graph, said = outcome(content, name, **options)
    if graph is not None:
        yield graph
    for flag in offered(" ".join(said)) if depth else ():
        if not flag.keys() <= options.keys():
            yield from readings(content, name, depth - 1, **options, **flag)
