"""What a command prints: a summary for people, or one JSON object."""

import argparse
import json
from collections.abc import Mapping
from typing import Any


def graph_facts(graph: Any) -> dict[str, Any]:
    """Return the facts about the input with which every report starts."""
    return {
        "vertices": graph.num_vertices,
        "edges": graph.num_edges,
        "loops_dropped": graph.loops_dropped,
        "repeats_merged": graph.repeats_merged,
    }


def report(args: argparse.Namespace, facts: Mapping[str, Any], details: str = "") -> None:
    """Print `facts` as JSON, or else its plain values as aligned lines and then `details`."""
    if args.json:
        print(json.dumps(facts))
        return
    plain = {
        key.replace("_", " "): value
        for key, value in facts.items()
        if isinstance(value, int | float | str)
    }
    width = max(map(len, plain))
    for name, value in plain.items():
        print(f"{name:<{width}}  {_spelled(value)}")
    if details:
        print(f"\n{details}")


def printable(text: str) -> str:
    """Escape line breaks and the control characters that a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _spelled(value: float | str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return printable(value) if isinstance(value, str) else f"{value:,}"
