"""No table is misread in silence, and the advice for each doubt works."""

import csv
import io
import json
import random
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest
from file_cases import clique, edge_set, offered, outcome, read, readings

import gbtruss as gt

INPUTS = Path(__file__).with_name("inputs")
EXPECTED = json.loads((INPUTS / "expected.json").read_text("utf-8"))
# Their messages ask for the file to be mended or converted, and no flag can do that.
WITHOUT_A_FLAG = r"oneline|tuple|hash_source|\.g6|\.lgl|\.tgf|nbsp|hash_header"
WITHOUT_A_FLAG += r"|float_ids|r_quoted|bare_counts|fullwidth|spark"
PROJECTED = {name: want["flags"] for name, want in EXPECTED.items() if "flags" in want} | {
    "groups_pairs_first.txt": ["--format", "groups"],
    "nets_with_counts.hgr": ["--format", "groups", "--header"],
    "papers_export.csv": ["--onto", "Authors", "--split", ";"],
}

HEADERS = [("source", "target"), ("From", "To"), ("gene1", "gene2"), ("Mentor", "Mentee"), None]
NAMES = [
    lambda v: v,
    lambda v: 1000 + 37 * v,
    lambda v: f"n{v}",
    lambda v: f"Lee, {v}",
    lambda v: f"Zo\xeb {v}",
    lambda v: f"#tag{v}",
]
EXTRAS = {
    "weight": lambda rng, row: round(rng.random() * 9 + 0.1, 2),
    "id": lambda rng, row: row,
    "date": lambda rng, row: f"2024-01-{rng.randint(10, 28)}",
    "kind": lambda rng, row: rng.choice(["wire", "card"]),
    "amount": lambda rng, row: rng.randint(5000, 900_000),
}


def counts(graph):
    return [graph.num_vertices, graph.num_edges, gt.triangle_count(graph), gt.max_truss(graph)[0]]


@pytest.mark.parametrize("name", PROJECTED)
def test_tables_of_members_that_are_easy_to_misread(name, cli):
    """The flags are those that the file needs, or else those that its doubt must offer."""
    flags, want = PROJECTED[name], EXPECTED[name]
    assert "flags" in want or " ".join(flags[:3]) in " ".join(
        outcome((INPUTS / name).read_bytes(), name)[1]
    )
    facts = json.loads(cli("decompose", INPUTS / name, *flags, "--json")[1])
    assert [facts[x] for x in ("vertices", "edges", "triangles", "kmax")] == want["counts"]


@pytest.mark.parametrize("name", sorted(EXPECTED.keys() - PROJECTED))
def test_files_that_are_easy_to_misread(name):
    want, content = EXPECTED[name], (INPUTS / name).read_bytes()
    graph, said = outcome(content, name)
    if graph is None or counts(graph) != want.get("counts"):
        assert "doubt" in want
        assert said
        assert re.search(want.get("says", ""), " ".join(said).replace(name, ""))
    if "counts" in want and not re.search(WITHOUT_A_FLAG, name):
        assert want["counts"] in map(counts, readings(content, name))
    for flag in offered(" ".join(said)):
        assert list(readings(content, name, **flag)), flag


def random_table(seed):
    """Return a random graph's edges, and a file of them in a random dialect."""
    rng = random.Random(seed)
    graph = nx.powerlaw_cluster_graph(rng.randint(12, 60), 3, 0.5, seed=seed)
    name, header = rng.choice(NAMES), rng.choice(HEADERS)
    edges = [tuple(map(name, rng.sample(edge, 2))) for edge in graph.edges]
    rng.shuffle(edges)
    rows = list(map(list, edges))
    for _ in range(rng.choice([0, 0, 3])):
        rows.insert(rng.randrange(1, len(rows)), [edges[0][0], rng.choice(["NA", "NULL", "\\N"])])
    names, before = list(header or "ab"), 0
    for extra in rng.sample(list(EXTRAS), rng.choice([0, 0, 1, 2, 3])):
        # Without a header, only the values can show that a column in front is no end.
        front = rng.random() < 0.4 and (header or not before)
        place, before = 0 if front else len(names), before + bool(front)
        names.insert(place, extra)
        for number, row in enumerate(rows):
            row.insert(place, EXTRAS[extra](rng, number))
    out = io.StringIO()
    out.write(rng.choice(["", "", "# exported today\n"]))
    writer = csv.writer(
        out, delimiter=rng.choice(",;\t| "), lineterminator=rng.choice(["\n", "\r\n"])
    )
    writer.writerows([names] * bool(header) + rows)
    return edges, out.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("first", range(0, 600, 100))
