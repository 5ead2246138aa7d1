"""Checking the engines, or another program's answer, against a reference engine."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from typing import Any

from gbtruss._api import edge_support, ktruss, triangle_count, truss_decomposition
from gbtruss._common.arguments import check_k
from gbtruss._common.progress import Progress, Report, reporting
from gbtruss._io import as_graph, make_options
from gbtruss._io.annotation.own_edges import own_edges
from gbtruss._io.inputs import Input
from gbtruss._validation import comparing
from gbtruss._validation.claims import readings_of
from gbtruss._validation.reference import Reference
from gbtruss._validation.report import Check, ValidationReport
from gbtruss._validation.theirs import Checker

__all__ = ["ValidationReport", "validate"]

_ENGINES = ("native", "graphblas", "baseline")


def validate(
    graph: Any,
    *,
    k: int | None = None,
    trussness: Any = None,
    engine: str = "baseline",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> ValidationReport:
    """Compare the engines, or another program's answer, with the GraphChallenge baseline.

    The engines are compared on the triangle count, and on each edge's support and trussness.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    k : int, optional
        Compare the edges of this one truss, and not every edge's trussness.
    trussness : optional
        An answer to check in place of the engines, as an object or in a file. It may be the
        trussness, as a table, an (m, 3) array, a matrix, GraphML, a mapping from edges, or an
        array aligned with the graph's `edges`; a histogram of it; or, with `k`, just the truss,
        as edges, a graph or a matrix of supports. Edges may come in any order and direction.
    engine : {"baseline", "native", "graphblas"}
        The reference, whose answers are taken as right.
    method : str
        The reference's method for trusses. "challenge" is the baseline's published loop.
    threads, progress
        As for `truss_decomposition`.

    Returns
    -------
    ValidationReport

    Examples
    --------
    >>> import gbtruss as gt
    >>> edges = [(0, 1), (0, 2), (1, 2), (2, 3)]
    >>> gt.validate(edges).ok
    True
    >>> print(gt.validate(edges, trussness={(1, 0): 3, (0, 2): 3, (1, 2): 4}))
    theirs     trussness  1 wrong, 1 missing
      wrong edge 1 - 2: expected 3, found 4
      missing edge 2 - 3
    """
    k = None if k is None else check_k(k)
    if engine not in _ENGINES:
        raise ValueError(f"the reference must be one of {', '.join(_ENGINES)}, not {engine!r}")
    if trussness is not None and isinstance(graph, str | os.PathLike):
        graph = Input([graph], make_options(), keeps_rows=True)
    whole = graph.graph if isinstance(graph, Input) else as_graph(graph)
    ends = (graph.found[0].columns or ()) if isinstance(graph, Input) else ()
    reference = Reference(whole, engine, method, threads)
    readings = None if trussness is None else readings_of(trussness, whole, k, ends)
    with reporting(progress, "validation") as report:
        if readings is None:
            others = [other for other in _ENGINES if other != engine]
            checks = tuple(_check_engines(reference, k, others, threads, report))
        else:
            checks = (Checker(reference, k, lambda: _own_order(graph), report).check(readings),)
    return ValidationReport(engine, checks)


def _own_order(graph: Any) -> Any:
    """Return the sources and the targets of the input's own rows, or None."""
    if isinstance(graph, Input):
        return (ids := graph.row_ids()) and [graph.graph.labels[side] for side in ids]
    with contextlib.suppress(TypeError, ValueError):
        return own_edges(graph)
    return None


def _check_engines(
    reference: Reference, k: int | None, engines: list[str], threads: int | None, report: Report
) -> Iterator[Check]:
    graph, most = reference.graph, _part(report, 0, 0.7)  # The reference's trusses take longest.
    expected: Any = reference.trussness(most) if k is None else reference.truss(k, most)
    support = reference.support(_part(report, 0.7, 0.8))
    for engine, share in zip(engines, [(0.8, 0.85), (0.85, 1.0)], strict=True):
        options: dict[str, Any] = {"engine": engine, "threads": threads}
        yield comparing.compare_totals(
            engine, int(support.sum()) // 3, triangle_count(graph, **options)
        )
        yield comparing.compare_arrays(
            engine, "support", graph, support, edge_support(graph, **options)
        )
        options["progress"] = _part(report, *share)
        if k is None:
            found = truss_decomposition(graph, **options).trussness
            yield comparing.compare_arrays(engine, "trussness", graph, expected, found)
        else:
            u, v = ktruss(graph, k, **options).edges.T
            check = Check(engine, f"{k}-truss")
            yield comparing.compare_rows(
                check, graph, expected, None, (u, v), reference.locate(u, v), None
            )


def _part(report: Report, start: float, end: float) -> Report:
    return lambda fraction: report(start + fraction * (end - start))
