"""Results on the caller's own rows, against NetworkX."""

import gzip
import io
import json
import random
import sys

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from file_cases import clique, edge_set
from hypothesis import given
from oracles import networkx_trussness, small_graphs

import gbtruss as gt

CLUB = nx.karate_club_graph()


def dirty_rows(graph, name=lambda v: 7 * v + 3):
    """Return shuffled rows with loops, repeats, both directions and gaps, and their trussness."""
    graph = nx.relabel_nodes(graph, name)
    edges, known = list(graph.edges), networkx_trussness(graph)
    rows = edges + [(v, u) for u, v in edges[::2]] + edges[::5] + [(v, v) for v in list(graph)[:3]]
    random.Random(len(rows)).shuffle(rows)
    return rows, [known.get(frozenset(row), 0) for row in rows]


def transfers():
    rows, trussness = dirty_rows(CLUB, "{:03}x".format)
    table = pd.DataFrame(rows, columns=["from", "to"])
    table.insert(0, "zip", [f"{i:04}" for i in range(len(rows))])
    notes = ["", 'say "hi", ok', "=1+1", "two\nlines", " <b> "]
    return table.assign(amount=1000.5, note=[notes[i % 5] for i in table.index]), trussness


def as_text(path, **options):
    return pd.read_csv(path, dtype=str, keep_default_na=False, **options)


@pytest.mark.parametrize("name", [lambda v: 7 * v + 3, lambda v: 10**15 * (v - 9), "v{}".format])
@given(small_graphs())
def test_trussness_of_each_shape(name, graph):
    rows, expected = dirty_rows(graph, name)
    found, (u, v) = (
        gt.truss_decomposition(gt.Graph.from_edges(rows)),
        map(list, zip(*rows, strict=True)),
    )
    table = {"w": [1.5] * len(u), "to": v, "from": u}
    for held in (rows, np.array(rows), pd.DataFrame(table), pl.DataFrame(table), pa.table(table)):
        assert found.trussness_of(held).tolist() == expected
    assert found.trussness_of(u, np.array(v)).tolist() == expected
    assert len(rows) == 2 or found.trussness_of(np.array(rows).T).tolist() == expected
    assert found.trussness_of(igraph.Graph.TupleList(rows, directed=True)).tolist() == expected
    multi = nx.MultiDiGraph(rows)
    assert found.trussness_of(multi).tolist() == [expected[rows.index(x)] for x in multi.edges()]


def test_many_rows_with_hubs():
    graph = gt.generate.rmat(12)
    found, order = (
        gt.truss_decomposition(graph),
        np.random.default_rng(0).permutation(graph.num_edges),
    )
    assert np.array_equal(found.trussness_of(graph.edges[order, ::-1]), found.trussness[order])


def test_what_is_no_edge_gets_zero():
    found = gt.truss_decomposition([(0, 1), (0, 2), (1, 2), (2, 3)])
    table = pd.DataFrame({"u": [0, None, 0, 99, -1, 2], "v": [1, 1, 3, 0, 2, 3]})
    for held in (table, table.astype("Int64"), pl.DataFrame(table.astype("Int64").to_dict("list"))):
        assert found.trussness_of(held).tolist() == [3, 0, 0, 0, 0, 2]
    assert found.trussness_of(["0", "2", None], ["1", 3, 1]).tolist() == [3, 2, 0]
    with pytest.warns(UserWarning, match="right columns"):
        found.trussness_of([("a", "b")] * 3)


