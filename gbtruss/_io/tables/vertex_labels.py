"""From the spellings in a file to vertex labels."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gbtruss._graph import Graph, Ids, graph_of_ids
from gbtruss._graph.labels import Labels, Numbered, label_array, number_ends
from gbtruss._io.findings import Reading
from gbtruss._io.tables.column_names import spelled
from gbtruss._io.tables.dialect import Keys
from gbtruss._io.tables.quoting import without_guards
from gbtruss._io.tables.sample import decoded
from gbtruss._io.tables.table import MARKERS
from gbtruss._native import scanner as _scanner

# Only an exponent with a sign: "1e5" may well be a hexadecimal name.
_NUMBER = re.compile(
    r"(?!-0(\.0*)?$)-?(0|[1-9][0-9]{0,99})(\.0*|(\.[0-9]{1,99})?[eE]\+[0-9]{1,2})?"
)
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
# A spreadsheet keeps 6 digits of a long number, and a double has all only below 2^53, or 9.007e+15.
_ROUNDED = re.compile(
    r"-?([1-9](\.\d{1,5})?E\+1[1-5]|9\.(?!00)\d+[eE]\+15|[1-9](\.\d+)?[eE]\+(1[6-9]|[2-9]\d)|\d{17,}\.0+)"
)
_ODD_BLANKS = re.compile(r"\0\s|\s\0|[^\S \t\r\n]|[\u200b-\u200d\u2060\ufeff]")
_INVISIBLE = re.compile("[\u200b-\u200d\u2060\ufeff]")
# The vertices that a header may declare beyond those that the data could account for.
SPARE_VERTICES = 2**22


def decode_all(names: list[bytes], reading: Reading) -> list[str]:
    """Decode as UTF-8, and say so if some names had to be taken for Windows-1252."""
    try:
        return list(map(bytes.decode, names))
    except UnicodeDecodeError as error:
        if not reading.found.encoding:
            reading.found.encoding = "windows-1252"
            warn_of_encoding(decoded([error.object])[0], reading)
        return decoded(names)


def warn_of_encoding(example: str, reading: Reading) -> None:
    reading.warn(
        f"names that are not UTF-8, such as {example[:40]!r}, were read as Windows-1252: if they "
        "look wrong, name the encoding with --encoding (encoding= in Python)"
    )


def number_keys(
    scanner: _scanner.Scanner, blocks: list[Keys], width: int, reading: Reading, guarded: bool
) -> tuple[Labels, Ids]:
    """Return the sorted labels, and a row of positions among them for each of `width` columns.

    `blocks` is emptied, to free its memory. `guarded` undoes the writer's guard against formulas.
    """
    keys, ranks = _scanner.rank(blocks, width, reading.options.threads)
    ids = ranks.reshape(width, -1)
    labels, positions = labels_of_keys(scanner, keys, reading, guarded)
    if positions is not None:
        for start in range(0, len(ranks), 1 << 16):  # in runs, as take widens its indices
            ranks[start : start + (1 << 16)] = positions.take(ranks[start : start + (1 << 16)])
    return labels, ids


def labels_of_keys(
    scanner: _scanner.Scanner, keys: Keys, reading: Reading, guarded: bool
) -> tuple[Labels, Ids | None]:
    """Return the sorted labels of rising keys, and the position of each, unless that is its own."""
    integers = int(np.searchsorted(keys, _scanner.FIRST_NAME))
    if integers == len(keys):
        return keys, None
    # Sorted by their bytes the names are nearly always in order, which Python then only confirms.
    order = np.arange(len(keys))
    order[integers:] = integers + scanner.order(keys[integers:], reading.options.threads)
    names = decode_all(scanner.names(keys[order[integers:]]), reading)
    texts = [*map(str, keys[:integers].tolist()), *(without_guards(names) if guarded else names)]
    labels, found = labels_of(texts, reading, quoted=scanner.quoted_names)
    positions = np.empty_like(found)
    positions[order] = found
    if isinstance(labels[0], str):
        warn_of_few_names(integers, names, reading)
    return labels, positions


def warn_of_few_names(integers: int, names: Sequence[str], reading: Reading) -> None:
    if integers >= 10 * len(names) and (strays := [x for x in names if x not in ("", *MARKERS)]):
        stray, layout = min(strays), reading.found.layout
        ends = spelled(layout.names, layout.ends) if layout and stray.isalnum() else ()
        test = " and ".join(f'{end}!="{stray}"' for end in ends)
        way_out = f": to leave its rows out, {reading.either('where', test)}" if test else ""
        reading.warn(f"the ids are integers but for {stray!r}, so all were read as text{way_out}")


def warn_of_twins(texts: Sequence[str], reading: Reading) -> None:
    """Warn of two names that differ only in what cannot be seen, or in how a number is spelled."""
    odd = odd_spellings(texts)
    seen = {text: text for text in set(odd.values()).intersection(texts if odd else ())}
    for text in sorted(odd):
        if (twin := seen.setdefault(odd[text], text)) != text:
            reading.warn(
                f"{twin!a} and {text!a} were read as two vertices: if they are one, spell them "
                "alike"
            )
            return


def odd_spellings(texts: Sequence[str]) -> dict[str, str]:
    """Map each name that is not in its plainest form to that form."""
    joined = "\0".join(["", *texts, ""])
    odd = any(x in joined for x in (" \0", "\0 ", ".0\0", "e+", "E+")) or not (
        joined.isascii()
        or (unicodedata.is_normalized("NFKC", joined) and not _ODD_BLANKS.search(joined))
    )
    return {text: plain for text in (texts if odd else ()) if (plain := _plainest(text)) != text}


def _plainest(text: str) -> str:
    text = " ".join(unicodedata.normalize("NFKC", _INVISIBLE.sub("", text)).split())
    numbers = whole_numbers([text]) if "+" in text else None
    return str(numbers[0]) if numbers else text.removesuffix(".0")


def check_labels(numbered: Numbered, reading: Reading) -> None:
    """Warn of labels in memory that may mark a missing value, or be one vertex twice."""
    labels, u, v = numbered
    if labels.dtype != object:
        return
    listed = labels.tolist()
    known, texts = set(listed), list(filter(str.__instancecheck__, listed))
    if reading.options.missing is None and (markers := sorted(known.intersection(("", *MARKERS)))):
        ids = list(map(listed.index, markers))
        warn_of_markers(
            int(np.count_nonzero(np.isin(u, ids) | np.isin(v, ids))), markers[0], reading
        )
    warn_of_twins(texts, reading)
    others = known.difference(texts) if 0 < len(texts) < len(listed) else ()
    if both := known.intersection(map(str, others)):
        reading.warn(
            f"{min(both)} and {min(both)!r} were read as two vertices: if they are one, give "
            "them one type"
        )


def labels_of(texts: Sequence[str], reading: Reading, *, quoted: bool) -> tuple[Labels, Ids]:
    """Return sorted labels for spellings, and the position of each spelling's label.

    If every spelling is a whole number the labels are integers, and 3.0 is 3. Quotes keep apart
    what would then be merged.
    """
    if (numbers := whole_numbers(texts)) is not None:
        labels, positions = np.unique(label_array(numbers), return_inverse=True)
        reading.found.rounded = rounded_id(texts)
        if len(labels) == len(texts) or not quoted:
            return labels, positions.astype(np.uint32)
    warn_of_twins(texts, reading)
    order = np.array(sorted(range(len(texts)), key=texts.__getitem__), dtype=np.intp)
    labels, fresh = np.array(texts, dtype=object)[order], np.ones(len(texts), bool)
    if reading.found.encoding:  # Two encodings may have spelled one name.
        fresh[1:] = labels[1:] != labels[:-1]
    ranks = np.empty(len(texts), dtype=np.uint32)
    ranks[order] = np.cumsum(fresh) - 1
    return labels[fresh], ranks


def named_graph(names: Sequence[str], sources: Any, targets: Any, reading: Reading) -> Graph:
    """Make a graph of pairs of positions among declared names, which are all different."""
    labels, positions = labels_of(names, reading, quoted=not all(map(_INTEGER.fullmatch, names)))
    u, v = (positions[np.asarray(ends, dtype=np.intp)] for ends in (sources, targets))
    if reading.options.keeps_rows:
        reading.found.rows, reading.found.positions = (labels, u, v), positions
    return graph_of_ids(labels, u, v, reading.options.threads)


def numbered_graph(
    size: int, sources: NDArray[Any], targets: NDArray[Any], reading: Reading
) -> Graph:
    """Make a graph on the declared vertices 1..size."""
    if not keeps_declared(size, len(sources), reading):
        return graph_of_ids(
            *number_ends(sources, targets, reading.options.threads), reading.options.threads
        )
    u, v = (np.subtract(x, 1, dtype=np.uint32, casting="unsafe") for x in (sources, targets))
    return graph_of_ids(np.arange(1, size + 1), u, v, reading.options.threads)


def keeps_declared(size: int, rows: int, reading: Reading) -> bool:
    if too_many := size > SPARE_VERTICES + 8 * rows:
        reading.warn(f"of the {size:,} vertices declared, only those with an edge were kept")
    return not too_many


def rounded_id(texts: Sequence[str]) -> str:
    return min(filter(_ROUNDED.fullmatch, texts), default="")


def whole_numbers(texts: Sequence[str]) -> list[int] | None:
    if all(map(_INTEGER.fullmatch, texts)):
        return list(map(int, texts))
    if not all(map(_NUMBER.fullmatch, texts)):
        return None
    exact = list(map(Decimal, texts))
    numbers = list(map(int, exact))
    return numbers if numbers == exact else None


def doubt_of_markers(count: int, example: str, reading: Reading) -> str:
    return (
        f"{example!r} was read as a vertex, in {count:,} rows with such an end, but may mark a "
        f"missing value: {reading.either('missing', 'drop', 'keep')}"
    )


def warn_of_markers(count: int, example: str, reading: Reading) -> None:
    reading.warn(doubt_of_markers(count, example, reading))
