"""The FILE argument and the flags that say how to read it."""

from __future__ import annotations

import argparse
from typing import Any

import gbtruss as gt
from gbtruss._cli import projecting, timing
from gbtruss._cli.output import graph_facts
from gbtruss._common.progress import reporting
from gbtruss._io import make_options
from gbtruss._io.findings import Findings, summed
from gbtruss._io.inputs import Input
from gbtruss._io.options import KeepsRows
from gbtruss._io.two_mode import GROUPS, ProjectedInput, two_mode_options

FORMAT_NAMES = (
    *("edgelist", "csv", "tsv", "xlsx", "parquet", "mtx", "graphml", "gexf", "gml", "json"),
    *("adjlist", "adjacency", "edge_index", "sif", "metis", "dimacs", "pajek", "hb", "mat", "npy"),
    *("npz", "incidence", "bipartite", GROUPS),
)
_OPTIONS = (
    "format",
    "columns",
    "header",
    "zeros",
    "missing",
    "where",
    "encoding",
    "member",
    "labels",
)


def add_source(
    parser: argparse.ArgumentParser, more: str = "further files of one graph, on any --engine"
) -> None:
    parser.add_argument("file", metavar="FILE", help="a file, a folder, or - for standard input")
    parser.add_argument("shards", nargs="*", default=[], metavar="MORE", help=more)
    reading = parser.add_argument_group("how to read FILE").add_argument
    reading("--format", help=f"where it cannot be detected: {', '.join(FORMAT_NAMES)}")
    reading(
        "--columns",
        type=_two_columns,
        metavar="A,B",
        help="the source and target columns, by name or by position from 0",
    )
    reading(
        "--header", action=argparse.BooleanOptionalAction, help="whether the first row is a header"
    )
    reading(
        "--zeros", choices=("keep", "drop"), help="whether entries or rows of value 0 are edges"
    )
    reading(
        "--missing",
        choices=("keep", "drop"),
        help="what to do with rows whose end is empty, NA or the like",
    )
    reading(
        "--where",
        action="append",
        metavar="TEST",
        help="keep the rows that pass, as in amount>=1000; may be repeated",
    )
    reading("--encoding", metavar="NAME", help="that of the text, such as cp1251")
    reading("--member", metavar="NAME", help="the file in an archive, the sheet, or the array")
    reading("--labels", metavar="NAME", help="the node attribute that holds the names")
    projecting.add_projection(parser)


def read_source(args: argparse.Namespace, keeps_rows: bool = False) -> Input:
    names, annotates = [args.file, *args.shards], getattr(args, "annotate", False)
    timing.begin(args, "read")
    with reporting(True, "reading") as report:
        asked: dict[str, Any] = dict(reading_options(args), threads=args.threads, report=report)
        files: Input
        if projecting.is_asked(args):
            sides, rules = projecting.sides_and_rules(args)
            files = ProjectedInput(names, two_mode_options(**asked), annotates, sides, rules)
        else:
            for_load: KeepsRows = "if cheap" if getattr(args, "load", False) else False
            files = Input(names, make_options(**asked), keeps_rows or annotates or for_load)
    timing.begin(args, "compute")
    return files


def loaded(files: Input) -> gt.TrussDecomposition:
    from gbtruss._loading import load_files

    return load_files(files)


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword arguments of `read` that the flags stand for."""
    return {name: getattr(args, name) for name in _OPTIONS}


def input_facts(args: argparse.Namespace, files: Input) -> dict[str, Any]:
    facts = reading_facts(args, summed(files.found))
    if isinstance(files, ProjectedInput):
        facts |= projecting.projection_facts(args, files)
    return facts | graph_facts(files.graph)


def reading_facts(args: argparse.Namespace, found: Findings) -> dict[str, Any]:
    """Say what was read, and how many rows were dropped as asked."""
    facts: dict[str, Any] = {} if args.json else {"format": found.format}
    if not args.json and found.layout and found.layout.width > 2:
        facts["columns"] = ", ".join(map(str, found.layout.columns))
    asked = {
        "rows_filtered": args.where or found.rows_filtered,
        "rows_missing": args.missing == "drop",
    }
    return facts | {name: getattr(found, name) for name, shown in asked.items() if shown}


def _two_columns(text: str) -> list[str | int]:
    names = text.split(",")
    if len(names) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not two columns, such as from,to or 0,2")
    return list(map(projecting.column, names))
