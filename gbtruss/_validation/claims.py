"""Another program's answer, in any shape, as the readings that it allows."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Mapping, Sequence, Set
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Counts, Graph
from gbtruss._graph.labels import as_labels, ends_of_pairs
from gbtruss._graph.matrices import is_instance, is_sparse
from gbtruss._io.annotation.own_edges import own_edges
from gbtruss._io.containers import as_table
from gbtruss._io.guess.header_words import is_attribute, named_ends
from gbtruss._io.tables.column_names import words
from gbtruss._io.tables.frames import Frame
from gbtruss._results import TrussDecomposition
from gbtruss._validation.answers import Entries, read_answer

SHAPES = (
    "An answer is the trussness, as a table or an (m, 3) array of source, target and trussness, a "
    "matrix, GraphML, a mapping from edges, or one value for each of the graph's {:,} edges; or a "
    "histogram of it; or, with k, the truss, as edges, a graph or a matrix of supports"
)


class Claims(NamedTuple):
    """Rows of edges. Their values are the trussness, or the supports within a truss, or nothing."""

    sources: NDArray[Any]
    targets: NDArray[Any]
    values: Counts | None = None
    meaning: Literal["trussness", "support"] = "trussness"


class Aligned(NamedTuple):
    values: Counts


class Histogram(NamedTuple):
    edges: dict[int, int]


class AtVertices(NamedTuple):
    quantity: str
    vertices: NDArray[Any]
    values: Counts


Reading = Claims | Aligned | Histogram | AtVertices


def readings_of(
    answer: Any, graph: Graph, k: int | None, ends: Sequence[Any] = ()
) -> list[Reading]:
    """Return what the answer may mean, the likeliest first. `ends` is the input's columns."""
    name = ""
    if isinstance(answer, str | os.PathLike):
        name, answer = f"{os.fspath(answer)}: ", read_answer(answer)
    try:
        if isinstance(answer, Frame) and ends and all(answer.names.count(x) == 1 for x in ends):
            roles = dict(zip(ends, ("source", "target"), strict=True))
            names = [roles.get(x, "other" if x in roles.values() else x) for x in answer.names]
            answer = answer._replace(names=names)
        readings = list(_readings(answer, graph, k))
        if not readings:
            raise ValueError("it has no trussness, so say with k which truss it is")
    except (ValueError, TypeError) as error:
        raise ValueError(f"{name}{error}. {SHAPES.format(graph.num_edges)}") from None
    return readings


def _readings(answer: Any, graph: Graph, k: int | None) -> Iterator[Reading]:
    if isinstance(answer, TrussDecomposition):
        yield Claims(answer.edges[:, 0], answer.edges[:, 1], answer.trussness)
    elif is_sparse(answer) or isinstance(answer, Entries):
        yield from _of_matrix(answer if isinstance(answer, Entries) else _entries(answer), graph, k)
    elif (
        is_instance(answer, "networkx", "Graph")
        or is_instance(answer, "igraph", "Graph")
        or isinstance(getattr(answer, "graph", answer), Graph)
    ):
        yield from _of_table(_frame_of_graph(answer), k)
    elif is_instance(answer, "pandas", "Series") and answer.index.nlevels == 1:
        counts = answer.name == "count" or len(answer) != graph.num_edges
        yield from _readings(answer.to_dict() if counts else answer.to_numpy(), graph, k)
    elif (frame := answer if isinstance(answer, Frame) else as_table(answer, True)) is not None:
        yield from _of_table(frame, k)
    elif isinstance(answer, Mapping) and not isinstance(answer, Set):
        yield from _of_mapping(answer.get("histogram", answer))
    else:
        yield from _of_rows(answer if isinstance(answer, np.ndarray) else list(answer), graph, k)


def _of_rows(rows: Any, graph: Graph, k: int | None) -> Iterator[Reading]:
    if not len(rows) and k is not None:
        yield Claims(np.empty(0, int), np.empty(0, int))
    elif not len(rows) or np.ndim(rows[0]) == 0:
        yield Aligned(_integers(rows))
    else:
        array = isinstance(rows, np.ndarray)
        square = array and rows.shape == (graph.num_vertices,) * 2
        if square:
            u, v = np.nonzero(rows)
            yield from _of_matrix(Entries(u, v, rows[u, v], len(rows)), graph, k)
        if not square or len(rows) <= 3:
            columns = list(map(as_labels, rows.T if array else zip(*rows, strict=True)))
            if len(columns) > 3 >= len(rows) > 1:
                columns = list(map(as_labels, rows))
            yield from _of_table(_frame([""] * len(columns), columns), k)


def _frame(names: list[str], columns: list[Any]) -> Frame:
    return Frame(names[: len(columns)], len(columns[0]), columns.__getitem__)


def _entries(matrix: Any) -> Entries:
    if hasattr(matrix, "tocoo"):
        stored = matrix.tocoo()
        rows, columns, values = stored.row, stored.col, stored.data
    else:
        rows, columns, values = (matrix.new() if hasattr(matrix, "new") else matrix).to_coo()
    return Entries(rows.astype(np.int64), columns.astype(np.int64), values, max(matrix.shape))


