"""The text that stands for a vertex."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._common.doubts import warn
from gbtruss._graph import Counts, Graph, Mask
from gbtruss._graph.labels import is_missing

if TYPE_CHECKING:
    from gbtruss.plot._subject import Subject

_LONGEST_LABEL = 24
_LONGEST_GIVEN = 60


def name_of(label: object, longest: int) -> str:
    """Spell a label on one line. A long one loses its middle, as ids often differ at the end."""
    text = str(label)
    if len(text) > longest:
        tail = longest // 3
        text = f"{text[: longest - tail - 1]}\u2026{text[-tail:]}"
    return printable(text)


def printable(line: str) -> str:
    """Put blanks for control characters, which no font has and which an SVG may not hold."""
    return "".join(c if c.isprintable() else " " for c in line)


def checked_names(graph: Graph, names: Any) -> dict[Any, object]:
    """Return the argument `names` as a dict, without the gaps that a table's column may have."""
    if not hasattr(names, "items"):
        raise TypeError(f"names must be a dict from vertices to text, not a {type(names).__name__}")
    known = {key: name for key, name in names.items() if not is_missing(name) and name != ""}
    if known and graph.num_vertices and known.keys().isdisjoint(graph.labels.tolist()):
        warn(
            f"names has no vertex of this graph: it has keys such as {next(iter(known))!r}, "
            f"and the graph has vertices such as {graph.labels.item(0)!r}"
        )
    return known


class Names:
    """What the argument `labels` asks for."""

    def __init__(self, subject: Subject, labels: Any) -> None:
        if not (labels is None or isinstance(labels, bool) or hasattr(labels, "items")):
            raise TypeError(
                "labels must be a dict from vertices to text, True or False, "
                f"not a {type(labels).__name__}"
            )
        self._subject, self._labels = subject, subject.found.graph.labels
        self._given: dict[Any, object] | None = None
        if labels is not None and labels is not True:
            self._given = {} if labels is False else dict(labels.items())
        self.chosen_by_caller = labels is not None

    def having_one(self, vertices: Counts) -> Counts:
        if self._given is None:
            return vertices
        labels = self._labels.take(vertices).tolist()
        named: Mask = np.fromiter(map(self._given.__contains__, labels), bool, len(labels))
        return vertices[named]

    def of(self, vertices: Counts) -> list[str]:
        if self._given is None:
            return self._subject.spelled(vertices, _LONGEST_LABEL)
        labels = self._labels.take(vertices).tolist()
        texts = (str(self._given[label]).split("\n") for label in labels)
        return ["\n".join(name_of(line, _LONGEST_GIVEN) for line in lines) for lines in texts]
