"""What mpiexec and srun tell the processes that they start."""

import os

# For each launcher, the variables of a process's rank and of their number. A batch script's own
# single process has SLURM_NTASKS and SLURM_PROCID too, so those of srun's step stand for them.
_LAUNCHERS = (
    ("PMI_RANK", "PMI_SIZE"),  # MPICH, Intel MPI
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMIX_RANK", "SLURM_STEP_NUM_TASKS"),
)


def is_one_of_several() -> bool:
    return any(os.environ.get(size, "1") != "1" for _, size in _LAUNCHERS)


def is_first() -> bool:
    """Tell whether this is rank 0, or the only process."""
    return all(os.environ.get(rank, "0") == "0" for rank, _ in _LAUNCHERS)
