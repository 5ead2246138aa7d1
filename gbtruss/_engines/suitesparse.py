"""What the engines on SuiteSparse:GraphBLAS share: their use of threads."""

import contextlib
from typing import Any

import graphblas as gb

from gbtruss._engines.protocol import Engine

# The "suitesparse-vanilla" backend hides them, and with them every way to set the threads.
HAS_EXTENSIONS = hasattr(gb, "ss")


class SuiteSparseEngine(Engine):
    @staticmethod
    def default_threads() -> int:
        """Keep to the limit of the caller's context, or else to the global one."""
        if not HAS_EXTENSIONS:
            return Engine.default_threads()
        with gb.ss.Context() as inherited:  # A new context copies the one in force.
            return min(Engine.default_threads(), int(inherited["nthreads"]))

    def context(self) -> Any:
        # A context binds the calling thread alone, so no global setting is touched.
        return gb.ss.Context(nthreads=self.threads) if HAS_EXTENSIONS else contextlib.nullcontext()
