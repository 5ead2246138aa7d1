"""The data files of a folder, as Spark, Hive, DuckDB or Arrow write one table."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from gbtruss._common.doubts import warn
from gbtruss._io.findings import Findings
from gbtruss._io.transport.archives import is_document

# Such as _SUCCESS, _temporary/, .part-0.crc, and the lock of a workbook that is open.
_NO_DATA = re.compile(r"\.|_[^=]*\Z|~\$|.*\$folder\$\Z|(?i:thumbs\.db|desktop\.ini)\Z", re.S)
_NO_VALUE = "__HIVE_DEFAULT_PARTITION__"
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


@dataclass(frozen=True)
class Part(os.PathLike[str]):
    """A file in a folder. The `key=value` folders above it are its further `columns`."""

    path: Path
    columns: Mapping[str, int | str | None]

    def __fspath__(self) -> str:
        return str(self.path)


def files_in(given: Any) -> list[Any]:
    """Return the files that `read` was given, alone or in any collection."""
    if isinstance(given, str | bytes) or hasattr(given, "read") or not isinstance(given, Iterable):
        return data_files([given])
    return data_files(given if isinstance(given, Sequence) else listed(given))


def data_files(sources: Iterable[Any]) -> list[Any]:
    """Put in place of each folder its data files, in sorted order."""
    files: list[Any] = []
    for source in sources:
        named = isinstance(source, str | os.PathLike) and source not in ("-", "")
        files += _parts(Path(source)) if named and Path(source).expanduser().is_dir() else [source]
    return files


def listed(things: Iterable[Any]) -> list[Any]:
    """Return the items of a set or an iterator. Paths, as of a glob, are sorted and sifted."""
    items = list(things)
    if not items and getattr(things, "__name__", "").endswith("glob"):
        raise ValueError("there is no file to read: the pattern matches none")
    if not (items and all(isinstance(x, str | os.PathLike) for x in items)):
        return items
    paths = set(map(Path, items))
    # A recursive pattern gives a folder beside its own files.
    paths -= {parent for path in paths for parent in path.parents}
    return [x for x in sorted(paths) if not _NO_DATA.match(x.name)] or items


def check_alike(files: Sequence[Any], found: Sequence[Findings]) -> None:
    """Warn of a folder that may hold more than one table, such as of edges and of vertices."""
    first: dict[Any, Part] = {}
    for file, own in zip(files, found, strict=True):
        if isinstance(file, Part):
            names = frozenset(own.layout.names if own.layout else ())
            first.setdefault((own.format, own.header, names), file)
    if len(first) > 1:
        one, other, *_ = map(os.fspath, first.values())
        warn(
            f"{one} and {other} were read as parts of one graph, but differ in their format or "
            "columns: name the files that you mean, in place of their folder"
        )


def _parts(folder: Path) -> list[Part]:
    root = folder.expanduser()
    paths = list(_walk(root, set()))
    if not paths:
        raise ValueError(f"{folder}: there is no data file in this folder")
    texts = [dict(_keys_and_values(path.relative_to(root))) for path in paths]
    pairs = {pair for own in texts for pair in own.items() if pair[1] != _NO_VALUE}
    worded = {key for key, text in pairs if not _INTEGER.fullmatch(text)}

    def value(key: str, text: str) -> int | str | None:
        return None if text == _NO_VALUE else text if key in worded else int(text)

    return [
        Part(path, {key: value(key, text) for key, text in own.items()})
        for path, own in zip(paths, texts, strict=True)
    ]


def _keys_and_values(path: Path) -> Iterator[tuple[str, str]]:
    for key, equals, value in (name.partition("=") for name in path.parts[:-1]):
        if key and equals:
            yield unquote(key), unquote(value)


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path]:
    """Links are followed, but to each folder only once. Spark leaves empty files for idle tasks."""
    seen.add(folder.resolve())
    for path in sorted(x for x in folder.iterdir() if not _NO_DATA.match(x.name)):
        if path.is_dir():
            yield from () if path.resolve() in seen else _walk(path, seen)
        elif not is_document(path.name) and path.stat().st_size:
            yield path
