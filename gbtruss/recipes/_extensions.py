"""The mask of a product."""

from graphblas import Matrix


# Every mask of a product passes through here. In SuiteSparse 9.4.5, a product by the hash method
# never returns if its mask has become a bitmap and an operand has a row of over 256 entries.
def kept_sparse(M: Matrix) -> Matrix:
    M.ss.config["sparsity_control"] = {"hypersparse", "sparse"}
    return M
