"""From the spellings in a file to vertex labels."""

from __future__ import annotations

import codecs
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.machine import available_cores
from gbtruss._graph import Graph, Ids, graph_of_ids
from gbtruss._graph.labels import Labels, label_array, number_ends
from gbtruss._io.tables.cells import without_guards
from gbtruss._io.tables.dialect import Keys
from gbtruss._io.transport.request import Request
from gbtruss._native import scanner as _scanner

# Only an exponent with a sign: "1e5" may well be a hexadecimal name.
_NUMBER = re.compile(
    r"(?!-0(\.0*)?$)-?(0|[1-9][0-9]{0,99})(\.0*|(\.[0-9]{1,99})?[eE]\+[0-9]{1,2})?"
)
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_ROUNDED = re.compile(r"[1-9](\.[0-9]{1,5})?E\+(1[1-9]|[2-9][0-9])")
# Windows maps its five unassigned bytes to themselves, so no two names decode alike.
_WINDOWS_1252 = "".join(bytes([x]).decode("cp1252", "ignore") or chr(x) for x in range(256))
# The vertices that a header may declare beyond those that the data could account for.
_SPARE_VERTICES = 2**22


def decode_all(names: Sequence[bytes], request: Request) -> list[str]:
    """Decode as UTF-8 if all of them allow it, and else as Windows-1252."""
    try:
        return list(map(bytes.decode, names))
    except UnicodeDecodeError:
        request.facts["encoding"] = "windows-1252"
        return [codecs.charmap_decode(name, "strict", _WINDOWS_1252)[0] for name in names]


def number_keys(
    scanner: _scanner.Scanner, blocks: list[Keys], width: int, request: Request, guarded: bool
) -> tuple[Labels, Ids]:
    """Return the sorted labels, and a row of positions among them for each of `width` columns.

    `blocks` is emptied, to free its memory. `guarded` undoes the writer's guard against formulas.
    """
    keys, ranks = _scanner.rank(blocks, width, available_cores())
    blocks.clear()
    ids = ranks.reshape(width, -1)
    integers = int(np.searchsorted(keys, _scanner.FIRST_NAME))
    if integers == len(keys):
        return keys.view(np.int64), ids
    # Sorted by their bytes the names are nearly always in order, which Python then only confirms.
    order = np.arange(len(keys))
    order[integers:] = integers + scanner.order(keys[integers:], available_cores())
    names = decode_all(scanner.names(keys[order[integers:]]), request)
    texts = [*map(str, keys[:integers].tolist()), *(without_guards(names) if guarded else names)]
    labels, found = labels_of(texts, request, quoted=scanner.quoted_names)
    positions = np.empty_like(found)
    positions[order] = found
    if labels.dtype == object and isinstance(labels[0], str) and integers >= 10 * len(names):
        request.warn(f"the ids are integers but for {names[0]!r}, so all were read as text")
    for column in ids:
        for start in range(0, len(column), 1 << 16):  # in runs, as take widens its indices
            column[start : start + (1 << 16)] = positions.take(column[start : start + (1 << 16)])
    return labels, ids


def labels_of(texts: Sequence[str], request: Request, *, quoted: bool) -> tuple[Labels, Ids]:
    """Return sorted labels for distinct spellings, and the position of each spelling's label.

    If every spelling is a whole number the labels are integers, and 3.0 is 3. Quotes keep apart
    what would then be merged.
    """
    if (numbers := _whole_numbers(texts)) is not None:
        labels, positions = np.unique(label_array(numbers), return_inverse=True)
        if rounded := next(filter(_ROUNDED.fullmatch, texts), None):
            request.warn(f"a spreadsheet seems to have rounded ids such as {rounded}")
        if len(labels) == len(texts) or not quoted:
            return labels, positions.astype(np.uint32)
    floats = [text for text in texts if text[-2:] == ".0"]
    if floats and (both := {text[:-2] for text in floats}.intersection(texts)):
        request.warn(f"the ids are text, so {min(both)} and {min(both)}.0 are two vertices")
    order = np.array(sorted(range(len(texts)), key=texts.__getitem__), dtype=np.intp)
    ranks = np.empty(len(texts), dtype=np.uint32)
    ranks[order] = np.arange(len(texts))
    return np.array(texts, dtype=object)[order], ranks


def named_graph(names: Sequence[str], sources: Any, targets: Any, request: Request) -> Graph:
    """Make a graph of pairs of positions among declared names, which are all different."""
    labels, positions = labels_of(names, request, quoted=not all(map(_INTEGER.fullmatch, names)))
    u, v = (positions[np.asarray(ends, dtype=np.intp)] for ends in (sources, targets))
    return graph_of_ids(labels, u, v)


def numbered_graph(
    size: int, sources: NDArray[Any], targets: NDArray[Any], request: Request
) -> Graph:
    """Make a graph on the declared vertices 1..size."""
    if size > _SPARE_VERTICES + 8 * len(sources):
        request.warn(f"of the {size:,} vertices declared, only those with an edge were kept")
        return graph_of_ids(*number_ends(sources, targets))
    u, v = (np.subtract(x, 1, dtype=np.uint32, casting="unsafe") for x in (sources, targets))
    return graph_of_ids(np.arange(1, size + 1), u, v)


def _whole_numbers(texts: Sequence[str]) -> list[int] | None:
    if all(map(_INTEGER.fullmatch, texts)):
        return list(map(int, texts))
    if not all(map(_NUMBER.fullmatch, texts)):
        return None
    exact = list(map(Decimal, texts))
    numbers = list(map(int, exact))
    return numbers if numbers == exact else None
