"""Real launches of mpiexec. They are slow, so one launch runs many jobs of mpi_jobs.py."""

import os
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import gbtruss

PATIENCE = 300


def mpiexec(ranks, *arguments, stdin=b""):
    """Run Python with these arguments on several ranks."""
    pytest.importorskip("mpi4py")
    search = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
    launcher = shutil.which("mpiexec", path=search)
    if launcher is None:
        pytest.skip("there is no mpiexec")
    roots = [str(Path(gbtruss.__file__).parent.parent), os.environ.get("PYTHONPATH")]
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join(filter(None, roots)),
        "MPIEXEC_TIMEOUT": str(PATIENCE),
        "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
    }
    command = [launcher, "-n", str(ranks), sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, capture_output=True, env=environment, timeout=PATIENCE + 30
    )


def run_jobs(ranks, jobs, folder):
    """Take {key: (job, options)}, and return {key: each rank's result or exception}."""
    (folder / "jobs.pickle").write_bytes(pickle.dumps(jobs))
    done = mpiexec(ranks, Path(__file__).with_name("mpi_jobs.py"), folder)
    assert (done.returncode, done.stderr.decode()) == (0, "")
    results = [pickle.loads((folder / f"{rank}.pickle").read_bytes()) for rank in range(ranks)]
    return {key: [result[key] for result in results] for key in jobs}


def joined(parts, key):
    return np.concatenate([part[key] for part in parts])


def assert_same_graph(parts, graph):
    for name in ("num_vertices", "num_edges", "loops_dropped", "repeats_merged"):
        assert {part[name] for part in parts} == {getattr(graph, name)}
    assert_array_equal(joined(parts, "labels"), graph.labels, strict=True)
    assert_array_equal(joined(parts, "edges"), graph.edges, strict=True)


def succeeded(results):
    for result in results:
        if isinstance(result, Exception):
            raise result
    return results
