"""The files of one command: their graph, how they were read, and their rows once more."""

from __future__ import annotations

import contextlib
import shutil
import sys
import tempfile
import warnings
import weakref
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gbtruss._graph import Ids
from gbtruss._graph.lookup import ids_of
from gbtruss._io.formats.format import Source
from gbtruss._io.reading import for_file, open_source, read_files
from gbtruss._io.transport.request import Request


class Input:
    """With `keeps_rows`, the ends of each row are kept, and a pipe is copied to be read again."""

    def __init__(self, names: Sequence[Any], request: Request, keeps_rows: bool = False) -> None:
        self.names, self.paths = list(names), list(names)
        self._asked = replace(request, rows=[] if keeps_rows else None)
        for at, name in enumerate(names if keeps_rows else ()):
            if name == "-" or not Path(name).expanduser().is_file():
                self.paths[at] = self._copy(name)
        self.graph, self.requests = read_files(self.paths, self._asked, names)

    def total(self, fact: str) -> int:
        return sum(request.facts.get(fact, 0) for request in self.requests)

    def row_ids(self) -> tuple[Ids, Ids] | None:
        """Return the graph's ids of the ends of every row that was kept, if the files have rows."""
        if not all(request.rows for request in self.requests):
            return None
        ends = [
            ids_of(self.graph, labels)[np.stack(pair)]
            for x in self.requests
            for labels, *pair in x.rows or ()
        ]
        u, v = np.concatenate(ends, axis=1)
        return u, v

    @contextlib.contextmanager
    def reopened(self, at: int) -> Iterator[Source]:
        request = for_file(self.names[at], self._asked, self.requests[0] if at else None)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)  # Each doubt has been said.
            with open_source(self.paths[at], request) as source:
                yield source

    def _copy(self, name: Any) -> Path:
        with contextlib.ExitStack() as stack:
            pipe = (
                sys.stdin.buffer
                if name == "-"
                else stack.enter_context(Path(name).expanduser().open("rb"))
            )
            copy = stack.enter_context(tempfile.NamedTemporaryFile(delete=False))
            weakref.finalize(self, Path(copy.name).unlink)
            shutil.copyfileobj(pipe, copy)
        return Path(copy.name)
