"""Pictures as small as a journal's column."""

import itertools
import re
import zlib

import networkx as nx
import pytest
from matplotlib import rcParams
from matplotlib.figure import Figure

import gbtruss as gt

GENES = {gene: f"GENE{gene}" for gene in range(16)}
CLIQUES = nx.disjoint_union_all(map(nx.complete_graph, [30, 25, 24, 9, 8, 7, 6, 5, 4, 3]))
PICTURES = {
    "module": (nx.gnp_random_graph(16, 0.8, seed=1), {"names": GENES, "highlight": [3]}),
    "long names": (nx.relabel_nodes(nx.complete_graph(8), "9606.ENSP0000026930{}".format), {}),
    "crowd": (nx.les_miserables_graph(), {"kind": "graph", "title": "A title that is long " * 3}),
    "matrix": (
        gt.truss_decomposition(CLIQUES).communities(3, triangle_connected=True),
        {"kind": "graph", "names": {v: f"account {v}" for v in CLIQUES}},
    ),
    "tree": (nx.caveman_graph(30, 4), {"kind": "tree"}),
}


@pytest.fixture
def saved(monkeypatch, tmp_path):
    """Save a picture, and return its figure."""
    figures, savefig = [], Figure.savefig

    def keep(figure, *args, **options):
        figures.append(figure)
        savefig(figure, *args, **options)

    def save(found, **options):
        gt.plot.save(found, tmp_path / "picture.png", dpi=100, **options)
        return figures[-1]

    monkeypatch.setattr(Figure, "savefig", keep)
    return save


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("size", [(3.5, 3), (3.3, 4), (7, 2.5)])
@pytest.mark.parametrize("picture", PICTURES)
def test_no_text_covers_another_or_leaves_the_page(saved, picture, size):
    found, options = PICTURES[picture]
    figure = saved(found, size=size, **options)
    (ax,) = figure.axes
    (key,) = filter(None, [ax.get_legend(), *ax.child_axes])
    texts = [x for x in (*ax.texts, ax.title, ax.xaxis.label) if x.get_visible() and x.get_text()]
    boxes = [key.get_tightbbox(), *(text.get_window_extent() for text in texts)]
    assert len(boxes) > 8
    assert not any(a.fully_overlaps(b) for a, b in itertools.combinations(boxes, 2))
    page = figure.bbox.padded(0.5)
    assert all(page.contains(*box.min) and page.contains(*box.max) for box in boxes)


def test_a_column_shows_the_module_alone_with_every_name(saved):
    figure = saved(PICTURES["module"][0], size=(3.5, 3), title="", names=GENES)
    (ax,) = figure.axes
    assert figure.get_size_inches().tolist() == [3.5, 3]
    assert ax.get_title() == ""
    assert {text.get_text() for text in ax.texts if text.get_visible()} == set(GENES.values())


def test_a_pdf_has_its_names_as_text_in_a_truetype_font(tmp_path):
    path = tmp_path / "m.pdf"
    gt.plot.save(nx.complete_graph(5), path, size=(3.5, 3), title="", names={0: "MDM2"})
    pdf = path.read_bytes()
    assert b"/MediaBox [ 0 0 252 216 ]" in pdf
    assert b"/FontFile2" in pdf
    assert b"/Type3" not in pdf
    page = zlib.decompressobj().decompress(re.split(rb"stream\n", pdf, maxsplit=1)[1])
    assert page.count(b"TJ") >= 5 + 2  # the vertices, and the legend's title and entry
    assert rcParams["pdf.fonttype"] == 3


@pytest.mark.parametrize("seed", range(6))
def test_a_module_of_25_genes_has_every_name_in_a_column(saved, seed):
    names = {x: ("BRCA{}", "TP{}", "CDKN{}A", "MYC{}")[x % 4].format(x) for x in range(25)}
    module = nx.relabel_nodes(nx.gnp_random_graph(25, 0.5 + 0.08 * seed, seed=seed), names)
    (ax,) = saved(module, kind="graph", size=(3.5, 3)).axes
    assert {x.get_text() for x in ax.texts if x.get_visible()} == set(names.values())


def test_a_caption_says_that_its_number_is_a_member(saved):
    cliques = nx.disjoint_union_all(map(nx.complete_graph, [7] + [6] * 21))
    (ax,) = saved(gt.truss_decomposition(cliques).communities(4), kind="graph", size=(3.5, 3)).axes
    assert "#1 id 7" in [x.get_text() for x in ax.texts if x.get_visible()]
