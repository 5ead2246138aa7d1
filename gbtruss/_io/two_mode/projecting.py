"""From any two-mode data to its projection."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gbtruss._graph import Graph
from gbtruss._graph.projection import Rules, projected_graph
from gbtruss._io.findings import Reading
from gbtruss._io.folders import files_in
from gbtruss._io.kinds import Kind, kind_of
from gbtruss._io.options import Options
from gbtruss._io.reading import make_options
from gbtruss._io.streams import in_memory
from gbtruss._io.two_mode.files import read_tables
from gbtruss._io.two_mode.objects import object_memberships
from gbtruss._io.two_mode.sides import GROUPS, ObjectReading, Sides
from gbtruss._io.two_mode.table import TwoModeTable, joined

_FILE_OPTIONS = ("format", "header", "encoding", "member", "labels")


def two_mode_options(format: str | None = None, **options: Any) -> Options:
    """Do as `make_options`, and know the format of groups too."""
    if options.get("columns") is not None:
        raise ValueError(
            "--columns is for a table of edges: name the columns with --onto and --via"
        )
    if str(format).lower() == GROUPS:
        return replace(make_options(**options), format=GROUPS)
    if str(format).lower() in ("bipartite", "incidence"):
        format = None  # That the sides differ goes without saying.
    return make_options(format, **options)


def project_data(data: Any, sides: Sides, rules: Rules, options: Options) -> Graph:
    data = in_memory(data)
    kind = kind_of(data, has_columns=sides.onto is not None)
    if kind is Kind.FILES:
        return project_files(files_in(data), sides, rules, options)[0]
    for name in _FILE_OPTIONS:
        if getattr(options, name) is not None:
            raise ValueError(f"{name}= is for files, not for a {type(data).__name__}")
    memberships = object_memberships(data, kind, sides, ObjectReading(options))
    return projected_graph(memberships, rules, options.threads)


def project_files(
    paths: Sequence[Any], sides: Sides, rules: Rules, options: Options, names: Sequence[Any] = ()
) -> tuple[Graph, TwoModeTable, list[Reading]]:
    tables, readings = read_tables(paths, sides, options, names)
    table = joined(tables, options.threads)
    del tables
    return projected_graph(table.memberships(), rules, options.threads), table, readings
