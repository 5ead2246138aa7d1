"""Edge lists: SNAP, KONECT, Network Repository, GraphChallenge, STRING and CSV."""

from __future__ import annotations

from gbtruss._common.doubts import warn
from gbtruss._io.formats.format import Format, Output
from gbtruss._io.tables.output import for_output, spelled, write_rows
from gbtruss._io.tables.quoting import quoted
from gbtruss._io.tabular import text_graph


def separator_and_header(format: str, names: list[str]) -> tuple[str, str]:
    separator = "," if format == "csv" else "\t"
    return separator, "# " * (format == "edgelist") + separator.join(names) + "\n"


def _write(output: Output) -> None:
    def cell(text: str) -> str:
        return quoted(text, output.escape_formulas)

    out, table = output.file, output.table
    separator, header = separator_and_header(
        output.format,
        [x if x == "source" else for_output(out, cell)(x) if x else "" for x in table],
    )
    columns = spelled(table, for_output(out, cell))
    texts = {id(x.values): x.values for x in columns if x.values.dtype == object}.values()
    if output.format == "edgelist" and any('"' in "".join(values) for values in texts):
        warn(
            "some labels need quotes, which NetworkX's and igraph's readers of edge lists do not "
            "know: .graphml, .csv or .parquet holds them"
        )
    out.write(header.encode())
    write_rows(out, separator.join(["%s"] * len(table)) + "\n", columns)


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
