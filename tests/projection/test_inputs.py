"""Every way to give two-mode data yields the same graph, or an error that says what to do."""

import gzip
import io
import json

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.io
from scipy import sparse

import gbtruss as gt

pytestmark = pytest.mark.filterwarnings("error")

DAVIS = nx.davis_southern_women_graph()
WOMEN, EVENTS = DAVIS.graph["top"], DAVIS.graph["bottom"]
VISITS = pd.DataFrame([(w, e) for w in WOMEN for e in DAVIS[w]], columns=["woman", "event"])
GUESTS = {event: list(DAVIS[event]) for event in EVENTS}
LISTS = pd.DataFrame({"event": list(GUESTS), "guests": list(GUESTS.values())})
JOINED = LISTS.assign(guests=LISTS.guests.str.join("; "))
B = nx.bipartite.biadjacency_matrix(DAVIS, EVENTS, WOMEN)
SHARED = nx.bipartite.weighted_projected_graph(DAVIS, WOMEN)
EXPECTED = {frozenset((u, v)) for u, v, weight in SHARED.edges(data="weight") if weight >= 3}


def pairs(graph, name=lambda label: label):
    return {frozenset(map(name, edge)) for edge in graph.edges.tolist()}


def edges(text, *columns, **options):
    graph = gt.project(io.StringIO(text), *columns, **options)
    return sorted("".join(map(str, edge)) for edge in graph.edges.tolist())


OBJECTS = {
    "pandas": (VISITS, "woman", "event"),
    "the other column": (VISITS, "Woman"),
    "positions": (VISITS, 0, [1]),
    "categories": (VISITS.astype("category"), "woman"),
    "an index": (VISITS.set_index("woman"), "woman"),
    "repeated rows": (pd.concat([VISITS] * 3), "woman"),
    "polars": (pl.from_pandas(VISITS).lazy(), "woman"),
    "arrow": (pa.table(VISITS), "woman"),
    "columns": (VISITS.to_dict("list"), "woman"),
    "records": (VISITS.to_dict("records"), "woman"),
    "pairs": (VISITS.to_numpy().tolist(), 0),
    "an array of pairs": (VISITS.to_numpy(), 0),
    "two rows": (VISITS.to_numpy().T[::-1], 1),
    "lists in pandas": (LISTS, "guests"),
    "lists with their group": (LISTS, "guests", "event"),
    "lists alone": (LISTS[["guests"]], "guests"),
    "lists in polars": (pl.DataFrame(LISTS.to_dict("list")), "guests"),
    "lists in arrow": (pa.table(LISTS), "guests"),
    "lists in records": (LISTS.to_dict("records"), "guests"),
    "lists of groups": (VISITS.groupby("woman").event.agg(set).reset_index(), "woman"),
    "a dict of groups": (GUESTS,),
    "a list of groups": (list(GUESTS.values()),),
    "a crosstab": (pd.crosstab(VISITS.event, VISITS.woman), "columns"),
    "a crosstab of members": (pd.crosstab(VISITS.woman, VISITS.event), "rows"),
    "networkx": (DAVIS, WOMEN),
    "a side of networkx": (DAVIS, 0),
    "a Graph": (gt.as_graph(DAVIS), set(WOMEN)),
    "node-link data": (nx.node_link_data(DAVIS), WOMEN),
}


@pytest.mark.parametrize("case", OBJECTS)
def test_objects(case):
    graph = gt.project(*OBJECTS[case], min_shared=3)
    assert (sorted(graph.labels), pairs(graph)) == (sorted(WOMEN), EXPECTED)


def test_matrices_and_igraph():
    bipartite = igraph.Graph.Biadjacency(B.T.toarray().tolist())
    for arguments in (B,), (B.T, "rows"), (B.toarray(),), (B.tocoo(), "columns"), (bipartite, 0):
        assert pairs(gt.project(*arguments, min_shared=3), WOMEN.__getitem__) == EXPECTED


