"""The pieces of the short text and HTML forms of results."""

import html
import itertools
import reprlib
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import Any

_MAX_ROWS = 12
_MAX_LABELS = 8


def printable(text: str) -> str:
    """Escape line breaks and the control characters that a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def first_labels(labels: Any) -> str:
    """Spell the first few labels, each cut short if it is long."""
    shown = ", ".join(map(reprlib.repr, labels[:_MAX_LABELS].tolist()))
    return f"{shown}, ..." if len(labels) > _MAX_LABELS else shown


def html_table(
    title: str,
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    total: int,
    most: int = _MAX_ROWS,
) -> str:
    """Return the first few of `total` rows, with every cell escaped."""
    lines = [_row("th", header), *(_row("td", row) for row in itertools.islice(rows, most))]
    if total > most:
        lines.append(f'<tr><td colspan="{len(header)}">and {total - most:,} more</td></tr>')
    return f"<table><caption>{html.escape(title)}</caption>{''.join(lines)}</table>"


def _row(tag: str, cells: Sequence[object]) -> str:
    texts = (f"{cell:,}" if isinstance(cell, int) else html.escape(str(cell)) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"


def short_names(paths: Sequence[Any]) -> list[str]:
    """Name files without their folders, unless two would then be alike."""
    names = [PurePath(x).name for x in paths]
    return names if len({*names}) == len(names) else list(map(str, paths))
