"""Prompt release of temporaries."""

from graphblas import Matrix, Vector


def _free(*temporaries: Matrix | Vector) -> None:
    """Play the part of GrB_free, so that memory does not wait for the cycle collector."""
    for temporary in temporaries:
        temporary.clear()
        temporary.ss = None  # It points back at its owner, and is the only cycle.
