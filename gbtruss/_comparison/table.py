"""What a comparison found."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from gbtruss._common.display import html_table, printable
from gbtruss._common.extras import require
from gbtruss._common.pickling import Stored
from gbtruss._io.writing import contents

KEYS = (
    *("graph", "edges", "job", "engine", "method"),
    *("seconds", "rate", "steps", "relative", "agrees", "note"),
)
_FIGURES = {
    "edges": "{:,}",
    "seconds": "{:#.3g}",
    "rate": "{:,.0f}",
    "steps": "{:,}",
    "relative": "{:,.2f}",
}
_METHOD = (
    "A time is the best run, from the side's own form of the clean graph to the answer.\n"
    "It includes all ordering and indexing, and no reading, converting or checking.\n"
    "The rate is edges a second. Relative is the time over the native engine's."
)


@dataclass(frozen=True, repr=False)
class Comparison(Stored):
    """The result of `compare`. It is true if `ok` is, and prints as a table.

    `write` takes it for a table, and ``plot.save`` draws its rates.

    Attributes
    ----------
    rows : list of dict
        One for each graph and side, with `graph`, `edges`, `job`, `engine`, `method`, `seconds`,
        `rate`, `steps`, `relative`, `agrees` and `note`. What a side lacks is None, and `note`
        says why it has no answer or how that differs.

    Examples
    --------
    >>> import gbtruss as gt
    >>> table = gt.compare([(0, 1), (0, 2), (1, 2)], "count", methods=["native:mark"])
    >>> table.ok, table.rows[0]["method"], table.rows[0]["edges"]
    (True, 'mark', 3)
    """

    rows: list[dict[str, Any]]

    @property
    def ok(self) -> bool:
        """Whether no side gave another answer than the native engine."""
        return all(row["agrees"] is not False for row in self.rows)

    def to_pandas(self) -> Any:
        """Return the rows as a ``pandas.DataFrame``.

        Examples
        --------
        >>> import gbtruss as gt
        >>> gt.compare([(0, 1)], "count", methods=["native"]).to_pandas().engine.tolist()
        ['native']
        """
        types = {"steps": "Int64", "seconds": float, "rate": float, "relative": float}
        return require("pandas").DataFrame(self.rows, columns=KEYS).astype(types)

    def _state(self) -> dict[str, Any]:
        return {"rows": self.rows}

    def _restore(self, **state: Any) -> None:
        vars(self).update(state)

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        lines = [KEYS, *self._cells()]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        aligned = (
            "  ".join(
                cell.rjust(width) if key in _FIGURES else cell.ljust(width)
                for key, cell, width in zip(KEYS, line, widths, strict=True)
            ).rstrip()
            for line in lines
        )
        return "\n".join([*aligned, "", _METHOD])

    def _repr_html_(self) -> str:
        return html_table(_METHOD, KEYS, self._cells(), len(self.rows), most=len(self.rows))

    def _cells(self) -> list[tuple[str, ...]]:
        return [tuple(_spelled(key, row[key]) for key in KEYS) for row in self.rows]


def _spelled(key: str, value: Any) -> str:
    if value is None:
        return "-"
    if key == "agrees":
        return "yes" if value else "NO"
    return _FIGURES[key].format(value).removesuffix(".") if key in _FIGURES else printable(value)


@contents.register
def _columns(table: Comparison, format: str) -> dict[str, list[Any]]:
    return {key: [row[key] for row in table.rows] for key in KEYS}
