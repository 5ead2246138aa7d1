"""What the fast recipes ask of SuiteSparse beyond the standard API. No result depends on it."""

import contextlib
from typing import Any

import graphblas
from graphblas import Matrix


def kept_sparse(M: Matrix) -> Matrix:
    """Stop SuiteSparse from storing M as a bitmap, which it does once M is dense enough."""
    if hasattr(M, "ss"):
        M.ss.config["sparsity_control"] = {"hypersparse", "sparse"}
    else:  # "suitesparse-vanilla" is the same library with .ss hidden, so ask through GrB_set.
        lib = graphblas.core.lib
        formats = lib.GxB_HYPERSPARSE + lib.GxB_SPARSE
        lib.GrB_Matrix_set_INT32(M.gb_obj[0], formats, lib.GxB_SPARSITY_CONTROL)
    return M


def small_chunks() -> Any:
    """Return a context in which even a small call is shared among threads."""
    return graphblas.ss.Context(chunk=2048) if hasattr(Matrix, "ss") else contextlib.nullcontext()
