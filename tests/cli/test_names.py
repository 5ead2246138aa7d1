"""The flags --names and --around."""

import gzip
import io
import json
import sys

import networkx_answers as answers
import pandas as pd
import pytest

KARATE = answers.KARATE_FILE
# The 5-truss of the karate club is 1, 2, 3, 4, 8 and 14.
SHOWN = ["Mr Hi", "Zoë, B", "3", "4", "8", "14"]
TABLES = {
    "csv": 'id,name\n1,Mr Hi\n2,"Zoë, B"\n3,\n4,NA\n99,absent\n'.encode(),
    "no header": '1, Mr Hi\r\n\r\n2, "Zoë, B"\r\n1,Mr Hi'.encode(),
    "semicolons and a mark": "1;Mr Hi\n2;Zoë, B\n".encode("utf-8-sig"),
    "blanks": "# ids and names\n1   Mr Hi\n\n2 Zoë, B\n3\n".encode(),
    "wide": "id\tname\r\n1\tMr Hi\r\n2\tZoë, B\r\n".encode("utf-16"),
    "as STRING publishes": gzip.compress(
        '#id\tname\tsize\tnote\n1\tMr Hi\t3\ta, b; 5" long\n2\tZoë, B\t4\t\n'.encode()
    ),
}


@pytest.fixture
def names(tmp_path):
    def write(content):
        path = tmp_path / "names.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.mark.parametrize("table", TABLES)
def test_names_are_shown_beside_the_ids(cli, names, table):
    status, out, err = cli("communities", KARATE, "--names", names(TABLES[table]), "--json")
    (found,) = json.loads(out)["communities"]
    assert (status, err, found["members"], found["names"]) == (0, "", [1, 2, 3, 4, 8, 14], SHOWN)


def test_decompose_shows_names_in_its_picture_and_nowhere_else(cli, names, tmp_path):
    table, page = names(TABLES["csv"]), tmp_path / "karate.html"
    assert cli("decompose", KARATE, "--names", table, "--plot", page)[0] == 0
    assert "Mr Hi" in page.read_text("utf-8")
    assert "--names needs --plot" in cli("decompose", KARATE, "--names", table)[2]


def test_names_may_come_from_a_workbook(cli, tmp_path):
    pd.DataFrame({"id": [1, 2], "name": SHOWN[:2]}).to_excel(tmp_path / "n.xlsx", index=False)
    _, out, _ = cli("communities", KARATE, "--names", tmp_path / "n.xlsx", "--json")
    assert json.loads(out)["communities"][0]["names"] == SHOWN


def test_names_stay_text_and_files_keep_the_ids(cli, names, tmp_path):
    table = names('1,"\x1b[2J\n</script><i>$x^$"\n')
    for picture in ("c.svg", "c.html"):
        flags = ["--names", table, "--plot", tmp_path / picture, "-o", tmp_path / "c.csv"]
        status, out, _ = cli("communities", KARATE, "--around", 1, *flags)
        assert status == 0
        assert r"\x1b[2J\n</script><i>$x^$, 2, 3" in out
        page = (tmp_path / picture).read_text("utf-8")
        assert "[2J " in page
        assert "</script><i>" not in page
    assert (tmp_path / "c.csv").read_text().split()[1] == "1,0"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no names"),
        ("1\n2\n", "holds no names"),
        ("Ann,1\nBo,2\n", "first column must hold ids of vertices, such as '1'"),
        ("1,Ann\n2,Smith, Bo\n", "line 2: this row has 3 fields"),
        ('1,Ann\n2,"Bo\n3,Cy\n', "line 2: a quote is opened and never closed"),
        (gzip.compress(b"1,Ann\n" * 99)[:-9], "cut short"),
    ],
    ids=range(6),
)
def test_a_bad_table_is_refused(cli, names, content, message):
    status, out, err = cli("communities", KARATE, "--names", names(content))
    assert (status, out) == (2, "")
    assert "names.txt" in err
    assert message in err


def test_names_are_read_as_a_graphs_labels_are(cli, names):
    _, out, err = cli("communities", KARATE, "--names", names("1.0,Zoë\n2.0,Bo\n".encode("cp1252")))
    assert "Zoë, Bo, 3" in out
    assert "Windows-1252" in err


def test_of_two_names_the_first_is_shown_with_a_warning(cli, names):
    _, out, err = cli("communities", KARATE, "--names", names("99,x\n99,y\n1,Ann\n1,Anna\n"))
    assert "Ann, 2" in out
    assert "line 4: '1' has a name already" in err


def test_the_table_is_not_written_over(cli, names):
    table = names("1,Ann\n")
    assert cli("communities", KARATE, "--names", table, "-o", table)[0] == 2
    assert table.read_text() == "1,Ann\n"


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("Ann", "Ann, 2, 3"),
        ("34", "9, 24, 30"),  # an id comes before a name
        ("Bo", "2 vertices have the name 'Bo', such as 5 and 6"),
        ("Cy", "'Cy' is the name of '99', which is not in the graph"),
    ],
)
def test_around_takes_a_name(cli, names, word, expected):
    table = names("1,Ann\n5,Bo\n6,Bo\n7,34\n99,Cy\n")
    assert expected in "".join(cli("communities", KARATE, "--names", table, "--around", word)[1:])


ROWS = "source,target,amount\nacc1,acc2,9\nacc2,acc3,9\nacc1,acc3,9\nacc3,acc4,0\n"


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--where amount>5 --around acc4", "'acc4' is in the input, but --where removed every"),
        ("--where amount>50 --around acc1", "'acc1' is in the input, but --where removed every"),
        ("--where amount>5 --around Di", "'Di' is in the input, but --where removed every"),
        ("--zeros drop --around acc4", "but --zeros drop removed every"),
        ("--where amount>5 --around Acc1", "no vertex 'Acc1': the nearest is 'acc1'"),
    ],
)
def test_around_says_when_a_filter_removed_the_vertex(cli, names, tmp_path, flags, expected):
    (tmp_path / "rows.csv").write_text(ROWS)
    table = names("acc1,Ann\nacc4,Di\n")
    status, _, err = cli("communities", tmp_path / "rows.csv", "--names", table, *flags.split())
    assert status == 2
    assert expected in err


def test_a_pipe_cannot_be_read_again_so_the_filter_is_only_suspected(cli, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(ROWS.encode())))
    _, _, err = cli("communities", "-", "--where", "amount>5", "--around", "acc4")
    assert "no vertex 'acc4': --where may have removed its edges" in err
