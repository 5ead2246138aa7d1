"""Say how a file was understood, and how large its graph is."""

import argparse

from gbtruss._cli.options import add_json, add_threads
from gbtruss._cli.output import report
from gbtruss._cli.source import add_source, input_facts, read_source
from gbtruss._graph import pattern_of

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
    facts["isolated_vertices"] = int((degrees == 0).sum())
    facts["max_degree"] = int(degrees.max(initial=0))
    report(args, facts)
    return 0
