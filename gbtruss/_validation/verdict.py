"""The verdict on an answer, and for a failure its likely cause. No cause turns it into a pass."""

from __future__ import annotations

import contextlib

import numpy as np

from gbtruss._validation.claims import (
    GROUPINGS,
    KINDS,
    OF_EDGES,
    ONLY_WEIGHTS,
    Claim,
    Question,
    Readings,
    claims_of,
)
from gbtruss._validation.report import Check, noting
from gbtruss._validation.shapes import Shape, Table
from gbtruss._validation.theirs import Checker


def judge(claims: list[Readings], shape: Shape, asked: Question, checker: Checker) -> list[Check]:
    """Return one check for each thing that the answer says."""
    checks = [_nearest(readings, checker) for readings in claims]
    failed = next((at for at, check in enumerate(checks) if not check.ok), None)
    empty = isinstance(shape, Table) and not any(map(len, shape.columns))
    if failed is not None and not empty:
        tried = list(dict.fromkeys(claim.kind for claim in claims[failed]))
        if len(tried) > 1:
            kinds = " nor as ".join(tried)
            offer = f"It is right neither as {kinds}. Say which it is with kind= (--kind)."
            checks[failed] = noting(checks[failed], offer)
        if not _has_cause(checks[failed]):
            checks[failed] = noting(checks[failed], _advice(tried, shape, asked, checker))
    return checks


def _nearest(readings: Readings, checker: Checker) -> Check:
    """Return the reading that is right, or else the one that shows best what is wrong."""
    checks = []
    for claim in readings:
        checks.append(checker.check(claim))
        if checks[-1].ok:
            return checks[-1]
    # A histogram has few numbers, and so few faults, even when it is no histogram at all.
    return min(
        (_with_cause(check, claim, checker) for check, claim in zip(checks, readings, strict=True)),
        key=lambda x: (not _has_cause(x), x.kind == "histogram", x.wrong + x.missing + x.extra),
    )


def _has_cause(check: Check) -> bool:
    return check.other_convention or "The only cause" in check.note


def _with_cause(check: Check, claim: Claim, checker: Checker) -> Check:
    """Name a slip if undoing it makes the whole claim right."""
    if claim.kind == "histogram":
        shifted = claim._replace(keys=(claim.keys[0] + 2,))
        return check._replace(other_convention=checker.check(shifted).ok)
    values = claim.values if claim.kind == "trussness" else None
    if values is not None and checker.check(claim._replace(values=values + 2)).ok:
        return check._replace(other_convention=True)
    # A sum over a symmetric matrix meets each triangle twice at a vertex, and six times in all.
    for factor in (2, 3, 6) if claim.kind in ("support", "triangles") else ():
        assert claim.values is not None
        parts, rest = np.divmod(claim.values, factor)
        if not rest.any() and checker.check(claim._replace(values=parts)).ok:
            return noting(check, f"The only cause is that each triangle is counted {factor} times.")
    if claim.keys and all(x.dtype.kind in "iu" for x in claim.keys):
        for step, word in ((1, "below"), (-1, "above")):
            keys = tuple(x.astype(np.int64) + step for x in claim.keys)
            if checker.check(claim._replace(keys=keys)).ok:
                return noting(
                    check, f"The only cause is ids off by one: each is 1 {word} the graph's."
                )
    return check


def _advice(tried: list[str], shape: Shape, asked: Question, checker: Checker) -> str:
    """Offer the arguments under which the answer would pass, in case the caller meant those."""

    def passes(question: Question) -> bool:
        with contextlib.suppress(ValueError, TypeError):
            claims = claims_of(shape, question)
            return all(any(checker.check(claim).ok for claim in x) for x in claims)
        return False

    if asked.order == "graph" and passes(asked._replace(order="input")):
        return (
            "The values are right in the input's own order of edges. If you meant that, say "
            'order="input" (--order input).'
        )
    # A histogram is tried again, since with kind= it may stop at the truss.
    kinds = [kind for kind in KINDS if kind not in {*tried, "edges"} - {"histogram"}]
    if set(tried) <= set(OF_EDGES):  # They are costly to find, and not what these values meant.
        kinds = [kind for kind in kinds if kind not in GROUPINGS]
    for kind in kinds:
        if passes(asked._replace(kind=kind)):
            return f'It is right as {kind}. If you meant that, say kind="{kind}" (--kind {kind}).'
    if asked.kind is None and "edges" not in tried and passes(asked._replace(kind="edges")):
        return f"The edges are right. {ONLY_WEIGHTS}"
    return ""
