"""Checks of the numbers that callers pass."""

import operator
from typing import Any

from gbtruss._common.machine import available_cores

# Each thread reserves a stack, and gains nothing once every core is busy. So a request is cut down
# to four threads a core, or to the first of these if that is more, and never passes the second.
_ALWAYS_ALLOWED, _MAX_THREADS = 64, 1024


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
    useful = max(_ALWAYS_ALLOWED, 4 * available_cores())
    return min(check_integer("threads", threads, 1), useful, _MAX_THREADS)
