"""Find the trussness of every edge."""

import argparse

import gbtruss as gt
from gbtruss._api.trusses import decompose_and_count
from gbtruss._cli import options, plotting, saving, timing
from gbtruss._cli.chart import bar_chart
from gbtruss._cli.output import report
from gbtruss._cli.source import add_source, input_facts, loaded, read_source


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    options.add_engine(parser)
    options.add_load(parser)
    options.add_json(parser)
    options.add_output(parser, "the columns source,target,trussness")
    options.add_annotate(parser, "rows, with their trussness")
    plotting.add_plot(parser, "the trusses")
    plotting.add_names(parser)
    parser.add_argument(
        "--plot-kind",
        choices=["all", "sizes", "tree", "graph"],
        help="what --plot draws (default: all, with the graph only if it is small)",
    )


def run(args: argparse.Namespace) -> int:
    if args.plot is not None:
        plotting.check_plot(args, args.plot_kind or "all")
    elif args.plot_kind or args.names:
        raise ValueError(f"{'--plot-kind' if args.plot_kind else '--names'} needs --plot PICTURE")
    if args.engine == "mpi":
        from gbtruss._cli import mpi

        return mpi.run("decompose", args)
    table = plotting.read_names(args)
    files = read_source(args)
    names = table.for_graph(files.graph) if table else None
    saving.check_result(args, files, ["trussness"], every_edge=True)
    if args.load:
        found, triangles = (
            loaded(files),
            gt.triangle_count(files.graph, threads=args.threads, progress=True),
        )
    else:
        found, triangles = decompose_and_count(files.graph, **options.engine_options(args))
    timing.begin(args, "write")
    if args.plot:
        from gbtruss import plot

        plot.save(found, args.plot, kind=args.plot_kind or "all", names=names)
    saving.save(args, files, found, {"trussness": found.trussness})
    facts = {"triangles": triangles, "kmax": found.kmax, "histogram": found.histogram}
    report(args, input_facts(args, files) | facts, bar_chart(found.histogram))
    return 0
