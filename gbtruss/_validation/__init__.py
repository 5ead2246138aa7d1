"""Checking the engines, or another program's answer, against a reference engine."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from functools import cache, wraps
from typing import Any, SupportsIndex, TypeVar, cast

from gbtruss._api import edge_support, ktruss, triangle_count, truss_decomposition
from gbtruss._common.arguments import check_k
from gbtruss._common.doubts import warn
from gbtruss._common.progress import Progress, Report, part_of, reporting
from gbtruss._graph import Graph
from gbtruss._results import Communities
from gbtruss._validation import comparing
from gbtruss._validation.answers import Given
from gbtruss._validation.claims import GROUPINGS, KINDS, Question, Readings, claims_of
from gbtruss._validation.objects import columns_of, shape_of
from gbtruss._validation.reference import Reference
from gbtruss._validation.report import Check, ValidationReport, noting, verdict_of
from gbtruss._validation.shapes import Shape, UnclearAnswer
from gbtruss._validation.theirs import K_UNUSED, Checker
from gbtruss._validation.trusses import as_trusses, check_each
from gbtruss._validation.verdict import judge

__all__ = ["ValidationReport", "native_checker", "validate"]

_F = TypeVar("_F", bound=Callable[..., Any])
_ENGINES = ("native", "graphblas", "baseline")
_SHAPES = (
    "An answer is the trussness, as a table or an (m, 3) array of source, target and trussness, a "
    "matrix, a graph, a mapping from edges, or one value for each of the graph's {:,} edges; or a "
    "histogram of it; or, with k, the truss, as edges, a graph or a matrix of supports. For "
    "anything else, say what it is with kind= (--kind)"
)


def _warning_of_none(function: _F) -> _F:
    """A function that forgets to return gives None, which is also the default."""

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        report = function(*arguments, **options)
        if options.get("trussness", ...) is None:
            warn("trussness is None, so the engines were checked, and no answer of yours")
        return report

    return cast(_F, call)


@_warning_of_none
def validate(
    graph: Any,
    *,
    k: SupportsIndex | None = None,
    trussness: Any = None,
    kind: str | None = None,
    order: str = "graph",
    engine: str = "baseline",
    method: str = "auto",
    threads: int | None = None,
    progress: Progress = None,
) -> ValidationReport:
    """Compare the engines, or another program's answer, with the GraphChallenge baseline.

    The engines are compared on the triangle count, and on each edge's support and trussness. The
    baseline takes the trussness from the native engine with a proof, which it checks in one pass.
    It peels by itself only if that fails.

    Parameters
    ----------
    graph : Graph, or anything that `as_graph` takes
    k : int, optional
        Compare this one truss, and not every edge's trussness.
    trussness : optional
        An answer to check in place of the engines, as an object or in a file: a table, an array,
        a matrix, a graph, a mapping or a number. It passes only if it is exact and complete.
        Edges may come in any order and direction.
    kind : str, optional
        What the answer is: "trussness", "support", "edges" (of the k-truss), "histogram" (of the
        trussness), "trusses" (each k with its truss, or with its number of edges), "kmax",
        "triangles" (in all, or at each vertex), "cores", "communities" or "triangle-communities".
        By default its type, its column names and `k` decide, and the report says what was checked.
    order : {"graph", "input"}
        For an answer that is one value for each edge: whether it follows the `edges` of the
        `Graph`, or the rows or edges of `graph` as you passed it.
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
      The expected trussness is the native engine's, and the baseline checked its proof.
    >>> gt.validate(edges, trussness={0: 1, 1: 1, 2: 1, 3: 0}, kind="triangles").ok
    True
    """
    k = None if k is None else check_k(k)
    for name, value, known in (
        ("the reference", engine, _ENGINES),
        ("kind", "trussness" if kind is None else kind, KINDS),
        ("order", order, ("graph", "input")),
    ):
        if value not in known:
            raise ValueError(f"{name} must be one of {', '.join(known)}, not {value!r}")
    if trussness is None and (kind is not None or order != "graph"):
        raise ValueError("kind and order describe an answer: give it as trussness= (--trussness)")
    if isinstance(trussness, Communities):
        k, kind = k or trussness.k, kind or GROUPINGS[trussness.triangle_connected]
    given = Given(graph, keeps_rows=trussness is not None)
    reference = Reference(given.graph, engine, method, threads)
    with reporting(progress, "validation") as report:
        if trussness is None:
            others = [other for other in _ENGINES if other != engine]
            checks = list(_check_engines(reference, k, others, threads, report))
        else:
            asked = Question(given, cache(lambda: columns_of(given)), k, kind, order)
            checks = _check_answer(trussness, asked, reference, report)
    return ValidationReport(engine, (*checks[:-1], noting(checks[-1], reference.basis)))


def native_checker(
    graph: Graph, k: int | None, kind: str | None, threads: int
) -> Callable[[Any], str]:
    """Return a function that says in a line how an answer differs from the native engine's."""
    given, reference = Given(graph, False), Reference(graph, "native", "auto", threads)

    def fault(answer: Any) -> str:
        try:
            asked = Question(given, lambda: columns_of(given), k, kind, "graph")
            checks = _check_answer(answer, asked, reference, lambda _: None)
        except ValueError as error:
            return str(error).partition(f". {_SHAPES[:9]}")[0]
        return next((f"it has {verdict_of(x)}" for x in checks if not x.ok), "")

    return fault


