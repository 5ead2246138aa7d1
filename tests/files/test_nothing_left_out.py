"""Folders, streams and terminals lose nothing in silence, and absurd sizes are refused."""

import gzip
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from file_cases import edge_set

import gbtruss as gt
from gbtruss._common import launchers

pytestmark = pytest.mark.filterwarnings("error")
TRIANGLE = "source,target\n1,2\n2,3\n1,3\n"


def put(path, text=TRIANGLE):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def command(*words, **options):
    program = [sys.executable, "-m", "gbtruss", *map(str, words)]
    return subprocess.run(program, capture_output=True, **options)


@pytest.mark.parametrize(
    ("log", "name"),
    [("_delta_log/0.json", "read_delta"), ("metadata/v1.metadata.json", "iceberg_scan")],
)
def test_a_folder_with_a_log_is_refused(tmp_path, log, name):
    put(tmp_path / log, "{}")
    part = put(tmp_path / ("data" if "ice" in name else "") / "day=1" / "a.csv")
    for source in (tmp_path, part.parent, tmp_path.rglob("*.csv")):
        with pytest.raises(ValueError, match=f"deleted rows.*{name}"):
            gt.read(source)


def test_every_file_of_a_folder_is_read_or_named(tmp_path):
    for at, name in enumerate(["citations_2019.csv", "licenses.csv", "rel.csv", "edges.csv"]):
        put(tmp_path / name, f"source,target\n{at},9\n")
    for name in ("README.md", "_SUCCESS", ".a.crc"):
        put(tmp_path / name, "x")
    assert gt.read(tmp_path).num_edges == 4
    put(tmp_path / "_more.csv"), put(tmp_path / "make.py")
    with pytest.warns(UserWarning, match=r"passed over: '_more\.csv', 'make\.py'"):
        assert gt.read(tmp_path).num_edges == 4


@pytest.mark.parametrize("ids", [["1", "2", "3", "4"], ["1", "2", "3", "x"]])
def test_a_table_partitioned_by_one_end(tmp_path, ids):
    table = pd.DataFrame({"src": np.array(ids)[[0, 1, 0, 2]], "dst": np.array(ids)[[1, 2, 2, 3]]})
    table.to_parquet(tmp_path / "p", partition_cols=["src"])
    assert edge_set(gt.read(tmp_path / "p")) == edge_set(table.to_numpy().tolist())
    for header in (True, False) if "x" not in ids else (True,):
        for src, rows in table.groupby("src"):
            put(
                tmp_path / "c" / f"src={src}" / "a.csv",
                rows[["dst"]].to_csv(index=False, header=header),
            )
        assert edge_set(gt.read(tmp_path / "c").edges.astype(str).tolist()) == edge_set(
            table.to_numpy().tolist()
        )


def test_a_pattern_is_read_as_its_folder_is(tmp_path):
    put(tmp_path / "day=1" / "a.csv"), put(tmp_path / "day=2" / "a.csv", "source,target\n3,4\n")
    put(tmp_path / "_temporary" / "0" / "day=1" / "a.csv", "source,target\n8,9\n")
    assert gt.as_graph(tmp_path.rglob("*.csv")).num_edges == 4
    assert gt.read(tmp_path.rglob("*.csv"), where="day=2").num_edges == 1
    # From Python 3.13, a pattern gives a map.
    for nothing in (tmp_path.glob("*.none"), map(tmp_path.joinpath, [])):
        with pytest.raises(ValueError, match="matches none"):
            gt.triangle_count(nothing)


def test_arrows_rarer_types(tmp_path):
    ends = {"source": ["a", "b", "a", None], "target": ["b", "c", "c", "a"]}
    table = pa.table({name: pa.array(x, pa.string_view()) for name, x in ends.items()})
    assert gt.as_graph(table, missing="drop").num_edges == 3
    assert gt.project(table, "target").num_edges == 1
    times = pa.array([2**63 - 1, 1, 2], pa.timestamp("us"))
    pq.write_table(
        pa.table(
            {
                "source": [1, 2, 1],
                "target": [2, 3, 3],
                "at": times,
                "ns": times.view(pa.timestamp("ns")),
            }
        ),
        path := tmp_path / "t.parquet",
    )
    (tmp_path / "pandas.py").write_text("raise ImportError")
    program = f"import sys; sys.path.insert(0, {str(tmp_path)!r}); import gbtruss\n"
    program += f"print(gbtruss.triangle_count({str(path)!r}))"
    assert subprocess.check_output([sys.executable, "-c", program]).split() == [b"1"]


