import contextlib
import csv
import io
import json
import warnings

import networkx as nx
import pytest
from file_cases import clique, edge_set, read
from hypothesis import given
from hypothesis import strategies as st

import gbtruss as gt

pytestmark = pytest.mark.filterwarnings("error")

KARATE = list(nx.karate_club_graph().edges)
NAMED = [(f"{u} Sr", f"{v} Sr") for u, v in nx.florentine_families_graph().edges]


def test_published_files(data):
    expected = json.loads((data / "formats" / "expected.json").read_text())
    for name, answer in expected.items():
        graph = gt.read(data / "formats" / name)
        found = [graph.num_vertices, graph.num_edges, gt.triangle_count(graph)]
        found.append(gt.max_truss(graph)[0])
        assert found == [answer[key] for key in ("vertices", "edges", "triangles", "kmax")], name


def test_published_files_without_their_names(data):
    warnings.filterwarnings("ignore", ".*incidence matrix")
    expected = json.loads((data / "formats" / "expected.json").read_text())
    for name, answer in expected.items():
        graph = read((data / "formats" / name).read_bytes())
        assert (graph.num_vertices, graph.num_edges) == (answer["vertices"], answer["edges"]), name


@pytest.mark.parametrize(
    "text",
    [
        "# c / 1\t2\t1\t99 /  / 2  3 / 3 1",
        "# c\r\n1\t2\t1\t99\r\n\r\n2  3\r\n3 1\r\n",
        "1 2\r2 3\r3 1\r",
        "1 2 5 / 2 1 -5 / 1 3 nan / 2 3 0.5",
        "src,dst / 1,2 / 1,3 / 2,3",
        "a b / 1 2 / 1 3 / 2 3",
        "1, 2 / 2, 3 / 3 , 1",
        "1;2;0,5 / 2;3;1,5 / 3;1;2,5",
        "1 2 0,5 / 2 3 1,5 / 3 1 2,5",
        "1|2 / 2|3 / 3|1",
        "1::2::5 / 2::3::4 / 3::1::7",
        "1 -> 2 / 2 -> 3 / 3 -> 1",
        "1\t\t2 / 2\t3 / 3\t\t1",
        "1 2\t0.5 / 2 3\t0.5 / 3 1\t0.5",
        '"1","2" / "2","3" / "3","1"',
        "1.0,2 / 2.0,3 / 3.00,1",
        "1.000e+00 2.000e+00 / 2.000e+00 3.000e+00 / 3.000e+00 1.000e+00",
        "1 2 {'weight': 4, 'a': 1} / 2 3 {} / 3 1 {'weight': 2, 'a': 1}",
        "1 2 # first / 2 3 / # more / 3 1 # last",
        "1,2 # first / 2,3 / 3,1",
        "// made by hand / 1 2 / // more / 2 3 / 3 1",
        "weight,TARGET,id,Source / 9,2,7,1 / 9,3,8,2 / 9,1,9,3",
        ",source,target / 0,1,2 / 1,2,3 / 2,3,1",
        "\tsource\ttarget / 0\t1\t2 / 1\t2\t3 / 2\t3\t1",
        ",0,1 / 0,1,2 / 1,2,3 / 2,3,1",
        '"from" "to" / "1" 2 3 / "2" 3 1 / "3" 1 2',
        "time,user_id_1,user_id_2 / 70,1,2 / 80,2,3 / 90,3,1",
        "id,:START_ID,:END_ID / 70,1,2 / 80,2,3 / 90,3,1",
        "# weight source target / 7 1 2 / 8 2 3 / 9 3 1",
        "# edges from to / 1 2 7 / 2 3 8 / 3 1 9",
        "My small network / 1 2 / 2 3 / 3 1",
        "Edges of the 2024 survey /  / 1 2 / 2 3 / 3 1",
        "Survey,, / Exported,2024-01-01, / ,, / From,To,Weight / 1,2,1 / ,, / 2,3,1 / 3,1,1",
        "sep=; / Source;Target / 1;2 / 2;3 / 3;1",
        ",Source,Target / ,1,2 / ,2,3 / ,3,1",
        "Source Node\tTarget Node / 1\t2 / 2\t3 / 3\t1",
        "source,target / 1,2 / \ufeffsource,target / 2,3 / 3,1 / \x1a",
        'source,target,note / 1,2,"two\nlines, 7,8" / 2,3, / 3,1,"say ""hi"""',
        "Title /  / #node1\tnode2 / 1\t2 / 2\t3 / 3\t1",
        "x,y,person1,person2 / 7,8,1,2 / 8,9,2,3 / 9,7,3,1",
        "1,\t2 / 2,\t3 / 3,\t1",
        "Karate 1977 /  / 1 2 / 2 3 / 3 1 / 1 2",
        "edge,node1,node2 / e1,1,2 / e2,2,3 / e3,3,1",
        "3 3 3 / 1 2 / 2 3 / 3 1",
        "_c0,_c1,_c2 / 1,2,7 / 2,3,8 / 3,1,9",
        ",0,1,2 / 0,1,2,7 / 1,2,3,8 / 2,3,1,9 / 3,1,3,9",
        "0,1,2" + " / 1,2,0.5 / 2,3,1.0 / 3,1,2.5" * 7,
        "p,q,From,To / 1,2,1.5.2020,2.5.2020 / 2,3,2.5.2020,3.5.2020 / 3,1,1.5.2020,3.5.2020",
    ],
)
def test_spellings_of_a_triangle(text):
    graph = read(text)
    assert graph.labels.tolist() == [1, 2, 3]
    assert edge_set(graph) == clique(1, 2, 3)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("a,b / b,c / c,a", "abc"),
        ("0,1,2 / a,b,7 / b,c,8 / c,a,9", "abc"),
        (",0,1,2 / 0,a,b,7 / 1,b,c,8 / 2,c,a,9", "abc"),
        ("city,neighbour,x,y / a,b,1.5,2 / b,c,2,3 / c,a,3,1.5", "abc"),
        ("employee,boss,from,to / a,b,1990,1995 / b,c,1995,2001 / c,a,1990,2001", "abc"),
        ("gene1,gene2,a,b / a,b,1,2 / b,c,2,3 / c,a,3,4", "abc"),
        ("home,away,source,target / x,y,a,b / y,x,b,c / x,y,c,a", "abc"),
        ("u v / v w / w u", "uvw"),
        ('"NA","null" / "null","nan" / "nan","NA"', ["NA", "nan", "null"]),
        ('"NA" 1 / 1 2 / 2 "NA"', ["1", "2", "NA"]),
        ("7 007 / 007 07 / 07 7", ["007", "07", "7"]),
        ("1.1 1.10 / 1.10 1.100 / 1.100 1.1", ["1.1", "1.10", "1.100"]),
        ("1e5 100000 / 100000 1E5 / 1E5 1e5", ["100000", "1E5", "1e5"]),
        ("1e+05 7 / 7 8 / 8 100000", [7, 8, 100000]),
        ("-1 -20 / -20 0 / 0 -1", [-20, -1, 0]),
        ("a A / A \xe4 / \xe4 a", ["A", "a", "\xe4"]),
        ('"Lee, A","B ""b""" / "B ""b""",C c / C c,"Lee, A"', ['B "b"', "C c", "Lee, A"]),
        ('"a a" "b b" / "b b" c / c "a a"', ["a a", "b b", "c"]),
        ("'a a' 'b b' / 'b b' 'c' / 'c' 'a a'", ["a a", "b b", "c"]),
        ('"Al" Y\tB / B\tC / C\t"Al" Y', ['"Al" Y', "B", "C"]),
        ("A, a;B, b / B, b;C, c / C, c;A, a", ["A, a", "B, b", "C, c"]),
        ("a|x b|y / b|y c|z / c|z a|x", ["a|x", "b|y", "c|z"]),
        ("a,b,x;y / b,c,x;z / c,a,y;z", "abc"),
        ("#a,#b / #b,#c / #c,#a", ["#a", "#b", "#c"]),
        ("source,target / #a,b / b,c / c,#a", ["#a", "b", "c"]),
        ("Person,Friend / Al,Bo / Bo,Cy / Cy,Al", ["Al", "Bo", "Cy"]),
        ("0,1 / Al,Bo / Bo,Cy / Cy,Al", ["Al", "Bo", "Cy"]),
        ("hero,foe,issues / Al,Bo,3 / Bo,Cy,1 / Cy,Al,2", ["Al", "Bo", "Cy"]),
        ("Who knows whom /  / Al,Bo / Bo,Cy / Cy,Al", ["Al", "Bo", "Cy"]),
        ("node1 node2 / node2 node3 / node3 node1", ["node1", "node2", "node3"]),
    ],
)
def test_labels_are_kept(text, labels):
    graph = read(text)
    assert graph.labels.tolist() == list(labels)
    assert edge_set(graph) == clique(*labels)


