"""What -o writes, and the checks that it loses nothing."""

from __future__ import annotations

import argparse
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import gbtruss as gt
from gbtruss._cli import projecting
from gbtruss._common.doubts import quietly
from gbtruss._graph import Counts, Mask, pattern_of
from gbtruss._graph.lookup import ids_of, values_on
from gbtruss._io import GRAPH_FORMATS, output_format
from gbtruss._io.annotation import in_place
from gbtruss._io.annotation.files import annotate, check_annotation
from gbtruss._io.inputs import Input
from gbtruss._io.two_mode import ProjectedInput
from gbtruss._io.two_mode.own_rows import annotate_members


def check_path(path: str, format: str | None = None) -> None:
    """Refuse an ``-o`` that is bound to fail before the work, not after it."""
    output_format(path, format)
    if Path(path).is_dir():
        raise ValueError(f"{Path(path)}: is a directory")
    if not Path(path).parent.is_dir():
        raise ValueError(f"{path}: there is no such folder to write in")


def check_table(args: argparse.Namespace, path: str | None = None) -> None:
    """Refuse, for a table that is no graph, a graph's format and the name of an input."""
    path = path or args.output
    check_path(path)
    if output_format(path) in GRAPH_FORMATS:
        raise ValueError(f"{path}: this is a table, not a graph: use .csv, .tsv or .parquet")
    if in_place.is_among(path, (args.file, *args.shards)):
        raise in_place.refusal(path, "would be lost")


def replaces_an_input(args: argparse.Namespace) -> bool:
    return in_place.is_among(args.output, (args.file, *args.shards))


def check_result(
    args: argparse.Namespace, files: Input, added: Sequence[str] = (), *, every_edge: bool = False
) -> None:
    """Refuse, once the input is known, a result that cannot be written or would lose some of it."""
    if isinstance(files, ProjectedInput):
        projecting.check_result(args, files)
    if annotates := getattr(args, "annotate", False):
        check_annotation(files, args.output, added, args.output_format)
    elif getattr(args, "repeats", None):
        raise ValueError("--repeats needs --annotate: without it, -o writes each pair once")
    if replaces_an_input(args):
        if args.output_format:
            raise in_place.refusal(args.output, "--output-format may change its format")
        whole = annotates or _is_a_result(files) or _is_only_edges(files)
        in_place.check(files, args.output, every_edge and whole)


def _is_only_edges(files: Input) -> bool:
    """Then the result is the input's own rows with one more column, even without --annotate."""
    layout, graph = files.found[0].layout, files.graph
    return bool(layout and layout.width == 2) and not (graph.loops_dropped or graph.repeats_merged)


def _is_a_result(files: Input) -> bool:
    layout = files.found[0].layout
    return layout is not None and layout.names == ("source", "target", "trussness")


def save(
    args: argparse.Namespace,
    files: Input,
    plain: Any,
    results: Mapping[str, Counts] | None = None,
    only: Mask | None = None,
) -> None:
    """Write `plain`, or under --annotate the input's rows that `only` marks, with the results."""
    path, format, escapes = args.output, args.output_format, args.escape_formulas
    if isinstance(files, ProjectedInput) and getattr(args, "annotate", False):
        annotate_members(files, path, results or {}, only, escapes, format)
    elif getattr(args, "annotate", False):
        repeats = getattr(args, "repeats", None)
        annotate(files, path, results or {}, only, repeats, escapes, format)
    elif not replaces_an_input(args):
        if path:
            gt.write(plain, path, format=format, escape_formulas=escapes)
    elif _is_a_result(files):
        in_place.renew_values(files, path, plain, escapes)
    else:
        with quietly():
            with_rows = Input([path], files.options, keeps_rows=True)
        check_annotation(with_rows, path, list(results or ()))
        annotate(with_rows, path, results or {})


def save_subgraph(args: argparse.Namespace, files: Input, part: gt.Graph) -> None:
    only = None
    if args.annotate:
        u, v = (
            ids_of(part, files.graph.labels)[x]
            for x in (pattern_of(files.graph).sources(), pattern_of(files.graph).targets)
        )
        only = values_on(part, np.ones(part.num_edges, np.int64), u, v) > 0
    save(args, files, part, only=only)