def _check_answer(
    answer: Any, asked: Question, reference: Reference, report: Report
) -> list[Check]:
    def as_asked(answer: Any, asked: Question) -> list[Check]:
        return judge(*_understood(answer, asked), asked, Checker(reference, asked.k, report))

    def as_truss(k: int, truss: Any) -> list[Check]:
        return as_asked(truss, asked._replace(k=check_k(k), kind=None))

    if isinstance(answer, Iterator) and not hasattr(answer, "read"):
        answer = list(answer)
    trusses = (
        as_trusses(answer, asked.kind == "trusses") if asked.kind in (None, "trusses") else None
    )
    if trusses is None:
        return as_asked(answer, asked)
    checks = check_each(trusses, int(reference.trussness(report).max(initial=0)), as_truss)
    return [*checks[:-1], noting(checks[-1], K_UNUSED * (asked.k is not None))]


def _understood(answer: Any, asked: Question) -> tuple[list[Readings], Shape]:
    name = f"{os.fspath(answer)}: " if isinstance(answer, str | os.PathLike) else ""
    try:
        shape = shape_of(answer, asked.given, asked.kind)
        return claims_of(shape, asked), shape
    except (ValueError, TypeError) as error:
        cause = str(error) if str(error).startswith(name[:-2]) else f"{name}{error}"
        if isinstance(error, UnclearAnswer | TypeError):
            cause += f". {_SHAPES.format(asked.graph.num_edges)}"
        raise ValueError(cause) from None


def _check_engines(
    reference: Reference, k: int | None, engines: list[str], threads: int | None, report: Report
) -> Iterator[Check]:
    graph, most = reference.graph, part_of(report, 0, 0.7)  # The reference's trusses take longest.
    expected: Any = reference.trussness(most) if k is None else reference.truss(k, most)
    support = reference.support(part_of(report, 0.7, 0.8))
    for engine, share in zip(engines, [(0.8, 0.85), (0.85, 1.0)], strict=True):
        options: dict[str, Any] = {"engine": engine, "threads": threads}
        yield comparing.compare_totals(
            engine, int(support.sum()) // 3, triangle_count(graph, **options)
        )
        yield comparing.compare_arrays(
            engine, "support", graph, support, edge_support(graph, **options)
        )
        options["progress"] = part_of(report, *share)
        if k is None:
            found = truss_decomposition(graph, **options).trussness
            yield comparing.compare_arrays(engine, "trussness", graph, expected, found)
        else:
            u, v = ktruss(graph, k, **options).edges.T
            check = Check(engine, f"{k}-truss")
            yield comparing.compare_rows(
                check, graph, expected, None, (u, v), reference.locate(u, v), None
            )
