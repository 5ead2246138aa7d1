"""The flags that project two-mode data, and what they add to a report."""

from __future__ import annotations

import argparse
from typing import Any

from gbtruss._graph import projection_of
from gbtruss._graph.projection import Rules
from gbtruss._io import output_format
from gbtruss._io.annotation import in_place
from gbtruss._io.two_mode import GROUPS, ProjectedInput, Sides
from gbtruss._native.kernels import LEAN_BYTES

_FLAGS = ("onto", "via", "split", "min_shared", "max_group")
_BYTES_TO_PEEL_AN_EDGE = LEAN_BYTES + 6  # The graph's own are 4, and the vertices take some.


def add_projection(parser: argparse.ArgumentParser) -> None:
    flag = parser.add_argument_group(
        "if FILE links members to groups, such as accounts to devices"
    ).add_argument
    flag(
        "--onto",
        type=column,
        metavar="COLUMN",
        help="the column of members, who are joined if they share groups; for a matrix, rows or "
        "columns",
    )
    flag(
        "--via",
        type=lambda text: list(map(column, text.split(","))),
        action="extend",
        metavar="A,B",
        help="the columns of groups (default: the other of two, or each row if it lists members)",
    )
    flag("--split", metavar="SEP", help="the separator within cells that list several values")
    flag("--min-shared", type=int, metavar="N", help="the groups that two must share (default: 1)")
    flag("--max-group", type=int, metavar="N", help="leave out groups of over N members")


def column(text: str) -> str | int:
    """Take a name, or a position from 0."""
    return int(text) if text.strip().isdecimal() else text.strip()


def is_asked(args: argparse.Namespace) -> bool:
    flagged = any(getattr(args, name, None) is not None for name in _FLAGS)
    return flagged or str(getattr(args, "format", None)).lower() == GROUPS


def check_engine(args: argparse.Namespace) -> None:
    if getattr(args, "load", False) and (is_asked(args) or args.engine == "mpi"):
        raise ValueError(
            "--load reads edges with their trussness: leave out --onto and --engine mpi"
        )
    if is_asked(args) and getattr(args, "engine", None) == "mpi":
        raise ValueError(
            "a projection is made in one process: leave out --engine mpi, or first write its edges "
            "with gbtruss ktruss -k 2 -o EDGES"
        )


def check_result(args: argparse.Namespace, files: ProjectedInput) -> None:
    """Refuse what -o cannot do with rows that are no edges."""
    if in_place.is_among(args.output, files.names):
        raise in_place.refusal(args.output, "a projection is never written over its input")
    if not getattr(args, "annotate", False):
        return
    if not files.has_rows() or any(x.syntax not in ("edgelist", "parquet") for x in files.found):
        raise ValueError(
            "--annotate needs a column of members in text, a workbook or Parquet: without it, -o "
            "writes the result alone"
        )
    if args.repeats or output_format(args.output, args.output_format) in ("graphml", "mtx"):
        raise ValueError(
            "the rows of a projection are no edges: write them as .csv, .tsv or .parquet, and "
            "without --repeats"
        )


def sides_and_rules(args: argparse.Namespace) -> tuple[Sides, Rules]:
    peels = "memory_budget" in args and (args.command, getattr(args, "k", 0)) != ("ktruss", 2)
    min_shared = 1 if args.min_shared is None else args.min_shared
    rules = Rules(min_shared, args.max_group, _BYTES_TO_PEEL_AN_EDGE * peels)
    return Sides(args.onto, tuple(args.via or ()), args.split), rules


def projection_facts(args: argparse.Namespace, files: ProjectedInput) -> dict[str, Any]:
    made = projection_of(files.graph)
    assert made is not None
    columns = files.columns if args.json else ", ".join(map(str, files.columns)) or None
    return {
        "columns": columns,
        "groups": made.groups,
        "groups_dropped": made.groups_dropped,
        "largest_group": made.largest_group,
    }
