"""An all-k-truss: each k with its truss, or Davis's table of k and the number of edges."""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from numbers import Integral
from typing import Any

import numpy as np

from gbtruss._graph import Counts, Graph
from gbtruss._graph.matrices import is_sparse
from gbtruss._results import Community
from gbtruss._validation.comparing import NAMED
from gbtruss._validation.report import Check, Difference, noting


def as_trusses(answer: Any, asked_for: bool) -> list[tuple[int, Any]] | None:
    """Return the pairs, if this is a mapping or a list from integers to whole answers."""
    pairs = list(answer.items()) if isinstance(answer, Mapping) else answer
    if not (isinstance(pairs, list | tuple) and (pairs or asked_for)):
        return None
    return list(pairs) if all(map(_is_k_and_truss, pairs)) else None


def _is_k_and_truss(pair: Any) -> bool:
    if not (isinstance(pair, tuple | list) and len(pair) == 2 and isinstance(pair[0], Integral)):
        return False
    # In an edge the second is a label. A truss is a collection or a file, as a label is not.
    truss = pair[1]
    whole = isinstance(truss, Graph | Community | os.PathLike) or hasattr(truss, "adj")
    return whole or is_sparse(truss) or not isinstance(truss, Hashable)


def check_each(
    trusses: Iterable[tuple[int, Any]], kmax: int, judge: Callable[[int, Any], list[Check]]
) -> list[Check]:
    """Check each truss as one, and that none from 3 to kmax is left out."""
    checks, lacking = [], set(range(3, kmax + 1))
    for k, truss in trusses:
        checks += judge(k, truss)
        lacking.discard(k)
    note = f"It lacks the truss for k = {', '.join(map(str, sorted(lacking)[:NAMED]))}"
    note += ", ..." if len(lacking) > NAMED else "."
    whole = Check("theirs", "trusses", missing=len(lacking), kind="trusses")
    return [*checks, noting(whole, note * bool(lacking))]


def check_sizes(ks: Counts, edges: Counts, trussness: Counts) -> Check:
    sizes = np.cumsum(np.bincount(trussness)[::-1])[::-1]
    expected = {k: int(sizes[k]) for k in range(2, len(sizes))}
    rows = list(zip(ks.tolist(), edges.tolist(), strict=True))
    wrong = [(k, x) for k, x in rows if x != expected.get(k, 0) or k < 2]
    first = tuple(Difference("wrong", None, expected.get(k, 0), x) for k, x in wrong[:NAMED])
    lacking = sorted(expected.keys() - {2, *ks.tolist()})
    return noting(
        Check("theirs", "trusses", len(wrong), len(lacking), first=first),
        "Only the number of edges in each truss was checked.",
        f"Those shown are of k {[k for k, _ in wrong[:NAMED]]}." * bool(wrong),
        f"It lacks k {lacking[:NAMED]}." * bool(lacking),
    )
