"""A table of ids and the names to show for them, as ``--names`` takes it."""

from __future__ import annotations

import csv
import io
import itertools
import reprlib
from collections.abc import Iterator
from typing import IO, Any

from gbtruss._common.doubts import warn
from gbtruss._graph import Graph
from gbtruss._io.findings import LineError
from gbtruss._io.reading import for_file, make_options, open_source

_LINES_SAMPLED = 20
_NO_NAME = ("", "NA")  # as spreadsheets and R leave it


class NameTable:
    """The first column holds ids, and the second their names.

    A header or a comment needs no special care, since it is the row of an id that no vertex has.
    """

    def __init__(self, path: str) -> None:
        self._path = path
        self._names: dict[str, str] = {}
        self._renamed_on: dict[str, int] = {}
        with open_source(path, for_file(path, make_options())) as source:
            text = io.TextIOWrapper(io.BufferedReader(source.stream), "utf-8", newline="")
            try:
                for line, key, name in _ids_and_names(text):
                    if name not in _NO_NAME and self._names.setdefault(key, name) != name:
                        self._renamed_on.setdefault(key, line)
            except UnicodeError:
                raise ValueError("it is not UTF-8 text: save it as CSV in UTF-8") from None
        if not self._names:
            raise ValueError(f"{path}: it holds no names: each row needs an id and then a name")

    def ids_named(self, name: str) -> list[str]:
        return [key for key, known in self._names.items() if known == name]

    def for_graph(self, graph: Graph) -> dict[Any, str]:
        """Return the name of each vertex that has one, by its label."""
        labels = {str(label): label for label in graph.labels.tolist()}
        names = {labels[key]: self._names[key] for key in labels.keys() & self._names.keys()}
        if labels and not names:
            first, vertex = map(reprlib.repr, (next(reversed(self._names)), next(iter(labels))))
            raise ValueError(
                f"{self._path}: the first column must hold ids of vertices, such as {vertex}, "
                f"and it has only others, such as {first}"
            )
        if twice := labels.keys() & self._renamed_on.keys():
            key = min(twice, key=self._renamed_on.__getitem__)
            warn(
                f"{self._path}, line {self._renamed_on[key]}: {reprlib.repr(key)} has a name "
                f"already. The first name is shown for each id with several ({len(twice):,} in all)"
            )
        return names


def _ids_and_names(text: IO[str]) -> Iterator[tuple[int, str, str]]:
    """Yield the line, the id and the name of each row."""
    head = list(itertools.islice(text, _LINES_SAMPLED))
    separator = _separator([line for line in head if line.strip() and line[0] != "#"] or head)
    lines = itertools.chain(head, text)
    rows = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    width, line = 0, 1
    try:
        for cells in rows:
            if separator == " ":  # then a name is all that follows its id
                cells[1:] = [" ".join(cells[1:])]
            if len(cells) > 1:
                if not cells[0].startswith("#"):
                    width = width or len(cells)
                    if any(cells[width:]):
                        raise csv.Error(
                            f"it has {len(cells)} cells, where the first row has {width}: "
                            f"put quotes around a name that holds {separator!r}"
                        )
                yield line, cells[0].strip(), cells[1].strip()
            line = rows.line_num + 1
    except csv.Error as error:
        cause = str(error).replace("unexpected end of data", "a quote is never closed")
        raise LineError(line, cause) from None


def _separator(lines: list[str]) -> str:
    """Return a separator that the first line has, and half of all. A name may hold the others."""
    for separator in "\t,;":
        holding = [separator in line for line in lines]
        if any(holding[:1]) and 2 * sum(holding) >= len(lines):
            return separator
    return " "
