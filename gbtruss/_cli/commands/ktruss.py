"""Find the k-truss, in which every edge lies in at least k - 2 triangles."""

import argparse

import gbtruss as gt
from gbtruss._cli import options
from gbtruss._cli.output import graph_facts, report
from gbtruss._cli.source import add_source, read_source


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("-k", type=int, required=True, metavar="K", help="at least 2")
    options.add_engine(parser)
    options.add_json(parser)
    options.add_output(parser, "the edges of the truss")


def run(args: argparse.Namespace) -> int:
    if args.engine == "mpi":
        from gbtruss._cli import mpi

        return mpi.run("ktruss", args)
    graph = read_source(args)
    truss = gt.ktruss(graph, args.k, **options.engine_options(args))
    if args.output:
        gt.write(truss, args.output)
    sizes = {"k": args.k, "truss_vertices": truss.num_vertices, "truss_edges": truss.num_edges}
    report(args, graph_facts(graph) | sizes)
    return 0