def test_a_graphblas_matrix():
    matrix = pytest.importorskip("graphblas").io.from_scipy_sparse(B)
    assert pairs(gt.project(matrix.T, "rows", min_shared=3), WOMEN.__getitem__) == EXPECTED


def directed_graphml(path):
    nx.write_graphml(nx.DiGraph(VISITS.to_numpy().tolist()), path)


def lines(path):
    path.write_bytes(gzip.compress("\n".join(map(",".join, GUESTS.values())).encode()))


FILES = {
    "a.csv": (VISITS.to_csv, {"onto": "woman"}),
    "a.tsv.gz": (lambda x: VISITS.to_csv(x, sep="\t", index=False), {"onto": "woman"}),
    "bare.csv": (lambda x: VISITS.to_csv(x, index=False, header=False), {"onto": 0}),
    "utf16.csv": (lambda x: VISITS.to_csv(x, encoding="utf-16"), {"onto": "woman", "via": "event"}),
    "a.xlsx": (lambda x: VISITS.to_excel(x, index=False), {"onto": "woman"}),
    "a.parquet": (VISITS.to_parquet, {"onto": "woman"}),
    "lists.parquet": (LISTS.to_parquet, {"onto": "guests"}),
    "lists.json": (lambda x: LISTS.to_json(x, orient="records", lines=True), {"onto": "guests"}),
    "split.csv": (lambda x: JOINED.to_csv(x, index=False), {"onto": "guests", "split": ";"}),
    "split.parquet": (JOINED.to_parquet, {"onto": "guests", "split": ";"}),
    "alone.csv": (lambda x: JOINED.guests.to_csv(x, index=False), {"onto": "guests", "split": ";"}),
    "split_bare.csv": (
        lambda x: JOINED.to_csv(x, index=False, header=False),
        {"onto": 1, "split": ";"},
    ),
    "commas.csv": (
        lambda x: LISTS.assign(guests=LISTS.guests.str.join(",")).to_csv(x, index=False),
        {"onto": "guests", "split": ","},
    ),
    "crosstab.csv": (pd.crosstab(VISITS.woman, VISITS.event).to_csv, {"onto": "rows"}),
    "a.graphml": (directed_graphml, {"onto": "source"}),
    "lines.gz": (lines, {"format": "groups"}),
}


@pytest.mark.parametrize("name", FILES)
def test_files(name, tmp_path):
    write, options = FILES[name]
    write(tmp_path / name)
    graph = gt.project(tmp_path / name, min_shared=3, **options)
    assert (graph.labels.tolist(), pairs(graph)) == (sorted(WOMEN), EXPECTED)


def test_matrices_in_files(tmp_path):
    scipy.io.mmwrite(tmp_path / "b.mtx", B)
    sparse.save_npz(tmp_path / "b.npz", B.T)
    np.save(tmp_path / "pairs.npy", np.column_stack(B.nonzero()))
    for name, onto, first in ("b.mtx", None, 1), ("b.npz", "rows", 0), ("pairs.npy", 1, 0):
        graph = gt.project(tmp_path / name, onto, min_shared=3)
        assert pairs(graph, dict(enumerate(WOMEN, first)).get) == EXPECTED


def test_the_groups_of_several_files_are_one_set(tmp_path):
    paths = [tmp_path / name for name in ("a.csv", "b.csv", "c.parquet", "d.csv")]
    VISITS[::4].to_csv(paths[0], index=False)
    VISITS[1::4][["event", "woman"]].to_csv(paths[1], index=False)
    VISITS[2::4].to_parquet(paths[2], index=False)
    VISITS[3::4].to_csv(paths[3], index=False, header=False)
    assert pairs(gt.project(paths, "woman", "event", min_shared=3)) == EXPECTED


def test_files_of_integers_and_of_text_meet_by_spelling(tmp_path):
    (tmp_path / "a.csv").write_text("who,where\n1,7\n2,8\n")
    (tmp_path / "b.csv").write_text("who,where\nx,7\n1,y\n2,y\n")
    graph = gt.project([tmp_path / "a.csv", tmp_path / "b.csv"], "who")
    assert graph.edges.tolist() == [["1", "2"], ["1", "x"]]


