"""Formats that libraries write, the limits on size, and damage."""

import gzip
import io
import json
import warnings
import zipfile

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from file_cases import clique, edge_set, outcome, read

import gbtruss as gt
from gbtruss._io.transport import limits

CLUB = nx.karate_club_graph()
PAIRS = np.array(CLUB.edges)
MATRIX = nx.to_scipy_sparse_array(CLUB, dtype=float, format="csc")
PATTERN = """A triangle
             2             1             1             0
psa                        3             3             3             0
(4I1)           (3I1)
1344
233
"""


def saved(save, *args, **options):
    out = io.BytesIO()
    save(out, *args, **options)
    return out.getvalue()


def harwell_boeing():
    scipy.io.hb_write(out := io.StringIO(), MATRIX)
    return out.getvalue().encode()


def workbook(**sheets):
    out = io.BytesIO()
    with pd.ExcelWriter(out, engine="openpyxl") as writer:
        for name, columns in sheets.items():
            pd.DataFrame(columns).to_excel(writer, sheet_name=name, index=False, startrow=1)
    return out.getvalue()


FILES = {
    "npy pairs": (0, lambda: saved(np.save, PAIRS)),
    "npy edge index": (0, lambda: saved(np.save, PAIRS.T)),
    "npy matrix": (0, lambda: saved(np.save, MATRIX.toarray())),
    "npz of many": (0, lambda: saved(np.savez, x=np.ones((34, 4)), edge_index=PAIRS.T)),
    "npz of ends": (0, lambda: saved(np.savez, src=PAIRS[:, 0], dst=PAIRS[:, 1])),
    "mat": (1, lambda: saved(scipy.io.savemat, {"A": MATRIX, "group": np.ones((34, 5))})),
    "mat struct": (
        1,
        lambda: saved(scipy.io.savemat, {"Problem": {"A": MATRIX, "id": 7}}, do_compression=True),
    ),
    "mat edges": (0, lambda: saved(scipy.io.savemat, {"E": PAIRS.astype(float)})),
    "hb": (1, harwell_boeing),
    "node-link": (0, lambda: json.dumps(nx.node_link_data(CLUB)).encode()),
    "links": (0, lambda: json.dumps(nx.node_link_data(CLUB, edges="links")).encode()),
    "cytoscape": (0, lambda: json.dumps(nx.cytoscape_data(CLUB)).encode()),
    "json lines": (
        0,
        lambda: nx.to_pandas_edgelist(CLUB).to_json(orient="records", lines=True).encode(),
    ),
    "xlsx": (0, lambda: workbook(Edges=nx.to_pandas_edgelist(CLUB))),
}


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("kind", FILES)
def test_files_from_libraries(kind):
    first, make = FILES[kind]
    graph = read(make())
    assert edge_set((graph.edges.astype(int) - first).tolist()) == edge_set(CLUB.edges)
    assert graph.num_vertices == 34


def test_a_symmetric_pattern_whose_fields_touch():
    assert edge_set(read(PATTERN)) == clique(1, 2, 3)


def test_d3_points_at_nodes_by_position():
    data = {"nodes": [{"name": x} for x in "bac"], "links": [{"source": 0, "target": 1}]}
    graph = read(json.dumps(data))
    assert (graph.labels.tolist(), edge_set(graph)) == (list("abc"), clique(*"ab"))


def test_members():
    sheets = {"One": {"from": [1], "to": [2]}, "Two": {"from": [3], "to": [4]}}
    arrays = saved(np.savez, One=[[1, 2]], Two=[[3, 4]])
    with zipfile.ZipFile(archive := io.BytesIO(), "w") as out:
        out.writestr("x/One", "1 2\n")
        out.writestr("x/Two", "3 4\n")
    for content in (workbook(**sheets), arrays, archive.getvalue()):
        with pytest.raises(ValueError, match=r"--member \S*One or --member \S*Two"):
            read(content)
        assert edge_set(read(content, member="Two")) == clique(3, 4)
        with pytest.raises(ValueError, match="One"):
            read(content, member="Three")
    with pytest.raises(ValueError, match="--member do not apply"):
        read("1 2", member="One")


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gexf, nx.write_gml])
def test_labels_from_an_attribute(write):
    graph = nx.complete_graph(3)
    nx.set_node_attributes(graph, dict(enumerate(["a & b", "c", "d"])), "symbol")
    nx.set_node_attributes(graph, "x", "kind")
    content = saved(lambda out: write(graph, out))
    assert edge_set(read(content, labels="symbol")) == clique("a & b", "c", "d")
    for name in ("kind", "absent"):
        with pytest.raises(ValueError, match=f"each have a '{name}'"):
            read(content, labels=name)


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (nx.to_graph6_bytes(CLUB, header=False), "graph6"),
        (nx.to_sparse6_bytes(CLUB), "sparse6"),
        (b'// made by hand\ndigraph "a b" { x -> y }', "DOT"),
        (b"ARROW1\0\0", "Feather"),
        (b"MATLAB 7.3 MAT-file", "MATLAB 7.3"),
    ],
)
def test_other_formats_are_refused_by_name(content, name):
    with pytest.raises(ValueError, match=name):
        read(content)


@pytest.mark.parametrize(
    ("start", "repeated"), [(b"", b"1 2\n"), (b"1 2\n" * 9, b"# c\n"), (b"graph [\n", b"   \n")]
)
def test_data_that_unpacks_without_end(start, repeated):
    content = gzip.compress(start) + gzip.compress(repeated * 2**21) * 500
    with pytest.raises(ValueError, match=f"4 MiB plus {limits.MOST_GROWTH} times"):
        read(content)


def test_repeats_in_packed_data_are_counted_though_not_held():
    graph = read(gzip.compress(b"1 2\n2 1\n3 3\n2 3\n" * 10**6))
    assert (graph.num_edges, graph.loops_dropped, graph.repeats_merged) == (2, 10**6, 3 * 10**6 - 2)


def test_an_array_far_larger_than_its_matrix():
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("edges.npy", saved(np.save, PAIRS) + bytes(120 << 20))
    with pytest.raises(ValueError, match="limit for packed data"):
        read(out.getvalue())


def test_a_row_of_too_many_fields():
    with pytest.raises(ValueError, match=r"line 1: .* 1,048,576 fields"):
        read(b"1," * 3_000_000)


@pytest.mark.parametrize("kind", [*FILES, "pattern", "sif", "filtered"])
def test_damaged_bytes_give_a_graph_or_a_value_error(kind):
    warnings.simplefilter("ignore")
    others = {
        "pattern": PATTERN.encode(),
        "sif": b"a pp b c\nb pd c\nd\n",
        "filtered": b"u,v,w\n1,2,3\n2,NA,1\n",
    }
    content = others.get(kind) or FILES[kind][1]()
    options = {"where": "w>1", "missing": "drop"} if kind == "filtered" else {}
    rng = np.random.default_rng(len(content))
    for _ in range(2 if kind.startswith("mat") else 80):
        damaged = bytearray(content)
        for at in rng.integers(
            min(len(content), rng.choice([200, 10**6])), size=rng.integers(1, 4)
        ):
            damaged[at : at + rng.integers(3)] = rng.choice(
                [b"", b"9", b"-", b"\n", b"\xff", b'"', b"[]"]
            )
        graph, said = outcome(bytes(damaged), f"g.{kind}", **options)
        assert isinstance(graph, gt.Graph) or said[0].startswith("g."), damaged
