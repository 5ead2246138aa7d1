"""Answers in each shape that tools give, right and with one fault."""

from collections import Counter

import algebra_oracle as oracle
import graphblas as gb
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from networkx_answers import KARATE_FILE
from scipy import sparse

import gbtruss as gt
from gbtruss._native import kernels

KARATE = nx.karate_club_graph()
ROWS = np.array([(*edge, k) for edge, k in oracle.trussness(KARATE).items() if edge[0] < edge[1]])
TRUSS = nx.k_truss(KARATE, 4)


def matrix(rows):
    return sparse.coo_array((rows[:, 2], rows[:, :2].T), shape=(34, 34))


def graph(rows):
    found = nx.Graph()
    found.add_weighted_edges_from(rows.tolist(), "trussness")
    return found


OBJECTS = {
    "array": lambda rows: rows,
    "triples": lambda rows: list(map(tuple, rows.tolist())),
    "scipy": lambda rows: (matrix(rows) + matrix(rows).T).tocsr(),
    "dense": lambda rows: matrix(rows).toarray(),
    "graphblas": lambda rows: gb.io.from_scipy_sparse(matrix(rows)).T,
    "other names": lambda rows: pd.DataFrame(rows[:, ::-1], columns=["k", "x1", "x2"]),
    "unknown names": lambda rows: pd.DataFrame(rows, columns=["p", "q", "level"]),
    "no names": pd.DataFrame,
    "networkx": graph,
    "histogram": lambda rows: Counter(rows[:, 2].tolist()),
    "value counts": lambda rows: pd.Series(rows[:, 2]).value_counts(),
}
FILES = {
    "a.txt": lambda path, rows: np.savetxt(path, rows, "%d"),
    "floats.txt": np.savetxt,
    "a.csv": lambda path, rows: pd.DataFrame(rows, columns=["u", "v", "tau"]).to_csv(path),
    "a.mtx": lambda path, rows: scipy.io.mmwrite(path, matrix(rows)),
    "a.npy": np.save,
    "a.npz": lambda path, rows: sparse.save_npz(path, matrix(rows)),
    "a.graphml": lambda path, rows: nx.write_graphml(graph(rows), path),
    "histogram.txt": lambda path, rows: np.savetxt(path, sorted(Counter(rows[:, 2]).items()), "%d"),
}


@pytest.mark.parametrize("k", [None, 4])
@pytest.mark.parametrize("shape", [*OBJECTS, *FILES])
def test_trussness_in_each_shape(shape, k, tmp_path):
    def report(rows):
        if shape in FILES:
            FILES[shape](tmp_path / shape, rows)
        return gt.validate(
            KARATE, k=k, trussness=tmp_path / shape if shape in FILES else OBJECTS[shape](rows)
        )

    wrong = ROWS.copy()
    wrong[wrong[:, 2].argmax(), 2] = 3
    assert (report(ROWS).ok, report(wrong).ok) == (True, False)
    assert ("Only the totals" in str(report(ROWS))) == ("histogram" in shape or "counts" in shape)


def supports(truss):
    return np.array([(*edge, support) for edge, support in oracle.supports(truss).items()])


@pytest.mark.parametrize(
    "shape",
    [
        lambda truss: truss,
        gt.as_graph,
        lambda truss: list(truss.edges),
        lambda truss: nx.to_pandas_edgelist(truss, "src", "dst"),
        lambda truss: matrix(supports(truss)).astype(bool),
        lambda truss: gb.io.from_scipy_sparse(matrix(supports(truss))),
    ],
)
def test_just_the_truss(shape):
    assert gt.validate(KARATE, k=4, trussness=shape(TRUSS)).ok
    assert not gt.validate(KARATE, k=4, trussness=shape(nx.k_truss(KARATE, 5))).ok
    assert not gt.validate(KARATE, k=4, trussness=shape(nx.k_truss(KARATE, 3))).ok


def test_a_wrong_support_is_found():
    rows = supports(TRUSS)
    rows[0, 2] += 1
    (check,) = gt.validate(KARATE, k=4, trussness=matrix(rows)).checks
    assert (check.wrong, check.missing, check.extra) == (1, 0, 0)


