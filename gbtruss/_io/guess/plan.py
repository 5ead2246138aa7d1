"""How a table's rows become edges, decided in one way for every source of tables."""

from __future__ import annotations

import operator
from collections import Counter
from dataclasses import replace

import numpy as np

from gbtruss._graph import Graph, Ids
from gbtruss._io.findings import Reading
from gbtruss._io.guess import shapes
from gbtruss._io.guess.columns import advice, choose_ends, likeliest_other
from gbtruss._io.guess.header_words import Pair, name_one_kind, named_ends
from gbtruss._io.tables import where
from gbtruss._io.tables.layout import Layout
from gbtruss._io.tables.table import MOST_COLUMNS, Table, number, share


def make_plan(table: Table, reading: Reading, *, text: bool, trusted: bool = False) -> Layout:
    """Choose the ends and the filters. A `trusted` table has declared that its rows are edges."""
    unsettled = reading.options.format is None and reading.options.columns is None and not trusted
    if unsettled:
        shapes.check_rows_are_edges(table, reading)
        if text and not table.names:
            shapes.check_ends_are_names(table, (0, 1), reading)
    ends = (0, 1) if trusted and reading.options.columns is None else choose_ends(table, reading)
    if unsettled and table.names and not named_ends(table.names):
        if text:
            shapes.check_ends_are_names(table, ends, reading)
        _check_one_kind(table, ends, reading)
    conditions = where.conditions(table, reading)
    others = [i for i in range(min(table.width, MOST_COLUMNS)) if i not in ends]
    # pandas writes its row numbers under no name.
    values = [i for i in others if table.is_numeric(i) and (table.name(i) or not table.names)]
    if reading.options.zeros == "drop" and others:
        if len(values) != 1:
            raise ValueError(
                f"zeros can be dropped by one column of values, and there are {len(values)}: "
                + reading.either("where", f"{table.name(i := (values or others)[0]) or i}!=0")
            )
        conditions.append(where.Condition(values[0], operator.ne, 0, "the test for zeros"))
    doubted = (
        reading.options.zeros is None
        and not conditions
        and len(values) == 1 == len(others) - (not table.name(0) and 0 in others)
    )
    zeros = share(number(row.cell(values[0])) == 0 for row in table.rows) if doubted else 0
    if 0.5 < zeros < 1:
        _warn_of_zeros(reading)
    apart = unsettled and not table.names and not table.overlap(*ends)
    rival = likeliest_other(table, ends) if apart else None
    if rival and table.complete and not (table.shared(*rival) and len(table.values(ends[0])) > 1):
        rival = None
    return Layout(
        ends,
        tuple(table.names),
        table.width,
        tuple(conditions),
        zeros,
        advice(table, reading, rival, ends) if rival else "",
    )


def follow_first(table: Table, reading: Reading) -> tuple[Table, Reading]:
    """Lay out a later file as the first: by its names, or without a header by its positions."""
    first, columns = reading.first, reading.options.columns
    if first is None:
        return table, reading
    if not table.names:
        if table.rows and table.width != first.width:
            if first.names or first.ends != (0, 1):
                raise ValueError(
                    f"it has no header, and not the first file's {first.width} columns"
                )
            return table, reading
        table, columns = Table(first.names, table.rows, table.complete), first.ends
    elif columns is None or not all(isinstance(x, str) for x in columns):
        known = {*map(str.casefold, table.names)} >= {str(x).casefold() for x in first.columns}
        if first.names and (known or not (table.width == 2 or named_ends(table.names))):
            columns = first.columns
    return table, replace(reading, options=replace(reading.options, columns=columns))


def check_graph(graph: Graph, u: Ids, v: Ids, plan: Layout, reading: Reading) -> Graph:
    """Say the doubts that only all the rows can raise."""
    n = graph.num_vertices
    if 0 < plan.zeros <= 0.5 and n > 3 and graph.num_edges == n * (n - 1) // 2:
        _warn_of_zeros(reading)  # It lists every pair, and may mark with 0 those that are no edge.
    if plan.rival and not np.isin(v, u, kind="table").any():
        reading.warn(
            f"the two columns read as the ends share no value, and others may: {plan.rival}"
        )
    return graph


def _warn_of_zeros(reading: Reading) -> None:
    reading.warn(
        f"rows whose value is 0 were read as edges: {reading.either('zeros', 'drop', 'keep')}"
    )


def _check_one_kind(table: Table, ends: Pair, reading: Reading) -> None:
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
        way_out = reading.either("format", "bipartite", "edgelist")
        if not reading.name:
            way_out = f"give one a prefix, or {advice(table, reading, ends)}"
        reading.warn(
            f"{first} and {second} were read as one set of vertices, but may number two kinds of "
            f"thing: {way_out}"
        )
