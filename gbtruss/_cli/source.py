"""The FILE argument and the flags that say how to read it."""

from __future__ import annotations

import argparse
from typing import Any

import gbtruss as gt


def add_source(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a graph file, or - for standard input")
    parser.add_argument(
        "shards", nargs="*", default=[], metavar="MORE", help="further parts, for --engine mpi"
    )
    parser.add_argument("--format", help="the file's format, where it cannot be detected")
    parser.add_argument(
        "--columns",
        type=_two_columns,
        metavar="A,B",
        help="the source and target columns, by name or by position from 0",
    )
    parser.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether the first row is a header"
    )
    parser.add_argument(
        "--zeros", choices=("keep", "drop"), help="whether a matrix's stored zeros are edges"
    )


def read_source(args: argparse.Namespace) -> gt.Graph:
    return gt.read(args.file, **reading_options(args))


def reading_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword arguments of `read` that the flags stand for."""
    if args.shards:
        raise ValueError(f"only --engine mpi takes several files, and {args.shards[0]} is a second")
    return {name: getattr(args, name) for name in ("format", "columns", "header", "zeros")}


def _two_columns(text: str) -> list[str | int]:
    names = [name.strip() for name in text.split(",")]
    if len(names) != 2:
        raise argparse.ArgumentTypeError(f"{text!r} is not two columns, such as from,to or 0,2")
    return [int(name) if name.isdecimal() else name for name in names]
