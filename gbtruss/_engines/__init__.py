"""The choice of an engine. Each is imported on first use, and none imports another."""

import contextlib
import importlib
from collections.abc import Iterator

from gbtruss._common.arguments import check_integer, check_threads
from gbtruss._common.extras import require
from gbtruss._common.progress import Progress, reporting
from gbtruss._engines.protocol import Engine, Job

_CLASSES = {
    "native": "NativeEngine",
    "graphblas": "GraphblasEngine",
    "baseline": "BaselineEngine",
    "mpi": "MpiEngine",
}
_TITLES: dict[Job, str] = {
    "count": "triangle count",
    "support": "edge support",
    "ktruss": "k-truss",
    "decompose": "truss decomposition",
}


def engine_class(name: str) -> type[Engine]:
    if not isinstance(name, str) or name not in _CLASSES:
        raise ValueError(f"there is no engine {name!r}; the engines are {', '.join(_CLASSES)}")
    if name in ("graphblas", "baseline"):
        require("graphblas")
    found: type[Engine] = getattr(importlib.import_module(f"{__name__}.{name}"), _CLASSES[name])
    return found


def check_method(job: Job, engine: str, method: str) -> None:
    if method not in (known := engine_class(engine).methods[job]):
        raise ValueError(
            f"the {engine} engine has no method {method!r} for the {_TITLES[job]}; "
            f"its methods are {', '.join(known)}"
        )


@contextlib.contextmanager
def start(
    job: Job,
    engine: str,
    method: str,
    threads: int | None,
    progress: Progress = None,
    memory_budget: int | None = None,
) -> Iterator[Engine]:
    """Check a call's options, and yield the engine that they describe."""
    check_method(job, engine, method)
    chosen = engine_class(engine)
    if memory_budget is not None:
        memory_budget = check_integer("memory_budget", memory_budget, 0)
    threads = chosen.default_threads() if threads is None else check_threads(threads)
    with reporting(progress, _TITLES[job]) as report:
        yield chosen(method, threads, report, memory_budget)
