"""The three shapes into which every answer is put, before anyone asks what it means."""

from __future__ import annotations

import re
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Counts
from gbtruss._graph.labels import is_missing

Column = NDArray[Any]

_SPELLS_INTEGER = re.compile(r"-?[0-9]{1,18}(\.0*)?")


class Table(NamedTuple):
    """Columns of one length. A column without a name has "", and a missing cell is None or NaN.

    A "mapping" has keys and values, which are never the two ends of an edge. A "graph" has its
    edges' ends and then their attributes.
    """

    names: list[str]
    columns: list[Column]
    origin: Literal["table", "mapping", "graph"] = "table"


class Sparse(NamedTuple):
    """The entries of a matrix or a vector. Indices count from 0, or without a size are labels."""

    indices: tuple[Column, ...]
    values: Column | None
    size: int | None
    from_one: bool = False  # whether its own file counted from 1


class Summary(NamedTuple):
    """Numbers that describe the whole graph, as the JSON of a command does."""

    totals: dict[str, Any]
    histogram: Table | None = None


Shape = Table | Sparse | Summary


class UnclearAnswer(ValueError):
    """The answer is of no shape that could be checked, so the message goes on to list those."""


def whole_numbers(values: Column) -> Counts | None:
    """Return the values as integers, or None if any is something else."""
    if values.dtype == object:
        kinds = set(map(type, values.tolist()))
        if bool in kinds or not all(issubclass(x, int | float | np.number) for x in kinds):
            return None
        values = np.array(values.tolist())
    if not len(values):
        return np.empty(0, np.int64)
    if values.dtype.kind not in "iuf":
        return None
    with np.errstate(invalid="ignore"):
        rounded = values.astype(np.int64, copy=False)
    return rounded if (rounded == values).all() else None


def integers(values: Column, what: str, advice: str = "") -> Counts:
    """Return the values as integers, or name the first that is none."""
    if (found := whole_numbers(values)) is not None:
        return found
    # In a file one bad cell leaves its whole column as text, so look past the good ones.
    cells = values.tolist()
    if all(isinstance(x, str) and "." in x and _SPELLS_INTEGER.fullmatch(x) for x in cells):
        return values.astype(float).astype(np.int64)  # They spell labels too.
    bad = next((x for x in cells if not _SPELLS_INTEGER.fullmatch(str(x))), cells[0])
    cause = (
        f"every {what} must be an integer, and one is {'missing' if bad is None else repr(bad):.60}"
    )
    raise ValueError(f"{cause}. {advice}" if advice else cause)


def first_gap(column: Column) -> int | None:
    """Return the position of the first missing cell, if there is one."""
    if column.dtype == object and not set(map(type, column.tolist())) <= {str, int}:
        gaps = np.fromiter(map(is_missing, column), bool, len(column))
    elif column.dtype.kind == "f":
        gaps = np.isnan(column)
    else:
        return None
    return int(gaps.argmax()) if gaps.any() else None