def test_annotated_tables_keep_all_else():
    table, expected = transfers()
    table = table.astype({"from": "category"}).set_axis(table.index[::-1] // 2)
    found = gt.truss_decomposition(table)
    pd.testing.assert_frame_equal(found.annotate(table), table.assign(trussness=expected))
    arrow = pa.Table.from_pandas(table, preserve_index=False)
    assert found.annotate(arrow) == arrow.append_column("trussness", [expected])
    assert found.annotate(pl.from_arrow(arrow))["trussness"].to_list() == expected
    for held in (table, arrow, pl.from_arrow(arrow)):
        once = found.annotate(held)
        with pytest.raises(ValueError, match="overwrite=True"):
            found.annotate(once)
        assert found.annotate(once, overwrite=True).shape == once.shape != held.shape


def test_annotated_graphs_keep_all_else():
    found, known = gt.truss_decomposition(CLUB), networkx_trussness(CLUB)
    for graph in (CLUB, nx.MultiDiGraph(CLUB), found.graph.to_networkx()):
        copy = found.annotate(graph)
        for (v, data), old in zip(copy.nodes(data=True), graph.nodes(data=True), strict=True):
            assert (v, data) == (old[0], old[1] | {"trussness": found.vertex_trussness[v]}) != old
        for (u, v, data), (*_, old) in zip(
            copy.edges(data=True), graph.edges(data=True), strict=True
        ):
            assert data == old | {"trussness": known[frozenset((u, v))]} != old
    assert nx.utils.graphs_equal(found.to_networkx(), copy)
    shuffled = igraph.Graph(list(CLUB.edges)[::-1])
    assert found.annotate(shuffled).es["trussness"] == [
        known[frozenset(x)] for x in shuffled.get_edgelist()
    ]
    assert shuffled.es.attributes() == []


@pytest.mark.parametrize("source", ["t.csv", "t.csv.gz", "t.parquet", "-"])
@pytest.mark.parametrize("ending", ["csv", "tsv"])
def test_annotating_a_file(cli, tmp_path, monkeypatch, source, ending):
    table, expected = transfers()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        sys, "stdin", io.TextIOWrapper(io.BytesIO(table.to_csv(index=False).encode()))
    )
    if source != "-":
        getattr(table, "to_parquet" if "parquet" in source else "to_csv")(source, index=False)
    assert cli("decompose", source, "--annotate", "-o", f"out.{ending}")[::2] == (0, "")
    if "parquet" in source:  # There it is known to be text, and a spreadsheet would run it.
        table = table.replace("=1+1", "'=1+1")
    written = as_text(f"out.{ending}", sep="," if ending == "csv" else "\t")
    assert written.to_dict("list") == table.assign(trussness=expected).astype(str).to_dict("list")


def test_several_files_with_a_filter_and_gaps(cli, tmp_path):
    table, expected = transfers()
    lost = pd.DataFrame(
        {"zip": "x", "from": "p", "to": ["000x", "001x", "NA"], "amount": [5, 9, 2000], "note": ""}
    )
    paths = [tmp_path / f"day{i}.csv" for i in range(3)]
    pd.concat([lost, table[:50]]).to_csv(paths[0], index=False)
    table[50:90].iloc[:, ::-1].to_csv(paths[1], index=False)
    table[90:].to_csv(paths[2], index=False, header=False)
    flags = ["--where", "amount>=1000", "--missing", "drop", "--annotate", "--json"]
    facts = json.loads(cli("decompose", *paths, *flags, "-o", tmp_path / "out.csv")[1])
    assert (facts["rows_filtered"], facts["rows_missing"]) == (2, 1)
    wanted = table.assign(trussness=expected).astype(str)
    assert as_text(tmp_path / "out.csv").to_dict("list") == wanted.to_dict("list")


def test_a_truss_and_communities_write_their_own_rows(cli, tmp_path):
    table, expected = transfers()
    table.to_csv(source := tmp_path / "t.csv", index=False)
    inside = table[np.array(expected) >= 4].astype(str).to_dict("list")
    cli("ktruss", source, "-k", 4, "--annotate", "-o", tmp_path / "k.csv")
    assert as_text(tmp_path / "k.csv").to_dict("list") == inside
    cli("communities", source, "-k", 4, "--annotate", "-o", tmp_path / "c.csv")
    written = as_text(tmp_path / "c.csv")
    assert written.drop(columns="community").to_dict("list") == inside
    groups = {frozenset({*x["from"], *x["to"]}) for _, x in written.groupby("community")}
    assert groups == set(
        map(
            frozenset,
            nx.connected_components(nx.Graph(zip(inside["from"], inside["to"], strict=True))),
        )
    )


