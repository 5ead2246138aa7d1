from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gbtruss._io.layout.layout import Dialect

_Keys = NDArray[np.int64]
_Text = bytes | memoryview

FIRST_NAME: int

class Scanner:
    """Turns text into keys: an integer is its own key, and a name's is FIRST_NAME or more."""

    quoted_names: bool
    skipped: list[int]

    def __init__(self, dialect: Dialect, /) -> None: ...
    def scan(
        self, block: _Text, last: bool, threads: int, /
    ) -> tuple[
        int, bytes, tuple[int, _Keys, NDArray[np.uint32], NDArray[np.uint8], _Keys, _Keys] | None
    ]:
        """Return the lines passed, then a problem or else the parts of a `Scanned`."""

    def names(self, keys: _Keys, /) -> list[bytes]: ...
    def order(self, keys: _Keys, threads: int, /) -> NDArray[np.uint32]:
        """Return the positions of the keys in the order of their names' bytes."""

def split(
    text: _Text, separator: str, quote: str, most_rows: int, most_fields: int, /
) -> list[tuple[int, int, bool, list[bytes]]]:
    """Return each row's offset, the lines before it, whether # or % starts it, and its fields."""

def cells(
    block: _Text, begins: _Keys, ends: _Keys, separator: str, quote: str, special: str, /
) -> list[bytes]:
    """Return the text of each span, in CSV's quotes if it holds one of the `special` characters."""

def rank(blocks: list[_Keys], width: int, threads: int, /) -> tuple[_Keys, NDArray[np.uint32]]:
    """Return the distinct keys of rows of `width`, ascending, and the ranks column by column.

    `blocks` is emptied, so that each is freed once it has been ranked.
    """

def room_for_keys(size: int, /) -> _Keys:
    """Return an array whose pages go back to the system with it, which NumPy's may not."""

def spell(
    values: Sequence[_Keys],
    starts: Sequence[_Keys],
    texts: Sequence[_Text],
    between: Sequence[str],
    /,
) -> bytes:
    """Join rows of integers. In a column with starts, i is texts[starts[i]:starts[i + 1]]."""