@pytest.mark.parametrize(
    "ids", [(2**53, 2**53 + 1, 2**63 - 1), (1, 2**63, 2**64 - 1), (-(2**63), 2**62, 10**30)]
)
def test_huge_ids_are_exact(ids):
    assert read("{0} {1} / {1} {2} / {2} {0}".format(*ids)).labels.tolist() == list(ids)


@pytest.mark.parametrize("text", ["", "\n\n", "# only / % comments"])
def test_no_edges(text):
    with pytest.warns(UserWarning, match="no edges"):
        assert read(text).num_vertices == 0
    assert read(text + " / source,target\n").num_vertices == 0


@pytest.mark.parametrize("text", ["a,b / c,d", "n1 n2 / n3 n4", "a b / c d / 1 2 / 2 3 / 3 a"])
def test_a_first_edge_is_no_header(text):
    assert read(text).num_edges == text.count("/") + 1


@pytest.mark.parametrize("edges", [KARATE, NAMED], ids=["integers", "names"])
@pytest.mark.parametrize("separator", ",;\t| ")
@pytest.mark.parametrize(
    ("encoding", "ending", "title", "header"),
    [
        ("utf-8", "\n", "", ()),
        ("utf-8-sig", "\r\n", "", ("Source", "Target")),
        ("utf-16", "\r\n", "Friends in the club", ("FROM", "TO")),
        ("utf-16-be", "\n", "", ("source", "target")),
        ("utf-32", "\r", "", ()),
        ("cp1252", "\r", "R\xe9seau \u2013 2024", ("node1", "node2")),
    ],
)
def test_resaved_copies(edges, separator, encoding, ending, title, header):
    edges = [tuple(x.replace("S", "\u0160") for x in e) for e in edges] if edges is NAMED else edges
    out = io.StringIO()
    out.write(title + ending)
    csv.writer(out, delimiter=separator, lineterminator=ending).writerows([header, *edges])
    guessed = encoding == "cp1252" and edges is not KARATE
    with pytest.warns(UserWarning, match="Windows-1252") if guessed else contextlib.nullcontext():
        assert edge_set(read(out.getvalue().encode(encoding))) == edge_set(edges)
    assert edge_set(read(out.getvalue().encode(encoding), encoding=encoding)) == edge_set(edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 / 3 / 2 3", "line 2: this row has one field"),
        ("5 / 1 2 / 2 3", "line 1: this row has one field"),
        ("1 2 / 2 3 / 3", "line 3: this row has one field"),
        ("a / b,c / c,d", "line 1: this row has one field"),
        ("source,target / a,b / c,", "line 3: field 2 is empty"),
        ("1\t2\t5 / 2\t\t5 / 3\t1\t5", "line 2: field 2 is empty"),
        ('source,target / a,b / "c,d / e,f', "line 3: a quote"),
        ("source,target / a,b / Lee, Al,b / b,c", "line 3: this row has 3 fields"),
        ("(1, 2) / (2, 3) / (3, 1)", "brackets"),
        ("1 2; / 2 3; / 3 1;", "take those off"),
        ("a\tb c / b\ta c / c\ta b", "adjlist"),
        (",W,X,Y / a,3,2,4 / b,2,3,0 / c,4,1,2", "matrix"),
        ("name,ev1,ev2,ev3 / a,3,2,4 / b,2,3,0 / c,4,1,2", "matrix"),
        (" / ".join(f"{i},{u},{v}" for i, (u, v) in enumerate(KARATE)), "--columns 1,2"),
        ("#N/A,2 / 2,3 / 3,1", "line 1: a spreadsheet left '#N/A'"),
        ("1,2 / 2,3 / 3,#REF!", "line 3: a spreadsheet left '#REF!'"),
        ("Source,Type,book / a,Directed,1 / b,Directed,1", "columns"),
        ("0 1 2 3 / 1 2 3 / 2 3", "adjlist"),
        ("0 1 2 / 1 2 / 2", "adjlist"),
        ("0 1 2 3 / 1 0 2 3 / 2 0 1 3 / 3 0 1 2", "adjlist"),
        ("a b c d / b c / c d", "adjlist"),
        ("a,b,c,d / b,c / c,d", "adjlist"),
        ("0: 1 2 / 1: 2 0 / 2: 0 1", "adjlist"),
        ("0\t1,2,3 / 1\t2,3 / 2\t3", "adjlist"),
        ('node,friends / 0,"[1, 2]" / 1,"[0, 2]"', "adjlist"),
        ("1 1 0 0 / 0 1 1 0 / 1 0 1 0", "matrix"),
        (",e1,e2,e3 / a,1,0,1 / b,1,1,0 / c,0,1,1", "matrix"),
        (",x,y / a,1,0 / b,1,1 / c,0,1", "matrix"),
        ("% bip unweighted / 1 1 / 1 2 / 2 1", "bipartite"),
        ("a pp b / b pp c / c pp a", "columns"),
        ("TF,Target,Source / a,b,db / b,c,db / c,a,db", "columns"),
        ("p,q,day1,day2 / 1,2,5,6 / 2,3,6,7 / 3,1,5,7", "columns"),
        ("Al Lee Bo Ray / Bo Ray Cy Young / Cy Young Al Lee", "columns"),
        ("when,who,whom / May,a,b / June,b,c / July,c,a", "columns"),
        (" / ".join(f"{900 + t} {u} {v}" for t, (u, v) in enumerate(KARATE)), "columns"),
    ],
)
def test_faults_and_doubts_are_named(text, message):
    with pytest.raises(ValueError, match=f"^graph.*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("0 1 2 / 1 2 / 2", {"format": "adjlist"}, clique(0, 1, 2)),
        ("0: [1, 2] / 1: [2]", {"format": "adjlist"}, clique(0, 1, 2)),
        ("0 1 2 / 1 2", {"format": "edgelist"}, edge_set([(0, 1), (1, 2)])),
        ("a pp b / b pp c / c pp a", {"columns": (0, 2)}, clique(*"abc")),
        ("p,q,r / x,a,b / y,b,c / z,c,a", {"columns": ("Q", "r")}, clique(*"abc")),
        ("a,x\tb", {"format": "csv"}, clique("a", "x\tb")),
        ("Hund,Katze / a,b", {"header": True}, clique(*"ab")),
        ("from,to / to,do", {"header": False}, edge_set([("from", "to"), ("to", "do")])),
        ("% bip / 1 1 / 2 1", {"format": "bipartite"}, edge_set([("r1", "c1"), ("r2", "c1")])),
    ],
)
def test_arguments_settle_doubts(text, options, edges):
    assert edge_set(read(text, **options)) == edges


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Hund,Katze / p,q / q,r / r,p", "--header"),
        ("4 5 / 1 2 / 2 3 / 3 1 / 3 4 / 1 4", "--header"),
        ("0,1,2 / 1,2,5 / 1,3,5 / 2,3,5", "number the columns"),
        ("0,1 / 1,2 / 1,3 / 1,4 / 2,3", "number the columns"),
        ("1 2 7 / 2 3 / 3 1", "adjlist"),
        ("a b / #b c / c a", "skipped as comments"),
        ("From,To / a,b / #b,c", "read as an edge"),
        ("3,4.0 / 4,x / 3,x", "'4.0' and '4'|'4' and '4.0'"),
        ("userId,movieId,rating / 1,2,4.0 / 2,3,3.5 / 1,3,2.0", "--format bipartite"),
        ("NA,null / null,nan / nan,NA", "--missing drop"),
        ("NA 1 / 1 2 / 2 NA", "--missing drop"),
        ("1.23457E+11,1 / 1,2", "rounded"),
        ("% sym unweighted / % 5 3 3 / 1 2 / 2 3", "cut short"),
        ("# Nodes: 3 Edges: 5 / 1 2 / 2 3", "cut short"),
        (" / ".join(f"{u} {v}" for u, v in KARATE) + " / Total 78", "'Total'"),
    ],
)
def test_lesser_doubts_warn(text, message):
    with pytest.warns(UserWarning, match=message):
        read(text)


