"""The text that stands for a vertex."""

from __future__ import annotations

from typing import Any

import numpy as np

from gbtruss._graph import Counts, Graph, Mask

_LONGEST_LABEL = 18
_LONGEST_GIVEN = 60


def name_of(label: object, longest: int = _LONGEST_LABEL) -> str:
    """Spell a label on one line. A long one loses its middle, as ids often differ at the end."""
    text = str(label)
    if len(text) > longest:
        tail = longest // 3
        text = f"{text[: longest - tail - 1]}\u2026{text[-tail:]}"
    return "".join(c if c.isprintable() else " " for c in text)


class Names:
    """What the argument `labels` asks for."""

    def __init__(self, graph: Graph, labels: Any) -> None:
        if not (labels is None or isinstance(labels, bool) or hasattr(labels, "items")):
            raise TypeError(
                "labels must be a dict from vertices to text, True or False, "
                f"not a {type(labels).__name__}"
            )
        self._labels = graph.labels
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
        labels = self._labels.take(vertices).tolist()
        if self._given is None:
            return [name_of(label) for label in labels]
        texts = (str(self._given[label]).split("\n") for label in labels)
        return ["\n".join(name_of(line, _LONGEST_GIVEN) for line in lines) for lines in texts]
