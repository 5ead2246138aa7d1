"""What an answer claims. Its kind is settled here, before any of it is compared with the truth.

`kind=` settles it. Without that, the first of these rows to fit does:

    the answer                          without k      with k
    a number                            triangles      refused
    a column with a kind's name         that kind      that kind
    each k with a whole answer          trusses        trusses
    a mapping from integers             histogram      histogram
    two columns                         histogram      edges, or a whole histogram
    edges alone, or with booleans       refused        edges
    edges with 1s                       trussness      support or edges
    edges with other values             trussness      support or trussness

Counts by k that never rise, and are too many or too few for a histogram, are the sizes of the
trusses if they start at 3 or are headed "edges".

Where a row gives two kinds, the answer must be exact and complete as one of them. Edges may come as
rows, a mapping, a graph or a matrix, or be left implicit by one value for each edge.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from gbtruss._graph import Counts, Graph
from gbtruss._graph.pattern import chosen
from gbtruss._validation import columns
from gbtruss._validation.answers import Given, ends_by_name
from gbtruss._validation.numbering import numberings
from gbtruss._validation.shapes import (
    Column,
    Shape,
    Sparse,
    Summary,
    Table,
    UnclearAnswer,
    first_gap,
    integers,
    whole_numbers,
)

OF_EDGES = ("trussness", "support", "edges")
GROUPINGS = ("communities", "triangle-communities")
OF_VERTICES = ("triangles", "cores", *GROUPINGS)
KINDS = (*OF_EDGES, "histogram", "trusses", "kmax", *OF_VERTICES)

ONLY_WEIGHTS = 'If the values are only weights, say kind="edges" (--kind edges).'
_NO_ROWS = np.empty(0, np.int64)
_NEEDS_K = "it has no trussness, so say with k which truss it is"


class Question(NamedTuple):
    """What the caller asked, and of which graph."""

    given: Given
    input_columns: columns.InputColumns
    k: int | None
    kind: str | None
    order: str

    @property
    def graph(self) -> Graph:
        return self.given.graph


class Claim(NamedTuple):
    """Values at keys: two columns of ends, one of vertices or of k, or none for a total."""

    kind: str
    k: int | None
    keys: tuple[Column, ...]
    values: Counts | None
    zero_is_absent: bool = False  # as in a matrix or an array, which has a place for everything
    absent_is_zero: bool = False  # as in a sparse matrix of counts
    some_edges: bool = False  # another claim about the same rows says which edges are due
    remark: str = ""
    of_matrix: bool = False


# The ways to read one thing that an answer says. One of them must be right.
Readings = list[Claim]


def claims_of(shape: Shape, asked: Question) -> list[Readings]:
    """Return all that the answer says."""
    table = columns.without_row_numbers(shape) if isinstance(shape, Table) else None
    for_edges = asked.kind in (None, *OF_EDGES, *GROUPINGS)
    if asked.order == "input" and not (for_edges and table and len(table.columns) <= 1):
        raise ValueError('order="input" (--order input) is for one value for each edge')
    if isinstance(shape, Summary):
        return _of_summary(shape, asked)
    if isinstance(shape, Sparse):
        return [_of_sparse(shape, asked)]
    assert table is not None
    table = columns.k_and_edges(table) or table
    if not table.columns:
        return [_of_nothing(asked)]
    if len(table.columns) == 1:
        return [_of_one_column(table.names[0], table.columns[0], asked)]
    if len(table.columns) == 2:
        return [_of_two_columns(table, asked)]
    return _of_edge_table(table, asked)


def _of_nothing(asked: Question) -> Readings:
    kind = asked.kind or ("trussness" if asked.k is None else "edges")
    if kind == "trusses":
        return [Claim(kind, None, (_NO_ROWS,), _NO_ROWS)]
    return [_claim(kind, asked, (_NO_ROWS,) * (2 if kind in OF_EDGES else 1), _NO_ROWS)]


def _of_summary(summary: Summary, asked: Question) -> list[Readings]:
    alone = len(summary.totals) == 1 and summary.histogram is None and asked.kind == "kmax"
    claims = [
        [Claim("kmax" if alone else name, None, (), integers(np.array([total]), "total"))]
        for name, total in summary.totals.items()
        if alone or asked.kind in (None, name, "histogram")
    ]
    if summary.histogram is not None and asked.kind in (None, "histogram"):
        return claims_of(summary.histogram, asked._replace(kind="histogram")) + claims
    if not claims or asked.kind == "histogram" or (asked.k is not None and asked.kind is None):
        raise UnclearAnswer(
            "a number can be checked only as the triangles of the whole graph, or as kmax"
        )
    return claims


def _of_sparse(sparse: Sparse, asked: Question) -> Readings:
    indices, values, size, _ = sparse
    if len(indices) == 1 and asked.kind not in ("triangles", "cores"):
        raise ValueError('say what the vector holds, with kind="triangles" or kind="cores"')
    if len(indices) == 2 and asked.kind not in (None, *OF_EDGES):
        raise _mismatch("a matrix", asked)
    numbered = (
        [(indices, "")] if size is None else numberings(indices, size, asked.given, sparse.from_one)
    )
    return [
        claim._replace(
            absent_is_zero=len(keys) == 1 or (claim.kind == "support" and asked.k is None),
            remark="\n".join(
                filter(None, [remark, claim.remark, zeros_note(len(keys[0]) - len(claim.keys[0]))])
            ),
            of_matrix=len(keys) == 2,
        )
        for keys, remark in numbered
        for claim in _of_values(keys, values, asked, zero_is_absent=True)
    ]


def zeros_note(count: int) -> str:
    return f"{count:,} stored zeros were passed over, as no edges of the answer." * bool(count)


def _of_one_column(name: str, values: Column, asked: Question) -> Readings:
    """One value for each edge, vertex or k, or a triangle count alone in a file."""
    graph, size = asked.graph, len(values)
    asked = asked._replace(kind=asked.kind or columns.kind_named(name))
    if not size:
        return _of_nothing(asked)
    if asked.kind in ("triangles", "kmax") and size == 1:
        return [Claim(asked.kind, None, (), integers(values, "total"))]
    if asked.kind in OF_VERTICES and (asked.order == "graph" or asked.kind not in GROUPINGS):
        for_each = numberings((np.arange(size),), size, asked.given, dense=True)
        if not for_each:
            raise ValueError(f"it has {size:,} values, for {graph.num_vertices:,} vertices")
        return [
            claim._replace(remark=remark)
            for keys, remark in for_each
            for claim in _of_values(keys, values, asked, zero_is_absent=True)
        ]
    if asked.kind != "histogram":
        if asked.order == "graph" and size == graph.num_edges:
            return _of_values(tuple(graph.edges.T), values, asked, zero_is_absent=True)
        rows = asked.given.rows()
        if rows is not None and size == len(rows[0]):
            # The graph has no loops, and programs give them what they like: igraph gives 2.
            kept = (rows[0] != rows[1]) | ~np.isin(values, (0, 2))
            found = _of_values(tuple(x[kept] for x in rows), values[kept], asked, True)
            return [x._replace(remark="They were read in the input's own order.") for x in found]
        if asked.order == "input":
            has = "no order of edges" if rows is None else f"{len(rows[0]):,} rows"
            raise ValueError(f"it has {size:,} values, and the input has {has}")
        # numpy.bincount starts with no edges of trussness 0 or 1.
        if asked.kind is not None or values[:2].tolist() != [0, 0]:
            raise UnclearAnswer(f"it has {size:,} values")
    return [_histogram(np.arange(size), values, asked.k)]


def _of_two_columns(table: Table, asked: Question) -> Readings:
    names, (left, right) = table.names, table.columns
    named = [columns.kind_named(name) for name in names]
    kind = asked.kind or next((x for x in named[::-1] if x in OF_VERTICES), None)
    if kind in OF_VERTICES:
        vertices, values = (right, left) if named[0] and not named[1] else (left, right)
        readings = _of_values((vertices,), values, asked._replace(kind=kind))
        if asked.kind is None and kind == "communities":
            readings.append(readings[0]._replace(kind="triangle-communities"))
        return readings
    pairs = table.origin != "mapping"
    ends = pairs and (table.origin == "graph" or ends_by_name(names) is not None)
    of_k = [columns.names_trussness(name) for name in names]
    if not len(left) and kind in (None, *OF_EDGES):
        return _of_nothing(asked)
    if kind in ("histogram", "trusses") or (
        not kind and (any(of_k) or not pairs or not (asked.k or ends))
    ):
        if whole_numbers(left) is None or whole_numbers(right) is None:
            keys = "the keys of a mapping must be pairs or values of k, or else say kind="
            raise UnclearAnswer(_NEEDS_K if pairs else keys)
        claim = _histogram(*((right, left) if of_k == [False, True] else (left, right)), asked.k)
        sizes = kind == "trusses" or (not kind and _are_sizes(claim, table, asked))
        return [claim._replace(kind="trusses") if sizes else claim]
    if not pairs:
        raise _mismatch("a mapping whose keys are not pairs", asked)
    readings = _of_values((left, right), None, asked)
    ks, counts = whole_numbers(left), whole_numbers(right)
    # So few numbers can be right by chance, unless they must account for every edge of the graph.
    if not (kind or any(names)) and ks is not None and counts is not None and counts.any():
        readings.append(Claim("histogram", None, (ks,), counts))
    return readings


def _are_sizes(claim: Claim, table: Table, asked: Question) -> bool:
    assert claim.values is not None
    ks, counts = claim.keys[0], claim.values[np.argsort(claim.keys[0])]
    if asked.k is not None or len(ks) < 2 or counts.sum() == asked.graph.num_edges:
        return False
    return bool((np.diff(counts) <= 0).all() and (ks.min() == 3 or columns.k_and_edges(table)))


def _histogram(ks: Column, counts: Column, k: int | None) -> Claim:
    keys = integers(ks, "k of a histogram")
    if len(np.unique(keys)) < len(keys):
        raise UnclearAnswer(f"a histogram has each k once. If these are edges, then {_NEEDS_K}")
    return Claim("histogram", k, (keys,), integers(counts, "count of a histogram"))


def _of_edge_table(table: Table, asked: Question) -> list[Readings]:
    if asked.kind not in (None, *OF_EDGES, *GROUPINGS):
        raise _mismatch("a table of edges", asked)
    at_ends = (0, 1)
    if table.origin != "graph":
        at_ends = columns.end_columns(table.names, asked.given.end_names)
    ends = tuple(table.columns[at] for at in at_ends)
    others = {at: name for at, name in enumerate(table.names) if at not in at_ends}
    chosen = columns.value_columns(table, others, asked.kind, asked.k, asked.input_columns)
    claims = []
    for at, kind in chosen.items():
        readings = _of_values(ends, table.columns[at], asked._replace(kind=kind))
        if asked.kind is None and kind == "communities":
            readings.append(readings[0]._replace(kind="triangle-communities"))
        if kind == "support" and len(set(chosen.values())) > 1 and asked.k is not None:
            # Beside the trussness, a support may well be that in the whole graph.
            readings.append(readings[0]._replace(k=None, some_edges=True))
        claims.append(readings)
    claims = claims or [_of_values(ends, None, asked)]
    if unread := [
        repr(name) if name else str(at) for at, name in others.items() if at not in chosen
    ]:
        remark = f"These columns were not checked: {', '.join(unread[:8])}"
        remark += ", ..." if unread[8:] else "."
        claims[-1] = [x._replace(remark=f"{x.remark}\n{remark}".strip()) for x in claims[-1]]
    return claims


def _of_values(
    keys: tuple[Column, ...], values: Column | None, asked: Question, zero_is_absent: bool = False
) -> Readings:
    """Read the values at some edges or vertices, as the kind asked for or as each that fits."""
    marks = values is None or (values.dtype == bool and len(values) > 0)
    if asked.kind is not None:
        kinds = [asked.kind]
        if marks and asked.kind != "edges" and len(keys[0]):
            raise ValueError(f"it has no numbers to check as {asked.kind}")
    elif asked.k is None:
        if marks and len(keys[0]):
            raise UnclearAnswer(_NEEDS_K)
        kinds = ["trussness"]
    elif values is None or marks or not len(values):
        kinds = ["edges"]
    elif np.isin(values, (0, 1) if zero_is_absent else 1).all():
        kinds = ["support", "edges"]
    else:
        kinds = ["support", "trussness"]
    return [_claim(kind, asked, keys, values, zero_is_absent) for kind in kinds]


def _claim(
    kind: str,
    asked: Question,
    keys: tuple[Column, ...],
    values: Column | None,
    zero_is_absent: bool = False,
) -> Claim:
    if kind in ("trusses", "kmax"):
        raise _mismatch("this answer", asked)
    if asked.k is None and kind in ("edges", *GROUPINGS):
        raise ValueError(f"say with k (-k) of which truss these are the {kind}")
    for gap in map(first_gap, keys):
        if gap is not None:
            what = "an end" if len(keys) == 2 else "its vertex"
            raise ValueError(f"row {gap:,} of the answer, counting from 0, lacks {what}")
    if kind == "edges":
        if values is not None and (zero_is_absent or values.dtype == bool):
            if first_gap(values) is not None or values.dtype.kind not in "biuf":
                values = integers(values, "mark of an edge")
            keys = tuple(x[values != 0] for x in keys)
        ones = asked.kind is None and values is not None and values.dtype != bool and len(values)
        remark = "Its values are all 1, and were not checked as supports." * bool(ones)
        return Claim(kind, asked.k, keys, None, remark=remark)
    weights = asked.k is not None and kind in OF_EDGES
    noun = kind if kind in OF_EDGES and (asked.kind or not weights) else "value"
    numbers = integers(_NO_ROWS if values is None else values, noun, ONLY_WEIGHTS * weights)
    if kind in OF_EDGES:
        # An annotated table gives 0 to its loops.
        kept = chosen((numbers != 0) | (keys[0] != keys[1]))
        keys, numbers = tuple(x[kept] for x in keys), numbers[kept]
    return Claim(kind, asked.k, keys, numbers, zero_is_absent)


def _mismatch(shape: str, asked: Question) -> ValueError:
    return ValueError(f'{shape} cannot be checked as kind="{asked.kind}"')
