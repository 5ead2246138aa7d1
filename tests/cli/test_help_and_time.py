"""What --help shows, and what --time adds."""

import itertools
import json
import re
import shlex
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest
from mpi_launch import mpiexec

import gbtruss as gt
from gbtruss._cli import options, timing
from gbtruss._cli.examples import EXAMPLES
from gbtruss._cli.source import FORMAT_NAMES
from gbtruss._engines import engine_class


@pytest.fixture(autouse=True)
def tutorial_folder(tmp_path, monkeypatch):
    shutil.copytree(Path(gt.__file__).parent / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("command", EXAMPLES)
def test_the_examples_in_help_run(cli, command):
    if command in ("recipe", "validate"):
        pytest.importorskip("graphblas")
    examples = re.findall(r"^  gbtruss (.*)", cli(command, "--help")[1], re.MULTILINE)
    assert examples
    for example in examples:
        status, _, err = cli(*shlex.split(example))
        assert (status, err) == (0, ""), example


@pytest.mark.parametrize("engine", ["native", "graphblas", "baseline"])
@pytest.mark.parametrize(
    ("command", "job", "listed"),
    [("triangles", "count", options.COUNT_METHODS), ("ktruss", "ktruss", options.TRUSS_METHODS)],
)
def test_help_lists_the_methods_that_the_engines_have(cli, engine, command, job, listed):
    if engine != "native":
        pytest.importorskip("graphblas")
    assert {"auto", *listed[engine].split(", ")} == set(engine_class(engine).methods[job])
    assert f"{listed[engine]} ({engine})" in " ".join(cli(command, "--help")[1].split())


def test_help_lists_every_format_and_each_is_known(cli):
    known = cli("info", "karate.txt", "--format", "?")[2].split("choose from ")[1].strip()
    assert set(known.split(", ")) <= set(FORMAT_NAMES)
    assert ", ".join(FORMAT_NAMES) in " ".join(cli("info", "--help")[1].split())
    for name in FORMAT_NAMES:
        assert "there is no format" not in cli("info", "missing", "--format", name)[2]


@pytest.mark.parametrize(
    ("words", "phases"),
    [
        ("triangles karate.txt", "read compute"),
        ("triangles karate.txt -o x.csv", "read compute write"),
        ("ktruss karate.txt -k 4 -o x.csv", "read compute write"),
        ("decompose karate.txt -o x.csv", "read compute write"),
        ("communities karate.txt -o x.csv", "read compute write"),
        ("cores karate.txt -o x.csv", "read compute write"),
        ("cores karate.txt -k 2 -o x.csv", "read compute write"),
        ("info karate.txt", "read compute"),
        ("generate grid 3 -o x.csv", "compute write"),
    ],
)
def test_time_gives_each_phase_its_share_of_a_made_up_clock(cli, monkeypatch, words, phases):
    monkeypatch.setattr(timing, "time", SimpleNamespace(perf_counter=itertools.count().__next__))
    plain = json.loads(cli(*words.split(), "--json")[1])
    timed = json.loads(cli(*words.split(), "--json", "--time")[1])
    assert timed.pop("threads") >= 1
    assert timed == plain | {
        "seconds": {phase: int(phase in phases) for phase in ("read", "compute", "write")},
        "engine": "native",
        "version": gt.__version__,
    }


def test_time_under_mpi():
    words = "decompose", "karate.txt", "--engine", "mpi", "-o", "x.csv", "--time", "--json"
    facts = json.loads(mpiexec(2, "-m", "gbtruss", *words).stdout)
    assert (facts["engine"], all(facts["seconds"].values())) == ("mpi", True)


def test_time_in_the_summary(cli):
    out = cli("triangles", "karate.txt", "--time", "--threads", 3)[1]
    seconds = r"seconds +read \d+\.\d{3}, compute \d+\.\d{3}, write 0\.000"
    assert re.search(rf"{seconds}\nthreads +3\nengine +native\nversion +{gt.__version__}\n", out)
