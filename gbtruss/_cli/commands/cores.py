"""Find the core number of every vertex, or one k-core."""

import argparse

import numpy as np

import gbtruss as gt
from gbtruss._cli import options, saving, timing
from gbtruss._cli.chart import bar_chart
from gbtruss._cli.output import report
from gbtruss._cli.source import add_source, input_facts, read_source


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument("-k", type=int, help="find the k-core, where each vertex has k neighbours")
    options.add_threads(parser)
    options.add_json(parser)
    options.add_output(parser, "the columns vertex,core, or with -k the edges of the core")
    options.add_annotate(parser, "rows that are in the k-core")


def run(args: argparse.Namespace) -> int:
    if args.annotate and args.k is None:
        raise ValueError("--annotate writes rows, and core numbers belong to vertices: add -k K")
    files = read_source(args)
    saving.check_result(args, files)
    graph, facts = files.graph, input_facts(args, files)
    if args.k is not None:
        core = gt.kcore(graph, args.k, threads=args.threads)
        timing.begin(args, "write")
        saving.save_subgraph(args, files, core)
        report(
            args,
            facts | {"k": args.k, "core_vertices": core.num_vertices, "core_edges": core.num_edges},
        )
        return 0
    cores = gt.core_numbers(graph, threads=args.threads)
    timing.begin(args, "write")
    saving.save(args, files, {"vertex": graph.labels, "core": cores})
    histogram = {k: count for k, count in enumerate(np.bincount(cores).tolist()) if count}
    facts |= {"kmax": max(histogram, default=0), "histogram": histogram}
    report(args, facts, bar_chart(histogram, "core", "vertices"))
    return 0
