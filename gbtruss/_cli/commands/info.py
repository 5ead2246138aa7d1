"""Say how a file was understood, and how large its graph is."""

import argparse
from typing import Any

from gbtruss._cli.options import add_json, add_threads
from gbtruss._cli.output import report
from gbtruss._cli.source import add_source, input_facts, read_source
from gbtruss._graph import pattern_of, projection_of
from gbtruss._io.findings import summed
from gbtruss._io.inputs import Input

# Every key is in the JSON, as null where it does not apply.
_FACTS = (
    *("format", "compression", "member", "encoding", "banner", "separator"),
    *("title_lines", "size_line", "header", "columns"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    add_threads(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    files = read_source(args)
    graph, found = files.graph, files.found[0]
    facts = {key: getattr(found, key) for key in _FACTS}
    if facts["columns"] and not args.json:
        facts["columns"] = ", ".join(map(str, facts["columns"]))
    degrees = pattern_of(graph).degrees
    facts["labels"] = "text" if any(isinstance(x, str) for x in graph.labels[:1]) else "integers"
    facts |= input_facts(args, files)
    facts |= _accounts(files, args.json)
    facts["isolated_vertices"] = int((degrees == 0).sum())
    facts["max_degree"] = int(degrees.max(initial=0))
    report(args, facts)
    return 0


def _accounts(files: Input, as_json: bool) -> dict[str, Any]:
    """Count the lines of tables of edges, and by reason those that gave no edge."""
    graph, total = files.graph, summed(files.found)
    tables = all(x.layout and x.format != "incidence" for x in files.found)
    if not tables or projection_of(graph):
        return {"lines": None, "left_out": None}
    reasons = {"filtered": total.rows_filtered, "missing": total.rows_missing}
    reasons |= {"loop": graph.loops_dropped, "repeat": graph.repeats_merged}
    left_out = {why: count for why, count in (dict(total.lines) | reasons).items() if count}
    spelled = ", ".join(f"{count:,} {why}" for why, count in left_out.items()) or "none"
    lines = graph.num_edges + sum(left_out.values())
    return {"lines": lines, "left_out": left_out if as_json else spelled}
