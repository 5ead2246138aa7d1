"""Results as short HTML tables, for notebooks."""

import html
import itertools
from collections.abc import Iterable, Sequence

_MAX_ROWS = 12


def html_table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[object]], total: int
) -> str:
    """Return the first few of `total` rows, with every cell escaped."""
    lines = [_row("th", header), *(_row("td", row) for row in itertools.islice(rows, _MAX_ROWS))]
    if total > _MAX_ROWS:
        lines.append(f'<tr><td colspan="{len(header)}">and {total - _MAX_ROWS:,} more</td></tr>')
    return f"<table><caption>{html.escape(title)}</caption>{''.join(lines)}</table>"


def _row(tag: str, cells: Sequence[object]) -> str:
    texts = (f"{cell:,}" if isinstance(cell, int) else html.escape(str(cell)) for cell in cells)
    return f"<tr>{''.join(f'<{tag}>{text}</{tag}>' for text in texts)}</tr>"
