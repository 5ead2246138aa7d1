"""Split a k-truss into its communities."""

from __future__ import annotations

import argparse
import re
from typing import Any

import gbtruss as gt
from gbtruss._cli import options, plotting, saving
from gbtruss._cli.output import printable, report
from gbtruss._cli.source import add_source, input_facts, read_source
from gbtruss._results import community_of_each_edge

_ROWS_SHOWN = 10
_MEMBERS_SHOWN = 8


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("-k", type=int, help="at least 2 (default: the highest that gives any)")
    parser.add_argument(
        "--triangle-connected",
        action="store_true",
        help="join edges only through triangles, so that communities may share vertices",
    )
    parser.add_argument(
        "--around",
        nargs="+",
        action="extend",
        metavar="VERTEX",
        help="only the communities that hold all of these",
    )
    options.add_engine(parser, shared=False)
    options.add_json(parser)
    options.add_output(parser, "the columns vertex,community")
    options.add_annotate(parser, "rows that are in a community, with its number")
    plotting.add_plot(parser, "the communities, with the vertices of --around marked,")


def run(args: argparse.Namespace) -> int:
    if args.engine == "mpi":
        raise ValueError("communities runs on the engines native, graphblas and baseline, not mpi")
    kind = "tree" if str(args.plot).lower().endswith(".html") else "graph"
    if args.plot is not None:
        plotting.check_plot(args, kind)
    files = read_source(args)
    saving.check_result(args, files, ["community"])
    graph = files.graph
    around = args.around and [_label(graph, text) for text in args.around]
    found = gt.truss_decomposition(graph, **options.engine_options(args)).communities(
        args.k,
        around=around,
        triangle_connected=args.triangle_connected,
        threads=args.threads,
    )
    if args.plot:
        from gbtruss import plot

        plot.save(found, args.plot, kind=kind, highlight=around)
    if args.output:
        numbers = community_of_each_edge(found)
        saving.save(args, files, found.membership(), {"community": numbers}, numbers >= 0)
    facts = input_facts(args, files) | {
        "k": found.k,
        "triangle_connected": found.triangle_connected,
    }
    if args.json:
        report(args, facts | {"communities": [_described(community) for community in found]})
    else:
        report(args, facts | {"communities": len(found)}, _table(found))
    return 0


def _label(graph: gt.Graph, text: str) -> int | str:
    numbered = graph.num_vertices and isinstance(graph.labels.item(0), int)
    return int(text) if numbered and re.fullmatch(r"[+-]?[0-9]+", text) else text


def _described(community: gt.Community) -> dict[str, Any]:
    return {
        "vertices": community.num_vertices,
        "edges": community.num_edges,
        "density": community.density,
        "members": list(community),
    }


def _table(found: gt.Communities) -> str:
    if not found:
        return ""
    lines = [f"community  {'k':>3}  vertices  {'edges':>11}  density  members"]
    for number, community in enumerate(found[:_ROWS_SHOWN]):
        members = ", ".join(map(str, community.vertices[:_MEMBERS_SHOWN].tolist()))
        lines.append(
            f"{number:>9}  {community.k:>3}  {community.num_vertices:>8,}  "
            f"{community.num_edges:>11,}  {community.density:>7.3f}  {printable(members)}"
            + (", ..." if community.num_vertices > _MEMBERS_SHOWN else "")
        )
    if len(found) > _ROWS_SHOWN:
        lines.append(f"and {len(found) - _ROWS_SHOWN:,} more, which -o and --json give in full")
    return "\n".join(lines)
