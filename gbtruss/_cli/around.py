"""The flag --around: from the words that the user typed to vertices of the graph."""

from __future__ import annotations

import argparse
import re
import warnings
from pathlib import Path

from gbtruss._cli.source import read_source
from gbtruss._graph import Graph
from gbtruss._io.name_table import NameTable
from gbtruss._results import vertex_ids

Label = int | str

# For each flag that drops rows: how it is typed, and the value that keeps them.
_FILTERS = {
    "where": ("--where", None),
    "zeros": ("--zeros drop", "keep"),
    "missing": ("--missing drop", "keep"),
}


def vertices_around(args: argparse.Namespace, graph: Graph, names: NameTable | None) -> list[Label]:
    """Return the vertex that each word of --around stands for: an id, or else a name."""
    vertices = []
    for word in args.around:
        found = _matches(graph, word, names)
        if not found:
            _blame_filters(args, word, names)
            if names and (keys := names.ids_named(word)):
                raise ValueError(f"{word!r} is the name of {keys[0]!r}, which is not in the graph")
            vertex_ids(graph, [_label(graph, word)])  # raises, and offers the nearest id
        if len(found) > 1:
            raise ValueError(
                f"{len(found):,} vertices have the name {word!r}, such as {found[0]!r} and "
                f"{found[1]!r}: give --around the id of one"
            )
        vertices += found
    return vertices


def _label(graph: Graph, word: str) -> Label:
    numbered = graph.num_vertices and isinstance(graph.labels.item(0), int)
    found = re.fullmatch(r"([+-]?[0-9]+)(\.0*)?", word)
    return int(found[1]) if numbered and found else word


def _matches(graph: Graph, word: str, names: NameTable | None) -> list[Label]:
    if (label := _label(graph, word)) in graph.labels:
        return [label]
    labels = (_label(graph, key) for key in (names.ids_named(word) if names else ()))
    return [label for label in labels if label in graph.labels]


def _blame_filters(args: argparse.Namespace, word: str, names: NameTable | None) -> None:
    """Raise an error if a filter removed the vertex, or may have."""
    used = [name for name in _FILTERS if getattr(args, name) not in (None, "keep")]
    if not used:
        return
    flags = " or ".join(_FILTERS[name][0] for name in used)
    whole = _unfiltered(args, {name: _FILTERS[name][1] for name in used})
    if whole is None:
        raise ValueError(f"the graph has no vertex {word!r}: {flags} may have removed its edges")
    if _matches(whole, word, names):
        raise ValueError(f"{word!r} is in the input, but {flags} removed every one of its edges")


def _unfiltered(args: argparse.Namespace, undone: dict[str, str | None]) -> Graph | None:
    """Read the input again, unless it was a pipe or cannot be read without its filters."""
    paths = [Path(name).expanduser() for name in (args.file, *args.shards)]
    if not all(path.is_file() or path.is_dir() for path in paths):
        return None
    with warnings.catch_warnings(action="ignore"):
        try:
            return read_source(
                argparse.Namespace(**vars(args) | undone | {"annotate": False})
            ).graph
        except (ValueError, MemoryError):
            return None
