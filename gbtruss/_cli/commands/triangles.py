"""Count the triangles."""

import argparse

import gbtruss as gt
from gbtruss._cli import options, projecting, saving, timing
from gbtruss._cli.output import report
from gbtruss._cli.source import add_source, input_facts, read_source


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    options.add_engine(parser, peels=False)
    options.add_json(parser)
    options.add_output(parser, "the triangles at each vertex")
    options.add_annotate(parser, "rows, with the triangles on each as support")


def run(args: argparse.Namespace) -> int:
    if args.engine == "mpi":
        from gbtruss._cli import mpi

        return mpi.run("triangles", args)
    files = read_source(args)
    if args.annotate and projecting.is_asked(args):
        raise ValueError("support belongs to edges, and the rows of a projection are none")
    saving.check_result(args, files, ["support"], every_edge=args.annotate)
    graph = files.graph
    chosen = options.engine_options(args)
    facts = input_facts(args, files) | {"triangles": gt.triangle_count(graph, **chosen)}
    if args.output:
        # The published methods give only the total.
        chosen["method"] = "auto"
        counts = (gt.edge_support if args.annotate else gt.vertex_triangles)(graph, **chosen)
        timing.begin(args, "write")
        saving.save(args, files, {"vertex": graph.labels, "triangles": counts}, {"support": counts})
    report(args, facts)
    return 0
