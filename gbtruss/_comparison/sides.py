"""The programs that are compared: what each starts from, and what of it is timed."""

from __future__ import annotations

import contextlib
import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from gbtruss._common.extras import require
from gbtruss._engines import check_method, engine_class, start
from gbtruss._engines.protocol import Job
from gbtruss._graph import Graph, pattern_of
from gbtruss._graph.matrices import computed
from gbtruss._validation import native_checker

_ENGINES = ("graphblas", "baseline", "native")
# For each job: the recipe, the engine's method, and the kind of answer.
JOBS: dict[Job, tuple[str, str, str | None]] = {
    "count": ("triangle_count", "triangle_count", "triangles"),
    "support": ("edge_support", "edge_support", "support"),
    "ktruss": ("ktruss", "ktruss", None),
    "decompose": ("truss_decomposition", "trussness", "trussness"),
}


class Side(NamedTuple):
    engine: str
    method: str
    function: Callable[..., Any] | None = None  # the caller's own


NATIVE = Side("native", "auto")


def has_graphblas() -> bool:
    """Import it if it is there, so that no side pays for that."""
    try:
        return bool(engine_class("baseline"))
    except ModuleNotFoundError:
        return False


def sides_of(job: Job, methods: Iterable[str] | None, theirs: Mapping[str, Any]) -> list[Side]:
    if methods is None:
        usable = (x for x in _ENGINES[:2] if has_graphblas())
        known = {engine: engine_class(engine).methods[job] for engine in usable}
        methods = [f"{x}:{m}" for x in _ENGINES for m in known.get(x, ["auto"])]
    sides = []
    for name in [methods] if isinstance(methods, str) else methods:
        engine, _, method = str(name).strip().partition(":")
        if engine not in _ENGINES:
            raise ValueError(
                f"{name!r} is no engine or engine:method; the engines are {', '.join(_ENGINES)}"
            )
        sides.append(Side(engine, method or "auto"))
        if engine == "native" or has_graphblas():
            check_method(job, *sides[-1][:2])
    if not (isinstance(theirs, Mapping) and all(map(callable, theirs.values()))):
        raise TypeError('theirs must map names to functions, as in theirs={"mine": f}')
    return [*dict.fromkeys(sides), *(Side("theirs", str(x), f) for x, f in theirs.items())]


@dataclass
class Trial:
    """One side on one graph, whose labels are 0..n-1. It is used in the side's own process."""

    side: Side
    graph: Graph
    job: Job
    k: int | None
    threads: int

    def __call__(self) -> tuple[Callable[[], Any], Callable[[Any], tuple[int | None, str]]]:
        """Return the call to time, and one that gives its steps and what is wrong with it."""
        steps: list[int] = []
        if self.side.engine in ("native", "baseline"):
            call = partial(self._by_engine, steps)
        else:  # Each run has its own copy, which a caller's function may change.
            call = partial(self._on_matrix, self._matrix.dup(), steps)
        return call, lambda answer: (sum(steps) or None, self._check(answer))

    @cached_property
    def _matrix(self) -> Any:
        return self.graph.to_graphblas()

    @cached_property
    def _check(self) -> Callable[[Any], str]:
        return native_checker(self.graph, self.k, JOBS[self.job][2], self.threads)

    def _by_engine(self, steps: list[int]) -> Any:
        if self.k and not 2 < self.k <= self.graph.num_vertices:
            return np.full(self.graph.num_edges, self.k == 2)
        with start(self.job, *self.side[:2], self.threads) as engine:
            answer = getattr(engine, JOBS[self.job][1])(pattern_of(self.graph), *self._ks)
        steps += engine.steps
        return answer

    def _on_matrix(self, A: Any, steps: list[int]) -> Any:
        graphblas, function = require("graphblas"), self.side.function
        limit = hasattr(graphblas, "ss") and graphblas.ss.Context(nthreads=self.threads)
        with limit or contextlib.nullcontext():
            if function is None:
                return self._recipe(A, steps)
            answer = function(A, *self._ks * _takes_two(function))
            # An expression, or a matrix with work pending, has not yet been paid for.
            answer = computed(answer) if type(answer).__module__[:10] == "graphblas." else answer
            return answer.wait() if isinstance(answer, graphblas.Matrix) else answer

    def _recipe(self, A: Any, steps: list[int]) -> Any:
        options: dict[str, Any] = {} if self.job == "support" else {"method": self.side.method}
        if self.job in ("ktruss", "decompose"):
            options["report"] = lambda _k, taken, _edges: steps.append(taken)
        recipe = getattr(import_module("gbtruss.recipes"), JOBS[self.job][0])
        answer = recipe(A, *self._ks, check=False, **options)
        return answer if self.job == "count" else answer.wait()

    @property
    def _ks(self) -> list[int]:
        return [self.k] if self.k else []


def _takes_two(function: Callable[..., Any]) -> bool:
    """A function for one truss takes k as a recipe does, unless it has k built in."""
    try:
        inspect.signature(function).bind(None, None)
    except TypeError:
        return False
    except ValueError:  # It has no signature to look at.
        pass
    return True