def test_a_column_with_gaps_that_pandas_wrote_as_floats_meets_one_without(tmp_path):
    (tmp_path / "a.csv").write_text("who,card\na,7.0\nb,\n")
    (tmp_path / "b.csv").write_text("who,card\nc,7\n")
    assert gt.project(tmp_path, "who").edges.tolist() == [["a", "c"]]


@pytest.mark.parametrize(
    ("text", "options", "doubt"),
    [
        ("who,card\na,4.11111E+15\nb,4.11111E+15\nc,\n", {}, "4.11111E.15 have been rounded"),
        ("who,card\na,1\nb,1\n", {"where": "card>1"}, "no row passed"),
        ("Kunde,Karte\na1,k1\na2,k1\na3,k1\n", {"onto": 0}, "may be a header"),
    ],
)
def test_the_readers_doubts_are_said(text, options, doubt):
    with pytest.warns(UserWarning, match=doubt):
        gt.project(io.StringIO(text), **{"onto": "who"} | options)


@pytest.mark.parametrize("form", ["pandas", "csv", "parquet"])
@pytest.mark.parametrize("min_shared", [1, 2])
def test_random_logins_with_gaps_and_a_filter(form, min_shared, tmp_path):
    """The text is long enough for the scanner to cut it among threads."""
    rng = np.random.default_rng(5)
    names = ["account", "device", "card", "amount"]
    table = pd.DataFrame(rng.integers(9000, size=(40_000, 4)), columns=names).astype("Int64")
    table["card"] = table.card.where(rng.random(len(table)) < 0.5, table.device)
    table[names[1:3]] = table[names[1:3]].mask(rng.random((len(table), 2)) < 0.2)
    two_mode = nx.Graph()
    for account, device, card, amount in table.itertuples(index=False):
        if amount >= 3000:
            two_mode.add_node(account)
            groups = [("device", device), ("card", card)]
            two_mode.add_edges_from((account, x) for x in groups if x[1] is not pd.NA)
    accounts = [x for x in two_mode if not isinstance(x, tuple)]
    weighted = nx.bipartite.weighted_projected_graph(two_mode, accounts)
    source = table if form == "pandas" else tmp_path / f"logins.{form}"
    if form != "pandas":
        getattr(table, f"to_{form}")(source, index=False)
    graph = gt.project(source, "account", names[1:3], min_shared=min_shared, where="amount>=3000")
    assert graph.labels.tolist() == sorted(accounts)
    assert pairs(graph) == {
        frozenset(e) for *e, w in weighted.edges(data="weight") if w >= min_shared
    }


def test_equal_values_in_different_columns_are_different_groups():
    assert edges("who,x,y\na,1,2\nb,2,1\nc,1,3\n", "who", ["x", "y"]) == ["ac"]


@pytest.mark.parametrize(
    "read", [io.StringIO, lambda x: pd.read_csv(io.StringIO(x), na_filter=False)]
)
def test_a_marker_is_no_group_unless_it_is_kept(read):
    text = "who,place\na,NA\nb,NA\nc,\nd,\ne,x\n"
    with pytest.warns(UserWarning, match="'NA' in the column place was read as a missing value"):
        assert gt.project(read(text), "who").num_edges == 0
    assert gt.project(read(text), "who", missing="drop").labels.tolist() == list("abcde")
    assert gt.project(read(text), "who", missing="keep").edges.tolist() == [["a", "b"]]


@pytest.mark.parametrize(
    ("read", "place"), [(io.StringIO, "line 3"), (lambda x: pd.read_csv(io.StringIO(x)), "row 2")]
)
def test_a_row_without_its_member(read, place):
    text = "who,place\na,x\n,x\nb,x\n"
    with pytest.raises(ValueError, match=rf'{place}.*missing="drop"'):
        gt.project(read(text), "who")
    assert gt.project(read(text), "who", missing="drop").edges.tolist() == [["a", "b"]]


