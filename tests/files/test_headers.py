"""Headers keep their names, and tables without one are not misread in silence."""

import random
import re
import subprocess
import sys

import networkx as nx
import openpyxl
import pytest
from file_cases import edge_set, outcome, read


def logins(name):
    rng = random.Random(1)
    rows = [",".join(name(kind, rng.randrange(20)) for kind in "adc") for _ in range(120)]
    return "\n".join(["account,device,card", *rows, ""])


@pytest.mark.parametrize(
    ("name", "advised"),
    [
        (lambda kind, x: f"{kind}{x}", "--onto account --via device"),
        (lambda kind, x: kind + chr(97 + x), "--header --onto 0 --via 1"),
    ],
)
def test_the_advice_to_project_works_as_it_stands(cli, tmp_path, name, advised):
    (path := tmp_path / "logins.csv").write_text(logins(name))
    flags = re.search(r"(--header )?--onto \S+ --via \S+", cli("decompose", path)[2])[0]
    assert flags == advised
    status, _, errors = cli("decompose", path, *flags.split())
    assert (status, errors) == (0, "")


@pytest.mark.parametrize("separator", ",;")
@pytest.mark.parametrize("note", ['"p q"', '"p\tq"', "p"])
def test_what_is_only_in_quotes_is_no_separator(separator, note):
    text = f'from,note,"amount (\u20ac)",to\na,x,1,b\nb,y,2,c\nc,{note},3,a\n'
    graph = read(text.replace(",", separator).encode(), "t.csv", columns=("from", "to"))
    assert edge_set(graph.edges) == edge_set(["ab", "bc", "ca"])


def test_a_name_loses_its_doubled_quotes_only_if_it_is_in_quotes():
    text = b'"say ""x""",b""c,w\na,b,1\nb,c,2\n'
    assert read(text, "t.csv", columns=('say "x"', 'b""c')).num_edges == 2
    assert """'say "x"', 'b""c'""" in outcome(text, "t.csv", columns=("w", "q"), header=True)[1][0]


def test_a_first_column_may_be_called_a_hash(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in [("#", "source", "target"), (1, "a", "b"), (2, "b", "c")]:
        book.active.append(row)
    book.save(path := tmp_path / "t.xlsx")
    assert cli("decompose", path, "--annotate", "-o", out := tmp_path / "t.csv")[0] == 0
    assert out.read_text().replace('"', "").startswith("#,source,target,trussness\n")
    assert read(out.read_bytes(), "t.csv").num_edges == 2


@pytest.mark.parametrize("size", [30, 300])
@pytest.mark.parametrize("kinds", [5, 50])
def test_stray_integers_before_the_ends_are_doubted(size, kinds):
    rng, edges = random.Random(1), nx.powerlaw_cluster_graph(size, 3, 0.5, seed=1).edges
    text = "".join(f"{i} {rng.randrange(kinds)} {u} {v}\n" for i, (u, v) in enumerate(edges))
    (said,) = outcome(text.encode())[1]
    assert "others may be" in said
    assert "--columns 2,3" in said or kinds > 5  # Many kinds look like ids themselves.


def test_a_plain_file_is_read_without_tarfile(tmp_path):
    (path := tmp_path / "g.txt").write_text("1 2\n")
    code = "import sys, gbtruss; gbtruss.read(sys.argv[1]); sys.exit('tarfile' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code, path], check=False).returncode == 0
