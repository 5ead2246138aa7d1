"""The benchmarks' bookkeeping. The sides here report made-up times, and nothing is timed."""

import json
import re
import subprocess
from unittest import mock

import pytest

from bench import harness
from bench.race import race

MARKER = re.compile(r"<!-- bench:([\w-]+) -->")
PAGE = "before\n<!-- bench:a -->\nold\n<!-- /bench -->\n<!-- bench:b -->\nkept\n<!-- /bench -->\n"


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.setattr(harness, "DOCS", tmp_path)
    monkeypatch.setattr(harness, "RESULTS", tmp_path / "results")
    (tmp_path / harness.PAGE).write_text(PAGE)
    return tmp_path / harness.PAGE


def test_a_part_replaces_only_its_own_sections(page):
    harness.publish("part", [1], page.name, {"a": "new"}, quick=False)
    assert page.read_text() == PAGE.replace("old", "\nnew\n")
    assert json.loads((harness.RESULTS / "part.json").read_text())["results"] == [1]


def test_a_quick_run_leaves_the_page_alone_but_needs_its_places(page):
    harness.publish("part", [], page.name, {"a": "new"}, quick=True)
    assert page.read_text() == PAGE
    with pytest.raises(SystemExit, match="no place for the section 'c'"):
        harness.publish("part", [], page.name, {"c": "new"}, quick=True)


def test_every_section_of_the_page_has_one_place_and_a_part_that_writes_it():
    keys = MARKER.findall((harness.DOCS / harness.PAGE).read_text("utf-8"))
    source = "".join(path.read_text("utf-8") for path in harness.ROOT.glob("bench/*.py"))
    assert len(keys) == len(set(keys))
    assert [key for key in keys if f'"{key}":' not in source] == []


def test_gains_give_the_mean_and_the_worst_or_say_that_a_peer_is_missing():
    table = harness.gains(["against"], {("this",): [2.0, 8.0], ("that",): []})
    assert table.splitlines()[2:] == ["| this | 4.00x | 2.00x |", "| that | missing | missing |"]


def side(*seconds, answer=45):
    return mock.Mock(side_effect=[(x, answer) for x in seconds]), 45


def test_the_best_run_counts_and_a_rival_that_has_clearly_lost_is_not_repeated():
    sides = {"ours": side(0.3, 0.1, 0.2), "fast": side(0.5, 0.4, 0.6), "slow": side(5.0)}
    best = race(sides, {"peer": ("fast", "slow"), "absent": ("other",)}, 3)
    assert best == {"ours": 0.1, "fast": 0.4, "slow": 5.0, "peer": 0.4, "absent": "missing"}


@pytest.mark.parametrize(
    ("error", "word"),
    [
        (subprocess.TimeoutExpired("peer", 1), "timed out"),
        (subprocess.CalledProcessError(1, "peer"), "failed"),
    ],
)
def test_a_peer_without_an_answer_does_not_end_the_race(error, word):
    sides = {"ours": side(0.2, 0.1), "theirs": (mock.Mock(side_effect=[error]), 45)}
    assert race(sides, {"peer": ("theirs",)}, 2) == {"ours": 0.1, "theirs": word, "peer": word}


def test_a_wrong_answer_ends_the_race():
    with pytest.raises(SystemExit, match="ours gave a wrong answer"):
        race({"ours": side(0.1, answer=44)}, {}, 1)
