"""Find the k-truss, in which every edge lies in at least k - 2 triangles."""

import argparse

import gbtruss as gt
from gbtruss._cli import options, saving, timing
from gbtruss._cli.output import report
from gbtruss._cli.source import add_source, input_facts, loaded, read_source


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("-k", type=int, required=True, metavar="K", help="at least 2")
    options.add_engine(parser)
    options.add_load(parser)
    options.add_json(parser)
    options.add_output(parser, "the edges of the truss")
    options.add_annotate(parser, "rows that are in the truss")


def run(args: argparse.Namespace) -> int:
    if args.engine == "mpi":
        from gbtruss._cli import mpi

        return mpi.run("ktruss", args)
    files = read_source(args)
    saving.check_result(args, files)
    if args.load:
        truss = loaded(files).ktruss(args.k)
    else:
        truss = gt.ktruss(files.graph, args.k, **options.engine_options(args))
    timing.begin(args, "write")
    saving.save_subgraph(args, files, truss)
    sizes = {"k": args.k, "truss_vertices": truss.num_vertices, "truss_edges": truss.num_edges}
    report(args, input_facts(args, files) | sizes)
    return 0
