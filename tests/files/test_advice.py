"""A reading is certain or it says so, and the first flag of what it says gives the right graph."""

import json
import random
import re
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from file_cases import clique, edge_set, offered, outcome, read

import gbtruss as gt

INPUTS = Path(__file__).with_name("inputs")
EXPECTED = json.loads((INPUTS / "expected.json").read_text("utf-8"))
CLUB = list(nx.karate_club_graph().edges)


def table(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [[header]] * bool(header) + list(rows))


def advised(content, name="graph"):
    """Follow the first flag of the first message, until there is none."""
    options = {}
    while True:
        graph, said = outcome(content, name, **options)
        flag = next(iter(offered(" ".join(said))), {})
        if flag.keys() <= options.keys():
            return graph, options
        options |= flag


@pytest.mark.parametrize("name", [name for name, want in EXPECTED.items() if "counts" in want])
def test_the_first_flag_gives_the_right_graph(name):
    graph, followed = advised((INPUTS / name).read_bytes(), name)
    # Members and groups are no edges, and test_doubts.py tries the flags that project them.
    if followed and not ("flags" in EXPECTED[name] or re.match("groups_|nets_|papers_", name)):
        assert [graph.num_vertices, graph.num_edges] == EXPECTED[name]["counts"][:2], followed
    elif EXPECTED[name].get("quiet"):
        assert outcome((INPUTS / name).read_bytes(), name)[1] == []


def test_published_files_are_right_or_doubted_and_mostly_quiet(data):
    quiet = 0
    for name, want in json.loads((data / "published" / "expected.json").read_text()).items():
        graph, said = outcome((data / "published" / name).read_bytes(), name)
        right = graph is not None and [graph.num_vertices, graph.num_edges] == want["counts"][:2]
        assert right or (said and "doubt" in want), name
        quiet += not said and "doubt" not in want
    assert quiet >= 36


DECOYS = {
    "start,end": lambda rng, row: (row, row),
    "from,to": lambda rng, row: (1_700_000_000 + 60 * row, 1_700_000_030 + 90 * row),
    "from_paid,to_paid": lambda rng, row: (rng.randrange(2), rng.randrange(2)),
    "left_at,right_at": lambda rng, row: (f"0{row % 9}:15", f"0{row % 7}:15"),
}


@pytest.mark.parametrize("decoy", DECOYS)
@pytest.mark.parametrize("name", [lambda v: 100 + v, "n{}".format])
@pytest.mark.parametrize("size", [12, 700])
def test_times_and_flags_are_no_ends_whatever_their_names(decoy, name, size):
    rng = random.Random(size)
    edges = [tuple(map(name, x)) for x in nx.powerlaw_cluster_graph(size, 3, 0.5, seed=1).edges]
    rng.shuffle(edges)
    rows = [(*edge, *DECOYS[decoy](rng, row)) for row, edge in enumerate(edges)]
    assert edge_set(advised(table(f"who,whom,{decoy}", rows))[0]) == edge_set(edges)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("", lambda i, u, v: (u, v)),
        ("payer,payee", lambda i, u, v: (u, v)),
        ("batch,step,source,target", lambda i, u, v: (i // 3, i // 2, u, v)),
        ("date,from,to,kind", lambda i, u, v: ("2024-01-11", u, v, "ab"[i % 2])),
        ("date,home_team,away_team", lambda i, u, v: (f"2024-01-{i % 9 + 10}", f"a{u}", f"a{v}")),
        ("", lambda i, u, v: (u, v, i / 7, 1_700_000_000 + i, i % 3 - 1)),
    ],
)
def test_certain_readings_are_quiet(header, row):
    assert read(table(header, (row(i, *edge) for i, edge in enumerate(CLUB)))).num_edges == 78


@pytest.mark.parametrize(
    ("no", "yes"), [(0, 1), (0, 0.5), ("no", "yes"), ("False", "True"), (-0.2, 0.7), ("", "x")]
)
def test_a_row_for_every_pair(no, yes):
    ties = nx.gnm_random_graph(9, 24, seed=1)
    rows = [(u, v, yes if ties.has_edge(u, v) else no) for u, v in nx.complete_graph(9).edges]
    assert edge_set(advised(table("ego,alter,tie", rows))[0]) == edge_set(ties.edges)


