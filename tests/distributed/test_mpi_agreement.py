"""Ranks that differ in their input or their call get an error, and never a wrong answer."""

import json
import signal
import subprocess
import sys

import pytest
from mpi_launch import mpiexec
from networkx_answers import KARATE_FILE

OPENING = """
import os, sys
from mpi4py import MPI
from gbtruss import distributed
rank = MPI.COMM_WORLD.rank
"""
REPORTING = (
    OPENING + "try:\n    {}\nexcept ValueError as error:\n    os.write(1, f'{{error}}\\n'.encode())"
)


def errors(ranks, statement, *arguments):
    done = mpiexec(ranks, "-c", REPORTING.format(statement), *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout.decode().splitlines()


@pytest.mark.parametrize("odd", [0, 2])
def test_different_files_under_one_name(tmp_path, odd):
    for rank in range(3):
        (tmp_path / str(rank)).mkdir()
        (tmp_path / str(rank) / "g.txt").write_text(f"1 2\n2 3\n{4 if rank == odd else 3} 1\n")
    said = errors(
        3, "os.chdir(f'{sys.argv[1]}/{rank}'); distributed.triangle_count('g.txt')", tmp_path
    )
    assert [f"g.txt must be one file on every rank, but rank {odd} has" in x for x in said] == [
        True
    ] * 3


def test_different_calls():
    call = "(distributed.truss_decomposition if rank else distributed.triangle_count)([(1, 2)])"
    assert ["rank 1 has 'truss_decomposition'" in x for x in errors(2, call)] == [True] * 2


def test_different_options():
    call = "distributed.as_graph(sys.argv[1], header=bool(rank))"
    assert ["same options, but rank 1" in x for x in errors(2, call, KARATE_FILE)] == [True] * 2


def test_a_rank_that_fails_before_the_call_aborts_the_job():
    script = OPENING + "assert rank\ndistributed.triangle_count([(1, 2)])"
    done = mpiexec(2, "-m", "mpi4py", "-c", script)
    assert (done.returncode != 0, b"AssertionError" in done.stderr) == (True, True)


@pytest.mark.parametrize("ranks", [2, 3])
def test_shards_follow_the_first_ones_header(tmp_path, ranks):
    texts = ["source,weight,target\n1,50,2\n", "2,60,3\n3,70,1\n3,1,4\n"]
    paths = [tmp_path / f"{i}.csv" for i in range(2)]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    flags = ["--where", "weight>1", "--json", "--engine", "mpi"]
    facts = json.loads(mpiexec(ranks, "-m", "gbtruss", "triangles", *paths, *flags).stdout)
    assert (facts["vertices"], facts["triangles"], facts["rows_filtered"]) == (3, 1, 1)


def test_a_launch_without_the_engine_warns(tmp_path):
    done = mpiexec(2, "-m", "gbtruss", "decompose", KARATE_FILE, "-o", tmp_path / "out.csv")
    assert b"say --engine mpi" in done.stderr


@pytest.mark.parametrize(
    ("variables", "flags", "message"),
    [
        ({"SLURM_STEP_NUM_TASKS": "4"}, [], "cannot see each other"),
        ({"SLURM_NTASKS": "4"}, [], "No such file"),  # a batch script without srun
        ({}, ["--annotate", "-o", "out.csv"], "leave out --engine mpi"),
        ({}, ["-o", "."], "is a directory"),
    ],
)
def test_refusals_before_reading(cli, monkeypatch, variables, flags, message):
    pytest.importorskip("mpi4py")
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    status, _, err = cli("decompose", "missing.txt", "--engine", "mpi", *flags)
    assert (status, message in err) == (2, True)


def test_termination_leaves_no_draft(tmp_path):
    (path := tmp_path / "out.csv").write_text("old")
    script = "from gbtruss._io.transport.atomic import *\nwith replacing(os.sys.argv[1]):\n    "
    done = subprocess.run(
        [sys.executable, "-c", script + "signal.raise_signal(signal.SIGTERM)", path]
    )
    assert done.returncode == -signal.SIGTERM
    assert [(x, x.read_text()) for x in tmp_path.iterdir()] == [(path, "old")]