def test_columns_become_typed_attributes(cli, tmp_path):
    (source := tmp_path / "t.csv").write_text(
        "from,to,n,x,zip,ok\na,b,1,1.5,007,true\nb,c,2,NA,8,False\nc,a,,3,<,true\n"
    )
    cli("decompose", source, "--annotate", "-o", tmp_path / "g.graphml")
    data = nx.read_graphml(tmp_path / "g.graphml").edges["a", "b"]
    assert [(x, type(x)) for x in data.values()] == [
        (1, int),
        (1.5, float),
        ("007", str),
        (True, bool),
        (3, int),
    ]
    assert igraph.read(str(tmp_path / "g.graphml")).es["zip"] == ["007", "8", "<"]
    cli("decompose", source, "--annotate", "-o", tmp_path / "g.parquet")
    assert pq.read_table(tmp_path / "g.parquet")["n"].to_pylist() == [1, 2, None]
    cli("ktruss", tmp_path / "g.parquet", "-k", 3, "--annotate", "-o", tmp_path / "k.parquet")
    assert pq.read_table(tmp_path / "k.parquet") == pq.read_table(tmp_path / "g.parquet")


def test_graphml_keeps_its_attributes(cli, tmp_path):
    nx.write_graphml(CLUB, source := tmp_path / "club.graphml")
    cli("decompose", source, "--annotate", "-o", tmp_path / "all.graphml")
    expected = gt.truss_decomposition(CLUB).annotate(CLUB)
    back = nx.read_graphml(tmp_path / "all.graphml", node_type=int)
    assert (dict(back.nodes), back.adj) == (dict(CLUB.nodes), expected.adj)
    cli("communities", source, "--around", 0, "--annotate", "-o", tmp_path / "one.graphml")
    back, truss = nx.read_graphml(tmp_path / "one.graphml", node_type=int), nx.k_truss(CLUB, 5)
    nx.set_edge_attributes(truss, 0, "community")
    assert (dict(back.nodes), back.adj) == (dict(truss.nodes), truss.adj)
    assert (
        "already has 'trussness'"
        in cli("decompose", tmp_path / "all.graphml", "--annotate", "-o", tmp_path / "x.graphml")[2]
    )


@pytest.mark.parametrize(
    ("text", "words", "allowed"),
    [
        ("u,v,w\n1,2,3\n", ["decompose"], False),
        ("u,v,w\n1,2,3\n", ["decompose", "--annotate"], True),
        ("u,v,w\n1,2,3\n2,3,0\n", ["decompose", "--annotate", "--where", "w>0"], False),
        ("u,v\n1,2\n# a note\n2,3\n", ["decompose", "--annotate"], True),
        ("source,target\n1,2\n", ["decompose"], True),
        ("source,target\n1,2\n2,1\n", ["decompose"], False),
        ("source,target\n1,2\n", ["ktruss", "-k", 3], False),
        ("source,target\n1,2\n", ["triangles"], False),
    ],
)
def test_an_input_is_never_replaced_with_less(cli, tmp_path, text, words, allowed):
    (path := tmp_path / "t.csv").write_text(text)
    (link := tmp_path / "link.csv").symlink_to(path)
    assert (cli(words[0], path, *words[1:], "-o", link)[0], path.read_text() != text) == (
        2 * (not allowed),
        allowed,
    )


def test_a_row_with_more_cells_than_columns_is_not_cut(cli, tmp_path):
    (path := tmp_path / "t.csv.gz").write_bytes(
        gzip.compress(b"u,v\n" + b"1,2\n" * 900 + b"2,3,x\n")
    )
    assert "line 902" in cli("decompose", path, "--annotate", "-o", tmp_path / "out.csv")[2]
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize("ending", ["csv", "parquet"])
def test_a_table_is_written_whole(tmp_path, ending):
    found, read = gt.truss_decomposition(CLUB), getattr(pd, f"read_{ending}")
    gaps = pd.DataFrame({"a": ["x", None], "b": [1.5, np.nan]})
    for table in (found.to_pandas(), found.communities(4).to_pandas(), gaps):
        for held in (
            table,
            pl.DataFrame(table.to_dict("list"), nan_to_null=True, strict=False)
            if table is not gaps
            else pa.table(table),
        ):
            gt.write(held, path := tmp_path / f"t.{ending}")
            pd.testing.assert_frame_equal(read(path), table, check_dtype=False)


