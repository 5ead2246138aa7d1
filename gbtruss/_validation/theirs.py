"""One claim beside the reference's answer. Every comparison here is exact, and misses nothing."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from typing import Any

import numpy as np

from gbtruss._common.progress import Report
from gbtruss._graph import Counts, Mask, pattern_of
from gbtruss._graph.pattern import chosen
from gbtruss._validation import communities
from gbtruss._validation.claims import GROUPINGS, OF_EDGES, Claim, zeros_note
from gbtruss._validation.comparing import NAMED, compare_rows, compare_totals
from gbtruss._validation.reference import Reference
from gbtruss._validation.report import Check, Difference, noting
from gbtruss._validation.trusses import check_sizes

# The report's first line names the truss, so this says which kind was checked.
_CHECKED_IN_A_TRUSS = {
    "trussness": "Checked as the trussness of the edges in the truss, and of no others.",
    "support": "Checked as support: the triangles on each edge within the truss.",
    "edges": "Checked as edges: only which are in the truss, and no values.",
}
K_UNUSED = "These values are of the whole graph, so k played no part."


class Checker:
    """It asks the reference only for what a claim needs, and for nothing twice."""

    def __init__(self, reference: Reference, k: int | None, report: Report) -> None:
        self._reference, self._graph = reference, reference.graph
        self._k, self._report = k, report

    def check(self, claim: Claim) -> Check:
        if not claim.keys:
            check = self._total(claim)
        elif claim.kind in OF_EDGES:
            check = self._at_edges(claim)
        elif claim.kind in GROUPINGS:
            check = self._grouping(claim)
        elif claim.kind == "histogram":
            check = self._histogram(claim)
        elif claim.kind == "trusses":
            assert claim.values is not None
            check = check_sizes(claim.keys[0], claim.values, self._trussness)
        else:
            check = self._at_vertices(claim)
        if self._k is not None and (
            not claim.keys or claim.kind in ("triangles", "cores", "trusses")
        ):
            check = noting(check, K_UNUSED)
        return noting(check._replace(kind=claim.kind), claim.remark)

    @property
    def _trussness(self) -> Counts:
        return self._reference.trussness(self._report)

    @cached_property
    def _truss(self) -> Mask:
        assert self._k is not None
        return self._reference.truss(self._k, self._report)

    @cached_property
    def _support(self) -> Counts:
        return self._reference.support(self._report)

    @cached_property
    def _support_in_truss(self) -> Counts:
        support = np.zeros(self._graph.num_edges, np.int64)
        support[self._truss] = self._reference.support(self._report, self._truss)
        return support

    def _total(self, claim: Claim) -> Check:
        assert claim.values is not None
        counted = claim.kind == "triangles"
        expected = self._support.sum() // 3 if counted else self._trussness.max(initial=0)
        check = compare_totals("theirs", int(expected), int(claim.values[0]))
        return noting(check._replace(quantity=claim.kind), "Only the total was checked." * counted)

    def _at_edges(self, claim: Claim) -> Check:
        (u, v), values, k, expected = claim.keys, claim.values, claim.k, None
        if claim.kind == "trussness":
            expected = self._trussness
        elif claim.kind == "support":
            expected = self._support if k is None else self._support_in_truss
        due = np.ones(self._graph.num_edges, bool) if k is None else self._truss
        note = "" if k is None else _CHECKED_IN_A_TRUSS[claim.kind]
        places, stated = self._reference.locate(u, v), np.ones(len(u), bool)
        if claim.zero_is_absent and values is not None:
            stated = values != 0
        # With k, it may give the truss or the whole graph. Hold it to the one that it is nearer.
        beyond = _marked(places[stated], len(due)) & ~due
        if claim.kind == "trussness" and 2 * beyond.sum() > (~due).sum():
            due, note = np.ones(len(due), bool), "Checked as the trussness of the whole graph."
        if claim.some_edges:
            due = _marked(places, len(due))
        elif claim.absent_is_zero and expected is not None:
            due = due & ((expected != 0) | _marked(places, len(due)))
        rows = chosen(compared := stated | np.append(due, False)[places])
        check = Check("theirs", claim.kind if k is None else f"{k}-truss")
        found = None if values is None else values[rows]
        check = compare_rows(
            check, self._graph, due, expected, (u[rows], v[rows]), places[rows], found
        )
        if claim.of_matrix:
            check = self._with_mirrors(check, u[rows], v[rows], places[rows])
        return noting(check, note, zeros_note(len(u) - int(compared.sum())) * claim.of_matrix)

    def _with_mirrors(self, check: Check, u: Any, v: Any, places: Counts) -> Check:
        """A matrix has each edge once, or each both ways, unless the input mixed the two itself."""
        m, forward = self._graph.num_edges, self._reference.ids(u) < self._reference.ids(v)
        ways = _marked(places[forward], m).astype(np.int8) + _marked(places[~forward], m)
        once = np.flatnonzero(ways == 1)
        if not (len(once) and (ways == 2).any()) or self._graph.repeats_merged not in (0, m):
            return check
        edges = list(map(tuple, self._graph.edges[once[: NAMED + 1]].tolist()))
        note = _naming("It has some edges both ways, and only one way", edges)
        return noting(check._replace(missing=check.missing + len(once)), note)

    def _histogram(self, claim: Claim) -> Check:
        assert claim.values is not None
        expected = dict(enumerate(np.bincount(self._trussness).tolist()))
        rows = list(zip(claim.keys[0].tolist(), claim.values.tolist(), strict=True))
        note = "Only the totals were checked, not the trussness of each edge."
        if claim.k is not None and all(k >= claim.k or not edges for k, edges in rows):
            expected = {k: edges for k, edges in expected.items() if k >= claim.k}
        listed = Counter(k for k, _ in rows)
        rows += [(k, 0) for k in expected if k not in listed]
        wrong = sorted((k, edges) for k, edges in rows if edges != expected.get(k, 0))
        first = tuple(Difference("wrong", None, expected.get(k, 0), x) for k, x in wrong[:NAMED])
        check = Check("theirs", "histogram", len(wrong), first=first, note=note)
        return noting(check, _naming("Those shown are of k", [k for k, _ in wrong]))

    def _at_vertices(self, claim: Claim) -> Check:
        reference, (vertices,), values = self._reference, claim.keys, claim.values
        assert values is not None
        if claim.kind == "triangles":
            expected = reference.at_ends(self._support) // 2
        else:
            expected = reference.core_numbers()
        ids = reference.ids(vertices)
        known = ids >= 0
        absent = ~_marked(ids, len(expected)) & ((expected != 0) | (not claim.absent_is_zero))
        extra = ~known & ((values != 0) | (not claim.zero_is_absent))
        wrong = np.flatnonzero(known)[expected[ids[known]] != values[known]]
        first = tuple(
            Difference("wrong", None, int(expected[ids[at]]), int(values[at]))
            for at in wrong[:NAMED]
        )
        quantity = "core" if claim.kind == "cores" else claim.kind
        check = Check("theirs", quantity, len(wrong), int(absent.sum()), int(extra.sum()), first)
        return noting(
            check,
            _naming("Those shown are of vertex", vertices[wrong].tolist()),
            _naming("It lacks vertex", self._graph.labels[absent].tolist()),
            _naming("The graph has no vertex", vertices[extra].tolist()),
        )

    def _grouping(self, claim: Claim) -> Check:
        """Count the communities that differ, whether they are given by vertices or by edges."""
        assert claim.values is not None
        graph, pattern, of_edges = self._graph, pattern_of(self._graph), len(claim.keys) == 2
        u, v = (x[self._truss].astype(np.int64) for x in (pattern.sources(), pattern.targets))
        by_paths = claim.kind == "communities"
        join = communities.connected if by_paths else communities.triangle_connected
        numbers = join(u, v, graph.num_vertices) if len(u) else u
        inside = claim.values != -1
        if of_edges:
            expected = np.flatnonzero(self._truss), numbers
            members, names = self._reference.locate(*claim.keys), graph.edges
        else:
            expected = np.r_[u, v], np.r_[numbers, numbers]
            members, names = self._reference.ids(*claim.keys), graph.labels
        # A row that puts a member outside all communities must be right too.
        disowned = np.intersect1d(members[~inside], np.intersect1d(members[inside], expected[0]))
        strangers = inside & (members < 0)
        rows = inside & ~strangers
        strays, lost = communities.unmatched((members[rows], claim.values[rows]), expected)
        wrong = min(len(strays), len(lost))
        extra = len(strays) - wrong + int(strangers.sum())
        check = Check("theirs", "community", wrong + len(disowned), len(lost) - wrong, extra)
        unknown = list(zip(*(x[strangers][:NAMED].tolist() for x in claim.keys), strict=True))
        return noting(
            check,
            f"Communities were taken as joined by {'paths' if by_paths else 'triangles'}.",
            _first_stray(strays, lost, names),
            _naming("The graph has no", [x if of_edges else x[0] for x in unknown]),
            _naming("Both in a community and in none:", names[disowned].tolist()),
        )


def _first_stray(strays: list[tuple[int, Any]], lost: list[tuple[int, Any]], names: Any) -> str:
    if not strays:
        return _naming("It lacks the community of", names[lost[0][1]].tolist()) if lost else ""
    number, members = strays[0]
    shared = [len(np.intersect1d(members, x, assume_unique=True)) for _, x in lost[:1000]]
    nearest = lost[int(np.argmax(shared))][1] if any(shared) else members[:0]
    said = (
        _naming(f"Its community {number} {verb}", names[np.setdiff1d(a, b)].tolist())
        for verb, a, b in (("should not hold", members, nearest), ("lacks", nearest, members))
    )
    return " ".join(filter(None, said))


def _marked(places: Counts, size: int) -> Mask:
    """Mark the places. The -1 of an unknown edge or vertex marks nothing."""
    marks = np.zeros(size + 1, bool)
    marks[places] = True
    return marks[:-1]


def _naming(opening: str, things: list[Any]) -> str:
    more = ", ..." if things[NAMED:] else "."
    return f"{opening} {', '.join(map(repr, things[:NAMED]))}{more}" if things else ""
