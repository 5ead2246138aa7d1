"""The files of one command when they are two-mode data: their projection, and their rows."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from gbtruss._graph import Graph, Mask
from gbtruss._graph.projection import Rules
from gbtruss._io.findings import Reading
from gbtruss._io.inputs import Input
from gbtruss._io.options import Options
from gbtruss._io.tables.frames import Frame
from gbtruss._io.two_mode.files import reading_of
from gbtruss._io.two_mode.projecting import project_files
from gbtruss._io.two_mode.sides import Sides
from gbtruss._io.two_mode.text import for_rows
from gbtruss._io.two_mode.typed import kept_members


class ProjectedInput(Input):
    """`members` has those of each row that was kept, and `columns` those that were read."""

    def __init__(
        self, names: Sequence[Any], options: Options, keeps_rows: bool, sides: Sides, rules: Rules
    ) -> None:
        self._sides, self._rules = sides, rules
        super().__init__(names, options, keeps_rows)
        self.options = for_rows(self.options, sides)

    def read(self) -> tuple[Graph, list[Reading]]:
        asked = self._sides, self._rules, self.options
        graph, table, readings = project_files(self.paths, *asked, self.names)
        self.members, self.columns = table.members, table.columns()
        return graph, readings

    def reading(self, at: int) -> Reading:
        return reading_of(self.names[at], self._sides, self.options, self.found[0] if at else None)

    def has_rows(self) -> bool:
        return bool(self.columns)

    def kept_rows(self, at: int, frame: Frame, reading: Reading) -> Mask:
        return kept_members(frame, self.layout(at), self._sides.split, reading)[1]
