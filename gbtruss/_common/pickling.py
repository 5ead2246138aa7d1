"""Pickles that name only a public class, a version and a small state."""

from __future__ import annotations

from typing import Any

import numpy as np

import gbtruss

VERSION = 2


class Stored:
    """A result that is pickled as `_state()`, and made again by `_restore(**state)`."""

    def _state(self) -> dict[str, Any]:
        raise NotImplementedError

    def _restore(self, **state: Any) -> None:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        kind = type(self)
        name = kind.__name__ if kind.__module__.startswith("gbtruss.") else kind
        return gbtruss._unpickle, (name, VERSION, self._state())

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        """Take version 1, which is the object's own attributes."""
        vars(self).update(attributes)
        state = self._state()
        vars(self).clear()
        self._restore(**frozen(state))


def frozen(state: dict[str, Any]) -> dict[str, Any]:
    for value in state.values():
        if isinstance(value, np.ndarray):
            value.flags.writeable = False
    return state


def restored(kind: Any, version: int, state: dict[str, Any]) -> Any:
    if version > VERSION:
        raise ValueError(f"this pickle has format version {version}, and needs a newer gbtruss")
    kind = getattr(gbtruss, kind) if isinstance(kind, str) else kind
    result = kind.__new__(kind)
    result._restore(**frozen(state))
    return result
