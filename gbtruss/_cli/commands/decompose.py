"""Find the trussness of every edge."""

import argparse

import gbtruss as gt
from gbtruss._cli import options
from gbtruss._cli.chart import bar_chart
from gbtruss._cli.output import graph_facts, report
from gbtruss._cli.source import add_source, read_source


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    options.add_engine(parser)
    options.add_json(parser)
    options.add_output(parser, "the columns source,target,trussness")


def run(args: argparse.Namespace) -> int:
    if args.engine == "mpi":
        from gbtruss._cli import mpi

        return mpi.run("decompose", args)
    graph = read_source(args)
    found = gt.truss_decomposition(graph, **options.engine_options(args))
    triangles = gt.triangle_count(graph, engine=args.engine, threads=args.threads, progress=True)
    if args.output:
        gt.write(found, args.output)
    facts = {"triangles": triangles, "kmax": found.kmax, "histogram": found.histogram}
    report(args, graph_facts(graph) | facts, bar_chart(found.histogram))
    return 0
