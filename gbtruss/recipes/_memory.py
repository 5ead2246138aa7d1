"""Prompt release of temporaries."""

from graphblas import Matrix, Vector


def free(*temporaries: Matrix | Vector) -> None:
    """GrB_free, so that memory does not wait for Python's cycle collector."""
    for temporary in temporaries:
        temporary.clear()
        temporary.ss = None  # It points back at its owner, and is the only cycle.
