"""`compare` checks every side, and survives whatever one does. No test depends on a speed."""

import json
import os
import pickle
import signal
import subprocess
import sys
import time
from importlib.resources import files
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

import gbtruss as gt

KARATE = str(files("gbtruss") / "examples/karate.txt")
KEYS = ["graph", "edges", "job", "engine", "method", "seconds", "rate", "steps", "relative"]


def by_name(table):
    return {row["method"]: row for row in table.rows}


def is_running(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and stat.read_text().rpartition(") ")[2][0] != "Z"


def has_ended(pid):
    deadline = time.monotonic() + 30
    while is_running(pid) and time.monotonic() < deadline:
        time.sleep(0.01)
    return not is_running(pid)


@pytest.mark.parametrize(
    ("job", "k", "sides"),
    [("count", None, 10), ("support", None, 4), ("ktruss", 4, 6), ("decompose", None, 6)],
)
def test_every_method_agrees(job, k, sides):
    pytest.importorskip("graphblas")
    table = gt.compare(KARATE, job, k=k, runs=1)
    native = table.rows[-1]
    assert (table.ok, len(table.rows), native["engine"]) == (True, sides, "native")
    for row in table.rows:
        assert list(row) == [*KEYS, "agrees", "note"]
        assert (row["graph"], row["edges"], row["agrees"]) == ("karate.txt", 78, True)
        assert row["rate"] == 78 / row["seconds"]
        assert row["relative"] == row["seconds"] / native["seconds"]
        assert bool(row["steps"]) == (job in ("ktruss", "decompose") and row is not native)
    assert pickle.loads(pickle.dumps(table)) == table
    assert len(table.to_pandas()) == len(str(table).split("\n\n")[0].splitlines()) - 1 == sides


def test_a_callers_functions():
    from gbtruss import recipes

    def clearing(A, k):
        C = recipes.ktruss(A, k)
        A.clear()
        return C

    theirs = {
        "lambda": lambda A, k: recipes.ktruss(A, k, method="davis"),
        "own k": lambda A: recipes.ktruss(A, 4),
        "clearing": clearing,
        "wrong k": lambda A, k: recipes.ktruss(A, k + 1),
        "wrong values": lambda A, k: recipes.ktruss(A, k) * 2,
        "no return": lambda A, k: None,
    }
    graph = nx.relabel_nodes(nx.karate_club_graph(), "v{}".format)
    table = gt.compare(graph, "ktruss", k=4, methods=[], theirs=theirs, runs=2)
    assert [row["agrees"] for row in table.rows] == [True] * 3 + [False] * 3
    assert (table.ok, by_name(table)["wrong k"]["note"].endswith("11 missing")) == (False, True)


def test_a_side_that_fails_leaves_the_rest_to_go_on():
    pytest.importorskip("graphblas")
    theirs = {
        "raises": lambda A: 1 / 0,
        "memory": lambda A: bytearray(1 << 60),
        "killed": lambda A: os.kill(os.getpid(), signal.SIGKILL),
        "exits": lambda A: os._exit(3),
        "right": lambda A: 45,
    }
    table = gt.compare(KARATE, "count", methods=[], theirs=theirs, runs=1)
    said = ["ZeroDivisionError", "out of memory", "out of memory", "status 3", ""]
    assert all(words in row["note"] for words, row in zip(said, table.rows, strict=True))
    assert [row["agrees"] for row in table.rows] == [None] * 4 + [True]


def test_the_limit_stops_a_long_graphblas_call_and_its_programs(tmp_path):
    import graphblas as gb

    gt.truss_decomposition(gt.generate.rmat(12), engine="graphblas", threads=2)  # OpenMP has run.

    def endless(A):
        helper = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
        (tmp_path / "pids").write_text(f"{os.getpid()} {helper.pid}")
        F = gb.Matrix.from_scalar(1.0, 6000, 6000) * gb.Vector.from_dense(range(6000))
        return F.mxm(F, "min_max").new()

    table = gt.compare(gt.generate.rmat(12), "count", methods=[], theirs={"x": endless}, timeout=1)
    assert "timeout" in table.rows[0]["note"]
    assert all(map(has_ended, (tmp_path / "pids").read_text().split()))
    assert gt.compare(gt.generate.rmat(12), methods=["graphblas"], runs=1, threads=2).rows[0][
        "agrees"
    ]


def test_a_side_does_not_outlive_a_caller_that_is_killed():
    pytest.importorskip("graphblas")
    side = "lambda A: (print(os.getpid(), flush=True), time.sleep(600))"
    program = (
        f"import gbtruss, os, time; gbtruss.compare([(0, 1)], methods=[], theirs={{'x': {side}}})"
    )
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as caller:
        pid = int(caller.stdout.readline())
        caller.kill()
    assert has_ended(pid)


def test_without_graphblas_the_native_methods_still_run():
    program = "import sys; sys.modules['graphblas'] = None; import gbtruss as gt, json\n"
    program += "print(json.dumps(gt.compare([(0, 1)], runs=1).rows)); import gbtruss.native"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    rows = json.loads(done.stdout)
    assert [row["agrees"] for row in rows] == [None, None, True]
    assert "python-graphblas" in rows[0]["note"]
    assert "needs python-graphblas" in done.stderr


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"job": "peel"}, "job must be one of"),
        ({"job": "ktruss"}, "needs it"),
        ({"k": 3}, "is for the job"),
        ({"methods": ["mpi"]}, "no engine"),
        ({"methods": ["native:davis"]}, "no method 'davis'"),
        ({"methods": []}, "no method to compare"),
        ({"runs": 0}, "runs must be"),
        ({"timeout": 0}, "timeout must be"),
    ],
)
def test_bad_arguments(options, cause):
    with pytest.raises(ValueError, match=cause):
        gt.compare(KARATE, **options)


def test_the_command(cli, tmp_path, monkeypatch):
    from gbtruss._engines.native import NativeEngine

    gt.write(gt.generate.grid(9), grid := tmp_path / "=grid.csv")
    words = ["compare", KARATE, grid, "--methods", "native:pkt,native", "--runs", 1]
    status, out, _ = cli(*words, "-o", tmp_path / "t.csv", "--plot", tmp_path / "p.svg")
    table = pd.read_csv(tmp_path / "t.csv")
    assert (status, out.count("yes"), table.edges.tolist()) == (0, 4, [78, 78, 272, 272])
    assert (table.graph[2], table.agrees.all(), table.rate.dtype) == ("'=grid.csv", True, float)
    assert "native:pkt" in (tmp_path / "p.svg").read_text()
    assert "is an input" in cli(*words, "-o", grid)[2]
    real = NativeEngine.trussness
    monkeypatch.setattr(NativeEngine, "trussness", lambda *x: real(*x) + (x[0].method == "pkt"))
    status, out, _ = cli(*words, "--json")
    assert (status, json.loads(out)["ok"], len(json.loads(out)["rows"])) == (1, False, 4)
