"""An answer beside the reference's, edge by edge."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Counts, Graph, Mask
from gbtruss._graph.pattern import chosen
from gbtruss._validation.report import Check, Difference

NAMED = 5  # edges of each kind of difference


def compare_totals(subject: str, expected: int, found: int) -> Check:
    first = () if found == expected else (Difference("wrong", None, expected, found),)
    return Check(subject, "triangles", wrong=len(first), first=first)


def compare_arrays(
    subject: str, quantity: str, graph: Graph, expected: Counts, found: Counts
) -> Check:
    """Compare two arrays that are aligned with the graph's edges."""
    wrong = np.flatnonzero(expected != found)
    first = tuple(
        Difference("wrong", _edge(graph, e), int(expected[e]), int(found[e])) for e in wrong[:NAMED]
    )
    return Check(subject, quantity, wrong=len(wrong), first=first)


def compare_rows(
    check: Check,
    graph: Graph,
    due: Mask,
    expected: Counts | None,
    ends: tuple[NDArray[Any], NDArray[Any]],
    places: Counts,
    values: Counts | None,
) -> Check:
    """Compare rows, which are the edges at `places`, with the edges that are due.

    An edge may be listed again, and is wrong if any listing is.
    """
    known = np.append(due, False)[places]
    edges, absent = places[chosen(known)], due.copy()
    absent[edges] = False
    if expected is not None and values is not None:
        values = values[chosen(known)]
        differs, found = values != expected[edges], expected.copy()
        found[edges[differs]] = values[differs]
        check = compare_arrays(check.subject, check.quantity, graph, expected, found)
    missing, strays = np.flatnonzero(absent), (side[~known].tolist() for side in ends)
    extra = list({frozenset(edge): edge for edge in zip(*strays, strict=True)}.values())
    first = [Difference("missing", _edge(graph, e), None, None) for e in missing[:NAMED]]
    first += [Difference("extra", edge, None, None) for edge in extra[:NAMED]]
    return check._replace(missing=len(missing), extra=len(extra), first=(*check.first, *first))


def _edge(graph: Graph, e: int) -> tuple[Any, Any]:
    source, target = graph.edges[e].tolist()
    return source, target