def test_a_random_dialect_gives_the_graph_or_advice_that_does(first):
    for seed in range(first, first + 100):
        edges, content = random_table(seed)
        graph, said = outcome(content)
        if graph is None or edge_set(graph) != edge_set(edges):
            assert said, seed
            assert edge_set(edges) in map(edge_set, readings(content)), (seed, said)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("container", ["csv", "parquet", "xlsx", "frame"])
def test_every_container_gets_the_same_checks(container):
    def opened(columns, **options):
        table, out = pd.DataFrame(columns), io.BytesIO()
        if container == "frame":
            return gt.as_graph(table, **options)
        getattr(table, "to_excel" if container == "xlsx" else f"to_{container}")(out, index=False)
        return read(out.getvalue(), **options)

    gaps = {"from": list("abcd"), "to": ["b", "c", "a", None], "value": [1, 2, 3, 4]}
    with pytest.raises(ValueError, match='missing="drop"'):
        opened(gaps)
    assert edge_set(opened(gaps, missing="drop")) == clique(*"abc")
    assert edge_set(opened(gaps, where="value<4")) == clique(*"abc")

    marked = gaps | {"to": ["b", "c", "a", "NULL"]}
    with pytest.warns(UserWarning, match="'NULL' was read as a vertex"):
        assert opened(marked).num_edges == opened(marked, missing="keep").num_edges == 4
    assert edge_set(opened(marked, missing="drop")) == clique(*"abc")

    melted = {"from": list("abcaddd"), "to": list("bcaeabc"), "value": [1, 2, 3, 0, 0, 0, 0]}
    with pytest.warns(UserWarning, match='zeros="drop"'):
        assert opened(melted).num_edges == opened(melted, zeros="keep").num_edges == 7
    assert edge_set(opened(melted, zeros="drop")) == clique(*"abc")

    club = nx.relabel_nodes(nx.karate_club_graph(), "v{}".format)
    matrix = nx.to_pandas_adjacency(club)
    for table in (matrix, matrix.reset_index()):
        assert edge_set(opened(table)) == edge_set(club.edges)
    with pytest.warns(UserWarning, match="two kinds"):
        opened({"person": [1, 1, 2], "tag": [2, 3, 3]})


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        (
            "source,target / \u0410,\u0411".encode("cp1251").replace(b" / ", b"\n"),
            {"encoding": "cp1251"},
            clique("\u0410", "\u0411"),
        ),
        ("source,target / a,b / # a note, of no edge / b,c / c,a", {}, clique(*"abc")),
        ("source,target / 1,2 / # 2,4 / 2,3 / 3,1", {}, clique(1, 2, 3)),
        ('from,to / "NA",b / a,NA', {"missing": "drop"}, clique("NA", "b")),
        ("1,2 / 2 / #N/A,4 / 2,3 / ,1 / 3,1", {"missing": "drop"}, clique(1, 2, 3)),
        (
            "u,v,street,x / 1,2,12 # B,5 / 2,3,a,5 / 3,4,b,1",
            {"where": "x=5"},
            edge_set([(1, 2), (2, 3)]),
        ),
        (
            ",x,y / a,1,0 / b,1,1 / c,0,0",
            {"format": "bipartite"},
            edge_set([("ra", "cx"), ("rb", "cx"), ("rb", "cy")]),
        ),
        ('"p" "q" / "2" 1 2 / "5" 2 3 / "9" 1 3', {}, clique(1, 2, 3)),
        ("sep=; / Wer;Wen / 1;2 / 2;3 / 3;1", {"format": "csv"}, clique(1, 2, 3)),
        ("0::3::5 / 0::4::1 / 0::5::2", {}, edge_set([(0, 3), (0, 4), (0, 5)])),
        ("3 / 3 / 0 1 / 1 2 / 2 0", {}, clique(0, 1, 2)),
        ("user1,user2,land1,land2 / a,b,X,Y / b,c,Y,X / c,a,X,X", {}, clique(*"abc")),
        ("a pp b c / b pd c", {"format": "sif"}, clique(*"abc")),
    ],
)
def test_the_rules(text, options, edges):
    assert edge_set(read(text, **options)) == edges


