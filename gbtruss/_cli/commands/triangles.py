"""Count the triangles."""

import argparse

import gbtruss as gt
from gbtruss._cli import options
from gbtruss._cli.output import graph_facts, report
from gbtruss._cli.source import add_source, read_source


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    options.add_engine(parser, peels=False)
    options.add_json(parser)
    options.add_output(parser, "the triangles at each vertex")


def run(args: argparse.Namespace) -> int:
    if args.engine == "mpi":
        from gbtruss._cli import mpi

        return mpi.run("triangles", args)
    graph = read_source(args)
    chosen = options.engine_options(args)
    facts = graph_facts(graph) | {"triangles": gt.triangle_count(graph, **chosen)}
    if args.output:
        # The published methods give only the total.
        chosen["method"] = "auto"
        counts = gt.vertex_triangles(graph, **chosen)
        gt.write({"vertex": graph.labels, "triangles": counts}, args.output)
    report(args, facts)
    return 0
