"""Checks of the numbers that callers pass."""

import operator
from typing import Any

from gbtruss._common.machine import available_cores

_MAX_THREADS = 1024


def check_integer(name: str, value: Any, minimum: int) -> int:
    """Return `value` as an int, or say why it is no integer of at least `minimum`."""
    problem = f"{name} must be an integer of at least {minimum}, not {value!r}"
    if isinstance(value, bool):
        raise TypeError(problem)
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(problem) from None
    if number < minimum:
        raise ValueError(problem)
    return number


def check_k(k: Any) -> int:
    return check_integer("k", k, 2)


def check_threads(threads: Any) -> int:
    """Return the number of threads to use: by default, the cores that the process may use."""
    if threads is None:
        return available_cores()
    return min(check_integer("threads", threads, 1), _MAX_THREADS)
