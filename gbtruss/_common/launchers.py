"""What mpiexec and srun tell the processes that they start."""

import os

# For each launcher, the variables of a process's rank and of their number. A batch script's own
# single process has SLURM_NTASKS and SLURM_PROCID too, so those of srun's step stand for them.
# mpiexec may run inside such a step, and then it decides.
_LAUNCHERS = (
    ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("PMI_RANK", "PMI_SIZE"),  # MPICH, Intel MPI
    ("PMIX_RANK", "SLURM_STEP_NUM_TASKS"),
)


def is_one_of_several() -> bool:
    return _innermost()[1] != "1"


def is_first() -> bool:
    """Tell whether this is rank 0, or the only process."""
    return _innermost()[0] == "0"


def _innermost() -> tuple[str, str]:
    rank, size = next((x for x in _LAUNCHERS if os.environ.keys() & x), _LAUNCHERS[0])
    return os.environ.get(rank, "0"), os.environ.get(size, "1")