def test_the_audit_sees_past_the_first_rows():
    rows = [("2024-01-11", i, i + 1, 5) for i in range(900)]
    graph, followed = advised(table("date,from,to,amount", [*rows, ("Summe", 7, 77777, 4500)]))
    assert (graph.num_edges, list(followed)) == (900, ["where"])
    with pytest.warns(UserWarning, match="1,100 of 2,000 rows join a vertex to itself"):
        read(table("from,to", [(i, i + (i < 900)) for i in range(2000)]))
    with pytest.warns(UserWarning, match="rounded"):
        read(table("from,to", [(i, i + 1) for i in range(900)] + [(1, "1.5e+17")]))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("account,device / 1,1 / 2,1 / 3,1 / 3,2 / 4,2", clique(1, 2, 3) | clique(3, 4)),
        ("person,item / a,x / b,x / c,x / c,y / d,y", clique(*"abc") | clique(*"cd")),
        ("% bip / 1 1 / 2 1 / 3 1", clique(1, 2, 3)),
        (
            "title,cast / p,Al;Bo;Cy / q,Al;Bo / r,Cy;Di",
            clique("Al", "Bo", "Cy") | clique("Cy", "Di"),
        ),
        ("1 2 3 / 2 3 4 5 / 5 6", clique(1, 2, 3) | clique(2, 3, 4, 5) | clique(5, 6)),
    ],
)
def test_two_mode_data_is_pointed_to_a_projection(cli, tmp_path, text, edges):
    (path := tmp_path / "in.csv").write_text(text.replace(" / ", "\n"))
    flags = re.search(r"--onto \S+ --\w+ \S+|--format groups", cli("triangles", path)[2])[0]
    assert cli("decompose", path, *shlex.split(flags), "-o", tmp_path / "out.csv")[0] == 0
    assert edge_set(gt.read(tmp_path / "out.csv")) == edges


@pytest.mark.parametrize("columns", [None, ("account_id", "device_id")])
def test_naming_the_columns_does_not_hide_two_kinds(columns):
    logins = pd.DataFrame({"account_id": [1, 2, 3, 3], "device_id": [2, 2, 2, 1]})
    with pytest.warns(UserWarning, match=r'project\(table, "account_id", via="device_id"\)'):
        gt.as_graph(logins, columns=columns)
    assert edge_set(gt.project(logins, "account_id", via="device_id")) == clique(1, 2, 3)


@pytest.mark.filterwarnings("error")
def test_two_rows_may_be_edges_or_columns():
    rows = [("a", "b", 5, "wire"), ("b", "c", 7, "ach"), ("c", "a", 9, "ach")]
    for count in (2, 3):
        assert edge_set(gt.as_graph(rows[:count])) == edge_set([x[:2] for x in rows[:count]])
    assert edge_set(gt.as_graph([(0, 1, 2, 3), (1, 2, 0, 0)])) == clique(0, 1, 2) | clique(0, 3)
    with pytest.warns(UserWarning, match="two rows of 4"):
        gt.as_graph([(1, 2, 5, 100), (2, 3, 7, 200)])
    array = np.array([[0, 1, 2], [1, 2, 0]])
    with pytest.warns(UserWarning, match=r"pass \*array"):
        gt.Graph.from_edges(array)
    assert edge_set(gt.Graph.from_edges(*array)) == clique(0, 1, 2)


@pytest.mark.parametrize(
    ("text", "name", "options", "message"),
    [
        ("from,to,kind / a,b,wire / b,c,ach", "g", {"where": "kind=wire or ach"}, "no 'or'"),
        ("from,to,kind / a,b,wire / b,c,ach", "g", {"where": "kind=cheque"}, "no row passed"),
        ("5 5 / 2 5 / 1 3 / 2 4", "ring.graph", {}, "says metis.*cut short"),
        ("4 4 3 / 2 1 / 3 1", "g.mtx", {}, "says mtx.*cut short"),
        ("from,to / a,b / b,c\0d / c,a", "g.csv", {}, "line 3: a NUL"),
    ],
)
def test_the_cause_is_named(text, name, options, message):
    assert re.search(message, outcome(text, name, **options)[1][0])


STRAY = {
    "row numbers": lambda rng, size: np.arange(size),
    "edge ids": lambda rng, size: rng.permutation(size),
    "steps": lambda rng, size: np.arange(size) // 50,
    "counts": lambda rng, size: rng.geometric(0.05, size),
    "years": lambda rng, size: rng.integers(1990, 2020, size),
}


@pytest.mark.parametrize("stray", STRAY)
@pytest.mark.parametrize("ids", [3_000, 10**8])
@pytest.mark.parametrize("in_order", [True, False])
def test_a_stray_column_of_integers_under_no_header(stray, ids, in_order):
    rng = np.random.default_rng(ids)
    labels = rng.choice(ids, 3_000, replace=False)
    edges = labels[np.array(nx.powerlaw_cluster_graph(3_000, 4, 0.5, seed=2).edges)]
    edges = np.unique(edges, axis=0) if in_order else rng.permutation(edges)
    column = STRAY[stray](rng, len(edges))
    behind, in_front = (
        table("", rows.tolist()).replace(",", " ")
        for rows in (np.c_[edges, column], np.c_[column, edges])
    )
    # A first row that ends in 0 also starts a METIS file.
    assert edge_set(outcome(behind)[0]) == edge_set(edges.tolist())
    assert "--columns 1,2" in " ".join(outcome(in_front)[1])
    if in_order:
        assert outcome(behind)[1] == []
        assert edge_set(advised(in_front)[0]) == edge_set(edges.tolist())


