"""The commands triangles and ktruss, and what all commands share."""

import csv
import json
import os
import subprocess
import sys
from pathlib import Path
from unittest import mock

import networkx as nx
import pytest

import gbtruss as gt
from gbtruss._common import progress as _progress

KARATE = Path(gt.__file__).parent / "examples" / "karate.txt"
CLUB = nx.relabel_nodes(nx.karate_club_graph(), lambda v: v + 1)
INPUT = {"vertices": 34, "edges": 78, "loops_dropped": 0, "repeats_merged": 0}


def rows(path):
    with path.open(newline="") as file:
        return list(csv.reader(file))


@pytest.mark.parametrize("engine", ["native", "graphblas", "baseline"])
def test_triangles(cli, tmp_path, engine):
    status, out, err = cli(
        "triangles", KARATE, "--engine", engine, "--json", "-o", tmp_path / "t.csv"
    )
    assert (status, json.loads(out), err) == (0, INPUT | {"triangles": 45}, "")
    header, *body = rows(tmp_path / "t.csv")
    assert header == ["vertex", "triangles"]
    assert {int(v): int(count) for v, count in body} == nx.triangles(CLUB)


def test_ktruss(cli, tmp_path):
    status, out, _ = cli(
        "ktruss", KARATE, "-k", 4, "--memory-budget", "1.5MiB", "--json", "-o", tmp_path / "k.csv"
    )
    truss = nx.k_truss(CLUB, 4)
    sizes = {"k": 4, "truss_vertices": len(truss), "truss_edges": truss.number_of_edges()}
    assert (status, json.loads(out)) == (0, INPUT | sizes)
    header, *body = rows(tmp_path / "k.csv")
    assert header == ["source", "target"]
    assert {frozenset(map(int, row)) for row in body} == set(map(frozenset, truss.edges))


def test_a_table_on_standard_output_is_not_mixed_with_the_summary(cli):
    status, out, err = cli("decompose", KARATE, "-o", "-")
    assert (status, out.splitlines()[0], len(out.splitlines())) == (
        0,
        "source,target,trussness",
        79,
    )
    assert "kmax" in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-o", "out.doc"], "names no format"),
        (["-o", ""], "is a directory"),
        (["-o", "nowhere/out.csv"], "no such folder"),
        (["-o", "-", "--json"], "both want standard output"),
    ],
)
def test_an_impossible_output_is_refused_before_reading(cli, words, cause):
    status, _, err = cli("decompose", "missing.txt", *words)
    assert status == 2
    assert cause in err


def test_only_the_first_mpi_rank_reports_bad_usage(cli, monkeypatch):
    monkeypatch.setenv("PMI_RANK", "3")
    assert cli("ktruss", KARATE) == (2, "", "")


def test_the_summary_of_a_real_graph(cli, data):
    status, out, _ = cli("decompose", data / "graphs" / "soc-Epinions1.txt.gz")
    lines = [line.split() for line in out.splitlines()]
    assert status == 0
    for fact in (["edges", "405,740"], ["triangles", "1,624,481"], ["kmax", "33"]):
        assert fact in lines


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["ktruss", KARATE, "-k", 1], "k must be an integer of at least 2"),
        (["triangles", "no\nsuch\x1b[2J"], r"no\nsuch\x1b[2J: No such file"),
        (["triangles", KARATE, "--method", "pkt"], "methods are auto, simple"),
        (["decompose", KARATE, "--engine", "gpu"], "engines are native"),
        (["decompose", KARATE, "--threads", 0], "threads must be"),
    ],
)
def test_a_failure_is_one_line_and_leaves_the_output_alone(cli, tmp_path, words, cause):
    output = tmp_path / "out.csv"
    output.write_text("before")
    status, out, err = cli(*words, "-o", output)
    assert (status, out, err.count("\n"), output.read_text()) == (2, "", 1, "before")
    assert cause in err


@pytest.mark.parametrize(
    ("words", "cause", "helper"),
    [
        ([], "required: COMMAND", "gbtruss"),
        (["truss"], "invalid choice", "gbtruss"),
        (["ktruss", KARATE], "required: -k", "gbtruss ktruss"),
        (["decompose", KARATE, "--memory-budget", "lots"], "is no size", "gbtruss decompose"),
        (["info", KARATE, "--two\nlines\x1b"], r"arguments: --two\nlines\x1b", "gbtruss info"),
        (["generate", "rmat", "big", "-o", "-"], "invalid int value", "gbtruss generate rmat"),
    ],
)
def test_bad_usage_is_one_line_that_names_the_help(cli, words, cause, helper):
    status, out, err = cli(*words)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("gbtruss: error: ")
    assert err.endswith(f"(see {helper} --help)\n")
    assert cause in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX pipes")
def test_a_closed_pipe_is_quiet():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "gbtruss", "decompose", KARATE]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize(
    ("terminal", "delay", "drawn"), [(True, 0, True), (False, 0, False), (True, 1e9, False)]
)
def test_a_bar_is_drawn_only_for_slow_work_on_a_terminal(cli, monkeypatch, terminal, delay, drawn):
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", delay)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    _, out, err = cli("triangles", KARATE, "--json")
    assert json.loads(out)["triangles"] == 45
    assert ("triangle count [###" in err) == drawn
    assert err.endswith(" \r") == drawn


def test_the_bar_fits_a_narrow_terminal(cli, monkeypatch):
    monkeypatch.setattr(_progress, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(_progress, "_columns", lambda: 40)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert max(map(len, cli("decompose", KARATE)[2].split("\r"))) == 39


@pytest.mark.parametrize(
    ("words", "counts_again"),
    [([], False), (["--method", "serial"], True), (["--engine", "graphblas"], True)],
)
def test_decompose_counts_again_only_where_the_engine_kept_no_total(
    cli, monkeypatch, words, counts_again
):
    count = mock.Mock(wraps=gt.triangle_count)
    monkeypatch.setattr("gbtruss._api.trusses.triangle_count", count)
    status, out, _ = cli("decompose", KARATE, "--json", *words)
    assert (status, json.loads(out)["triangles"], count.called) == (0, 45, counts_again)
