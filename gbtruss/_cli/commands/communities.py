"""Split a k-truss into its communities."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

import gbtruss as gt
from gbtruss._cli import options, plotting, projecting, saving, timing
from gbtruss._cli.around import vertices_around
from gbtruss._cli.output import report
from gbtruss._cli.source import add_source, input_facts, loaded, read_source
from gbtruss._common.display import printable
from gbtruss._io.two_mode import ProjectedInput
from gbtruss._results import community_of_each_edge
from gbtruss._results.explaining import shared_groups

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
        help="only the communities that hold all of these, given by id or by a name from --names",
    )
    options.add_engine(parser, shared=False)
    options.add_load(parser)
    options.add_json(parser)
    options.add_output(parser, "the columns vertex,community")
    options.add_annotate(parser, "rows that are in a community, with its number")
    parser.add_argument(
        "--explain",
        metavar="TABLE",
        help="for a projection, write the groups that each community shares",
    )
    plotting.add_plot(parser, "the communities, with the vertices of --around marked,")
    plotting.add_names(parser)


def run(args: argparse.Namespace) -> int:
    if args.engine == "mpi":
        raise ValueError("communities runs on the engines native, graphblas and baseline, not mpi")
    kind = "tree" if str(args.plot).lower().endswith(".html") else "graph"
    if args.plot is not None:
        plotting.check_plot(args, kind)
    if args.explain is not None:
        _check_explain(args)
    table = plotting.read_names(args)
    files = read_source(args)
    saving.check_result(args, files, ["community"])
    graph = files.graph
    around = args.around and vertices_around(args, graph, table)
    names = table.for_graph(graph) if table else None
    whole = (
        loaded(files)
        if args.load
        else gt.truss_decomposition(graph, **options.engine_options(args))
    )
    found = whole.communities(
        args.k,
        around=around,
        triangle_connected=args.triangle_connected,
        threads=args.threads,
    )
    timing.begin(args, "write")
    if args.plot:
        from gbtruss import plot

        plot.save(found, args.plot, kind=kind, highlight=around, names=names)
    if args.explain and isinstance(files, ProjectedInput):
        groups = shared_groups(found, files.table.memberships())
        gt.write(groups, args.explain, escape_formulas=args.escape_formulas)
    if args.output:
        numbers = community_of_each_edge(found)
        saving.save(args, files, found, {"community": numbers}, numbers >= 0)
    facts = input_facts(args, files) | {
        "k": found.k,
        "triangle_connected": found.triangle_connected,
    }
    if args.json:
        report(args, facts | {"communities": [_described(x, names) for x in found]})
    else:
        report(args, facts | {"communities": len(found)}, _table(found, names))
    return 0


def _check_explain(args: argparse.Namespace) -> None:
    if not projecting.is_asked(args):
        raise ValueError("--explain is for a projection: name the members' column with --onto")
    if args.explain == "-" and (args.json or args.output == "-"):
        raise ValueError("--explain - wants standard output to itself: give it a file")
    if any(
        x and Path(x).resolve() == Path(args.explain).resolve() for x in (args.output, args.names)
    ):
        raise ValueError(f"{args.explain} is also -o or --names: give --explain another name")
    saving.check_table(args, args.explain)


def _shown(labels: list[Any], names: dict[Any, str] | None) -> list[str]:
    return [(names or {}).get(label) or str(label) for label in labels]


def _described(community: gt.Community, names: dict[Any, str] | None) -> dict[str, Any]:
    members = list(community)
    return {
        "vertices": community.num_vertices,
        "edges": community.num_edges,
        "density": community.density,
        "members": members,
    } | ({} if names is None else {"names": _shown(members, names)})


def _table(found: gt.Communities, names: dict[Any, str] | None) -> str:
    if not found:
        return ""
    lines = [f"community  {'k':>3}  vertices  {'edges':>11}  density  members"]
    for number, community in enumerate(found[:_ROWS_SHOWN]):
        members = ", ".join(_shown(community.vertices[:_MEMBERS_SHOWN].tolist(), names))
        lines.append(
            f"{number:>9}  {community.k:>3}  {community.num_vertices:>8,}  "
            f"{community.num_edges:>11,}  {community.density:>7.3f}  {printable(members)}"
            + (", ..." if community.num_vertices > _MEMBERS_SHOWN else "")
        )
    if len(found) > _ROWS_SHOWN:
        lines.append(f"and {len(found) - _ROWS_SHOWN:,} more, which -o and --json give in full")
    return "\n".join(lines)
