"""The program: parsing, exit statuses and error messages.

Each module in `commands` is one command, named like the module and described by its docstring.
It has ``configure(parser)`` and ``run(args)``, which returns the exit status.
"""

import argparse
import importlib
import os
import pkgutil
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import gbtruss as gt
from gbtruss._cli import commands, projecting, timing
from gbtruss._cli.examples import examples_of
from gbtruss._cli.output import check_output
from gbtruss._common.display import printable
from gbtruss._common.launchers import is_first

_BAD_INPUT = 2
_CLOSED_PIPE = 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if is_first():
            _say(f"error: {message} (see {self.prog} --help)")
        self.exit(_BAD_INPUT)


def run(argv: Sequence[str] | None = None) -> int:
    args, unknown = _parser().parse_known_args(argv)
    if unknown:
        # The command's own help lists its flags, and that of the whole program does not.
        args.refuse(f"unrecognized arguments: {' '.join(unknown)}")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            check_output(args)
            projecting.check_engine(args)
            timing.load_code(args)
            status: int = args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes standard output again as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _CLOSED_PIPE
    except (OSError, ValueError, ImportError, MemoryError) as error:
        if getattr(args, "engine", None) != "mpi" or is_first():
            _say(f"error: {_cause(error)}")
        return _BAD_INPUT
    return status


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="gbtruss",
        description="Triangle counting and k-truss decomposition.",
        epilog="gbtruss COMMAND --help gives a command's flags, and examples.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"gbtruss {gt.__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for found in pkgutil.iter_modules(commands.__path__):
        command = importlib.import_module(f"{commands.__name__}.{found.name}")
        subparser = subparsers.add_parser(
            found.name,
            help=command.__doc__,
            description=command.__doc__,
            epilog=examples_of(found.name),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        command.configure(subparser)
        subparser.set_defaults(run=command.run, refuse=subparser.error)
    return parser


def _cause(error: Exception) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    if isinstance(error, MemoryError):
        return f"out of memory: {error}"
    return str(error)


def _say(message: str) -> None:
    print(f"gbtruss: {printable(message)}", file=sys.stderr)
