"""What a projected graph remembers of the groups that it was made from."""

from __future__ import annotations

from typing import Any, NamedTuple

from gbtruss._common.doubts import warn


class Projection(NamedTuple):
    onto: str | int | None  # the column of members, if they came from a table
    split: str | None  # the separator within its cells
    groups: int = 0  # that were kept
    groups_dropped: int = 0  # for having over `max_group` members
    largest_group: int = 0  # the number of members in the largest that was kept
    largest_name: str = ""
    min_shared: int = 1
    max_group: int | None = None
    arguments: dict[str, Any] | None = None  # that read its data; pickles of 0.1 have none

    def of_a_part(self) -> Projection:
        """A subgraph has its members in the same column, but may lack any of the groups."""
        return Projection(self.onto, self.split, max_group=self.max_group, arguments=self.arguments)

    def warn_if_one_group_explains(self, kmax: int) -> None:
        """A group is a clique, unless two members must share more to be joined."""
        if self.min_shared == 1 and self.largest_group == kmax > 2:
            warn(
                f"one group explains the highest truss: {self.largest_name} has {kmax:,} members, "
                f"and so makes a {kmax}-truss by itself. To look past such groups, say --max-group "
                f"{kmax - 1} or --min-shared 2 (max_group= or min_shared= in Python)"
            )
