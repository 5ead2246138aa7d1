"""Labels as the text of a cell, and back."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from gbtruss._io.tables.table import MARKERS

# A spreadsheet runs a cell that starts so, unless an apostrophe comes first. A label that already
# has apostrophes there gets one more, so that reading can undo it.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|[\t\r])")
_NUMBER = re.compile(r"-\d+(\.\d+)?")
_PLAIN = re.compile(
    r"(?!source$)[^\W\d][\w.\-]*|-?[0-9]+"
)  # not "source", lest it repeat the header


def label_texts(labels: Sequence[Any]) -> list[str]:
    """Spell distinct labels, and refuse two that would read back as one."""
    texts = list(map(str, labels))
    if len(set(texts)) < len(texts):
        first: dict[str, Any] = {}
        for label, text in zip(labels, texts, strict=True):
            if first.setdefault(text, label) is not label:
                raise ValueError(f"the labels {first[text]!r} and {label!r} are the same as text")
    return texts


def quoted(text: str, escape_formulas: bool = True) -> str:
    """Return a cell that any CSV reader takes for this text, and no spreadsheet for a formula."""
    if "\0" in text or not text:
        raise ValueError(f"a text file cannot hold the label {text!r}: write Parquet instead")
    if escape_formulas and _is_formula(text):
        text = "'" + text
    return (
        text
        if _PLAIN.fullmatch(text) and text not in MARKERS
        else '"' + text.replace('"', '""') + '"'
    )


def without_guards(texts: list[str]) -> list[str]:
    """Undo the apostrophes of `quoted`, unless a bare formula shows that they are not its own."""
    guarded = set(filter(_is_formula, filter(_FORMULA.match, texts)))
    if not guarded or not all(text.startswith("'") for text in guarded):
        return texts
    return [text[1:] if text in guarded and _is_formula(text[1:]) else text for text in texts]


def _is_formula(text: str) -> bool:
    return bool(_FORMULA.match(text)) and not _NUMBER.fullmatch(text)