def test_empty_lists_and_empty_items_are_nobody():
    text = "title,authors\nNote,a; b;\nNote,\nNote,c;;d;d\nNote,e\n"
    for source in io.StringIO(text), pd.read_csv(io.StringIO(text)):
        graph = gt.project(source, "authors", split=";")
        assert (graph.labels.tolist(), pairs(graph)) == (
            list("abcde"),
            set(map(frozenset, ["ab", "cd"])),
        )
    lists = pa.table({"ids": [[1, None, 2], None, [], [3, 4]]})
    assert gt.project(lists, "ids").edges.tolist() == [[1, 2], [3, 4]]


def test_lists_on_both_sides():
    assert edges("who,tags\na|b,x\nc,y|x\nd,y\n", "who", "tags", split="|") == [
        "ab",
        "ac",
        "bc",
        "cd",
    ]
    assert edges("who,tags\na,x\nc,y|x\nd,y\n", "who", split="|") == ["ac", "cd"]


def test_lines_of_members():
    assert edges("# films\n 1 2  3\n\n4\n3 4\n", format="groups") == ["12", "13", "23", "34"]
    assert edges("Lee, A; Ng, B\n", format="groups") == ["Lee, ANg, B"]
    assert edges("cast\na:b\n", format="groups", split=":", header=True) == ["ab"]


def test_read_points_to_project_for_lines_of_members():
    with pytest.raises(ValueError, match=r"use gbtruss\.project"):
        gt.read(io.StringIO("1 2 3\n"), format="groups")


def test_konect_and_rows_of_zero():
    assert edges("% bip unweighted\n1 1\n2 1\n1 2\n3 2\n", 0) == ["12", "13"]
    assert edges("who,what,n\na,x,1\nb,x,0\nc,x,2\n", "who", "what", zeros="drop") == ["ac"]


def test_times_and_large_integers_as_groups():
    table = pd.DataFrame({"who": list("abcd"), "n": np.array([0, 1, 2, 2], np.uint64) + 2**63})
    table["day"] = pd.to_datetime(["2024-01-01", "2024-01-01", None, None])
    assert gt.project(table, "who", ["n", "day"]).edges.tolist() == [["a", "b"], ["c", "d"]]


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((VISITS,), {}, "which column holds the members.*'woman', 'event'"),
        ((VISITS, "man"), {}, "no column 'man'"),
        ((VISITS, "woman", "woman"), {}, "name a column twice"),
        ((VISITS, ["woman"]), {}, "a column is a name or a position"),
        ((VISITS.assign(n=1), "woman"), {}, "name the columns of groups with --via"),
        ((JOINED.assign(n=1), "guests"), {"split": "|"}, r"no cell .* with '\|' in it"),
        ((VISITS, "woman"), {"split": ""}, "split must be a separator"),
        ((VISITS, "woman"), {"encoding": "cp1251"}, "encoding= is for files"),
        (([(1, 2), (3, 2)],), {}, "may be pairs.*onto=0"),
        ((np.array([(1, 2), (3, 2), (4, 2)]),), {}, "may be pairs.*onto=0"),
        ((["ab", "bc"],), {}, "collections of members, and one is a str"),
        ((B, "woman"), {}, '"columns" or its "rows"'),
        ((B,), {"where": "x>1"}, "where= is for files and tables"),
        ((DAVIS,), {}, "onto= must list the vertices"),
        ((DAVIS, WOMEN[1:]), {}, "'Evelyn Jefferson' and 'E1' are groups"),
        ((DAVIS, ["Nobody"]), {}, "'Nobody' is no vertex"),
        ((7,), {}, "cannot project"),
        ((io.StringIO("a,b\nx,1\nLee, A,2\n"), "a"), {}, "line 3: this row has 3 fields"),
        ((io.StringIO("a,b\nx,y\n"), "c"), {}, "no column 'c' among 'a', 'b'"),
        ((io.StringIO("1 2\n"), 0), {"format": "groups"}, "has no columns"),
        ((io.StringIO(json.dumps({"links": []})), 0), {}, "must be a list of objects"),
    ],
)
def test_errors_say_what_to_do(arguments, options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        gt.project(*arguments, **options)
