"""A column of members beside columns of groups, and the memberships that those state."""

from __future__ import annotations

import reprlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gbtruss._graph.projection import Memberships
from gbtruss._io.tables.items import Items, concatenated
from gbtruss._io.two_mode.sides import Named


class TwoModeTable(NamedTuple):
    members: Items
    via: Sequence[tuple[str, Items]] = ()  # each with its name; with none, each row is a group
    onto: Named | None = None  # the column of members, if the caller has such a table
    split: str | None = None
    implied: bool = False  # `via` is merely the only other column, which lists of members overrule

    def via_used(self) -> Sequence[tuple[str, Items]]:
        return () if self.implied and self.members.listed else self.via

    def columns(self) -> list[Named]:
        """Return the columns that are used, if this is a table of the caller's."""
        return [] if self.onto is None else [self.onto, *(name for name, _ in self.via_used())]

    def first_row_is_alone(self) -> bool:
        """Tell whether none of its values comes again, as those of a header do not."""
        columns = [self.members, *(column for _, column in self.via)]
        return all(np.count_nonzero(x.ids == x.ids[:1]) == 1 for x in columns)

    def memberships(self) -> Memberships:
        """Put every member of a row into every group of that row."""
        members, via = self.members, self.via_used()
        origin = self.onto, self.split
        if not via:
            if self.onto is not None and not members.listed and len(members.ids):
                raise ValueError(self._no_groups())
            rows = [("row", np.arange(len(members.counts)))]
            return Memberships(
                members.labels, members.ids, members.rows(), rows, *origin, self._row
            )
        # The groups of each column are numbered after those of the columns before it.
        firsts = np.cumsum([0, *(len(column.labels) for _, column in via)]).tolist()
        one_a_row = (members.counts == 1).all()
        member_ids, group_ids = [], []
        for first, (_, column) in zip(firsts, via, strict=False):
            if one_a_row:
                ids, groups = np.repeat(members.ids, column.counts), column.ids
            else:
                ids, counts = members.in_rows(column.rows())
                groups = np.repeat(column.ids, counts)
            member_ids.append(ids)
            group_ids.append(groups + first)
        pairs = np.concatenate(member_ids), np.concatenate(group_ids)
        return Memberships(members.labels, *pairs, [(x, y.labels) for x, y in via], *origin)

    def _no_groups(self) -> str:
        lists = f"is a list with {self.split!r} in it" if self.split else "is a list"
        return (
            f"no cell of the column {self.onto!r} {lists}, so a row is no group: name the columns "
            "of groups with --via, or the separator within a cell with --split (via= or split= in "
            "Python)"
        )

    def _row(self, row: int) -> str:
        """Name it by its first members, since filters and comments make its number misleading."""
        first = self.members.labels[self.members.in_rows(np.array([row]))[0][:3]]
        return f"the row that lists {', '.join(map(reprlib.repr, first.tolist()))} and so on"


def joined(tables: Sequence[TwoModeTable], threads: int) -> TwoModeTable:
    """Put the rows of several files one after another."""
    first = tables[0]
    if len({len(table.via) for table in tables}) > 1:
        raise ValueError("the files differ in their columns: name the groups' with --via (via=)")
    via = [
        (name, concatenated([table.via[at][1] for table in tables], threads))
        for at, (name, _) in enumerate(first.via)
    ]
    return first._replace(members=concatenated([x.members for x in tables], threads), via=via)
