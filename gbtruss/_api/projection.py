"""The projection of two-mode data."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from gbtruss._graph import Graph
from gbtruss._graph.projection import Rules
from gbtruss._io.options import Choice
from gbtruss._io.two_mode import Sides, project_data, two_mode_options


def project(
    data: Any,
    onto: Any = None,
    via: str | int | Sequence[str | int] | None = None,
    *,
    min_shared: int = 1,
    max_group: int | None = None,
    split: str | None = None,
    format: str | None = None,
    header: bool | None = None,
    zeros: Choice = None,
    missing: Choice = None,
    where: str | Sequence[str] | None = None,
    encoding: str | None = None,
    member: str | None = None,
    labels: str | None = None,
    threads: int | None = None,
) -> Graph:
    """Make the graph that joins members who share groups, such as accounts that share devices.

    Parameters
    ----------
    data
        A table, in memory or in files; a matrix with a row for each group; a list of groups, or a
        dict from each group to its members; or a graph whose edges join members to groups.
    onto : optional
        The column of members, by name or by position from 0. For a matrix, "columns" (the default)
        or "rows". For a graph, the vertices that are members.
    via : column or list of columns, optional
        The columns of groups. Values in different columns are different groups, and a missing
        value is no group. Without it, each row is a group if the cells of `onto` are lists, and
        otherwise a table of two columns has its groups in the other.
    min_shared : int
        Join two members only if they share at least this many distinct groups.
    max_group : int, optional
        Leave out the groups with more members than this. ``groups_dropped`` counts them.
    split : str, optional
        The separator, such as ";", within cells of `onto` and `via` that list several values.
        Cells that hold a list, tuple, set or array need none.
    format : str, optional
        As for `read`, or "groups" for a file with one group on each line.
    header, zeros, missing, where, encoding, member, labels, threads
        As for `read`.

    Returns
    -------
    Graph
        Every member is a vertex. The ``annotate`` methods of its results give each row of a table
        its member's value.

    Raises
    ------
    MemoryError, ValueError
        If the edges would not fit in memory, or be over 2 billion. That is known before they are
        stored, and the message names the largest groups.

    Examples
    --------
    >>> import gbtruss as gt
    >>> logins = {"account": ["Ann", "Bo", "Bo", "Cy", "Di"], "device": [1, 1, 2, 2, 3]}
    >>> graph = gt.project(logins, "account", via="device")
    >>> graph, graph.edges.tolist()
    (<Graph: 4 vertices, 2 edges>, [['Ann', 'Bo'], ['Bo', 'Cy']])
    >>> gt.project([["Ann", "Bo", "Cy"], ["Bo", "Ann"]], min_shared=2).edges.tolist()
    [['Ann', 'Bo']]
    """
    several = isinstance(via, Iterable) and not isinstance(via, str)
    columns: Any = () if via is None else via if several else [via]
    options = two_mode_options(
        format,
        header=header,
        zeros=zeros,
        missing=missing,
        where=where,
        encoding=encoding,
        member=member,
        labels=labels,
        threads=threads,
    )
    sides = Sides(onto, tuple(columns), split)
    return project_data(data, sides, Rules(min_shared, max_group), options)
