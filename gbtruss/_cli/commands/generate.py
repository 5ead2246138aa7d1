"""Write a synthetic benchmark graph."""

import argparse

import gbtruss as gt
from gbtruss._cli import options, timing
from gbtruss._cli.output import graph_facts, report


def configure(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND")
    rmat = kinds.add_parser("rmat", help="Graph500 R-MAT")
    rmat.add_argument("scale", type=int, metavar="SCALE", help="ids are below 2^SCALE")
    rmat.add_argument("--edge-factor", type=int, default=16, metavar="N", help="default: 16")
    rmat.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    theory = kinds.add_parser("theory", help="a Kronecker product of stars")
    theory.add_argument("leaves", type=int, nargs="+", metavar="LEAVES", help="of each star")
    theory.add_argument("--variant", default="B1k", help="B1k (the default), B2k or Bk")
    grid = kinds.add_parser("grid", help="an eight-neighbour image grid")
    grid.add_argument("rows", type=int, metavar="ROWS")
    grid.add_argument("columns", type=int, nargs="?", metavar="COLUMNS", help="default: ROWS")
    for kind in (rmat, theory, grid):
        options.add_json(kind)
        options.add_output(kind, "the graph", required=True)


def run(args: argparse.Namespace) -> int:
    from gbtruss import generate

    timing.begin(args, "compute")
    if args.kind == "rmat":
        graph = generate.rmat(args.scale, args.edge_factor, seed=args.seed)
    elif args.kind == "theory":
        graph = generate.theory(args.leaves, args.variant)
    else:
        graph = generate.grid(args.rows, args.columns)
    timing.begin(args, "write")
    gt.write(graph, args.output, format=args.output_format, escape_formulas=args.escape_formulas)
    report(args, graph_facts(graph))
    return 0
