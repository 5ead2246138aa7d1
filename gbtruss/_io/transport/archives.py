"""Finds the graph in a zip or tar download."""

from __future__ import annotations

import contextlib
import re
import tarfile
import zipfile
from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from typing import IO

from gbtruss._io.transport.request import Request
from gbtruss._io.transport.stream import Stream

_MOST_MEMBERS = 100_000
_MOST_INSPECTED = 32
_DOCUMENT = re.compile(
    r"(^|/)(\.[^./]|__macosx/)|(^|/)(read_?me|licen[cs]e|copying|citation|changelog)[^/]*$"
    r"|(^|/)(meta|ent|rel)\.[^/]*$|\.(md|rst|html?|pdf|docx?|bib|png|jpe?g|svg|py|m|r|sh|ya?ml)$"
)
_SIDE_TABLE = re.compile(
    r"nodes|vertices|nodelist|nodename|label|feat|attr|coord|target|indicator|types?\b|groups?\b"
    r"|cmty|circles|content|\.(clu|vec|nam|xyz|co|json)$"
)
_GRAPH = re.compile(
    r"edge|links|cites|^out\.|_a\.txt$"
    r"|\.(mtx|mmio|gml|graphml|gexf|net|graph|metis|gr|clq|col|el|npz|parquet)(\.(gz|bz2|xz))?$"
)

Opener = Callable[[str], IO[bytes]]


def open_member(
    kind: str, stream: Stream, request: Request, stack: contextlib.ExitStack
) -> Stream | None:
    """Open the one member that is a graph. A SciPy .npz is a graph as a whole, and gives None."""
    names, opener = (_list_zip if kind == "zip" else _list_tar)(stream, stack)
    if kind == "zip" and names and all(name.endswith(".npy") for name in names):
        stream.from_start()
        return None
    name = _choose(names, opener)
    member = stack.enter_context(opener(name))
    request.facts["member"] = name
    return Stream(member, rewindable=True)


def _list_zip(stream: Stream, stack: contextlib.ExitStack) -> tuple[list[str], Opener]:
    try:
        archive = stack.enter_context(zipfile.ZipFile(stream.random_access()))
    except (zipfile.BadZipFile, NotImplementedError, OSError) as error:
        raise ValueError(f"the zip archive is corrupt or cut short: {error}") from None

    def opener(name: str) -> IO[bytes]:
        try:
            return archive.open(name)
        except (RuntimeError, OSError) as error:  # encrypted, or packed by an unknown method
            raise ValueError(f"cannot unpack {name}: {error}") from None

    if "[Content_Types].xml" in archive.namelist() or "mimetype" in archive.namelist():
        raise ValueError("this is a workbook or an office document: save the edges as CSV")
    return [name for name in archive.namelist() if not name.endswith("/")], opener


def _list_tar(stream: Stream, stack: contextlib.ExitStack) -> tuple[list[str], Opener]:
    file = stream.random_access()
    archive = stack.enter_context(tarfile.open(fileobj=file, mode="r:"))  # noqa: SIM115
    members = {}
    for count, member in enumerate(archive):
        if count == _MOST_MEMBERS:
            raise ValueError(f"the archive has over {_MOST_MEMBERS:,} members: unpack the graph")
        if member.isfile():
            members[member.name] = member
    while file.read(1 << 20):
        pass  # A compressed stream has its checksum at the end.

    def opener(name: str) -> IO[bytes]:
        opened = archive.extractfile(members[name])
        assert opened is not None
        return opened

    return list(members), opener


def _choose(names: Sequence[str], opener: Opener) -> str:
    def base(name: str) -> str:
        return PurePosixPath(name).name.lower()

    def is_graph(name: str) -> bool:
        return bool(_GRAPH.search(base(name)))

    def is_side_table(name: str) -> bool:
        return bool(_SIDE_TABLE.search(base(name))) and not re.search(r"edge|^out\.", base(name))

    def is_main_matrix(name: str) -> bool:
        """The SuiteSparse collection has name/name.mtx, beside such as name/name_b.mtx."""
        folder = PurePosixPath(name).parent.name
        return name.endswith(f"{folder}/{folder}.mtx") and all(
            base(other).startswith((f"{folder.lower()}_", base(name))) for other in left
        )

    left = [name for name in names if not _DOCUMENT.search(name.lower())]
    if not left:
        raise ValueError(f"the archive holds no graph, only: {_listed(names) or 'nothing'}")
    inspect = len(left) <= _MOST_INSPECTED
    for wanted in (
        is_main_matrix,
        lambda name: not is_side_table(name),
        lambda name: is_graph(name) or not inspect or not _is_prose(opener(name)),
    ):
        if len(left) > 1:
            left = list(filter(wanted, left)) or left
    # GraphChallenge and others ship one graph under one name in several formats.
    stems = {str(PurePosixPath(name).with_suffix("")) for name in left}
    if len(left) > 1 and not (len(stems) == 1 and any(map(is_graph, left))):
        raise ValueError(f"the archive holds several graphs ({_listed(left)}): unpack one")
    return next(filter(is_graph, left), left[0])


def _is_prose(member: IO[bytes]) -> bool:
    """Tell a description from a table, whose lines share a separator or are short or numeric."""
    with member:
        lines = [x for x in member.read(4096).splitlines()[:20] if x.strip()[:1] not in b"#%"]
    tabular = [x for x in lines if not re.search(rb"([A-Za-z'.]+,? ){4}", x)]
    return 3 * len(tabular) < 2 * len(lines) or not lines


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:6]) + ", ..." * (len(names) > 6)