def shuffled_edges():
    edges = list(nx.gnm_random_graph(300, 2000, seed=1).edges)
    random.Random(1).shuffle(edges)
    return edges


@pytest.mark.parametrize("word", ["_no", "Nr", " Number", "_key", "_code"])
def test_a_word_for_an_id_does_not_make_two_kinds_one(word):
    rng = random.Random(1)
    rows = [(row // 5, rng.randrange(300)) for row in range(2000)]
    assert "two kinds" in outcome(table(f"reader{word},book{word}", rows))[1][0]
    assert outcome(table(f"payer{word},payee{word}", rows))[1] == []


@pytest.mark.parametrize("header", ["source,target", "from,to"])
@pytest.mark.parametrize("name", [int, "n{}".format])
def test_a_few_categories_are_no_certain_ends(header, name):
    rng, edges = random.Random(1), [(name(u), name(v)) for u, v in shuffled_edges()]
    rows = [(*edge, *rng.choices(["web", "app", "shop"], k=2)) for edge in edges]
    assert edge_set(advised(table(f"holder,other,{header}", rows))[0]) == edge_set(edges)


def test_a_small_cast_with_many_rows_stays_quiet():
    rng = random.Random(1)
    names = [f"n{v}" for v in range(40)]
    rows = [(row // 8, rng.randrange(60), *rng.sample(names, 2)) for row in range(900)]
    assert outcome(table("day,minute,source,target", rows))[1] == []


def test_times_before_the_ends_are_no_vertices_with_neighbours():
    edges = shuffled_edges()
    rows = [(1_700_000_000 + 20 * row, *edge) for row, edge in enumerate(edges)]
    assert edge_set(advised(table("", rows))[0]) == edge_set(edges)


@pytest.mark.parametrize(
    "tie",
    [
        lambda row: "" if row % 9 else 1,
        lambda row: "NA" if row % 9 else 1,
        lambda row: int(row > 600 and row % 9 == 0),
        lambda row: int(row < 600 or row % 9 == 0),
    ],
)
def test_pairs_without_a_tie_may_be_blank_or_come_late(tie):
    rows = [(*edge, tie(row)) for row, edge in enumerate(nx.complete_graph(70).edges)]
    graph, _ = advised(table("a,b,tie", rows))
    assert edge_set(graph) == edge_set(row[:2] for row in rows if row[2] == 1)


def test_row_numbers_are_not_offered_as_a_filter():
    pairs = enumerate(nx.complete_graph(20).edges)
    rows = [(row, *edge, int(row % 3 == 0)) for row, edge in pairs]
    graph, _ = advised(table("id,from,to,tie", rows))
    assert edge_set(graph) == edge_set(row[1:3] for row in rows if row[3])


def test_read_points_a_table_in_memory_to_as_graph():
    with pytest.raises(TypeError, match=r"gbtruss\.as_graph"):
        gt.read(pd.DataFrame({"source": [1], "target": [2]}))


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.gnm_random_graph(900, 300, seed=1)])
def test_a_multiline_adjacency_list_is_refused_by_name(graph):
    with pytest.raises(ValueError, match="multiline adjacency list"):
        read("\n".join(["# a title", *nx.generate_multiline_adjlist(graph)]))
    assert edge_set(read("\n".join(nx.generate_edgelist(graph)))) == edge_set(graph.edges)


@pytest.mark.parametrize("header", ["", "source,target"])
def test_minus_one_among_other_ids_may_stand_for_no_vertex(header):
    edges = list(nx.powerlaw_cluster_graph(400, 3, 0.5, seed=1).edges)
    content = table(header, [*edges, (7, -1), (9, -1)])
    assert edge_set(advised(content)[0]) == edge_set(edges)
    kept, said = outcome(content, missing="keep")
    assert (kept.num_edges, said) == (len(edges) + 2, [])
    assert outcome(content + "-2,5\n")[1] == []


@pytest.mark.parametrize("test", ["kind!=wire,ach", "kind=wire/ach", "kind=[wire, ach]"])
def test_a_filter_with_a_list_of_values_is_refused(test):
    content = table("source,target,kind", [(1, 2, "wire"), (2, 3, "ach"), (3, 1, "card")])
    with pytest.raises(ValueError, match="no list"):
        read(content, where=test)


def test_a_late_value_that_starts_like_a_list_can_be_filtered():
    rows = [(i, i + 1, "Food") for i in range(600)] + [(0, 2, "Food/Drink")]
    graph = read(table("source,target,kind", rows), where="kind=Food/Drink")
    assert edge_set(graph) == edge_set([(0, 2)])
