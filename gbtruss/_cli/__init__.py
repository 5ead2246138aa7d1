"""The command line. It imports nothing until it can answer Ctrl-C without a traceback."""

import io
import os
import sys
from collections.abc import Sequence

_INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    try:
        for name in ("stdout", "stderr"):
            if (stream := getattr(sys, name)) is None:  # It was closed before the start.
                setattr(sys, name, open(os.devnull, "w"))  # noqa: PTH123, SIM115
            elif isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        from gbtruss._cli.program import run

        return run(argv)
    except KeyboardInterrupt:
        return _INTERRUPTED
