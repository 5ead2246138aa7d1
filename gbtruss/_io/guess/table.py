"""The layout of a table of edges from any source, and what the audit is to look out for."""

from __future__ import annotations

import operator
from collections import Counter
from dataclasses import replace

from gbtruss._io.guess import shapes
from gbtruss._io.guess.contents import Holds
from gbtruss._io.guess.ends import advice, choose_ends
from gbtruss._io.guess.header_words import Pair, name_one_kind, named_ends
from gbtruss._io.guess.ranking import Ranking
from gbtruss._io.options import Question
from gbtruss._io.tables import where
from gbtruss._io.tables.column_names import spelled
from gbtruss._io.tables.layout import Layout, Suspicions
from gbtruss._io.tables.table import Table, number, share

_NO = {"no", "n", "false", "f"}
# Ids of two kinds would give this many loops or more, and none only once in 150 tables.
_TELLING_LOOPS = 5


def table_layout(table: Table, question: Question, *, text: bool, declared: bool = False) -> Layout:
    """Choose the ends and the filters. A `declared` table says itself that its rows are edges."""
    options, ranking = question.options, Ranking(table)
    unsettled = options.format is None and options.columns is None and not declared
    shape = shapes.doubt_of_shape(table, question, text) if unsettled else ""
    ends, doubt = choose_ends(ranking, question, declared)
    if unsettled:
        shape = shape or shapes.doubt_of_ends(table, ends, question, text)
    others = [x for x in ranking.used if x not in ends and (table.name(x) or x or not table.names)]
    conditions = where.conditions(table, question)
    if options.zeros == "drop" and others:
        conditions.append(_nonzero(table, others, question))
    suspicions = Suspicions(doubts=tuple(filter(None, [shape or doubt])))
    if not (declared or options.says_edges or options.format in ("bipartite", "incidence")):
        suspicions = _of_ends(suspicions, ranking, ends, question)
        if not conditions and options.zeros is None:
            suspicions = _of_values(suspicions, ranking, others, question)
    return Layout(ends, tuple(table.names), table.width, tuple(conditions), suspicions)


def follow_first(table: Table, question: Question) -> tuple[Table, Question]:
    """Lay out a later file as the first: by its names, or without a header by its positions."""
    first, columns = question.first, question.options.columns
    if first is None:
        return table, question
    if not table.names:
        if table.rows and table.width != first.width:
            if first.names or first.ends != (0, 1):
                raise ValueError(
                    f"it has no header, and not the first file's {first.width} columns"
                )
            return table, question
        table, columns = replace(table, names=first.names), first.ends
    elif columns is None or not all(isinstance(x, str) for x in columns):
        known = {*map(str.casefold, table.names)} >= {str(x).casefold() for x in first.columns}
        if first.names and (known or not (table.width == 2 or named_ends(table.names))):
            columns = first.columns
    return table, replace(question, options=replace(question.options, columns=columns))


def _nonzero(table: Table, others: list[int], question: Question) -> where.Condition:
    values = list(filter(table.is_numeric, others))
    if len(values) != 1:
        raise ValueError(
            f"zeros can be dropped by one column of values, and there are {len(values)}: "
            + question.either("where", _test(table, (values or others)[0], "!=0"))
        )
    return where.Condition(values[0], operator.ne, 0, "the test for zeros", table.decimal_commas)


def _of_ends(found: Suspicions, ranking: Ranking, ends: Pair, question: Question) -> Suspicions:
    table, asked = ranking.table, question.options.columns is not None
    unrelated = not name_one_kind(*map(table.name, ends))
    two_kinds = unrelated and not (table.is_whole(*ends) and _is_mutual(table, ends))
    found = replace(
        found, two_kinds=two_kinds, loops_expected=two_kinds and _expects_loops(table, ends)
    )
    if asked or found.doubts or not table.rows:
        return found
    others = [x for x in ranking.used if x not in ends]
    instead = question.either("format", "edgelist") if question.name else ""
    if others or not instead:
        instead = advice(ranking, question, ends, *ranking.others(ends)[:1])
    star = table.complete and len(table.values(ends[0])) == 1
    spare = (
        len(table.rows) >= 10 and not star and any(ranking.holds(x) is Holds.IDS for x in others)
    )
    apart = spare and not ranking.is_named(ends) and not table.overlap(*ends)
    return replace(found, other_ends=instead, apart=apart)


def _is_mutual(table: Table, ends: Pair) -> bool:
    pairs = {(u, v) for u, v in zip(*map(table.cells, ends), strict=True) if u != v}
    return len(pairs) >= 6 and share((v, u) in pairs for u, v in pairs) > 0.8


def _expects_loops(table: Table, ends: Pair) -> bool:
    """Tell whether ids of two kinds would surely have met in some row, by chance."""
    pairs = set(zip(*map(table.cells, ends), strict=True))
    sources, targets = (Counter(pair[side] for pair in pairs) for side in (0, 1))
    return sum(n * targets[x] for x, n in sources.items()) > _TELLING_LOOPS * len(pairs)


def _of_values(
    found: Suspicions, ranking: Ranking, others: list[int], question: Question
) -> Suspicions:
    """Find the filter that would leave out the rows that only say that there is no edge."""
    table = ranking.table
    numeric = list(filter(table.is_numeric, others))
    zeros = {x: [number(cell) == 0 for cell in table.cells(x)] for x in numeric}
    marked = sorted((x for x in numeric if 0 < share(zeros[x]) < 1), key=lambda x: sum(zeros[x]))
    if not marked:
        tests = filter(None, (_likely_test(ranking, x) for x in others))
        test = next(tests, "")
        return replace(found, filter=test and question.either("where", test))
    way_out = question.either("zeros", "drop", "keep")
    if len(numeric) > 1:
        way_out = question.either("where", _test(table, marked[0], "!=0"))
    if others == numeric and share(map(all, zip(*zeros.values(), strict=True))) > 0.5:
        return replace(
            found, doubts=(*found.doubts, f"rows whose value is 0 were read as edges: {way_out}")
        )
    return replace(found, filter=way_out)


def _likely_test(ranking: Ranking, column: int) -> str:
    table = ranking.table
    values = sorted(table.values(column))
    if table.is_numeric(column):
        # Counts under no header are the weights of a complete graph.
        weights = not table.names and table.is_whole(column) and values[0][0] != "-"
        numbers = sorted(x for x in map(number, values) if x == x)
        middle = (
            0 if numbers and numbers[0] < 0 else numbers[len(numbers) // 2 - 1] if numbers else 0
        )
        return "" if weights or len(values) < 2 else _test(table, column, f">{middle:g}")
    absent = [x for x in values if x.lower() in _NO] or [""] * ("" in table.cells(column)) or values
    few = 1 < len(set(table.cells(column))) <= 5
    return _test(table, column, f'!="{absent[0]}"') if few else ""


def _test(table: Table, column: int, comparison: str) -> str:
    return f"{spelled(table.names, (column,))[0]}{comparison}"
