"""Another program's answer beside the reference's, and the simple causes of a difference."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from gbtruss._common.progress import Report
from gbtruss._graph import Counts
from gbtruss._validation.claims import SHAPES, Aligned, AtVertices, Claims, Histogram, Reading
from gbtruss._validation.comparing import NAMED, compare_rows
from gbtruss._validation.reference import Reference
from gbtruss._validation.report import Check, Difference


class Checker:
    """`own_order` returns the sources and the targets of the input's own rows, if it has any."""

    def __init__(
        self, reference: Reference, k: int | None, own_order: Callable[[], Any], report: Report
    ) -> None:
        self._reference, self._k, self._own_order, self._report = reference, k, own_order, report

    @cached_property
    def _expected(self) -> Any:
        """The trussness, or with k the mask of that truss."""
        reference, k = self._reference, self._k
        return reference.trussness(self._report) if k is None else reference.truss(k, self._report)

    def check(self, readings: Sequence[Reading]) -> Check:
        """Take the reading that comes nearest, with the cause if one explains all its faults."""
        checks = []
        for reading in readings:
            checks.append(self._explained(reading))
            if checks[-1].ok:
                break
        return min(
            checks,
            key=lambda x: (
                not x.ok,
                not (x.note.startswith("The only cause") or x.other_convention),
                x.quantity == "histogram",
                x.wrong + x.missing + x.extra,
            ),
        )

    def _explained(self, reading: Reading) -> Check:
        if isinstance(reading, Histogram):
            return self._totals(reading.edges)
        if isinstance(reading, AtVertices):
            return self._at_vertices(reading)
        if isinstance(reading, Aligned):
            return self._aligned(reading.values)
        check = self._rows(reading)
        if check.ok:
            return check
        values = reading.values
        # One truss cannot tell k-2 from a value that is simply too low, unless some is below 2.
        if values is not None and reading.meaning == "trussness":
            telling = self._k is None or (values < 2).any()
            if telling and self._rows(reading._replace(values=values + 2)).ok:
                return check._replace(other_convention=True)
        if reading.sources.dtype.kind in "iu" and reading.targets.dtype.kind in "iu":
            for step, word in ((1, "below"), (-1, "above")):
                u, v = (ends.astype(np.int64) + step for ends in reading[:2])
                if self._rows(reading._replace(sources=u, targets=v)).ok:
                    return check._replace(
                        note=f"The only cause is ids off by one: each is 1 {word} the graph's."
                    )
        return check

    def _rows(self, claims: Claims) -> Check:
        reference, k, (u, v, values, meaning) = self._reference, self._k, claims
        places = reference.locate(u, v)
        # An annotated table gives 0 to its loops.
        rows = np.ones(len(u), bool) if values is None else (values != 0) | (u != v)
        if k is None or values is None:
            expected = None if values is None else self._expected
        elif meaning == "trussness":
            rows, values, expected = values >= k, None, None
        else:
            expected = np.zeros(reference.graph.num_edges, np.int64)
            expected[self._expected] = reference.support(lambda _: None, self._expected)
        within = np.ones(reference.graph.num_edges, bool) if k is None else self._expected
        check = Check("theirs", "trussness" if k is None else f"{k}-truss")
        found = None if values is None else values[rows]
        return compare_rows(
            check, reference.graph, within, expected, (u[rows], v[rows]), places[rows], found
        )

    def _aligned(self, values: Counts) -> Check:
        graph = self._reference.graph
        if len(values) == graph.num_edges:
            check = self._explained(Claims(graph.edges[:, 0], graph.edges[:, 1], values))
            if check.ok or check.other_convention:
                return check
        own = self._own_order()
        in_order = (
            self._explained(Claims(own[0], own[1], values))
            if own is not None and len(own[0]) == len(values)
            else None
        )
        if len(values) != graph.num_edges:
            if in_order is None and values.sum() == graph.num_edges:  # as from numpy.bincount
                return self._totals({k: edges for k, edges in enumerate(values.tolist()) if edges})
            if in_order is None:
                raise ValueError(f"it has {len(values):,} values. {SHAPES.format(graph.num_edges)}")
            return in_order
        if in_order and in_order.ok:
            return check._replace(
                note="The only cause is the order: the values are right in the input's own order "
                "of edges, and were compared in that of the graph's `edges`. "
                "Give each with its edge."
            )
        return check

    def _totals(self, found: dict[int, int]) -> Check:
        def compare(claimed: dict[int, int]) -> Check:
            if self._k is None:
                expected = dict(Counter(self._expected.tolist()))
            else:
                expected = {self._k: int(self._expected.sum())}
                claimed = {self._k: sum(edges for k, edges in claimed.items() if k >= self._k)}
            pairs = {
                k: (expected.get(k, 0), claimed.get(k, 0)) for k in sorted({*expected, *claimed})
            }
            wrong = [k for k, pair in pairs.items() if pair[0] != pair[1]]
            first = tuple(Difference("wrong", None, *pairs[k]) for k in wrong[:NAMED])
            note = "Only the totals were checked, not the trussness of each edge."
            return Check(
                "theirs", "histogram", len(wrong), first=first, note=note + _naming("k", wrong)
            )

        check = compare(found)
        shifted = not check.ok and compare({k + 2: edges for k, edges in found.items()}).ok
        return check._replace(other_convention=shifted)

    def _at_vertices(self, reading: AtVertices) -> Check:
        reference, note = self._reference, ""
        ids, values = reference.ids(reading.vertices), reading.values
        due = np.ones(reference.graph.num_vertices, bool)
        if reading.quantity == "triangles":
            expected = reference.at_ends(reference.support(self._report)) // 2
        elif reading.quantity == "core":
            from gbtruss.recipes import core_numbers

            expected = core_numbers(reference.graph.to_graphblas(), check=False).to_dense(0)
        else:
            due, expected, values = (
                reference.at_ends(self._expected) > 0,
                np.zeros(len(due), int),
                0 * values,
            )
            note = "Only the vertices of the truss were checked, not their grouping."
        known = np.append(due, False)[ids]
        due[ids[known]] = False
        wrong = np.flatnonzero(known)[expected[ids[known]] != values[known]]
        first = tuple(
            Difference("wrong", None, int(expected[ids[at]]), int(values[at]))
            for at in wrong[:NAMED]
        )
        return Check(
            "theirs",
            reading.quantity,
            len(wrong),
            int(due.sum()),
            int((~known).sum()),
            first,
            note=(note + _naming("vertex", reading.vertices[wrong].tolist())).strip(),
        )


def _naming(kind: str, wrong: list[Any]) -> str:
    return f" Those shown are of {kind} {', '.join(map(repr, wrong[:NAMED]))}." if wrong else ""
