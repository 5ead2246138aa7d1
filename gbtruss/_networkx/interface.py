"""The object that NetworkX dispatches to, and which calls it accepts."""

import inspect
import numbers
from types import NoneType
from typing import Any

from gbtruss._networkx import FUNCTIONS, algorithms


class _Backend:
    def __init__(self) -> None:
        for name in FUNCTIONS:
            setattr(self, name, getattr(algorithms, name))

    def convert_from_nx(self, graph: Any, *_: Any, **__: Any) -> Any:
        """Pass the graph on as it is. Each call converts it anew, so no answer is ever stale."""
        # NetworkX is about to store the result in this slot, and would warn of stale data when
        # it next found it there. With the slot detached, the caller's graph keeps nothing of ours.
        caches = getattr(graph, "__networkx_cache__", None) or {}
        caches.get("backends", {}).pop("gbtruss", None)
        return graph

    def convert_to_nx(self, result: Any, **_: Any) -> Any:
        return result

    def can_run(self, name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
        given = _arguments(name, args, kwargs)
        if given["G"].is_directed():
            return "directed graphs are not supported"
        if given.get("weight") is not None:
            return "weights are not supported"
        if not isinstance(
            given.get("k", 2), numbers.Real | (NoneType if name == "k_core" else int)
        ):
            return "k is not a real number"
        return True

    def should_run(self, name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
        given = _arguments(name, args, kwargs)
        if given.get("nodes") is not None or given.get("nbunch") is not None:
            return "NetworkX visits only the chosen nodes, and gbtruss the whole graph"
        return True


def _arguments(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> dict[str, Any]:
    return inspect.signature(getattr(algorithms, name)).bind(*args, **kwargs).arguments


backend = _Backend()