@pytest.mark.parametrize("counts", ["34 78", "78 34"])
def test_a_line_of_counts_is_no_edge(counts):
    text = f"{counts} / " + " / ".join(f"{u} {v}" for u, v in KARATE)
    assert edge_set(read(text)) == edge_set(KARATE)


@pytest.mark.parametrize("order", ["{v}\t{e}\t1", "{e}\t{v}\t1", "{v} {e}"])
def test_incidence_is_never_an_edge_list(order):
    entries = [(v + 1, e + 1) for e, edge in enumerate(KARATE) for v in edge]
    text = " / ".join(order.format(v=v, e=e) for v, e in entries)
    edges = edge_set([(u + 1, v + 1) for u, v in KARATE])
    assert edge_set(read(text, "karate_inc.tsv")) == edges
    assert edge_set(read(text, format="incidence")) == edges
    with pytest.raises((ValueError, UserWarning), match="incidence"):
        read(text)


def test_a_ring_in_both_directions_is_no_incidence_matrix():
    ring = list(nx.cycle_graph(range(1, 31)).to_directed().edges)
    assert edge_set(read(" / ".join(f"{v}\t{u}\t1" for u, v in ring))) == edge_set(ring)


def test_names_that_differ_in_one_byte():
    names = ["a" * i + "b" + "a" * j for i in range(26) for j in range(26)]
    assert read("".join(f"{name} z\n" for name in names)).labels.tolist() == [*sorted(names), "z"]