@pytest.mark.parametrize("ending", ["csv", "tsv.gz", "txt", "parquet", "mtx", "graphml"])
@pytest.mark.parametrize("names", ["{}", "=n {}"])
@pytest.mark.filterwarnings("ignore:.*need quotes")
def test_all_that_gbtruss_writes(cli, tmp_path, ending, names):
    nx.to_pandas_edgelist(nx.relabel_nodes(KARATE, names.format)).to_csv(
        source := tmp_path / "g.csv", index=False
    )
    with source.open("a") as file:
        file.write(f"{names.format(0)},{names.format(0)},1\n")
    jobs = [
        (["decompose"], []),
        (["decompose"], ["-k", 4]),
        (["ktruss", "-k", 4], ["-k", 4]),
        (["ktruss", "-k", 9], ["-k", 9]),
    ]
    if ending != "mtx":
        jobs += [([*job, "--annotate"], flags) for job, flags in jobs]
    if ending not in ("mtx", "graphml"):
        jobs += [(["triangles"], []), (["cores"], []), (["communities", "-k", 4], ["-k", 4])]
    for job, flags in jobs:
        assert cli(job[0], source, *job[1:], "-o", tmp_path / f"out.{ending}")[0] == 0
        status, out, err = cli(
            "validate", source, *flags, "--trussness", tmp_path / f"out.{ending}"
        )
        assert status == 0, (job, out, err)


def test_the_json_of_a_decomposition(cli, tmp_path):
    (path := tmp_path / "d.json").write_text(cli("decompose", KARATE_FILE, "--json")[1])
    assert "Only the totals" in cli("validate", KARATE_FILE, "--trussness", path)[1]


def test_the_inputs_own_order_explains_it(tmp_path):
    (path := tmp_path / "g.txt").write_text("2 3\n0 1\n0 2\n1 2\n")
    (answer := tmp_path / "k.txt").write_text("2\n3\n3\n3\n")
    for source, values in (([(2, 3), (0, 1), (0, 2), (1, 2)], [2, 3, 3, 3]), (path, answer)):
        report = gt.validate(source, trussness=values)
        assert (report.ok, "input's own order" in str(report)) == (False, True)
    assert "order" not in str(gt.validate(path, trussness=[2, 3, 3, 4]))


@pytest.mark.parametrize("k", [None, 4])
def test_ids_off_by_one_explain_it(k):
    rows = ROWS + np.array([1, 1, 0])
    report = gt.validate(KARATE, k=k, trussness=rows)
    assert (report.ok, "off by one" in str(report)) == (False, True)
    rows[rows[:, 2].argmax(), 2] = 3
    assert "off by one" not in str(gt.validate(KARATE, k=k, trussness=rows))


@pytest.mark.parametrize("answer", [TRUSS, object(), "a b", np.ones((5, 7, 2))], ids=range(4))
def test_an_answer_that_cannot_be_understood(answer, tmp_path):
    if isinstance(answer, str):
        (answer := tmp_path / "t.txt").write_text("x y\ny z\n")
    with pytest.raises(ValueError, match=r"An answer is the trussness, as a table .* histogram"):
        gt.validate(KARATE, trussness=answer)


def test_a_fault_in_cutting_out_a_truss_is_caught(monkeypatch):
    sound = kernels.subgraph

    def faulty(pattern, keep, threads):
        return sound(pattern, keep & (np.arange(len(keep)) != keep.argmax()), threads)

    monkeypatch.setattr(kernels, "subgraph", faulty)
    assert [check.missing for check in gt.validate(KARATE, k=4).checks if not check.ok] == [1, 1]


def test_a_fault_in_the_result_object_is_caught(monkeypatch):
    sound = gt.TrussDecomposition.__init__
    monkeypatch.setattr(
        gt.TrussDecomposition, "__init__", lambda self, g, k: sound(self, g, k[::-1])
    )
    assert [check.quantity for check in gt.validate(KARATE).checks if not check.ok] == [
        "trussness"
    ] * 2


def test_numpy_values_and_counts():
    assert gt.validate(
        KARATE, trussness=dict(zip(map(tuple, ROWS[:, :2]), ROWS[:, 2], strict=True))
    ).ok
    assert "Only the totals" in str(gt.validate(KARATE, trussness=np.bincount(ROWS[:, 2])))


def test_an_annotated_answer_has_the_inputs_columns(cli, tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "source,target,x,y,k\n1,2,a,b,p\n3,4,b,c,q\n5,6,c,a,r\n"
    )
    for job, flags in ((["decompose"], []), (["ktruss", "-k", 3], ["-k", 3])):
        cli(job[0], path, *job[1:], "--columns", "x,y", "--annotate", "-o", tmp_path / "k.csv")
        assert (
            cli("validate", path, *flags, "--columns", "x,y", "--trussness", tmp_path / "k.csv")[0]
            == 0
        )
