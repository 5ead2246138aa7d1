"""The flags --plot and --names."""

import argparse
from pathlib import Path

from gbtruss._io.name_table import NameTable


def add_plot(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--plot",
        metavar="PICTURE",
        help=f"draw {what} to a .png, .svg or .pdf file, or as a chart that zooms to .html",
    )


def add_names(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--names",
        metavar="FILE",
        help="a table of ids and then names, to show in place of the ids",
    )


def read_names(args: argparse.Namespace) -> NameTable | None:
    """Read --names, which is best done before the graph, so that a bad table fails at once."""
    if args.names is None:
        return None
    if args.names == "-":
        raise ValueError("--names needs a file, not standard input")
    table = NameTable(args.names)
    for path in filter(None, (args.output, args.plot)):
        if Path(path).is_file() and Path(path).samefile(Path(args.names).expanduser()):
            raise ValueError(f"{path} is the table of --names: choose another name to write to")
    return table


def check_plot(args: argparse.Namespace, kind: str) -> None:
    """Refuse a picture that cannot be made before the work, not after it."""
    from gbtruss.plot._internal import picture_format

    if args.engine == "mpi":
        raise ValueError("--plot needs the whole graph in one process, so not --engine mpi")
    picture_format(args.plot, kind)
    if Path(args.plot).is_dir():
        raise ValueError(f"{args.plot}: is a directory")
    if not Path(args.plot).parent.is_dir():
        raise ValueError(f"{args.plot}: there is no such folder to write in")
