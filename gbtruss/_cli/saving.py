"""What -o writes, and the checks that it loses nothing."""

from __future__ import annotations

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import gbtruss as gt
from gbtruss._graph import Counts, Mask, pattern_of
from gbtruss._graph.lookup import ids_of, values_on
from gbtruss._io import output_format
from gbtruss._io.inputs import Input


def check_path(path: str) -> None:
    """Refuse an ``-o`` that is bound to fail before the work, not after it."""
    output_format(path)
    if Path(path).is_dir():
        raise ValueError(f"{Path(path)}: is a directory")
    if not Path(path).parent.is_dir():
        raise ValueError(f"{path}: there is no such folder to write in")


def replaces_an_input(args: argparse.Namespace) -> bool:
    inputs = [Path("/dev/stdin" if x == "-" else x).expanduser() for x in (args.file, *args.shards)]
    there = args.output not in (None, "-") and Path(args.output).is_file()
    return there and any(path.is_file() and path.samefile(args.output) for path in inputs)


def check_result(
    args: argparse.Namespace, files: Input, added: Sequence[str] = (), *, every_edge: bool = False
) -> None:
    """Refuse, once the input is known, a result that cannot be written or would lose some of it."""
    if annotates := getattr(args, "annotate", False):
        from gbtruss._io.annotation.files import check_annotation

        check_annotation(files, args.output, added)
    if not replaces_an_input(args):
        return
    graph, found = files.graph, files.found[0]
    if annotates:
        whole = found.only_rows or found.syntax != "edgelist"
    else:
        plain = found.layout is not None and (
            found.layout.width == 2 or found.layout.names == ("source", "target", "trussness")
        )
        whole = (
            plain
            and (found.only_rows or found.syntax == "parquet")
            and not (graph.loops_dropped or graph.repeats_merged)
        )
    dropped = files.total("rows_filtered") or files.total("rows_missing")
    if (
        not (every_edge and whole)
        or dropped
        or args.shards
        or found.member
        or found.format in ("bipartite", "incidence")
    ):
        raise ValueError(
            f"{args.output} is an input, and holds more than -o would write: choose another name"
        )


def save(
    args: argparse.Namespace,
    files: Input,
    plain: Any,
    results: Mapping[str, Counts] | None = None,
    only: Mask | None = None,
) -> None:
    """Write `plain`, or under --annotate the input's rows that `only` marks, with the results."""
    if getattr(args, "annotate", False):
        from gbtruss._io.annotation.files import annotate

        annotate(files, args.output, results or {}, only)
    elif args.output:
        gt.write(plain, args.output, escape_formulas=args.escape_formulas)


def save_subgraph(args: argparse.Namespace, files: Input, part: gt.Graph) -> None:
    only = None
    if args.annotate:
        u, v = (
            ids_of(part, files.graph.labels)[x]
            for x in (pattern_of(files.graph).sources(), pattern_of(files.graph).targets)
        )
        only = values_on(part, np.ones(part.num_edges, np.int64), u, v) > 0
    save(args, files, part, only=only)