def test_what_else_is_written(tmp_path, capsys, monkeypatch):
    path, groups = tmp_path / "x.csv", gt.truss_decomposition(CLUB).communities(4)
    gt.write({1: [2, 3], 2: [3, 1], 3: [1, 2]}, path)
    assert edge_set(gt.read(path)) == clique(1, 2, 3)
    gt.write(groups[0], path)
    assert edge_set(gt.read(path)) == edge_set(groups[0].graph)
    gt.write([("+4411", "@bo")], path, escape_formulas=False)
    assert as_text(path).to_numpy().tolist() == [["+4411", "@bo"]]
    with pytest.warns(UserWarning, match=r"\.graphml"):
        gt.write([("a b", "c")], tmp_path / "x.edgelist")
    monkeypatch.setattr(sys.stdout.buffer, "isatty", lambda: True, raising=False)
    gt.write([("a", "b\u202ec")], "-")
    assert "b\\u202ec" in capsys.readouterr().out


def test_communities_as_a_sequence():
    found = gt.truss_decomposition(nx.relabel_nodes(CLUB, "Member{}".format))
    groups = found.communities(4)
    assert (groups[0] in groups, groups.index(groups[1]), groups[0] in found.communities(5)) == (
        True,
        1,
        False,
    )
    assert (
        list(groups[groups.density > 0.8]) == [x for x in groups if x.density > 0.8] == [groups[0]]
    )
    assert set(groups[np.array([False, True])].membership()["vertex"]) == set(groups[1])
    with pytest.raises(ValueError, match="nearest is 'Member12'"):
        found.communities(around=["member12"])


def test_parquet_keeps_its_types(cli, tmp_path):
    table = pd.DataFrame({"u": [1, 2], "v": [2, 3], "code": ["1", "2"], "x": np.float32([0.1, 2])})
    table = table.assign(big=pd.array([2**60 + 1, None], "Int64")).set_axis(["r", "s"])
    table.to_parquet(source := tmp_path / "t.parquet")
    for ending in ("parquet", "graphml", "csv"):
        assert cli("decompose", source, "--annotate", "-o", tmp_path / f"out.{ending}")[0] == 0
    pd.testing.assert_frame_equal(
        pd.read_parquet(tmp_path / "out.parquet"), table.assign(trussness=2)
    )
    assert nx.read_graphml(tmp_path / "out.graphml").edges["1", "2"]["code"] == "1"
    assert as_text(tmp_path / "out.csv").x[0] == "0.1"
    gt.write(table, tmp_path / "t.csv")
    assert as_text(tmp_path / "t.csv")["index"].tolist() == ["r", "s"]


def test_two_sequences_of_three():
    found = gt.truss_decomposition(CLUB)
    assert found.trussness_of([[0, 0, 0], [1, 11, 9]]).tolist() == [5, 2, 0]
    assert found.trussness_of([(0, 1, 0.5), (0, 11, 2)]).tolist() == [5, 2]


def annotated(cli, tmp_path, text, *flags, name="t.csv", out="t.csv"):
    (tmp_path / name).write_bytes(text.encode())
    status, _, errors = cli("decompose", tmp_path / name, *flags, "-o", tmp_path / out)
    return errors if status else (tmp_path / out).read_bytes().decode()


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Table 1\nfrom;to;w\na;b;1,5\n", "Table 1\nfrom;to;w;trussness\na;b;1,5;2\n"),
        (
            "from,to,w\r\na,b,1\r\nb,c\r\nc,d,2",
            "from,to,w,trussness\r\na,b,1,2\r\nb,c,,2\r\nc,d,2,2",
        ),
        ("# note\n1  2 # why\n7 8\n2 3", "# note\n1  2 2 # why\n7 8 2\n2 3 2"),
        ("# source\ttarget\n1\t2\n", "# source\ttarget\ttrussness\n1\t2\t2\n"),
        ("from,to\n1,2 # why\n", "line 2: this row does not end with the table's last column"),
        ("from,to\n1,2\nfrom,to\n2,3\n", "would be read otherwise"),
    ],
)
def test_a_column_is_added_in_place(cli, tmp_path, text, wanted):
    found = annotated(cli, tmp_path, text, "--annotate")
    assert found == wanted if "\n" in wanted else wanted in found


