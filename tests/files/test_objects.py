import pickle

import graphblas as gb
import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from file_cases import clique, edge_set
from hypothesis import given
from hypothesis import strategies as st
from oracles import pairs
from scipy import sparse

import gbtruss as gt

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CLUB = nx.karate_club_graph()
DENSE = nx.to_numpy_array(CLUB, dtype=int)
COLUMNS = {"weight": [1] * 78, "To": [v for _, v in CLUB.edges], "From": [u for u, _ in CLUB.edges]}
MAKERS = {
    **{
        format: lambda format=format: sparse.coo_array(DENSE).asformat(format)
        for format in ("coo", "csr", "csc", "lil", "dok", "dia")
    },
    "bsr": lambda: sparse.bsr_matrix(DENSE, blocksize=(2, 2)),
    "dense": lambda: np.triu(DENSE),
    "graphblas": lambda: gb.Matrix.from_dense(DENSE, missing_value=0),
    "transposed": lambda: gb.Matrix.from_dense(np.tril(DENSE), missing_value=0).T,
    "networkx": lambda: nx.MultiDiGraph(CLUB),
    "igraph": lambda: igraph.Graph(list(CLUB.edges)),
    "pandas": lambda: pd.DataFrame(COLUMNS),
    "categories": lambda: pd.DataFrame(COLUMNS).astype("category"),
    "adjacency table": lambda: nx.to_pandas_adjacency(CLUB).iloc[::-1].sort_index(),
    "polars": lambda: pl.DataFrame(COLUMNS),
    "lazy": lambda: pl.LazyFrame(COLUMNS),
    "arrow": lambda: pa.table(COLUMNS),
    "floats": lambda: np.array(CLUB.edges, dtype=float),
    "generator": lambda: iter(CLUB.edges(data=True)),
    "neighbours": lambda: nx.to_dict_of_lists(CLUB),
}


@pytest.mark.filterwarnings("ignore:Constructing a DIA")
@pytest.mark.parametrize("kind", MAKERS)
def test_every_kind_of_object(kind):
    graph = gt.as_graph(MAKERS[kind]())
    assert (graph.labels.tolist(), edge_set(graph)) == (list(range(34)), edge_set(CLUB.edges))


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
def test_tables(table):
    assert edge_set(gt.as_graph(table({"p": list("abc"), "q": list("bca")}))) == clique(*"abc")
    with pytest.raises(ValueError, match="'q' has 1 missing"):
        gt.as_graph(table({"p": [1, 2, 3], "q": [2, 3, None]}))
    unclear = table({"when": list("xyz"), "who": list("abc"), "whom": list("bca")})
    with pytest.raises(ValueError, match="columns="):
        gt.as_graph(unclear)
    assert edge_set(gt.as_graph(unclear, columns=("who", 2))) == clique(*"abc")


def test_a_hypersparse_matrix():
    ids = [5, 2**40, 2**60 - 1]
    matrix = gb.Matrix.from_coo(ids, np.roll(ids, 1), 1, nrows=2**60, ncols=2**60)
    assert gt.as_graph(matrix).labels.tolist() == ids


