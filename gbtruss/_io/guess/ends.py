"""Which two columns of a table hold the ends of the edges.

They are those that the header names, or else the first two that may be ids. If the ranking prefers
others, it is a warning, and if it does so by far, an error. The reading is never moved in silence.
"""

from __future__ import annotations

from gbtruss._io.guess.certain import is_certain, is_weighted_list
from gbtruss._io.guess.header_words import Pair, is_attribute, named_ends, names_an_end
from gbtruss._io.guess.ranking import Ranking
from gbtruss._io.layout.layout import Question
from gbtruss._io.layout.names import given_ends, listed, spelled
from gbtruss._io.layout.numbers import DATE
from gbtruss._io.layout.table import Table, usual_width


def choose_ends(ranking: Ranking, question: Question, declared: bool = False) -> tuple[Pair, str]:
    """Return the source and the target, and the doubt about them unless they are certain."""
    table, options = ranking.table, question.options
    if options.columns is not None:
        return given_ends(list(map(table.name, range(table.width))), options.columns), ""
    ends = (0, 1) if declared else _expected(ranking, question)
    if is_certain(ranking, ends, declared or (options.says_edges and not table.names)):
        return ends, ""
    shown = " and ".join(table.name(x)[:40] or str(x) for x in ends)
    doubt = f"the columns {shown} were read as the ends, but others may be"
    return ends, f"{doubt}: {advice(ranking, question, ends)}"


def advice(ranking: Ranking, question: Question, ends: Pair) -> str:
    """Offer the ends and the best other pair of columns, the likelier first."""
    table = ranking.table
    pairs = sorted([ends, *ranking.others(ends)[:1]], key=ranking.score, reverse=True)
    given = [spelled(table.names, pair) for pair in pairs]
    two_kinds = f". If they are two kinds of thing: {question.projecting(given[0])}"
    return question.either("columns", *given) + two_kinds * (not table.overlap(*pairs[0]))


def _expected(ranking: Ranking, question: Question) -> Pair:
    table, used = ranking.table, ranking.used
    headed = len(table.names) > 2 and usual_width(table.rows) <= len(table.names)
    free = [x for x in used if not (headed and used[2:] and is_attribute(table.name(x)))]
    if named := named_ends(table.names):
        leading = (free[0], free[1]) if free[1:] else named
        return _named_or_leading(ranking, named, leading, question)
    if len(used) <= 2:
        return (used[0], used[1]) if used[1:] else (0, 1)
    if headed:
        return _leading_under_header(ranking, free, question)
    ends = used[0], used[1]
    if question.options.format is None and _is_ruled_out(ranking, ends):
        raise _undecided(ranking, ends, question)
    return ends


def _named_or_leading(ranking: Ranking, named: Pair, leading: Pair, question: Question) -> Pair:
    """Dates and plain numbers give way, as in "person,partner,from,to" and "city,town,x,y"."""
    table, name = ranking.table, ranking.table.name(named[0])
    if leading[1] >= max(named) or set(leading) == set(named) or not table.overlap(*leading):
        return named
    worded, numeric = not table.is_numeric(*leading), table.is_numeric(*named)
    dated = _holds_dates(table, *named) and (worded or not table.is_whole(*named))
    vague, fits = not names_an_end(name), table.overlap(*named)
    if (dated and name.lower() != "source") or (worded and vague and numeric):
        return leading
    # In "TF,Target,Source", the source is where the row comes from.
    likelier = vague and table.overlap(*leading) > fits and (worded or numeric)
    if likelier or (named[1] in leading and not fits):
        raise _undecided(ranking, named, question)
    return named


def _leading_under_header(ranking: Ranking, free: list[int], question: Question) -> Pair:
    table = ranking.table
    if free == [1] and table.name(0).lower().strip("_#") == "id":
        return 0, 1
    undated = [x for x in free if table.is_numeric(x) or not _holds_dates(table, x)]
    free = undated if undated[1:] else free
    if not free[1:]:
        raise _undecided(ranking, ranking.pairs[0], question)
    ends = free[0], free[1]
    mixed = table.is_numeric(ends[0]) != table.is_numeric(ends[1]) and not table.overlap(*ends)
    best = next(x for x in ranking.pairs if set(x) <= set(free))
    better = table.shared(*best) > table.shared(*ends) or not table.overlap(*ends)
    outranked = better and ranking.score(best) > 1.5 * ranking.score(ends)
    if mixed or (outranked and not ranking.is_named(ends)):
        raise _undecided(ranking, ends, question)
    return ends


def _is_ruled_out(ranking: Ranking, ends: Pair) -> bool:
    """Without a header: whether other columns share their values as the first two do not."""
    table, best = ranking.table, ranking.pairs[0]
    own, other = table.overlap(*ends), table.overlap(*best)
    if best == ends or not other or max(best) > 4:
        return False
    if not table.is_numeric(*best) or not table.is_numeric(0):
        return not own and (best == (1, 2) or not table.is_numeric(*best))
    # Weights may be as large as ids, so numbers need more evidence.
    simple = all(row.cell(1) != row.cell(2) for row in table.rows)
    many = len(table.rows) >= 20 and table.shared(*best) >= 8 and other >= max(0.4, 4 * own)
    shifted = (table.numbers_rows(0) and simple and other >= 0.25) or (
        many and not is_weighted_list(table, ranking.used)
    )
    return best == (1, 2) and shifted


def _holds_dates(table: Table, *columns: int) -> bool:
    return all(DATE.fullmatch(x) for column in columns for x in table.values(column))


def _undecided(ranking: Ranking, ends: Pair, question: Question) -> ValueError:
    names = ranking.table.names
    among = listed(names) if names else "(from 0; or a name holds the separator)"
    way_out = advice(ranking, question, ends)
    return ValueError(f"cannot tell which of the columns {among} are the ends: {way_out}")
