import json
import random

import algebra_oracle as oracle
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import gbtruss as gt
from gbtruss._engines import engine_class

KARATE = nx.karate_club_graph()
RIGHT = {edge: k for edge, k in oracle.trussness(KARATE).items() if edge[0] < edge[1]}


@pytest.fixture
def karate(tmp_path):
    nx.write_edgelist(KARATE, tmp_path / "karate.txt", data=False)
    return tmp_path / "karate.txt"


@pytest.fixture
def table(tmp_path):
    """Write an answer with its rows shuffled and about half of them turned round."""

    def write(answer):
        rng = random.Random(0)
        rows = ["{},{},{}".format(*rng.sample(edge, 2), k) for edge, k in answer.items()]
        rng.shuffle(rows)
        (tmp_path / "theirs.csv").write_text("\n".join(["source,target,trussness", *rows]))
        return tmp_path / "theirs.csv"

    return write


@pytest.mark.parametrize("k", [None, 2, 4, 99])
@pytest.mark.parametrize("method", ["auto", "challenge"])
def test_the_engines_agree(k, method):
    report = gt.validate(KARATE, k=k, method=method)
    assert report.ok
    assert [(check.subject, check.quantity) for check in report.checks] == [
        (engine, quantity)
        for engine in ("native", "graphblas")
        for quantity in ("triangles", "support", f"{k}-truss" if k else "trussness")
    ]


def test_a_graph_with_no_edges():
    assert gt.validate([]).ok
    assert gt.validate([], trussness={}).ok
    assert gt.validate([], trussness={(0, 1): 2}).checks[0].extra == 1


@pytest.mark.parametrize("engine", ["native", "graphblas"])
@pytest.mark.parametrize(
    ("function", "quantity"),
    [
        ("triangle_count", "triangles"),
        ("edge_support", "support"),
        ("trussness", "trussness"),
        ("ktruss", "4-truss"),
    ],
)
def test_a_faulty_engine_is_caught(engine, function, quantity, monkeypatch, cli, karate):
    sound = getattr(engine_class(engine), function)

    def faulty(*arguments):
        answer = np.array(sound(*arguments))
        answer.flat[0] ^= True
        return answer if answer.ndim else int(answer)

    monkeypatch.setattr(engine_class(engine), function, faulty)
    status, out, _ = cli("validate", karate, "--json", *["-k", 4] * (function == "ktruss"))
    (failed,) = [check for check in json.loads(out)["checks"] if check["first"]]
    assert (status, failed["subject"], failed["quantity"]) == (1, engine, quantity)
    assert failed["first"][0]["edge"] == (None if quantity == "triangles" else [0, 1])


@pytest.mark.parametrize("options", [[], ["-k", 4], ["--engine", "native"]])
def test_a_right_answer_in_any_order(cli, karate, table, options):
    for answer in (RIGHT, oracle.trussness(KARATE)):
        status, out, _ = cli("validate", karate, "--trussness", table(answer), *options)
        assert status == 0
        assert "agrees" in out


@pytest.mark.parametrize("error", [1, -1])
def test_a_value_off_by_one(cli, karate, table, error):
    status, out, _ = cli("validate", karate, "--trussness", table(RIGHT | {(2, 3): 5 + error}))
    assert status == 1
    assert f"1 wrong\n  wrong edge 2 - 3: expected 5, found {5 + error}\n" in out
    assert "convention" not in out


def test_an_edge_listed_twice_must_be_right_twice():
    for answer in (RIGHT | {(3, 2): 4}, {(3, 2): 4} | RIGHT):
        assert gt.validate(KARATE, trussness=answer).checks[0].wrong == 1


def test_missing_and_extra_edges(table):
    strays = {(0, 9): 2, (9, 0): 2, (5, 5): 2, (0, 99): 2, (-1, -2): 2, (33, 2**32): 2}
    answer = {edge: k for edge, k in RIGHT.items() if edge != (0, 1)} | strays
    (check,) = gt.validate(KARATE, trussness=table(answer)).checks
    assert (check.wrong, check.missing, check.extra) == (0, 1, 5)
    named = {tuple(sorted(d.edge)): d.kind for d in check.first}
    assert named == {(0, 1): "missing"} | {tuple(sorted(edge)): "extra" for edge in strays}


@pytest.mark.parametrize("k", [None, 4])
def test_the_other_convention(k):
    shifted = {edge: value - 2 for edge, value in RIGHT.items()}
    report = gt.validate(KARATE, k=k, trussness=shifted)
    assert not report
    assert "k-2 in place of k" in str(report)
    for also_wrong in (shifted | {(0, 1): 0}, shifted | {(0, 9): 3}, RIGHT | {(0, 1): 3}):
        report = gt.validate(KARATE, k=k, trussness=also_wrong)
        assert not report
        assert "convention" not in str(report)


def test_with_k_a_value_must_still_be_right():
    (check,) = gt.validate(KARATE, k=4, trussness=RIGHT | {(0, 1): 4, (0, 11): 3}).checks
    assert check.first == (("wrong", (0, 1), 5, 4), ("wrong", (0, 11), 2, 3))


def test_each_form_of_an_answer():
    frame = pd.DataFrame(
        [(*e, k) for e, k in RIGHT.items()], columns=["source", "target", "trussness"]
    )
    aligned = oracle.in_edge_order(gt.as_graph(KARATE), RIGHT)
    for answer in (frame, aligned, aligned.astype(float), gt.truss_decomposition(KARATE)):
        assert gt.validate(KARATE, trussness=answer).ok
    assert not gt.validate(KARATE, trussness=gt.truss_decomposition(nx.complete_graph(34))).ok


@pytest.mark.parametrize(
    "labels", [("b", "c", "a"), (7, 2**63 - 1, 2**63 - 2), (1, "a", 2.5), ("1", "2", "x")]
)
def test_labels_of_any_kind(labels, table):
    G = nx.complete_graph(labels)
    answer = dict.fromkeys(G.edges, 3)
    assert gt.validate(G, k=3).ok
    assert gt.validate(G, trussness=answer).ok
    assert gt.validate(G, trussness=table(answer)).ok
    (check,) = gt.validate(G, trussness=table({labels[:2]: 3})).checks
    assert (check.missing, check.extra) == (2, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"trussness": [3, 3]}, "78 edges"),
        ({"trussness": [2.5] * 78}, "must be an integer"),
        ({"trussness": [np.nan] * 78}, "must be an integer"),
        ({"trussness": {"a": 3}}, "pairs"),
        ({"trussness": pd.DataFrame({"u": [0]})}, "An answer is .* histogram"),
        ({"k": 1}, "at least 2"),
        ({"engine": "mpi"}, "reference must be one of"),
        ({"method": "davis"}, "auto, challenge"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ValueError, match=message):
        gt.validate(KARATE, **options)


def test_progress_rises_to_one():
    seen = []
    gt.validate(oracle.social(60), progress=seen.append)
    assert seen == sorted(seen)
    assert seen[0] < 0.1 < 1 == seen[-1]


@pytest.mark.parametrize("name", ["as20000102_adj.tsv", "as20000102_inc.tsv"])
def test_the_challenges_files(cli, data, name):
    status, out, _ = cli("validate", data / "formats" / name, "--json")
    facts = json.loads(out)
    assert (status, facts["ok"], facts["edges"]) == (0, True, 12_572)
