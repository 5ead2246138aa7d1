import csv
import os
import signal
import subprocess
import sys

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from file_cases import edge_set
from hypothesis import given, settings
from hypothesis import strategies as st

import gbtruss as gt
from gbtruss._io.transport.atomic import replacing

EXTENSIONS = ["csv", "tsv", "txt", "mtx", "parquet", "graphml", "csv.gz", "mtx.xz"]
AWKWARD = ["=1+1", "'=1+1", "@a", "-x", "#a", " a", 'a"b', "a,b", "a\nb", "a\r", "<&>", "NA", "007"]
AWKWARD += ["source", "target", "1", "1.0", "-5", "\t", "\xe9", "%s", "// c", "a # b"]
LABELS = st.sampled_from(AWKWARD) | st.text("ab'=\" ,;|\t\n#", min_size=1, max_size=4)


@pytest.mark.filterwarnings("ignore:.*(two vertices|need quotes|missing value)")
@pytest.mark.parametrize("extension", EXTENSIONS)
@settings(max_examples=30)
@given(st.lists(st.tuples(LABELS, LABELS), max_size=10))
def test_text_labels_read_back(tmp_path_factory, extension, edges):
    path = tmp_path_factory.getbasetemp() / f"text.{extension}"
    gt.write(edges := [*edges, ("y", "z")], path)
    assert edge_set(gt.read(path)) == edge_set(edges)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("extension", EXTENSIONS)
@pytest.mark.parametrize(
    "labels", [(), (1, 2, 3), (0, 1, 2), (-9, 5, 2**63 - 1), (0, 1, 2**64 - 1)]
)
def test_integer_labels_read_back(tmp_path, extension, labels):
    graph = gt.as_graph(nx.complete_graph(labels))
    gt.write(gt.truss_decomposition(graph), path := tmp_path / f"g.{extension}")
    assert gt.read(path).edges.tolist() == graph.edges.tolist()


def test_other_libraries_read_a_decomposition(tmp_path):
    found = gt.truss_decomposition([("a", "b"), ("a", "c"), ("b", "c"), ("c", "<d>")])
    rows = [["<d>", "c", 2], ["a", "b", 3], ["a", "c", 3], ["b", "c", 3]]
    for extension in ("csv", "tsv", "parquet", "graphml", "mtx"):
        gt.write(found, tmp_path / f"d.{extension}")
    assert list(pd.read_csv(tmp_path / "d.csv")) == ["source", "target", "trussness"]
    assert pd.read_csv(tmp_path / "d.csv").to_numpy().tolist() == rows
    assert pd.read_table(tmp_path / "d.tsv").to_numpy().tolist() == rows
    assert pd.read_parquet(tmp_path / "d.parquet").to_numpy().tolist() == rows
    edges = nx.read_graphml(tmp_path / "d.graphml").edges(data="trussness")
    assert list(map(list, edges)) == rows
    assert scipy.io.mmread(tmp_path / "d.mtx").toarray()[3].tolist() == [2, 3, 3, 0]


@pytest.mark.parametrize("extension", ["mtx", "graphml"])
def test_isolated_vertices(tmp_path, extension):
    gt.write([(5, 7), (9, 9)], path := tmp_path / f"g.{extension}")
    assert gt.read(path).labels.tolist() == [5, 7, 9]


def test_no_cell_is_a_formula(tmp_path):
    names = ["=1+1", "+a", "-a", "@a", "\t=a", " =a"]
    gt.write({"vertex": names, "x": np.arange(6) / 2}, path := tmp_path / "t.csv")
    with path.open(newline="") as file:
        assert list(csv.reader(file))[1:] == [[f"'{x}", str(i / 2)] for i, x in enumerate(names)]


@pytest.mark.parametrize(
    ("data", "name", "message"),
    [
        ([(1, "1")], "g.csv", "same as text"),
        ([("a", "\x1b")], "g.graphml", "XML cannot hold"),
        ([("a", "")], "g.csv", "cannot hold"),
        ([(1, 2)], "g.xlsx", "extension"),
        ({"a": [1], "b": [1, 2]}, "g.csv", "same length"),
        ({"a": [1]}, "g.mtx", "table"),
    ],
)
def test_a_failure_leaves_the_old_file(tmp_path, data, name, message):
    (path := tmp_path / name).write_text("old")
    with pytest.raises(ValueError, match=message):
        gt.write(data, path)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and modes")
def test_replacing_keeps_links_and_modes(tmp_path):
    (real := tmp_path / "real").touch(0o600)
    (link := tmp_path / "link").symlink_to(real)
    with replacing(link) as draft:
        draft.write_text("new")
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )


def test_unwritable_output(tmp_path, cli):
    (source := tmp_path / "g.txt").write_text("1 2\n")
    for path in (tmp_path / "missing" / "out.csv", tmp_path):
        status, _, err = cli("ktruss", source, "-k", 2, "-o", path)
        assert (status, err.count("\n"), f"{path}:" in err) == (2, 1, True)


def test_a_terminal_gets_no_control_characters(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout.buffer, "isatty", lambda: True, raising=False)
    gt.write([("a", "\x1b[2J")], "-")
    assert capsys.readouterr().out == 'source,target\n"\\x1b[2J",a\n'


def test_a_closed_pipe_is_quiet(tmp_path):
    (source := tmp_path / "g.txt").write_text("".join(f"{i} {i + 1}\n" for i in range(50_000)))
    command = [sys.executable, "-m", "gbtruss", "ktruss", source, "-k", "2", "-o", "-"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"source,target\n"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("name", ["g.txt", "g.csv", "g.tsv"])
@pytest.mark.parametrize(
    "edges",
    [
        [("#a", "#b"), ("#c", "-x"), ("#c", "d"), ("d", "e")],
        [("from", "to"), ("x", "y"), ("y", "z")],
    ],
)
def test_labels_like_headers_comments_and_formulas_read_back(tmp_path, name, edges):
    gt.write(gt.as_graph(edges), tmp_path / name)
    assert edge_set(gt.read(tmp_path / name)) == edge_set(edges)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP", "SIGUSR1"])
def test_a_signal_leaves_no_draft(tmp_path, name):
    (path := tmp_path / "out.csv").write_text("old")
    script = f"""
import signal
from gbtruss._io.transport.atomic import replacing
signal.signal(signal.{name}, signal.SIG_DFL)
with replacing({str(path)!r}):
    signal.raise_signal(signal.{name})
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == -getattr(signal, name)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_a_signal_leaves_no_copy_of_standard_input(tmp_path):
    command = [sys.executable, "-m", "gbtruss", "decompose", "-", "--annotate", "-o", "-"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, env=environment) as process:
        process.stdin.write(b"1 2\n" * (1 << 20))  # It returns once most has been copied.
        process.stdin.flush()
        process.terminate()
    assert (process.returncode, list(tmp_path.iterdir())) == (-signal.SIGTERM, [])