def test_stored_zeros():
    matrix = sparse.coo_array(([1, -1, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    with pytest.warns(UserWarning, match='zeros="keep".*zeros="drop"'):
        assert gt.as_graph(matrix).num_edges == 2
    assert [gt.as_graph(matrix, zeros=zeros).num_edges for zeros in ("keep", "drop")] == [2, 1]
    assert matrix.data.tolist() == [1, -1, 0]


def test_incidence():
    matrix = nx.incidence_matrix(CLUB, oriented=True)
    assert edge_set(gt.Graph.from_incidence(matrix.T)) == edge_set(CLUB.edges)
    for wrong in (matrix, nx.incidence_matrix(nx.path_graph(4))):
        with pytest.raises(ValueError, match="transpose"):
            gt.Graph.from_incidence(wrong)


@pytest.mark.parametrize(
    "thing",
    [
        7,
        ["ab", "bc"],
        [(1, 2), (3,)],
        [(1, None)],
        [(1.0, float("nan"))],
        [([1], [2])],
        [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
        np.array([[0, 1], [1, 2]]),
        np.ones((2, 5)),
        np.array([[1e17, 1.0]]),
        sparse.csr_array((2, 3)),
    ],
)
def test_what_is_unclear_is_refused(thing):
    with pytest.raises((TypeError, ValueError), match=r"edge|label|graph|matrix|ids|table"):
        gt.as_graph(thing)


@given(st.lists(st.tuples(*[st.integers(0, 5) | st.integers(-(2**63), 2**63 - 1)] * 2)))
def test_any_pairs(pairs):
    graph = gt.Graph.from_edges(np.array(pairs, dtype=np.int64).reshape(-1, 2))
    loops = sum(u == v for u, v in pairs)
    assert graph.labels.tolist() == sorted({x for pair in pairs for x in pair})
    assert graph.edges.tolist() == sorted(map(sorted, edge_set(pairs)))
    assert (graph.loops_dropped, graph.repeats_merged) == (
        loops,
        len(pairs) - loops - graph.num_edges,
    )


def test_conversions():
    original = nx.Graph([(1, "a"), ("a", (2, 3))])
    original.add_node(0.5)
    graph = pickle.loads(pickle.dumps(gt.as_graph(original)))
    assert graph.labels.tolist() == [1, "a", (2, 3), 0.5]
    assert nx.utils.graphs_equal(graph.to_networkx(), original)
    assert (graph.to_scipy().toarray() == nx.to_numpy_array(original)).all()
    assert (graph.to_graphblas().to_dense(False) == nx.to_numpy_array(original)).all()


def test_reprs():
    graph = gt.as_graph([("<b>x", f"v{i}") for i in range(2000)])
    assert repr(graph) == "<Graph: 2,001 vertices, 2,000 edges>"
    assert graph._repr_html_().count("&lt;b&gt;x") == 5
    assert "<b>x" not in graph._repr_html_()


def test_weighted_edges_under_numbered_columns():
    rows = [(1, 2, 7), (2, 3, 8), (3, 1, 9), (3, 4, 9)]
    assert edge_set(gt.as_graph(pd.DataFrame(rows))) == edge_set([row[:2] for row in rows])
    with pytest.raises(ValueError, match="3 x 3 table"):
        gt.as_graph(pd.DataFrame(rows[:3]))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_networkx_views_are_read_as_what_they_show(kind):
    club = kind(nx.karate_club_graph())
    for view in (club.edges, club.edges(), club.edges(data=True), club.adj):
        assert edge_set(gt.as_graph(view)) == edge_set(club.edges())


def test_a_dict_keyed_by_edges_is_not_taken_for_neighbours():
    with pytest.raises(ValueError, match="look like edges"):
        gt.as_graph(dict(nx.karate_club_graph().edges))
    assert gt.as_graph(nx.to_dict_of_lists(nx.grid_2d_graph(2, 2))).num_edges == 4


G = nx.Graph([(f"v{u}", f"v{v}") for u, v in pairs("K4 3-4 2-4 4-5 5-6 6-7 5-7")])
SOURCES, TARGETS = map(list, zip(*G.edges, strict=True))
NUMBERED = nx.convert_node_labels_to_integers(G)
TABLE, LABELLED = pd.DataFrame({"p": SOURCES, "q": TARGETS, "w": 1.5}), nx.to_pandas_adjacency(G)


@pytest.mark.parametrize(
    "thing",
    [
        LABELLED.reset_index(),
        LABELLED.reset_index(drop=True),
        pl.DataFrame(LABELLED.to_dict("list")),
        pa.Table.from_pandas(LABELLED),
        TABLE.groupby(["p", "q"]).agg(total=("w", "sum"), count=("w", "size")),
        TABLE.groupby(["p", "q"]).size(),
        TABLE.set_index("p"),
        TABLE.rename_axis("when")[["p", "q"]],
        {"a": SOURCES, "b": TARGETS},
        [SOURCES, TARGETS],
        np.array([SOURCES, TARGETS]),
        nx.node_link_data(G),
        nx.node_link_data(G)["edges"],
    ],
)
def test_other_shapes_of_one_graph(thing):
    assert edge_set(gt.as_graph(thing)) == edge_set(G.edges)


@pytest.mark.parametrize(
    ("thing", "doubt", "graph"),
    [
        (pd.crosstab(TABLE.p, TABLE.q), "names differ", G),
        (nx.to_numpy_array(NUMBERED, nonedge=np.nan), "NaN", NUMBERED),
        (nx.to_numpy_array(NUMBERED, nonedge=np.inf), "inf", NUMBERED),
        (nx.to_pandas_edgelist(NUMBERED).astype({"target": str}), "as text", NUMBERED),
        ({str(v): list(NUMBERED[v]) for v in NUMBERED}, "0 and '0'", None),
        ([[0, 1, 2], [1, 2, 0]], r"from_edges\(sources, targets\)", None),
        ({"a": [0, 1, 2], "b": [1, 2, 0]}, "columns=", None),
        ([("a", "b"), ("a", "NA")], 'missing="drop"', None),
    ],
)
def test_doubts_about_objects(thing, doubt, graph):
    with pytest.warns(UserWarning, match=doubt):
        found = gt.as_graph(thing)
    assert graph is None or edge_set(found) == edge_set(graph.edges)


def test_the_ways_out_for_objects():
    assert edge_set(gt.Graph.from_edges([0, 1, 2], [1, 2, 0])) == clique(0, 1, 2)
    assert edge_set(gt.as_graph({"a": [0, 1, 2], "b": [1, 2, 0]}, columns=("a", "b"))) == clique(
        0, 1, 2
    )
    assert edge_set(
        gt.as_graph([(1, 2), (1, None), (np.nan, 2), (2, "NA")], missing="drop")
    ) == clique(1, 2)
    big = pd.DataFrame({"u": pd.array([2**53 + 1, None], "Int64"), "v": [2**53, 5]})
    assert edge_set(gt.as_graph(big, missing="drop")) == clique(2**53, 2**53 + 1)
    with pytest.raises(ValueError, match="empty values"):
        gt.as_graph(pd.DataFrame({"u": ["a", None], "v": ["b", "c"]}).fillna(""))
    with pytest.raises(ValueError, match=r"as_graph\(table, columns="):
        gt.truss_decomposition(TABLE.assign(r="x")[["r", "p", "q"]])


class Tensor:
    """Like PyTorch's: NumPy converts it, and its items are tensors that hash by identity."""

    def __init__(self, values):
        self._values = np.asarray(values)
        self.ndim = self._values.ndim

    def __array__(self, dtype=None, copy=None):
        return self._values

    def __len__(self):
        return len(self._values)

    def __iter__(self):
        return map(Tensor, self._values)


@pytest.mark.parametrize(
    ("make", "values"),
    [
        (gt.as_graph, [[0, 1, 2], [1, 2, 0]]),
        (gt.as_graph, [[0, 1], [1, 2], [2, 0]]),
        (gt.as_graph, [[0, 1, 1], [1, 0, 1], [1, 1, 0]]),
        (gt.Graph.from_edges, [[0, 1], [1, 2], [2, 0]]),
    ],
)
def test_a_tensor_is_read_as_its_array(make, values):
    assert make(Tensor(values)).edges.tolist() == [[0, 1], [0, 2], [1, 2]]


def test_a_column_of_dates_is_no_end_whatever_its_name(tmp_path):
    table = pd.DataFrame(
        {"booked": pd.date_range("2024-03-01", periods=3), "payer": [*"abc"], "payee": [*"bca"]}
    ).assign(amount=[5, 7, 9])
    table.to_csv(tmp_path / "transfers.csv", index=False)
    for source in (table, tmp_path / "transfers.csv"):
        assert gt.as_graph(source).labels.tolist() == ["a", "b", "c"]
    with pytest.raises(ValueError, match="cannot tell which"):
        gt.as_graph(table.assign(booked=[*"xyz"]))
