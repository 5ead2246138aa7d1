"""Writes the input's own rows again, with results added."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import IO, Any

import numpy as np

from gbtruss._common.extras import require
from gbtruss._graph import Counts, Mask
from gbtruss._graph.lookup import values_on
from gbtruss._io.annotation import graphml_copy
from gbtruss._io.annotation.input_cells import arrow_batches, batches, column_names, known_texts
from gbtruss._io.inputs import Input
from gbtruss._io.whole_tables import Batch, Rows, write_delimited, write_graphml, write_parquet
from gbtruss._io.writing import opened_output, output_format


def check_annotation(files: Input, path: str, names: Sequence[str]) -> None:
    """Refuse what cannot be annotated before the work, not after it."""
    format, taken = output_format(path), list[str]()
    if [x.xml_root for x in files.found] == ["graphml"]:
        taken = list(files.found[0].edge_keys)
        if format != "graphml":
            raise ValueError(f"{path}: --annotate keeps GraphML's attributes only in .graphml")
    elif (
        any(x.syntax not in ("edgelist", "parquet") or not x.layout for x in files.found)
        or files.row_ids() is None
    ):
        raise ValueError(
            "--annotate needs tables of edges, or one GraphML file: without it, -o writes the "
            "result alone"
        )
    else:
        taken = column_names(files)[0]
        if format == "mtx":
            raise ValueError(
                f"{path}: Matrix Market cannot hold the columns: use .csv, .parquet or .graphml"
            )
    for name in set(names).intersection(taken):
        raise ValueError(
            f"the input already has {name!r}, which --annotate would add: rename or remove it"
        )


def annotate(
    files: Input, path: str, results: Mapping[str, Counts], only: Mask | None = None
) -> None:
    """Add results, which have a value for each edge of the graph. `only` marks edges to write."""
    graph, format, ends = files.graph, output_format(path), files.row_ids()
    assert ends is not None
    added = {name: values_on(graph, values, *ends) for name, values in results.items()}
    keep = (
        np.ones(len(ends[0]), bool)
        if only is None
        else values_on(graph, only.astype(np.int64), *ends) > 0
    )
    syntaxes = {found.syntax for found in files.found}
    with opened_output(path) as out:
        if syntaxes == {"graphml"}:
            nodes = np.full(graph.num_vertices, only is None)
            nodes[ends[0][keep]] = nodes[ends[1][keep]] = True
            ids, positions = files.found[0].node_ids, files.found[0].positions
            assert ids is not None
            with files.reopened(0) as source:
                graphml_copy.copy(source, out, added, keep, set(compress(ids, nodes[positions])))
        elif syntaxes == {"parquet"} and format == "parquet":
            _join_parquet(files, out, added, keep)
        else:
            names = [*column_names(files)[0], *added]
            rows = Rows(
                names,
                lambda special: _extended(batches(files, special), added, keep),
                known_texts(files),
            )
            if format == "graphml":
                write_graphml(
                    out,
                    rows,
                    files.layout(0).ends,
                    graph.labels,
                    ends[0][keep],
                    ends[1][keep],
                )
            elif format == "parquet":
                write_parquet(out, rows)
            else:
                write_delimited(out, rows, format)


def _extended(cells: Iterator[Batch], added: Mapping[str, Counts], keep: Mask) -> Iterator[Batch]:
    done = 0
    for batch in cells:
        rows = slice(done, done := done + len(batch[0]))
        chosen = keep[rows]
        if not chosen.all():
            batch = [list(compress(column, chosen.tolist())) for column in batch]
        yield batch + [values[rows][chosen].astype("S").tolist() for values in added.values()]
    if done != len(keep):
        raise ValueError("the input changed while it was being read")


def _join_parquet(files: Input, out: IO[bytes], added: Mapping[str, Counts], keep: Mask) -> None:
    arrow, (names, places), done = require("pyarrow"), column_names(files), 0

    def tables(at: int) -> Iterator[Any]:
        own = [names[place] for place in places[at]]
        return (arrow.table(batch.columns, names=own) for batch in arrow_batches(files, at))

    try:
        empty = arrow.concat_tables(
            [next(tables(at)) for at in range(len(places))], promote_options="permissive"
        )
    except arrow.ArrowException as error:
        raise ValueError(f"the files' columns differ in type: {error}") from None
    schema = arrow.schema([*empty.schema, *((name, arrow.int64()) for name in added)])
    schema = schema.with_metadata(
        next(arrow_batches(files, 0)).schema.metadata or {}
    )  # such as pandas' own
    with require("pyarrow.parquet").ParquetWriter(out, schema) as writer:
        for table in (table for at in range(len(places)) for table in tables(at)):
            rows = slice(done, done := done + len(table))
            columns = arrow.concat_tables([empty, table], promote_options="permissive").columns
            columns += [values[rows] for values in added.values()]
            writer.write_table(arrow.table(columns, schema=schema).filter(keep[rows]))
