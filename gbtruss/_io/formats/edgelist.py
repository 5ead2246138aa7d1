"""Edge lists: SNAP, KONECT, Network Repository, GraphChallenge, STRING and CSV."""

from __future__ import annotations

from gbtruss._common.doubts import warn
from gbtruss._io.formats.format import Format, Output
from gbtruss._io.tables.quoting import Spelling
from gbtruss._io.tables.writer import as_text, separator_of, shown, write_header, write_rows
from gbtruss._io.tabular import text_graph


def _write(output: Output) -> None:
    out, table, spelling = output.file, output.table, Spelling(" ", output.escape_formulas)
    names = spelling.of(shown(out, list(table)))
    columns = as_text(
        table, lambda x, labels: spelling.of(shown(out, x), ["source"] if labels else None)
    )
    texts = {id(x.values): x.values for x in columns if x.values.dtype == object}.values()
    if output.format == "edgelist" and any('"' in "".join(values) for values in texts):
        warn(
            "some labels need quotes, which NetworkX's and igraph's readers of edge lists do not "
            "know: .graphml, .csv or .parquet holds them"
        )
    write_header(out, output.format, names)
    write_rows(out, separator_of(output.format).join(["%s"] * len(table)) + "\n", columns)


FORMAT = Format(
    "edgelist",
    None,
    lambda source: text_graph(source.stream, source.sample, source.reading),
    ("columns", "where"),
    _write,
    {".csv": "csv", ".tsv": "tsv"}
    | dict.fromkeys((".txt", ".edges", ".edgelist", ".el"), "edgelist"),
    growth=0,
)
