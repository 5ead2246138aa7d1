"""Time the algebra beside the native kernel, and check that their answers agree."""

import argparse
import json
import sys

import gbtruss as gt
from gbtruss._cli import options, plotting, saving, source
from gbtruss._common.display import short_names


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_source(parser, more="further graphs")
    parser.add_argument(
        "--job",
        choices=("decompose", "ktruss", "count", "support"),
        help="default: decompose, or with -k, ktruss",
    )
    parser.add_argument("-k", type=int, metavar="K", help="the truss to find")
    parser.add_argument(
        "--methods",
        type=lambda text: text.split(","),
        action="append",
        metavar="A,B",
        help="such as graphblas:davis,native (default: native, and every method of graphblas and "
        "baseline)",
    )
    parser.add_argument("--runs", type=int, default=3, metavar="N", help="default: 3")
    parser.add_argument(
        "--timeout", type=float, default=60, metavar="SECONDS", help="for a run (default: 60)"
    )
    options.add_threads(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="write the table, as .csv or the like"
    )
    parser.add_argument(
        "--plot", metavar="PICTURE", help="draw the rates to a .png, .svg or .pdf file"
    )
    parser.set_defaults(time=None, engine="native", output_format=None)


def run(args: argparse.Namespace) -> int:
    if args.plot is not None:
        plotting.check_plot(args, "sizes")
    if args.output:
        saving.check_table(args)
    paths = [args.file, *args.shards]
    graphs = {
        name: source.read_source(argparse.Namespace(**vars(args) | {"file": x, "shards": []})).graph
        for name, x in zip(short_names(paths), paths, strict=True)
    }
    table = gt.compare(
        graphs,
        args.job or ("decompose" if args.k is None else "ktruss"),
        k=args.k,
        methods=args.methods and [name for names in args.methods for name in names],
        runs=args.runs,
        timeout=args.timeout,
        threads=args.threads,
        progress=True,
    )
    # The table comes first, lest a file that cannot be written lose a long run.
    said = json.dumps({"ok": table.ok, "rows": table.rows}) if args.json else table
    print(said, file=sys.stderr if args.output == "-" else sys.stdout)
    if args.output:
        gt.write(table, args.output)
    if args.plot:
        gt.plot.save(table, args.plot)
    return 0 if table.ok else 1
