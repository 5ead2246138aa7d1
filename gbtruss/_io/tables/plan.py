"""How a table's rows become edges, decided in one way for every source of tables."""

from __future__ import annotations

import operator
from collections import Counter
from typing import NamedTuple

import numpy as np

from gbtruss._graph import Graph, Ids
from gbtruss._io.tables import shapes, where
from gbtruss._io.tables.columns import advice, choose_ends, likeliest_other
from gbtruss._io.tables.names import Pair, name_one_kind, named_ends
from gbtruss._io.tables.table import MOST_COLUMNS, Table, number, share
from gbtruss._io.transport.request import Request


class Plan(NamedTuple):
    ends: Pair
    conditions: tuple[where.Condition, ...] = ()
    zeros: float = 0  # the share of zeros in the one column of values, if that is unsettled
    rival: str = ""  # the advice, should no source turn out to be a target


def make_plan(table: Table, request: Request, *, text: bool, trusted: bool = False) -> Plan:
    """Choose the ends and the filters. A `trusted` table has declared that its rows are edges."""
    unsettled = request.format is None and request.columns is None and not trusted
    if unsettled:
        shapes.check_rows_are_edges(table, request)
        if text and not table.names:
            shapes.check_ends_are_names(table, (0, 1), request)
    ends = (0, 1) if trusted and request.columns is None else choose_ends(table, request)
    if unsettled and table.names and not named_ends(table.names):
        if text:
            shapes.check_ends_are_names(table, ends, request)
        _check_one_kind(table, ends, request)
    request.facts.update(
        columns=[table.name(end) or end for end in ends],
        width=table.width,
        names=table.names,
        ends=ends,
    )

    conditions = where.conditions(table, request)
    others = [i for i in range(min(table.width, MOST_COLUMNS)) if i not in ends]
    # pandas writes its row numbers under no name.
    values = [i for i in others if table.is_numeric(i) and (table.name(i) or not table.names)]
    if request.zeros == "drop" and others:
        if len(values) != 1:
            raise ValueError(
                f"zeros can be dropped by one column of values, and there are {len(values)}: "
                + request.either("where", f"{table.name(i := (values or others)[0]) or i}!=0")
            )
        conditions.append(where.Condition(values[0], operator.ne, 0, "the test for zeros"))
    doubted = (
        request.zeros is None
        and not conditions
        and len(values) == 1 == len(others) - (not table.name(0) and 0 in others)
    )
    zeros = share(number(row.cell(values[0])) == 0 for row in table.rows) if doubted else 0
    if 0.5 < zeros < 1:
        _warn_of_zeros(request)
    apart = unsettled and not table.names and not table.overlap(*ends)
    rival = likeliest_other(table, ends) if apart else None
    if rival and table.complete and not (table.shared(*rival) and len(table.values(ends[0])) > 1):
        rival = None
    return Plan(
        ends, tuple(conditions), zeros, advice(table, request, rival, ends) if rival else ""
    )


def follow_first(table: Table, request: Request) -> Table:
    """Lay out a later file as the first: by its names, or without a header by its positions."""
    first = request.first.facts if request.first else {}
    if "ends" not in first:
        return table
    if not table.names:
        if table.rows and table.width != first["width"]:
            if first["names"] or first["ends"] != (0, 1):
                raise ValueError(
                    f"it has no header, and not the first file's {first['width']} columns"
                )
            return table
        request.columns = first["ends"]
        return Table(first["names"], table.rows, table.complete)
    if request.columns is None or not all(isinstance(x, str) for x in request.columns):
        known = {*map(str.casefold, table.names)} >= {str(x).casefold() for x in first["columns"]}
        if first["names"] and (known or not (table.width == 2 or named_ends(table.names))):
            request.columns = first["columns"]
    return table


def check_graph(graph: Graph, u: Ids, v: Ids, plan: Plan, request: Request) -> Graph:
    """Say the doubts that only all the rows can raise."""
    n = graph.num_vertices
    if 0 < plan.zeros <= 0.5 and n > 3 and graph.num_edges == n * (n - 1) // 2:
        _warn_of_zeros(request)  # It lists every pair, and may mark with 0 those that are no edge.
    if plan.rival and not np.isin(v, u, kind="table").any():
        request.warn(
            f"the two columns read as the ends share no value, and others may: {plan.rival}"
        )
    return graph


def warn_of_markers(count: int, example: str, request: Request) -> None:
    request.warn(
        f"{example!r} was read as a vertex, in {count:,} rows with such an end, but may mark a "
        f"missing value: {request.either('missing', 'drop', 'keep')}"
    )


def _warn_of_zeros(request: Request) -> None:
    request.warn(
        f"rows whose value is 0 were read as edges: {request.either('zeros', 'drop', 'keep')}"
    )


def _check_one_kind(table: Table, ends: Pair, request: Request) -> None:
    first, second = map(table.name, ends)
    if name_one_kind(first, second) or not (table.is_whole(*ends) and table.overlap(*ends)):
        return
    # Ids of two kinds meet by chance, and are neither kept in order nor listed both ways.
    pairs = {(number(row.cell(ends[0])), number(row.cell(ends[1]))) for row in table.rows}
    sources, targets = (Counter(side) for side in zip(*pairs, strict=True))
    by_chance = sum(count * targets[x] for x, count in sources.items()) / len(pairs)
    ordered = len(pairs) >= 10 and len({u < v for u, v in pairs}) == 1
    mutual = len(pairs) >= 6 and share((v, u) in pairs for u, v in pairs) > 0.5
    if any(u == v for u, v in pairs) or not (by_chance >= 4 or ordered or mutual):
        way_out = request.either("format", "bipartite", "edgelist")
        if not request.name:
            way_out = f"give one a prefix, or {advice(table, request, ends)}"
        request.warn(
            f"{first} and {second} were read as one set of vertices, but may number two kinds of "
            f"thing: {way_out}"
        )
