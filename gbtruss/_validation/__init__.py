"""Checking the engines, or another program's answer, against a reference engine."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from gbtruss._api import edge_support, ktruss, triangle_count, truss_decomposition
from gbtruss._common.arguments import check_k
from gbtruss._common.progress import Progress, Report, reporting
from gbtruss._graph import Graph
from gbtruss._io import as_graph
from gbtruss._validation import comparing
from gbtruss._validation.claims import Claims, claims_of
from gbtruss._validation.report import Check, ValidationReport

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
    trussness : path, DataFrame, mapping, TrussDecomposition or array, optional
        An answer to check in place of the engines. A file or DataFrame has the columns source,
        target and trussness, and a mapping has (source, target) keys, in any order and either
        direction. An array is aligned with the graph's `edges`.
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
    whole = as_graph(graph)
    claims = None if trussness is None else claims_of(trussness, whole)
    with reporting(progress, "validation") as report:
        share = 0.7 if claims is None else 1.0  # The reference's trusses take most of the time.
        options = {"method": method, "threads": threads, "progress": _part(report, 0, share)}
        expected = _trusses(whole, k, engine, options)
        if claims is None:
            checks = tuple(
                _check_engines(whole, k, expected, engine, threads, _part(report, share, 1))
            )
        elif k is None:
            checks = (comparing.compare_trussness(whole, expected, claims),)
        else:
            checks = (comparing.compare_truss("theirs", k, expected, claims),)
    return ValidationReport(engine, checks)


def _check_engines(
    graph: Graph, k: int | None, expected: Any, reference: str, threads: int | None, report: Report
) -> Iterator[Check]:
    support = edge_support(graph, engine=reference, threads=threads, progress=_part(report, 0, 0.4))
    others = [engine for engine in _ENGINES if engine != reference]
    for engine, share in zip(others, [(0.4, 0.5), (0.5, 1.0)], strict=True):
        count = triangle_count(graph, engine=engine, threads=threads)
        yield comparing.compare_totals(engine, int(support.sum()) // 3, count)
        found = edge_support(graph, engine=engine, threads=threads)
        yield comparing.compare_arrays(engine, "support", graph, support, found)
        trusses = _trusses(
            graph, k, engine, {"threads": threads, "progress": _part(report, *share)}
        )
        if k is None:
            yield comparing.compare_arrays(engine, "trussness", graph, expected, trusses)
        else:
            sources, targets = trusses.edges.T
            claims = Claims(sources, targets, np.full(len(sources), k))
            yield comparing.compare_truss(engine, k, expected, claims)


def _trusses(graph: Graph, k: int | None, engine: str, options: dict[str, Any]) -> Any:
    """Return the trussness of each edge, or the k-truss as a Graph."""
    if k is None:
        return truss_decomposition(graph, engine=engine, **options).trussness
    return ktruss(graph, k, engine=engine, **options)


def _part(report: Report, start: float, end: float) -> Report:
    return lambda fraction: report(start + fraction * (end - start))
