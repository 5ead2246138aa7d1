"""The text that stands for a vertex."""

from __future__ import annotations

from typing import Any

import numpy as np

from gbtruss._graph import Counts, Mask
from gbtruss.plot._subject import Subject, name_of

_LONGEST_LABEL = 24
_LONGEST_GIVEN = 60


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