def test_a_column_is_added_in_place_across_blocks(cli, tmp_path):
    rows = [f'{i},{i + 1},"line\r\nbreak {i}"' for i in range(30_000)]
    found = annotated(cli, tmp_path, "\r\n".join(["from,to,note", *rows]), "--annotate")
    assert found == "\r\n".join(["from,to,note,trussness", *(f"{x},2" for x in rows)])


def test_a_result_is_renewed_in_place_only_if_its_rows_stay(cli, tmp_path):
    header = "source,target,trussness\n"
    assert annotated(cli, tmp_path, header + "1,2,3\n1,3,3\n") == header + "1,2,2\n1,3,2\n"
    assert "is an input" in annotated(cli, tmp_path, header + "3,1,2\n1,2,2\n")


def test_quotes_stay_where_they_matter(cli, tmp_path):
    text = 'from;to;note\n" a";a;"NA"\n"NA"; b,c;" x"\n"p";"q";NA\n'
    wanted = 'from,to,note,trussness\n" a",a,"NA",2\n"NA","b,c"," x",2\np,q,NA,2\n'
    assert annotated(cli, tmp_path, text, "--annotate", out="out.csv") == wanted


def test_formulas_are_left_on_request(cli, tmp_path):
    table = pd.DataFrame({"source": ["+44"], "target": ["b"], "x": [-1e-05], "note": ["=1+1"]})
    table.to_parquet(source := tmp_path / "t.parquet")
    for flags, mark in (([], "'"), (["--no-escape-formulas"], "")):
        cli("decompose", source, "--annotate", *flags, "-o", out := tmp_path / "out.csv")
        assert as_text(out).to_numpy().tolist() == [
            [f"{mark}+44", "b", "-1e-05", f"{mark}=1+1", "2"]
        ]
        assert gt.read(out).labels.tolist() == ["+44", "b"]


def test_ids_that_one_file_spells_as_floats(cli, tmp_path):
    (other := tmp_path / "other.csv").write_text("from,to\n1,x\n")
    found = annotated(cli, tmp_path, "from,to\n1.0,2.0\n", other, "--annotate", out="out.csv")
    assert found == "from,to,trussness\n1,2,2\n1,x,2\n"


def test_graphml_in_another_encoding_is_copied_as_utf8(cli, tmp_path):
    text = "<?xml version='1.0' encoding='latin-1'?><graphml xmlns='http://graphml.graphdrawing.org/xmlns'>"
    text += "<graph edgedefault='undirected'><edge source='\xe9' target='b'/></graph></graphml>"
    (source := tmp_path / "g.graphml").write_bytes(text.encode("latin-1"))
    assert "is in latin-1" in cli("decompose", source, "--annotate", "-o", source)[2]
    cli("decompose", source, "--annotate", "-o", out := tmp_path / "out.graphml")
    assert nx.read_graphml(out).edges["\xe9", "b"] == {"trussness": 2}


def test_graphml_is_copied_across_blocks(cli, tmp_path):
    edges = [f'<edge source="{i}" target="{i + 1}" id="{"e" * 999}{i}"/>\n' for i in range(5000)]
    text = f"<graphml><graph>{''.join(edges)}</graph></graphml>"
    found = annotated(cli, tmp_path, text, "--annotate", name="g.graphml", out="g.graphml")
    data = '><data key="trussness">2</data></edge>'
    assert found.partition("<graph>")[2] == text.partition("<graph>")[2].replace("/>", data)
