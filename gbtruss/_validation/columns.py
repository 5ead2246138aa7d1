"""What each column of a table is: an end of an edge, a value to check, or the input's own data."""

from __future__ import annotations

import re
from collections.abc import Callable

import numpy as np

from gbtruss._validation.answers import ends_by_name, is_text, names_an_attribute
from gbtruss._validation.shapes import Column, Table, whole_numbers

# A name that says which kind its column is, once it is in lower case with spaces between words.
_KINDS = {
    "trussness": re.compile(r".*truss.*"),
    "support": re.compile(r"(edge )?supports?"),
    "triangles": re.compile(r"((n|num) )?triangles?( count)?"),
    "cores": re.compile(r"(k ?)?core(s|ness| numbers?)?"),
    "communities": re.compile(r"community"),
}
# These say that a column is the result, or else are the input's own.
_TRUSSNESS_SYMBOLS = ("k", "tau")
_VALUE_WORDS = ("value", "values", "val")

_EDGES = re.compile(r"(?i)(#|n|num|number of|truss)?[ _]?edges|ne")

# The columns of the input. A Graph has only their names, or None if it came from no table.
InputColumns = Callable[[], Table | None]


def kind_named(name: str) -> str | None:
    plain = " ".join(re.findall(r"[a-z]+", name.lower()))
    return next((kind for kind, pattern in _KINDS.items() if pattern.fullmatch(plain)), None)


def names_trussness(name: str) -> bool:
    return kind_named(name) == "trussness" or name.lower() in _TRUSSNESS_SYMBOLS


def without_row_numbers(table: Table) -> Table:
    """Drop what pandas adds: a first column with no name, and numbers in place of names."""
    names, columns = table.names, table.columns
    if len(names) > 2 and names[0] in ("", "Unnamed: 0") and names[1]:
        names, columns = names[1:], columns[1:]
    return Table(["" if x == str(at) else x for at, x in enumerate(names)], columns, table.origin)


def k_and_edges(table: Table) -> Table | None:
    """Return those two columns of a table such as Davis's, which may also have steps and times."""
    ks = [at for at, name in enumerate(table.names) if name.lower() == "k"]
    edges = [at for at, name in enumerate(table.names) if _EDGES.fullmatch(name)]
    if len(ks) != 1 or len(edges) != 1 or ends_by_name(table.names):
        return None
    return Table(["k", "edges"], [table.columns[ks[0]], table.columns[edges[0]]])


def end_columns(names: list[str], of_input: tuple[str, ...]) -> tuple[int, int]:
    """Take the input's two columns, or a pair such as source and target, or else the first two."""
    if of_input and all(names.count(name) == 1 for name in of_input):
        return names.index(of_input[0]), names.index(of_input[1])
    free = [
        at
        for at, name in enumerate(names)
        if not (name and (names_trussness(name) or kind_named(name) or names_an_attribute(name)))
    ]
    return ends_by_name(names) or ((free[0], free[1]) if len(free) > 1 else (0, 1))


def value_columns(
    table: Table, others: dict[int, str], kind: str | None, k: int | None, own: InputColumns
) -> dict[int, str | None]:
    """Choose among the `others`, which are the columns beside the ends, those to check.

    Each comes with its kind, or with None if only its values can tell.
    """
    named = _named_values(others)
    symbols = [at for at, name in others.items() if name.lower() in _TRUSSNESS_SYMBOLS]
    if kind is not None:
        if kind == "edges":
            masks = [at for at in others if table.columns[at].dtype == bool]
            return {at: kind for at in masks if not _is_data(others[at], table.columns[at], own)}
        wanted = kind.removeprefix("triangle-")
        found = [at for at in named if named[at] == wanted]
        if not found:
            found = (symbols if kind == "trussness" else []) or list(others)
            if len(found) > 1:
                raise ValueError(f"it has several columns of values: name the one to check {kind}")
        return dict.fromkeys(found, kind)
    if named := _without_the_inputs(named, table, k, own):
        # Booleans, as in a column called in_truss, only mark edges.
        return {at: None if table.columns[at].dtype == bool else x for at, x in named.items()}
    if table.origin == "graph":
        return {}
    if len(others) > 1 and not symbols:
        nameless = [table.columns[at] for at, name in others.items() if not name]
        if k is not None and not all(is_text(x) or _are_weights(x, own(), True) for x in nameless):
            raise ValueError(
                "it has several columns of values and no header: name the one to check, or say "
                'kind="edges" (--kind edges) to check none'
            )
        return {}
    return {
        at: "trussness" if symbols else None
        for at in symbols[:1] or others
        if k is None or not _is_data(others[at], table.columns[at], own)
    }


def _named_values(names: dict[int, str]) -> dict[int, str]:
    """Return the kind of each column whose name says what it holds for an edge."""
    found = {
        at: "support" if kind == "triangles" else kind
        for at, name in names.items()
        if (kind := kind_named(name)) and kind != "cores"
    }
    if "trussness" in names.values():  # Then such as source_trussness is something else.
        return {at: x for at, x in found.items() if x != "trussness" or names[at] == "trussness"}
    return found


def _without_the_inputs(
    named: dict[int, str], table: Table, k: int | None, own: InputColumns
) -> dict[int, str]:
    """An annotated table repeats the input's columns, and one may happen to be called support."""
    if k is None:  # The number of a community means nothing without it.
        named = {at: kind for at, kind in named.items() if kind != "communities"} or named
    if set(named.values()) <= {"trussness"} or (given := own()) is None:
        return named
    added = {
        at: kind
        for at, kind in named.items()
        if kind == "trussness" or table.names[at] not in given.names
    }
    # One table may also be both the graph and the answer.
    return added or {
        at: kind
        for at, kind in named.items()
        if kind == "support" and not _mostly_fractions(table.columns[at])
    }


def _is_data(name: str, column: Column, own: InputColumns) -> bool:
    """Tell whether a column beside the edges of a truss says nothing about that truss."""
    if is_text(column):
        return True
    if not name:
        return whole_numbers(column) is None and _are_weights(column, own(), False)
    result = name.lower() in (*_TRUSSNESS_SYMBOLS, *_VALUE_WORDS) or kind_named(name)
    weight = names_an_attribute(name) and name.lower() != "count"  # which may be of triangles
    if not result and (weight or _mostly_fractions(column)):
        return True
    if (given := own()) is not None and name not in given.names:
        return False
    if given is None or not given.columns:
        return not result
    # A program may have written its result under the name of the input's values.
    return not result or _are_among(column, given.columns[given.names.index(name)])


def _mostly_fractions(column: Column) -> bool:
    try:
        numbers = column.astype(float)
    except (ValueError, TypeError):
        return is_text(column)
    return bool(2 * (numbers[np.isfinite(numbers)] % 1 != 0).sum() > np.isfinite(numbers).sum())


def _are_weights(column: Column, given: Table | None, if_unknown: bool) -> bool:
    """Tell whether every value is among those of one of the input's columns."""
    if given is None or (given.names[2:] and not given.columns):
        return if_unknown
    return any(_are_among(column, own) for own in given.columns[2:])


def _are_among(column: Column, others: Column) -> bool:
    return set(_comparable(column)) <= set(_comparable(others))


def _comparable(column: Column) -> list[object]:
    """A file's numbers may be text, and spelled otherwise than the input's."""
    try:
        return list(column.astype(float).tolist())
    except (ValueError, TypeError):
        return list(map(str, column.tolist()))