def test_rows_across_blocks():
    edges = [(f"v{i % 9973}", i * 7 % 10007) for i in range(60_000)]
    text = "source,target,note\r\n" + "".join(f'{u},{v},"a\r\n1,2"\r\n' for u, v in edges)
    assert edge_set(read(text)) == edge_set([(u, str(v)) for u, v in edges])
    with pytest.raises(ValueError, match="line 120002: this row has one field"):
        read(text + "x\r\n")


@given(
    st.lists(
        st.tuples(*[st.integers(-3, 12) | st.integers(-(2**70), 2**70)] * 2),
        min_size=1,
        max_size=30,
    ),
    st.sampled_from([" ", "\t", ",", ";", ", ", "   "]),
    st.sampled_from(["\n", "\r\n", "\r", "\n\n", "\n# note\n"]),
)
def test_any_integer_pairs(edges, separator, ending):
    text = ending.join(f"{u}{separator}{v}" for u, v in edges)
    assert edge_set(read(text.encode(), format="edgelist", header=False)) == edge_set(edges)


NAMES = st.text(st.sampled_from("ab ,;\"'\n\t|#%\xe9\u4e2d"), max_size=5).map("n{}z".format)


@given(st.lists(st.tuples(NAMES, NAMES), max_size=12), st.sampled_from(",;\t"), st.booleans())
def test_any_names_that_the_csv_module_writes(edges, separator, quote_all):
    out = io.StringIO()
    quoting = csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    csv.writer(out, delimiter=separator, quoting=quoting).writerows([("From", "To"), *edges])
    assert edge_set(read(out.getvalue().encode())) == edge_set(edges)


