"""How the ranks on one host share its cores."""

import os
import socket
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import TypedDict

from gbtruss._common.machine import available_cores


class Placement(TypedDict):
    host: str
    cores: list[int]  # the affinity mask
    usable: int  # fewer than those under a CPU quota


def placement() -> Placement:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = sorted(affinity(0)) if affinity else list(range(os.cpu_count() or 1))
    return {"host": socket.gethostname(), "cores": cores, "usable": available_cores()}


def core_share(rank: int, placements: Sequence[Placement]) -> int:
    """Return a rank's whole cores, when each is divided among the ranks that may run on it."""
    own = placements[rank]
    neighbours = [other for other in placements if other["host"] == own["host"]]
    claims = Counter(core for other in neighbours for core in other["cores"])
    share = int(sum(Fraction(1, claims[core]) for core in own["cores"]))
    if own["usable"] < len(own["cores"]):
        share = min(share, own["usable"] // len(neighbours))
    return share