def _of_matrix(matrix: Entries, graph: Graph, k: int | None) -> Iterator[Claims]:
    """Index i is ``labels[i]``, as in `to_scipy`, or the vertex i, or as files count, i + 1."""
    rows, columns, values, size = matrix
    ends = [(graph.labels[rows], graph.labels[columns])] if size == graph.num_vertices else []
    ends += [(rows, columns)] if size is None else [(rows, columns), (rows + 1, columns + 1)]
    for sources, targets in ends:
        yield from _of_values(sources, targets, values, k)


def _of_values(sources: Any, targets: Any, values: Any, k: int | None) -> Iterator[Claims]:
    """Values without a name are the trussness, or with k also supports, or ones."""
    if values is not None and values.dtype != bool and (k is None or not (values == 1).all()):
        yield Claims(sources, targets, _integers(values))
        if k is not None:
            yield Claims(sources, targets, _integers(values), "support")
    elif k is not None:
        yield Claims(sources, targets)


def _frame_of_graph(graph: Any) -> Frame:
    columns = list(own_edges(graph)[:2])
    if hasattr(graph, "es") and "trussness" in graph.es.attributes():
        columns.append(as_labels(graph.es["trussness"]))
    elif is_instance(graph, "networkx", "Graph"):
        values = [value for *_, value in graph.edges(data="trussness")]
        columns += [as_labels(values)] * (set(values) != {None})
    return _frame(["source", "target", "trussness"], columns)


def _of_mapping(answer: Mapping[Any, Any]) -> Iterator[Reading]:
    if all(isinstance(key, tuple | frozenset) and len(key) == 2 for key in answer):
        u, v = map(as_labels, ends_of_pairs(answer))
        yield Claims(u, v, _integers(list(answer.values())))
    elif all(str(key).isdecimal() for key in answer):
        yield Histogram(
            dict(zip(map(int, answer), _integers(list(answer.values())).tolist(), strict=True))
        )
    else:
        raise ValueError("the keys of a mapping must be (source, target) pairs, or values of k")


def _of_table(frame: Frame, k: int | None) -> Iterator[Reading]:
    names, columns = frame.names, [frame.values(at)[0] for at in range(len(frame.names))]
    told = [at for at, x in enumerate(names) if "truss" in x.lower()]
    vague = [at for at, x in enumerate(names) if words(x) in (["k"], ["tau"])]
    # Beside a truss's edges, a column called k may be one of the input's own.
    if k is None or len(columns) == 2:
        told = told or vague
    elif (
        vague
        and not told
        and len(columns) - names.count("") == 3
        and columns[vague[0]].dtype.kind in "iu"
    ):
        yield from _of_edges(names, columns, vague, k)
    if len(columns) == 1:
        yield Aligned(_integers(columns[0]))
    elif names in (["vertex", "triangles"], ["vertex", "core"], ["vertex", "community"]):
        if names[1] != "community" or k is not None:
            yield AtVertices(names[1], columns[0], _integers(columns[1]))
    elif len(columns) == 2 and (told or (k is None and not named_ends(names))):
        yield _histogram(*columns[:: -1 if told == [1] else 1])
    else:
        yield from _of_edges(names, columns, told, k)
        if len(columns) == 2 and not any(names) and frame.height:
            with contextlib.suppress(ValueError):
                yield _histogram(*columns)


def _histogram(values: Any, counts: Any) -> Histogram:
    edges = dict(zip(_integers(values).tolist(), _integers(counts).tolist(), strict=True))
    if len(edges) < len(values):
        raise ValueError("without k two columns are a histogram, in which no value comes twice")
    return Histogram(edges)


def _of_edges(
    names: list[str], columns: list[Any], told: list[int], k: int | None
) -> Iterator[Claims]:
    """`told` is the columns that are named as the trussness."""
    # pandas writes its row numbers under no name.
    rest = [at for at, name in enumerate(names) if at not in told and (name or not any(names))]
    free = [at for at in rest if not is_attribute(names[at] or "a")]
    ends = named_ends(names) or ((free[0], free[1]) if len(free) > 1 else (0, 1))
    u, v = (columns[end] for end in ends)
    others = [at for at in rest if at not in ends]
    whole = len(others) == 1 and columns[others[0]].dtype.kind in "iu"
    if told:
        yield Claims(u, v, _integers(columns[told[0]]))
    elif len(others) == 1 and (k is None or (whole and names[others[0]] in ("", "2", "support"))):
        yield from _of_values(u, v, columns[others[0]], k)
    elif k is not None:
        yield Claims(u, v)  # The other columns may be the input's own.
        if whole:
            yield Claims(u, v, _integers(columns[others[0]]))


def _integers(values: Any) -> Counts:
    given = np.asarray(values)
    if given.dtype == object and all(isinstance(x, int | float) for x in set(given.tolist())):
        given = given.astype(float)
    if given.ndim == 1 and given.dtype.kind in "iuf":
        with np.errstate(invalid="ignore"):
            integers = given.astype(np.int64)
        if (integers == given).all():
            return integers
    raise ValueError("every trussness must be an integer")