def test_spent_batches_and_lists_of_graphs():
    batches = pl.LazyFrame({"source": [1, 2, 1], "target": [2, 3, 3]}).collect_batches()
    assert gt.triangle_count(batches) == 1
    with pytest.warns(UserWarning, match="read already"):
        gt.triangle_count(batches)
    with pytest.raises(TypeError, match="list of graphs"):
        gt.triangle_count([nx.complete_graph(3), nx.complete_graph(2)])


@pytest.mark.skipif(
    getattr(os, "geteuid", lambda: 1)() != 0, reason="only root may give a file away"
)
def test_writing_over_a_file_keeps_its_owner(cli, tmp_path):
    os.chown(path := put(tmp_path / "g.csv"), 1234, 5678)
    assert cli("decompose", path, "--annotate", "-o", path)[0] == 0
    assert (path.stat().st_uid, path.stat().st_gid) == (1234, 5678)


def test_a_folders_name_is_no_formula(cli, tmp_path):
    put(tmp_path / "in" / "k=%3D1%2B1" / "a.csv")
    assert cli("decompose", tmp_path / "in", "--annotate", "-o", tmp_path / "o.csv")[0] == 0
    assert set(pd.read_csv(tmp_path / "o.csv").k) == {"'=1+1"}


def test_a_narrow_closed_or_interrupted_terminal(tmp_path):
    path = put(tmp_path / "g.csv", "source,target\n\u0416,b\nb,c\nc,\u0416\n".encode().decode())
    for narrow in ("cp1252", "ascii:surrogateescape"):  # The second is the C locale's.
        done = command("communities", path, env=os.environ | {"PYTHONIOENCODING": narrow})
        assert (done.returncode, b"b, c, \\u0416" in done.stdout) == (0, True)
    done = command("decompose", path, "-o", "-", preexec_fn=lambda: os.close(1))
    assert b"Traceback" not in done.stderr
    put(tmp_path / "numpy.py", "raise KeyboardInterrupt")
    done = command("info", path, cwd=tmp_path)
    assert (done.returncode, done.stderr) == (130, b"")


def test_the_innermost_launcher_decides(monkeypatch):
    monkeypatch.setattr(os, "environ", {"SLURM_STEP_NUM_TASKS": "4", "PMIX_RANK": "2"})
    assert (launchers.is_one_of_several(), launchers.is_first()) == (True, False)
    os.environ.update(PMI_SIZE="1", PMI_RANK="0")
    assert (launchers.is_one_of_several(), launchers.is_first()) == (False, True)


def test_limits(cli, tmp_path):
    (names := tmp_path / "names.gz").write_bytes(gzip.compress(b"1,a\n" * (16 << 20)))
    assert (
        "the limit for packed data"
        in cli("communities", put(tmp_path / "g.csv"), "--names", names)[2]
    )
    cell = put(tmp_path / "cell.csv", "id,tags\n1,a;b\n2," + "a;" * (2 << 20) + "\n")
    assert "over 1,048,576" in cli("info", cell, "--onto", "tags", "--split", ";")[2]
    put(Path(tmp_path, *"d" * 70, "a.csv"))
    assert "nested over 64 deep" in cli("info", tmp_path / "d")[2]


def test_a_dictionary_is_known_by_its_encoding(tmp_path, monkeypatch):
    """Older writers leave out the dictionary's offset, and Arrow then says that there is none."""
    from gbtruss._io.transport.parquet_size import ParquetSize

    class WithoutOffset:
        has_dictionary_page = False

        def __init__(self, chunk):
            self.__dict__.update(
                {
                    x: getattr(chunk, x)
                    for x in ("encodings", "num_values", "total_uncompressed_size")
                }
            )

    real = ParquetSize._chunk
    monkeypatch.setattr(ParquetSize, "_chunk", lambda *x: WithoutOffset(real(*x)))
    long = pa.DictionaryArray.from_arrays(np.zeros(2000, np.int32), ["x" * (1 << 18)])
    pq.write_table(
        pa.table({"source": long, "target": range(2000)}),
        path := tmp_path / "t.parquet",
        store_schema=False,
        compression="zstd",
    )
    with pytest.raises(ValueError, match="limit for packed data"):
        gt.read(path)
