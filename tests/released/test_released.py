"""What each release offered still works, and what it stored still opens."""

import copy
import json
import pickle
import pickletools
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from oracles import per_edge
from surface import surface

import gbtruss as gt

# version1 is the record of commit 4c5c730, and version2 that of 88cb2aa, whose formats a later
# release kept.
RELEASES = sorted(Path(__file__).parent.glob("version*"))
STORED = [path for release in RELEASES for path in sorted(release.glob("stored.*"))]
STORED = [path for path in STORED if path.suffix != ".pickle"]


def answer_of(release):
    rows = json.loads((release / "answer.json").read_text("utf-8"))
    return {frozenset((u, v)): k for u, v, k in rows}


def by_edge(found):
    return per_edge(found.graph, found.trussness)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_every_name_argument_flag_and_key_remains(release, cli):
    then = json.loads((release / "surface.json").read_text())
    now = surface(lambda *words: cli(*words)[1])
    for name, parameters in then["calls"].items():
        for parameter, place in parameters.items():
            assert place in (None, now["calls"][name][parameter]), (name, parameter)
    assert then["calls"].keys() <= now["calls"].keys()
    for part in ("defaults", "members", "flags", "json"):
        for owner, names in then.get(part, {}).items():
            assert set(names) <= set(now[part][owner]), owner


@pytest.mark.filterwarnings("ignore:.*missing value")
@pytest.mark.parametrize("path", STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_stored_files_open(path):
    assert by_edge(gt.truss_decomposition(path)) == answer_of(path.parent)
    assert gt.validate(path, trussness=path).ok


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
@pytest.mark.parametrize("again", [False, True])
def test_stored_pickles_open(release, again):
    old = pickle.loads((release / "stored.pickle").read_bytes())
    old = pickle.loads(pickle.dumps(old)) if again else old
    assert by_edge(old["decomposition"]) == answer_of(release)
    assert by_edge(gt.truss_decomposition(old["graph"])) == answer_of(release)
    assert old["community"] == old["decomposition"].communities(5)[0]
    assert len(old["communities"][0]) == 7
    assert max(node.k for node in old["tree"]) == 5
    assert old["report"].ok
    assert not old["decomposition"].trussness.flags.writeable


def test_a_pickle_names_no_private_module():
    found = gt.truss_decomposition(nx.karate_club_graph())
    report = gt.validate(found.graph, trussness=np.full(78, 3))
    things = [found, found.communities(4), found.communities(4)[0], found.tree(), report]
    named = [str(x) for _, x, _ in pickletools.genops(pickle.dumps(things)) if "gbtruss" in str(x)]
    assert set(named) == {"gbtruss"}
    assert pickle.loads(pickle.dumps(report)) == copy.deepcopy(report) == report


def test_a_pickle_from_a_later_release_is_refused():
    function, (kind, version, state) = gt.as_graph([(1, 2)]).__reduce__()
    with pytest.raises(ValueError, match="newer gbtruss"):
        function(kind, version + 1, state)


def test_a_pickled_community_is_its_own_size():
    edges = [*nx.complete_graph(4).edges, *nx.path_graph(range(3, 50_000)).edges]
    stored = pickle.dumps(community := gt.truss_decomposition(edges).communities(4)[0])
    back = pickle.loads(stored)
    assert len(stored) < 2000
    assert (back, list(back), back.num_edges) == (community, [0, 1, 2, 3], 6)
    assert not back.vertices.flags.writeable
    assert not back.graph.labels.flags.writeable
