import re
import subprocess
import sys
from xml.etree import ElementTree

import networkx as nx
import networkx_answers as answers
import pytest
from matplotlib.image import imread

import gbtruss as gt


@pytest.mark.parametrize("edges", [[], [("$\\oops$", "<b>\x00")], nx.path_graph(501)])
def test_odd_graphs_make_valid_pictures(tmp_path, edges):
    gt.plot.save(edges, tmp_path / "odd.svg")
    assert ElementTree.parse(tmp_path / "odd.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize("edges", [[], [("\ud800", "\x00")]])
def test_odd_graphs_make_pages_that_carry_their_script(tmp_path, edges):
    gt.plot.save(edges, tmp_path / "odd.html")
    page = (tmp_path / "odd.html").read_text("utf-8")
    assert "Nested trusses" in page
    assert not re.search(r"<script[^>]* src=", page)


def test_dpi_sets_the_pixels(tmp_path):
    gt.plot.save([(0, 1)], tmp_path / "out.png", kind="graph", dpi=20)
    assert imread(tmp_path / "out.png").shape[:2] == (130, 180)


def test_a_title_is_text(tmp_path):
    gt.plot.save([(0, 1)], tmp_path / "t.svg", title="$x^$\0<b>")
    assert "$x^$ &lt;b&gt;" in (tmp_path / "t.svg").read_text()
    gt.plot.save([(0, 1)], tmp_path / "t.html", title="Rings <b>")
    assert "Rings &lt;b&gt;" in (tmp_path / "t.html").read_text("utf-8")


def test_a_title_does_not_hide_that_a_part_is_left_out(tmp_path):
    with pytest.warns(UserWarning, match="only the top 20 of 21 branches"):
        gt.plot.save(nx.caveman_graph(21, 3), tmp_path / "t.svg", kind="tree", title="")


@pytest.mark.parametrize("name", ["p.pdf", "p.html"])
def test_a_full_disk_gives_a_message_and_leaves_the_old_file(tmp_path, name):
    resource = pytest.importorskip("resource")
    (tmp_path / name).write_text("old")
    done = subprocess.run(
        [sys.executable, "-Bm", "gbtruss", "decompose", answers.KARATE_FILE, "--plot", name],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (8192, 8192)),
    )
    assert (done.returncode, done.stderr) == (2, f"gbtruss: error: {name}: File too large\n")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_decompose_draws(cli, tmp_path):
    assert cli("decompose", answers.KARATE_FILE, "--plot", tmp_path / "all.png")[0] == 0
    assert imread(tmp_path / "all.png").std() > 0.05
    cli("decompose", answers.KARATE_FILE, "--plot", tmp_path / "t.svg", "--plot-kind", "tree")
    assert "Nested trusses" in (tmp_path / "t.svg").read_text()
    assert "Size of each" not in (tmp_path / "t.svg").read_text()


@pytest.mark.parametrize(
    ("flags", "texts"),
    [
        (["-k", 4], "1 2 3 4 8 14 9 24 30 31 33 34 #0 #1"),
        (["--around", 33, 34], "9 24 30 31 33 34"),
        (["-k", 9], ""),
    ],
)
def test_communities_draws_what_it_found(cli, tmp_path, flags, texts):
    assert cli("communities", answers.KARATE_FILE, *flags, "--plot", tmp_path / "c.svg")[0] == 0
    picture = (tmp_path / "c.svg").read_text("utf-8")
    with_names = picture.partition('id="legend')[0]
    assert sorted(re.findall(r"<!-- (#?\d+) -->", with_names)) == sorted(texts.split())
    rings = ElementTree.fromstring(picture).findall(".//*[@id='highlight']//*[@clip-path]")
    assert len(rings) == 2 * ("--around" in flags)


def test_communities_writes_a_page(cli, tmp_path):
    cli("communities", answers.KARATE_FILE, "--around", 33, 34, "--plot", tmp_path / "c.HTML")
    assert "holds 2 of the highlighted" in (tmp_path / "c.HTML").read_text("utf-8")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("old.png", {"size": 3.5}, "size must be a width and a height"),
        ("old.png", {"size": (1050, 900)}, "in inches"),
        ("old.png", {"size": (3, float("nan"))}, "size must be"),
        ("old.png", {"size": (90, 90), "dpi": 1200}, "lower size or dpi"),
        ("old.html", {"size": (3, 3)}, "size= is for"),
        ("old.png", {"kind": "pie"}, "the kinds are"),
        ("old.png", {"dpi": 0}, "dpi must be"),
        ("old.png", {"dpi": "high"}, "dpi must be"),
        ("old.png", {"kind": "tree", "highlight": [0]}, "highlight= is for"),
        ("old.html", {"kind": "graph"}, "a page shows the tree"),
        ("old.html", {"pos": {}}, "pos= is for"),
        ("old.html", {"highlight": [501]}, "no vertex 501"),
    ],
)
def test_a_refused_picture_leaves_the_old_file(tmp_path, name, options, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(ValueError, match=message):
        gt.plot.save(nx.path_graph(501), tmp_path / name, **options)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("words", "missing", "message"),
    [
        ("decompose --plot out.txt", "", ".png"),
        ("decompose --plot-kind tree", "", "needs --plot"),
        ("decompose --plot out.png --engine mpi", "", "one process"),
        ("decompose --plot out.html --plot-kind sizes", "", "a page shows the tree"),
        ("decompose --plot out.png", "matplotlib", "'plot' extra"),
        ("decompose --plot out.html", "plotly", "'explore' extra"),
        ("communities --plot out.txt", "", ".png"),
        ("communities --plot nowhere/out.png", "", "no such folder"),
    ],
)
def test_commands_refuse_before_they_read(cli, monkeypatch, tmp_path, words, missing, message):
    if missing:
        monkeypatch.setitem(sys.modules, missing, None)
    status, _, err = cli(*words.split(), tmp_path / "missing.txt")
    assert status == 2
    assert message in err
