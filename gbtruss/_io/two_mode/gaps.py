"""Texts such as "NA" among the members or the groups, which may mark a missing value."""

from __future__ import annotations

import numpy as np

from gbtruss._graph import Mask
from gbtruss._io.findings import Reading
from gbtruss._io.tables.table import MARKERS
from gbtruss._io.tables.vertex_labels import warn_of_markers
from gbtruss._io.two_mode.items import Items


def spelled_as(items: Items, *texts: str) -> Mask:
    """Mark the labels that are one of these texts."""
    if items.labels.dtype != object:
        return np.zeros(len(items.labels), bool)
    return np.fromiter(map(set(texts).__contains__, items.labels), bool, len(items.labels))


def checked_members(members: Items, reading: Reading) -> Items:
    """As in a table of edges, a marker is a vertex, with a warning, unless it is to be dropped."""
    members = members.without(spelled_as(members, ""))
    marked = spelled_as(members, *MARKERS)
    if reading.options.missing is None and marked.any():
        warn_of_markers(int(marked[members.ids].sum()), members.labels[marked][0], reading)
    return members.without(marked) if reading.options.missing == "drop" else members


def checked_groups(groups: Items, name: str, reading: Reading) -> Items:
    """A marker is no group unless it is to be kept, since it would join strangers."""
    groups = groups.without(spelled_as(groups, ""))
    marked = spelled_as(groups, *MARKERS)
    if reading.options.missing is None and marked.any():
        reading.warn(
            f"{groups.labels[marked][0]!r} in the column {name} was read as a missing value, and "
            f"so as no group: {reading.either('missing', 'drop', 'keep')}"
        )
    return groups if reading.options.missing == "keep" else groups.without(marked)
