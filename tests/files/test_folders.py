"""Folders as other programs write them, globs, and Arrow streams."""

import networkx as nx
import pandas as pd
import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.parquet as pq
import pytest
from file_cases import edge_set
from oracles import networkx_trussness

import gbtruss as gt

CLUB = nx.karate_club_graph()
KNOWN = networkx_trussness(CLUB)
ROWS = pd.DataFrame(CLUB.edges, columns=["source", "target"])
ROWS["note"] = ['two\n"lines"', "", "a,b"] * 26
ROWS["day"], ROWS["kind"] = ROWS.index % 4 + 8, ["wire/in", "ach"] * 39
ROWS["trussness"] = [KNOWN[frozenset(edge)] for edge in CLUB.edges]


def pairs(rows):
    return edge_set(rows[["source", "target"]].to_numpy().tolist())


def partitioned(folder, format, keys=("day", "kind")):
    table = pa.table(ROWS.drop(columns="trussness"))
    ds.write_dataset(table, folder, format=format, partitioning=keys, partitioning_flavor="hive")
    (folder / "_temporary").mkdir()
    for name in ("_SUCCESS", ".part-0.crc", "_temporary/part-0.csv", "README.md", "_metadata"):
        (folder / name).write_text("90,91\n")
    (folder / "part-9.csv").touch()
    return folder


@pytest.mark.parametrize("format", ["parquet", "csv"])
def test_a_folder_is_one_table_with_its_keys_as_columns(tmp_path, format):
    folder = partitioned(tmp_path / "t", format)
    assert edge_set(gt.read(folder)) == edge_set(gt.as_graph(str(folder))) == pairs(ROWS)
    chosen = gt.read(folder, where=["day>=10", "kind=wire/in"])
    assert edge_set(chosen) == pairs(ROWS[ROWS.day == 10])


@pytest.mark.parametrize("format", ["parquet", "csv"])
def test_an_end_may_be_a_key(tmp_path, format):
    folder = partitioned(tmp_path / "t", format, ["source"])
    assert edge_set(gt.read(folder, columns=("source", "target"))) == pairs(ROWS)


@pytest.mark.parametrize("format", ["parquet", "csv"])
@pytest.mark.parametrize("ending", ["parquet", "csv"])
def test_annotating_a_folder(cli, tmp_path, format, ending):
    folder, out = partitioned(tmp_path / "t", format), tmp_path / f"out.{ending}"
    assert cli("decompose", folder, "--annotate", "-o", out)[::2] == (0, "")
    back = getattr(pd, f"read_{ending}")(out).fillna("")
    wanted = ROWS.sort_values("day", key=lambda days: days.astype(str), kind="stable")
    assert back.to_dict("list") == wanted.to_dict("list")
    part = next(folder.glob(f"day=8/*/*.{format}"))
    assert "is an input" in cli("decompose", folder, "--annotate", "-o", part)[2]


@pytest.mark.parametrize("header", [None, False])
def test_parts_without_a_header_and_a_key_without_a_value(tmp_path, header):
    for day, text in {
        1: "a,b\nb,c\n",
        2: "c,a\nc,d\n",
        "__HIVE_DEFAULT_PARTITION__": "d,e\n",
    }.items():
        (tmp_path / f"day={day}").mkdir()
        (tmp_path / f"day={day}/part-0.csv").write_text(text)
    assert edge_set(gt.read(tmp_path, header=header)) == edge_set(["ab", "bc", "ca", "cd", "de"])
    chosen = gt.read(tmp_path, where="day>1", missing="drop", header=header)
    assert edge_set(chosen) == edge_set(["ca", "cd"])


def test_a_folder_that_is_no_table(tmp_path):
    with pytest.raises(ValueError, match="no data file"):
        gt.read(tmp_path)
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / "edges.csv").write_text("source,target\na,b\n")
    (tmp_path / "nodes.csv").write_text("id,colour\na,red\nb,red\n")
    with pytest.warns(UserWarning) as caught:  # noqa: PT030
        gt.read(tmp_path)
    assert "differ in their format or columns" in str(caught[-1].message)


def test_a_glob(tmp_path):
    folder = partitioned(tmp_path / "t", "parquet")
    for read in (gt.read, gt.as_graph):
        assert edge_set(read(folder.rglob("*.parquet"))) == pairs(ROWS)
        assert edge_set(read(folder.glob("day=8/**/*"))) == pairs(ROWS[ROWS.day == 8])
    assert gt.triangle_count(folder.glob("day=*")) == 45
    with pytest.raises(ValueError, match="no file to read"):
        gt.read(folder.glob("*.tsv"))


class Stream:
    """All that Arrow asks of another library's table."""

    def __arrow_c_stream__(self, requested_schema=None):
        return pa.table(ROWS[["source", "target", "day"]]).__arrow_c_stream__(requested_schema)


def relation():
    duckdb = pytest.importorskip("duckdb")
    return duckdb.from_df(ROWS[["source", "target", "day"]])


@pytest.mark.parametrize("make", [Stream, lambda: pa.table(Stream()).to_reader(7), relation])
def test_an_arrow_stream(tmp_path, make):
    assert edge_set(gt.as_graph(make(), where="day=9")) == pairs(ROWS[ROWS.day == 9])
    found = gt.truss_decomposition(make())
    assert found.trussness_of(make()).tolist() == ROWS.trussness.tolist()
    assert found.annotate(make())["trussness"].to_pylist() == ROWS.trussness.tolist()
    gt.write(make(), tmp_path / "t.parquet")
    assert pq.read_table(tmp_path / "t.parquet")["day"].to_pylist() == ROWS.day.tolist()


def test_a_stream_that_has_been_read_is_not_taken_for_empty():
    found = gt.truss_decomposition(reader := pa.table(Stream()).to_reader())
    with pytest.warns(UserWarning, match="read already"):
        found.annotate(reader)
