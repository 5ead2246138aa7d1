"""The FILE argument and the flags that say how to read it."""

from __future__ import annotations

import argparse
from typing import Any

from gbtruss._cli.output import graph_facts
from gbtruss._common.progress import reporting
from gbtruss._io import make_options
from gbtruss._io.findings import Findings, summed
from gbtruss._io.inputs import Input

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


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    parser.add_argument(
        "shards",
        nargs="*",
        default=[],
        metavar="MORE",
        help="further files of one graph, on any --engine",
    )
    reading = parser.add_argument_group("how to read FILE").add_argument
    reading("--format", help="the file's format, where it cannot be detected")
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


def read_source(args: argparse.Namespace, keeps_rows: bool = False) -> Input:
    with reporting(True, "reading") as report:
        options = make_options(threads=args.threads, report=report, **reading_options(args))
        return Input(
            [args.file, *args.shards], options, keeps_rows or getattr(args, "annotate", False)
        )


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword arguments of `read` that the flags stand for."""
    return {name: getattr(args, name) for name in _OPTIONS}


def input_facts(args: argparse.Namespace, files: Input) -> dict[str, Any]:
    return reading_facts(args, summed(files.found)) | graph_facts(files.graph)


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
    names = [name.strip() for name in text.split(",")]
    if len(names) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not two columns, such as from,to or 0,2")
    return [int(name) if name.isdecimal() else name for name in names]
