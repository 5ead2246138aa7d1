"""The chart of `explore` in headless Chromium, with no network.

`.ci/browser` runs this. Its name keeps it out of the ordinary suite, which needs no browser.
"""

import shutil

import networkx as nx
import networkx_answers as answers
import pytest

import gbtruss as gt

MARKUP = [
    "<b>bold</b><br>",
    '<a href="#x">link</a>',
    "</script><script>window.ran=1</script>",
    "<img src=x onerror=window.ran=1>",
    "%{value} $x^2$ &amp;",
]


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def show(browser, tmp_path):
    """Open a page. Afterwards, check that it raised no error and asked for no other file."""
    page = browser.new_page(offline=True, viewport={"width": 1280, "height": 800})
    page.set_default_timeout(120_000)
    errors, requests = [], []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    page.on("request", lambda request: requests.append(request.url))

    def opened(path):
        page.goto(path.as_uri())
        page.locator("g.slice").first.wait_for()
        return page

    yield opened
    page.screenshot(path=tmp_path / "page.png")
    page.close()
    assert errors == []
    assert len(requests) == 1


def box_of(page, k):
    return page.locator("g.slice").filter(has=page.get_by_text(f"k {k}", exact=True)).first


def point_at(page, box):
    """Move to a box's upper left corner, which the boxes inside it leave free."""
    place = box.locator("path").bounding_box()
    page.mouse.move(place["x"] + 3, place["y"] + 6)
    return place


def zoom(page, box):
    """Click a box, wait until it is as wide as the chart, and return how much it has grown."""
    before, full = point_at(page, box), page.locator("g.slice path").first.bounding_box()
    text = box.text_content()
    page.mouse.down()
    page.mouse.up()
    page.wait_for_function(
        """([text, width]) => !document.getElementById("trusses")._transitioning
            && [...document.querySelectorAll("g.slice")].some(box => box.textContent == text
                && box.querySelector("path").getBBox().width > width - 3)""",
        arg=[text, full["width"]],
    )
    return full["width"] / before["width"]


def test_it_draws_and_a_click_zooms(cli, show, tmp_path):
    assert cli("decompose", answers.KARATE_FILE, "--plot", tmp_path / "karate.html")[0] == 0
    page = show(tmp_path / "karate.html")
    assert page.locator("g.slice").count() == 4
    text = box_of(page, 5).text_content()
    assert all(fact in text for fact in ("6 vertices", "density 0.93", "1, 3, 2"))
    assert zoom(page, box_of(page, 5)) > 1.5
    box_of(page, 4).wait_for(state="detached")
    page.locator("g.pathbar").filter(has_text="k 2").click()
    box_of(page, 4).wait_for()


def test_a_deep_tree_zooms_and_shows_all_its_levels_on_request(show, tmp_path):
    # Vertex v is joined to the first 80 - v, so that the trusses are one chain.
    deep = nx.Graph((u, v) for v in range(80) for u in range(min(v, 80 - v)))
    deep.add_edges_from([(0, 100), *nx.complete_graph(range(100, 125)).edges])
    tree = gt.truss_decomposition(deep).tree()
    gt.plot.save(tree, tmp_path / "deep.html")
    page = show(tmp_path / "deep.html")
    assert box_of(page, tree.k.max()).count() == 0
    page.locator("g.updatemenu-button").filter(has_text="all").click()
    box_of(page, tree.k.max()).wait_for()
    assert page.locator("g.slice").count() == len(tree)
    assert zoom(page, page.locator("g.slice").filter(has_text="100, 101")) > 2


@pytest.mark.parametrize("first", [0, 2])
def test_markup_stays_text(show, tmp_path, first):
    names = MARKUP[first:] + MARKUP[:first]
    gt.plot.save(nx.complete_graph(names), tmp_path / "markup.html")
    page = show(tmp_path / "markup.html")
    assert all(name in box_of(page, 5).text_content() for name in names[:3])
    point_at(page, box_of(page, 5))
    assert all(name in page.locator("g.hovertext").text_content() for name in names)
    assert page.locator("svg a, img").count() == 0
    assert page.evaluate("window.ran") is None


def test_com_dblp_is_small_and_says_that_it_is_pruned(data, show, tmp_path):
    gt.plot.save(data / "graphs" / "com-dblp.txt.gz", tmp_path / "dblp.html")
    assert (tmp_path / "dblp.html").stat().st_size < 10_000_000
    page = show(tmp_path / "dblp.html")
    assert "1,000 of 9,646, with small branches left out" in page.locator(".gtitle").text_content()
    assert zoom(page, box_of(page, 102)) > 5
