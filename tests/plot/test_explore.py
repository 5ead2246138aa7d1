"""What the chart holds. `in_browser.py` tests how it behaves."""

import html

import networkx as nx
import pytest
from oracles import networkx_trussness

import gbtruss as gt


def connected_trusses(graph):
    """Each distinct connected truss, as a graph, with the highest k at which it stands."""
    found = {}
    for k in range(2, max(networkx_trussness(graph).values()) + 1):
        truss = nx.k_truss(graph, k)
        for part in map(truss.subgraph, nx.connected_components(truss)):
            found[frozenset(map(frozenset, part.edges))] = (k, part)
    return found


@pytest.mark.parametrize("seed", range(3))
def test_each_box_tells_the_truth_about_its_truss(seed):
    graph = nx.random_geometric_graph(70, 0.15 + 0.05 * seed, seed=seed)
    trussness, expected = networkx_trussness(graph), []
    for edges, (k, part) in connected_trusses(graph).items():
        ranked = sorted(part, key=lambda v: (-part.degree(v), -graph.degree(v), v))
        size = f"{len(part)} vertices, {part.size()} edges"
        density, weight = pytest.approx(nx.density(part), 0.05), sum(map(trussness.get, edges))
        expected.append((f"<b>k {k}</b>", size, list(map(str, ranked[:8])), weight, density))
    (trace,) = gt.plot.explore(graph).data
    boxes = []
    for hover, weight in zip(trace.hovertext, trace.values, strict=True):
        if "components" not in hover:
            k, size, density, _, *leaders = hover.split("<br>")
            boxes.append((k, size, leaders, weight, float(density.split()[1])))
    assert sorted(boxes, key=lambda x: x[:4]) == sorted(expected, key=lambda x: x[:4])
    assert trace.parents.count("") == 1
    assert trace.values[0] == sum(trussness.values())


@pytest.mark.parametrize("most", [1, 2, 5, 12])
def test_pruning_keeps_parents_and_says_so(most):
    graph = nx.random_geometric_graph(150, 0.11, seed=4)
    figure = gt.plot.explore(graph, trusses=most)
    (trace,) = figure.data
    assert len(set(trace.ids) - {"-1"}) == most
    assert set(trace.parents) <= {"", *trace.ids}
    assert f"{most} of {len(connected_trusses(graph))}, with small" in figure.layout.title.text
    assert any("left out" in hover for hover in trace.hovertext)


def test_pruning_keeps_the_highest_k_and_the_highlighted():
    graph = nx.disjoint_union_all(
        [*[nx.path_graph(50)] * 9, nx.complete_graph(4), nx.path_graph(2)]
    )
    (trace,) = gt.plot.explore(graph, trusses=3, highlight=[455]).data
    sizes = [label.split(" · ")[1] for label in trace.labels[1:]]
    assert sizes == ["4 vertices", "50 vertices", "2 vertices"]
    *plain, outlined = trace.marker.line.color
    assert outlined not in plain


def test_markup_is_escaped():
    name = "<i>%{x}$a$&lt;"
    (trace,) = gt.plot.explore([(name, "b")]).data
    for text in (trace.labels[0], trace.text[0], trace.hovertext[0]):
        assert not any(markup in text for markup in ("<i>", "%{", "$"))
        assert name in html.unescape(text)
