"""Results of a projection on the caller's own rows, in Python and from the command line."""

import json
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import networkx as nx
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import gbtruss as gt
from gbtruss._graph import projection

FILE = Path(gt.__file__).parent / "examples" / "synthetic_logins.csv"
LOGINS = pd.read_csv(FILE, comment="#")
FLAGS = ("--onto", "account", "--via", "device,card", "--max-group", 20)


def by_networkx():
    two_mode = nx.Graph()
    two_mode.add_nodes_from(LOGINS.account)
    for column in ("device", "card"):
        two_mode.add_edges_from(LOGINS[["account", column]].dropna().to_numpy())
    two_mode.remove_node("kiosk")
    return nx.bipartite.projected_graph(two_mode, set(LOGINS.account))


GRAPH = by_networkx()
TRUSSNESS = dict.fromkeys(GRAPH, 0) | {v: k for k in range(2, 12) for v in nx.k_truss(GRAPH, k)}
RINGS = sorted(nx.connected_components(nx.k_truss(GRAPH, 4)), key=len, reverse=True)
RING = dict.fromkeys(GRAPH, -1) | {v: i for i, ring in enumerate(RINGS) for v in ring}
EXPECTED = LOGINS.assign(
    trussness=LOGINS.account.map(TRUSSNESS), community=LOGINS.account.map(RING)
)
IN_RINGS = EXPECTED[EXPECTED.community >= 0].drop(columns="trussness").reset_index(drop=True)
PAPERS = pd.DataFrame(
    {"title": list("pqrstuv"), "authors": ["a;b;c", "c;d", "", "x;y", "y;z", "z;x", "a;b;e"]}
)


def projected(source=LOGINS):
    return gt.project(source, "account", ["device", "card"], max_group=20)


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas, pa.table])
@pytest.mark.parametrize("source", [LOGINS, FILE], ids=["table", "file"])
def test_each_row_gets_its_members_value(source, convert):
    found = pickle.loads(pickle.dumps(gt.truss_decomposition(projected(source))))
    table = found.communities(4).annotate(found.annotate(convert(LOGINS)))
    table = table if convert is pd.DataFrame else table.to_pandas()
    assert [len(ring) for ring in RINGS] == [8, 6]
    assert table.trussness.tolist() == EXPECTED.trussness.tolist()
    assert table.community.tolist() == EXPECTED.community.tolist()
    assert found.graph.groups_dropped == 1


def test_a_truss_or_a_community_of_a_projection_still_knows_its_column():
    ring = gt.truss_decomposition(projected()).communities(4)[0]
    for part, inside in (gt.ktruss(projected(), 4), [0, 1]), (ring, [0]):
        expected = EXPECTED.trussness * EXPECTED.community.isin(inside)
        assert gt.truss_decomposition(part).trussness_of(LOGINS).tolist() == expected.tolist()


def test_other_tables_name_their_column_or_their_two():
    found = gt.truss_decomposition(projected())
    renamed = pd.DataFrame({"id": [*RINGS[0], "nobody", None], "n": 1})
    with pytest.raises(ValueError, match=r"no column 'account'.*columns=\[NAME\]"):
        found.annotate(renamed)
    expected = [*map(TRUSSNESS.get, RINGS[0]), 0, 0]
    assert found.annotate(renamed, columns=["id"]).trussness.tolist() == expected
    with pytest.warns(UserWarning, match="no value in the column 'n' is a vertex"):
        found.annotate(renamed, columns=["n"])
    edges = found.to_pandas()
    assert found.trussness_of(edges, columns=(0, 1)).tolist() == edges.trussness.tolist()


@pytest.mark.filterwarnings("ignore:one group explains")
def test_a_row_of_several_members_gets_what_all_of_them_have():
    found = gt.truss_decomposition(gt.project(PAPERS, "authors", split=";"))
    assert found.annotate(PAPERS).trussness.tolist() == [3, 2, 0, 3, 3, 3, 3]
    assert found.communities(3).annotate(PAPERS).community.tolist() == [0, -1, -1, 1, 1, 1, 0]
    across = pd.DataFrame({"authors": [["a", "x"], ["x"], []]})
    assert found.communities(3).annotate(across).community.tolist() == [-1, 1, -1]


@pytest.mark.filterwarnings("ignore:one group explains")
def test_a_member_of_two_communities_gets_the_first():
    table = pd.DataFrame({"who": list("abcdefgd"), "group": [1] * 3 + [2] * 4 + [1]})
    table.loc[len(table)] = "h", 2
    found = gt.truss_decomposition(gt.project(table, "who")).communities(3, triangle_connected=True)
    assert found.annotate(table).community.tolist() == [1, 1, 1, 0, 0, 0, 0, 0, 0]


def test_the_warning_comes_only_if_one_group_makes_a_truss_as_high_as_the_highest():
    for find in gt.truss_decomposition, gt.max_truss:
        with pytest.warns(UserWarning, match="device 'kiosk' has 40 members.*--max-group 39"):
            find(gt.project(LOGINS, "account", ["device", "card"]))
    with warnings.catch_warnings(action="error"):
        assert gt.truss_decomposition(gt.project([{1, 2, 3}, {1, 2, 4}, {3, 4}])).kmax == 4
        assert gt.truss_decomposition(gt.project([{1, 2, 3}] * 2, min_shared=2)).kmax == 3


def parts(folder, format):
    """As Spark writes it, with one of the columns of groups in the folders' names."""
    for card, rows in LOGINS.fillna("__HIVE_DEFAULT_PARTITION__").groupby("card"):
        (folder / f"card={card}").mkdir(parents=True)
        write = getattr(rows.drop(columns="card"), f"to_{format}")
        write(folder / f"card={card}" / f"part-0.{format}", index=False)
    (folder / "_SUCCESS").touch()


