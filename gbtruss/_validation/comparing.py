"""An answer beside the reference's, edge by edge."""

from typing import Any

import numpy as np

from gbtruss._graph import Counts, Graph
from gbtruss._validation.claims import Claims, locate
from gbtruss._validation.report import Check, Difference

_NAMED = 5  # edges of each kind of difference


def compare_totals(subject: str, expected: int, found: int) -> Check:
    first = () if found == expected else (Difference("wrong", None, expected, found),)
    return Check(subject, "triangles", wrong=len(first), first=first)


def compare_arrays(
    subject: str, quantity: str, graph: Graph, expected: Counts, found: Counts
) -> Check:
    """Compare two arrays that are aligned with the graph's edges."""
    wrong = np.flatnonzero(expected != found)
    first = tuple(
        Difference("wrong", _edge(graph, e), int(expected[e]), int(found[e]))
        for e in wrong[:_NAMED]
    )
    return Check(subject, quantity, wrong=len(wrong), first=first)


def compare_trussness(graph: Graph, expected: Counts, claims: Claims) -> Check:
    """Compare rows in any order. An edge may be listed again, and is wrong if any listing is."""
    places = locate(graph, claims)
    edges, values = places[places >= 0], claims.values[places >= 0]
    differs = values != expected[edges]
    found = expected.copy()
    found[edges[differs]] = values[differs]
    wrong = compare_arrays("theirs", "trussness", graph, expected, found)
    check = _compare_edges(wrong, graph, claims, places)
    shifted = (
        not (check.ok or check.missing or check.extra) and (values + 2 == expected[edges]).all()
    )
    return check._replace(other_convention=bool(shifted))


def compare_truss(subject: str, k: int, truss: Graph, claims: Claims) -> Check:
    """Compare the edges whose claimed trussness is at least k with the k-truss."""

    def compare(least: int) -> Check:
        keep = claims.values >= least
        kept = Claims(
            claims.sources[keep], claims.targets[keep], claims.values[keep], claims.spelled
        )
        return _compare_edges(Check(subject, f"{k}-truss"), truss, kept, locate(truss, kept))

    check = compare(k)
    # One truss cannot tell k-2 from a value that is simply too low, unless some value is below 2.
    shifted = not check.ok and (claims.values < 2).any() and compare(k - 2).ok
    return check._replace(other_convention=bool(shifted))


def _compare_edges(check: Check, graph: Graph, claims: Claims, places: Counts) -> Check:
    """Add to `check` the edges that the claims lack, and the rows that are no edge."""
    absent = np.ones(graph.num_edges, bool)
    absent[places[places >= 0]] = False
    missing = np.flatnonzero(absent)
    strays = (ends[places < 0].tolist() for ends in (claims.sources, claims.targets))
    extra = list({frozenset(edge): edge for edge in zip(*strays, strict=True)}.values())
    first = [Difference("missing", _edge(graph, e), None, None) for e in missing[:_NAMED]]
    first += [Difference("extra", edge, None, None) for edge in extra[:_NAMED]]
    return check._replace(missing=len(missing), extra=len(extra), first=(*check.first, *first))


def _edge(graph: Graph, e: int) -> tuple[Any, Any]:
    source, target = graph.edges[e].tolist()
    return source, target