@pytest.mark.parametrize("graph", [nx.complete_graph(200), nx.star_graph(90), nx.path_graph(600)])
@pytest.mark.parametrize("heaviest", [9, 97])
def test_whole_weights_are_no_vertices(graph, heaviest):
    text = " / ".join(f"{u} {v} {(7 * u + 13 * v) % heaviest + 1}" for u, v in graph.edges)
    assert edge_set(read(text)) == edge_set(graph.edges)


def test_whole_weights_in_the_order_of_targets():
    edges = nx.barabasi_albert_graph(9000, 3, seed=1).edges
    text = " / ".join(f"{v} {u} {(7 * u + 13 * v) % 9 + 1}" for u, v in edges)
    assert edge_set(read(text)) == edge_set(edges)


def test_a_layer_in_front_is_no_vertex():
    with pytest.raises(ValueError, match="--columns"):
        read(" / ".join(f"1 {u + 1} {v + 1}" for u, v in KARATE))


def test_an_adjacency_list_that_starts_with_pairs():
    path = nx.path_graph(2000)
    assert edge_set(read(" / ".join(nx.generate_adjlist(path)), "a.adjlist")) == edge_set(
        path.edges
    )


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("words", ["x y", "u v", "source target"])
def test_edges_above_a_row_of_words_are_no_title(words):
    graph = read(f"1 2 / 2 3 / 3 1 / {words} / 4 5 / 5 6 / 6 4 / 6 7 / 7 8")
    assert gt.triangle_count(graph) == 2


def test_a_tag_before_the_ends_asks_for_the_columns():
    with pytest.raises(ValueError, match=r"--columns|--format"):
        read("e 1 2 / e 2 3 / e 3 1")
