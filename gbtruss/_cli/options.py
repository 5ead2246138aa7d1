"""Flags that several commands share."""

import argparse
import re
from typing import Any

from gbtruss._cli.timing import add_time

_UNITS = "KMGT"
# Listed here, since asking the engines would import GraphBLAS at every start.
COUNT_METHODS = {
    "native": "simple, mark, bit, logm, dot",
    "graphblas": "burkhardt, cohen, sandia_ll, sandia_uu, sandia_lut, sandia_ult",
    "baseline": "challenge",
}
TRUSS_METHODS = {
    "native": "serial, msp, and, pkt, wc, ros",
    "graphblas": "frontier, davis",
    "baseline": "challenge",
}


def add_engine(parser: argparse.ArgumentParser, *, peels: bool = True, shared: bool = True) -> None:
    others = "graphblas, baseline or mpi" if shared else "graphblas or baseline"
    parser.add_argument("--engine", default="native", help=f"native (the default), {others}")
    add_method(parser, peels=peels)
    add_threads(parser)
    if peels:
        parser.add_argument(
            "--memory-budget",
            type=_byte_count,
            metavar="SIZE",
            help="what may be added for speed, such as 0 or 4G (default: most of what is free)",
        )


def add_method(parser: argparse.ArgumentParser, *, peels: bool = True) -> None:
    methods = TRUSS_METHODS if peels else COUNT_METHODS
    listed = "; ".join(f"{names} ({engine})" for engine, names in methods.items())
    parser.add_argument(
        "--method",
        default="auto",
        help=f"auto (the default) is the engine's fastest; the published ones are {listed}",
    )


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=int, metavar="N", help="default: every usable core")


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    add_time(parser)


def add_output(parser: argparse.ArgumentParser, what: str, *, required: bool = False) -> None:
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        required=required,
        help=f"write {what}, in the format that the extension names",
    )
    parser.add_argument(
        "--output-format",
        metavar="NAME",
        help="overrides the extension: csv, tsv, edgelist, parquet, mtx, graphml, or the "
        "GraphChallenge's challenge and incidence",
    )
    parser.add_argument(
        "--no-escape-formulas",
        dest="escape_formulas",
        action="store_false",
        help="put no apostrophe before labels that a spreadsheet would run, such as +4411",
    )


def add_load(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--load", action="store_true", help="take the trussness that FILE holds, and do not peel"
    )


def add_annotate(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--annotate", action="store_true", help=f"make -o write the input's own {what}"
    )
    parser.add_argument(
        "--repeats",
        choices=("keep", "drop"),
        help="whether --annotate writes every row of a pair, or only its first",
    )


def engine_options(args: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword arguments that the flags of `add_engine` stand for."""
    names = ("engine", "method", "threads", "memory_budget")
    return {name: getattr(args, name) for name in names if name in args} | {"progress": True}


def _byte_count(text: str) -> int:
    match = re.fullmatch(rf"(\d+(?:\.\d+)?) ?(?:([{_UNITS}])I?)?B?", text.upper())
    if not match:
        raise argparse.ArgumentTypeError(f"{text!r} is no size such as 0, 500M or 4G")
    return int(float(match[1]) * 1024 ** (_UNITS.index(match[2]) + 1 if match[2] else 0))
