"""What a validation found."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from gbtruss._common.pickling import Stored


class Difference(NamedTuple):
    kind: Literal["wrong", "missing", "extra"]
    edge: tuple[Any, Any] | None
    expected: int | None
    found: int | None


class Check(NamedTuple):
    subject: str
    quantity: str
    wrong: int = 0
    missing: int = 0
    extra: int = 0
    first: tuple[Difference, ...] = ()
    other_convention: bool = False
    note: str = ""
    kind: str = ""

    @property
    def ok(self) -> bool:
        return not (self.wrong or self.missing or self.extra)


def noting(check: Check, *notes: str) -> Check:
    """Return the check with more lines in its note."""
    return check._replace(note="\n".join(filter(None, (check.note, *notes))))


@dataclass(frozen=True)
class ValidationReport(Stored):
    """The result of `validate`. It is true if `ok` is, and prints as a summary.

    Attributes
    ----------
    reference : str
        The engine whose answers were taken as right.
    checks : tuple of named tuples
        Each has `subject` (an engine, or "theirs"), `quantity`, `ok`, the numbers of `wrong`,
        `missing` and `extra` edges, and the `first` few of each as (kind, edge, expected, found).
        `other_convention` says that all would be right with 2 added to each value. `note` names
        another sole cause, or what was left unchecked, and in the last check says whether a proof
        was used. `kind` is what their answer was checked as.

    Examples
    --------
    >>> import gbtruss as gt
    >>> report = gt.validate([(0, 1), (0, 2), (1, 2)], trussness=[3, 3, 4])
    >>> report.ok, report.checks[0].first
    (False, (Difference(kind='wrong', edge=(1, 2), expected=3, found=4),))
    """

    reference: str
    checks: tuple[Check, ...]

    @property
    def ok(self) -> bool:
        """Whether every check passed."""
        return all(check.ok for check in self.checks)

    def _state(self) -> dict[str, Any]:
        checks = [x._asdict() | {"first": list(map(tuple, x.first))} for x in self.checks]
        return {"reference": self.reference, "checks": checks}

    def _restore(self, **state: Any) -> None:
        checks = (x | {"first": tuple(Difference(*d) for d in x["first"])} for x in state["checks"])
        vars(self).update(reference=state["reference"], checks=tuple(Check(**x) for x in checks))

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return "\n".join(line for check in self.checks for line in _lines(check))


def verdict_of(check: Check) -> str:
    counts = {"wrong": check.wrong, "missing": check.missing, "extra": check.extra}
    return ", ".join(f"{count:,} {kind}" for kind, count in counts.items() if count) or "agrees"


def _lines(check: Check) -> Iterator[str]:
    yield f"{check.subject:<9}  {check.quantity:<9}  {verdict_of(check)}"
    for kind, edge, expected, found in check.first:
        where = "" if edge is None else f" edge {edge[0]!r} - {edge[1]!r}"
        values = {"expected": expected, "found": found}
        said = ", ".join(f"{word} {value}" for word, value in values.items() if value is not None)
        yield f"  {kind}{where}{said and ': '}{said}"
    yield from (f"  {line}" for line in check.note.splitlines())
    if check.other_convention:
        yield "  The only cause is the other convention: the values are k-2 in place of k."
