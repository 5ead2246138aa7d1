"""Check the engines, or another program's answer, against the GraphChallenge baseline."""

import argparse
from pathlib import Path

import gbtruss as gt
from gbtruss._cli import options, output, source


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_source(parser)
    parser.add_argument("-k", type=int, help="check this one truss, and not every edge's trussness")
    parser.add_argument(
        "--trussness",
        metavar="THEIRS",
        help="check the answer in this file, or this number, and not the engines",
    )
    parser.add_argument(
        "--kind",
        help="what THEIRS is: trussness, support, edges, histogram, trusses, kmax, triangles, "
        "cores, communities or triangle-communities (default: its columns and -k decide)",
    )
    parser.add_argument(
        "--order",
        choices=["graph", "input"],
        default="graph",
        help="for one value a line: whether the edges are sorted (the default) or as in FILE",
    )
    parser.add_argument(
        "--engine",
        default="baseline",
        help="whose answer is taken as right: baseline (the default), native or graphblas",
    )
    options.add_method(parser)
    options.add_threads(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    files = source.read_source(args, keeps_rows=args.trussness is not None)
    theirs = args.trussness
    if theirs is not None and theirs.isdecimal() and not Path(theirs).exists():
        theirs = int(theirs)
    asked = {"k": args.k, "kind": args.kind, "order": args.order}
    asked |= {} if theirs is None else {"trussness": theirs}
    report = gt.validate(files, **asked, **options.engine_options(args))
    facts = source.input_facts(args, files) | ({} if args.k is None else {"k": args.k})
    facts |= {"reference": report.reference, "ok": report.ok}
    facts["checks"] = [
        check._asdict() | {"first": [difference._asdict() for difference in check.first]}
        for check in report.checks
    ]
    output.report(args, facts, str(report))
    return 0 if report.ok else 1
