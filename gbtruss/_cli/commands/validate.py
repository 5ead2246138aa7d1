"""Check the engines, or another program's trussness, against the GraphChallenge baseline."""

import argparse

import gbtruss as gt
from gbtruss._cli import options, output, source


def configure(parser: argparse.ArgumentParser) -> None:
    source.add_source(parser)
    parser.add_argument("-k", type=int, help="check this one truss, and not every edge's trussness")
    parser.add_argument(
        "--trussness",
        metavar="THEIRS",
        help="check this answer and not the engines: trussness, its histogram, or with -k a truss",
    )
    parser.add_argument(
        "--engine",
        default="baseline",
        help="whose answer is taken as right: baseline (the default), native or graphblas",
    )
    parser.add_argument(
        "--method", default="auto", help="that engine's method; challenge is the published loop"
    )
    options.add_threads(parser)
    options.add_json(parser)


def run(args: argparse.Namespace) -> int:
    files = source.read_source(args, keeps_rows=args.trussness is not None)
    report = gt.validate(files, k=args.k, trussness=args.trussness, **options.engine_options(args))
    facts = source.input_facts(args, files) | ({} if args.k is None else {"k": args.k})
    facts |= {"reference": report.reference, "ok": report.ok}
    facts["checks"] = [
        check._asdict() | {"first": [difference._asdict() for difference in check.first]}
        for check in report.checks
    ]
    output.report(args, facts, str(report))
    return 0 if report.ok else 1