INPUTS = {
    "a.csv": lambda path: LOGINS.to_csv(path, index=False),
    "a.parquet": LOGINS.to_parquet,
    "a.xlsx": lambda path: LOGINS.to_excel(path, index=False),
    "csv": lambda path: parts(path, "csv"),
    "parquet": lambda path: parts(path, "parquet"),
}


@pytest.mark.parametrize(
    ("name", "output"),
    [*((x, "csv") for x in INPUTS), ("a.csv", "parquet"), ("a.parquet", "parquet")],
)
def test_the_rings_own_rows(cli, tmp_path, name, output):
    INPUTS[name](tmp_path / name)
    out = tmp_path / f"rings.{output}"
    status, _, err = cli("communities", tmp_path / name, *FLAGS, "-k", 4, "--annotate", "-o", out)
    assert (status, err) == (0, "")
    rows = getattr(pd, f"read_{output}")(out).to_numpy().tolist()
    order = list if "." in name else sorted
    assert order(rows) == order(IN_RINGS.to_numpy().tolist())


def test_a_glob_and_an_arrow_stream(tmp_path):
    for i in range(3):
        LOGINS[i::3].to_csv(tmp_path / f"{i}.csv", index=False)
    for source in tmp_path, tmp_path.glob("*.csv"), pa.table(LOGINS).to_reader(50):
        assert nx.utils.graphs_equal(projected(source).to_networkx(), GRAPH)


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["decompose"], EXPECTED.drop(columns="community")),
        (["ktruss", "-k", 5], LOGINS[EXPECTED.trussness >= 5]),
        (["cores", "-k", 3], LOGINS[LOGINS.account.isin(list(nx.k_core(GRAPH, 3)))]),
    ],
)
def test_the_rows_of_the_other_commands(cli, tmp_path, words, expected):
    assert cli(words[0], FILE, *words[1:], *FLAGS, "--annotate", "-o", tmp_path / "x.csv")[0] == 0
    assert (tmp_path / "x.csv").read_text() == expected.to_csv(index=False)


@pytest.mark.parametrize("format", ["csv", "parquet"])
@pytest.mark.parametrize(
    ("flags", "titles", "values"),
    [
        ([], "pqrstuv", [3, 2, 0, 3, 3, 3, 3]),
        (["--missing", "drop", "--where", "title!=s"], "pqtuv", [3, 2, 2, 2, 3]),
    ],
)
def test_rows_of_lists(cli, tmp_path, format, flags, titles, values):
    path, out = tmp_path / f"papers.{format}", tmp_path / "out.csv"
    getattr(PAPERS, f"to_{format}")(path, index=False)
    words = "--onto", "authors", "--split", ";", "--annotate", "-o", out
    status, _, err = cli("decompose", path, *words, *flags)
    assert (status, "the row that lists 'a', 'b', 'c'" in err) == (0, True)
    rows = pd.read_csv(out)
    assert ("".join(rows.title), rows.trussness.tolist()) == (titles, values)


def test_standard_input():
    words = "communities", "-", *map(str, FLAGS), "-k", "4", "--annotate", "-o", "-"
    command = [sys.executable, "-m", "gbtruss", *words]
    done = subprocess.run(command, input=FILE.read_bytes(), capture_output=True, check=True)
    assert done.stdout.decode().splitlines() == IN_RINGS.to_csv(index=False).splitlines()


@pytest.mark.parametrize("command", ["triangles", "decompose", "cores", "info", "validate"])
def test_every_command_reports_the_groups(cli, command):
    if command == "validate":
        pytest.importorskip("graphblas")
    status, out, _ = cli(command, FILE, *FLAGS, "--json")
    sizes = pd.concat([LOGINS.groupby(x).account.nunique() for x in ("device", "card")])
    expected = {
        "columns": ["account", "device", "card"],
        "groups": len(sizes) - 1,
        "groups_dropped": 1,
        "largest_group": sizes.drop("kiosk").max(),
        "vertices": len(GRAPH),
        "edges": GRAPH.number_of_edges(),
    }
    assert (status, expected.items() <= json.loads(out).items()) == (0, True)


def test_a_command_that_peels_refuses_what_it_could_build_but_not_peel(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(projection, "available_memory", lambda: 20 * 2000 * 1999 // 2)
    (path := tmp_path / "a.txt").write_text(" ".join(map(str, range(2000))))
    assert cli("info", path, "--format", "groups")[0] == 0
    status, _, err = cli("decompose", path, "--format", "groups")
    assert (status, "(2,000 members)" in err, "--max-group" in err) == (2, True, True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--via device", "which column holds the members"),
        ("--min-shared 2", "which column holds the members"),
        ("--onto account --min-shared 0", "min_shared must be"),
        ("--onto account --columns 0,1", "--columns is for a table of edges"),
        ("--onto account --engine mpi", "leave out --engine mpi"),
        ("--onto account -o in.csv", "never written over its input"),
        ("--onto account --annotate -o in.csv", "never written over its input"),
        ("--onto account --annotate -o out.graphml", "are no edges"),
        ("--format groups --annotate -o out.csv", "needs a column of members"),
    ],
)
def test_a_refusal_leaves_the_files_alone(cli, tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    Path("in.csv").write_text(text := "account,device\na,1\nb,1\n")
    status, out, err = cli("decompose", "in.csv", *words.split())
    assert (status, out, cause in err) == (2, "", True), err
    assert {x.name: x.read_text() for x in tmp_path.iterdir()} == {"in.csv": text}
