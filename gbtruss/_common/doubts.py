"""Warnings about the input, which point at the caller's own line."""

import inspect
import warnings
from contextlib import AbstractContextManager


def warn(message: str) -> None:
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("gbtruss."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def quietly() -> AbstractContextManager[None]:
    """For reading again what has been read: each doubt has been said."""
    return warnings.catch_warnings(action="ignore", category=UserWarning)
