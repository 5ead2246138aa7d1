"""The flag --plot."""

import argparse
from pathlib import Path


def add_plot(parser: argparse.ArgumentParser, what: str) -> None:
    parser.add_argument(
        "--plot",
        metavar="PICTURE",
        help=f"draw {what} to a .png, .svg or .pdf file, or as a chart that zooms to .html",
    )


def check_plot(args: argparse.Namespace, kind: str) -> None:
    """Refuse a picture that cannot be made before the work, not after it."""
    from gbtruss.plot._files import picture_format

    if args.engine == "mpi":
        raise ValueError("--plot needs the whole graph in one process, so not --engine mpi")
    picture_format(args.plot, kind)
    if Path(args.plot).is_dir():
        raise ValueError(f"{args.plot}: is a directory")
    if not Path(args.plot).parent.is_dir():
        raise ValueError(f"{args.plot}: there is no such folder to write in")