@pytest.mark.parametrize(
    ("where", "kept"),
    [
        ("n >= 10", "bc"),
        ("n>9.5 and kind != 'wire'", "c"),
        (["n<100", "kind=wire"], "ab"),
        ("day<=2024-01-31", "ab"),
        ("day>2024-01-31T09:00", "bc"),
        ("zip='007'", "a"),
        ("`big id`>9007199254740992", "b"),
    ],
)
def test_where(where, kept):
    text = "from,to,n,kind,day,zip,big id / a,z,9,wire,2023-12-01,007,1 / "
    text += "b,z,10,wire,2024-01-31 10:00,7,9007199254740993 / "
    text += "c,z,1e3,card,2024-02-01,x,9007199254740992"
    assert read(text, where=where).labels.tolist() == [*kept, "z"]


@pytest.mark.parametrize(
    ("where", "message"),
    [
        ("n>1", "line 3: 'many' cannot be compared"),
        ("m>1", "line 2: '' cannot be compared.*--missing drop"),
        ("n>2024-01-01", "line 2: '5' cannot"),
        ("size>1", "no column 'size' among"),
        ("__import__('os').getpid()", "no comparison"),
        ("n>1 or n<0", "no comparison"),
        ("m>=1,000", "no plain number"),
        ("n>2024-1-15", "no plain number"),
        ("from!=to", "only with a constant"),
    ],
)
def test_bad_filters(where, message):
    with pytest.raises(ValueError, match=message):
        read("from,to,n,m / a,b,5, / b,c,many,2", where=where)


@pytest.mark.parametrize("size", [700, 200_000])
@pytest.mark.parametrize(
    ("row", "ends"),
    [
        (lambda i, u, v: (10**6 + i // 9 * 20, u, v), "1,2"),
        (lambda i, u, v: (f"{u:08}", ("_hyp", "_also")[i % 2], f"{v:08}"), "0,2"),
        (lambda i, u, v: (10**6 + i // 9, 7, f"C{u}", 80, f"C{v}"), "2,4"),
    ],
)
def test_columns_that_share_no_value_are_doubted(size, row, ends):
    rng = random.Random(0)
    rows = [row(i, rng.randrange(size), rng.randrange(size)) for i in range(2000)]
    _, said = outcome("".join("\t".join(map(str, x)) + "\n" for x in rows))
    assert f"say --columns {ends}" in said[0]


@pytest.mark.parametrize(
    ("text", "name", "doubt"),
    [
        (
            "high,low,winner,loser / 1,2,a,b / 2,1,c,a / 1,2,b,c / 3,1,a,b / 2,3,a,c",
            "g",
            "winner,loser",
        ),
        ("TF,Gene / n1,n2 / n3,n4 / n5,n6 / n7,n8", "g", "--header"),
        ("a\tpp\tb\t0.5 / b\tpp\tc\t0.7", "g.sif", "--columns 0,2"),
    ],
)
def test_more_doubts(text, name, doubt):
    assert doubt in " ".join(outcome(text, name)[1])


@pytest.mark.filterwarnings("error")
def test_ids_that_never_meet_by_chance_are_of_one_kind():
    rows = " / ".join(f"{u},{v}" for u, v in nx.karate_club_graph().edges)
    assert read(f"user_id,friend_id / {rows}").num_edges == 78


def test_several_files(tmp_path):
    texts = ["w,src,dst\n5,1,2\n", "dst,src,w\n3,2,6\n4,1,0\n", "7,3,1\n7,1,2\n"]
    paths = [tmp_path / f"{i}.csv" for i in range(3)]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    graph = gt.read(paths, where="w>0")
    assert (edge_set(graph), graph.repeats_merged) == (clique(1, 2, 3), 1)
    paths[1].write_text("src,dst,w\n1,x,1\n")
    assert gt.read(paths).labels.tolist() == ["1", "2", "3", "x"]
    paths[2].write_text("3,1\n")
    with pytest.raises(ValueError, match=r"2\.csv: it has no header"):
        gt.read(paths)


@pytest.mark.filterwarnings("error")
def test_real_graphs_stay_quiet(data):
    for path in sorted((data / "graphs").glob("*.gz"))[::3]:
        assert gt.read(path).num_edges > 10_000
