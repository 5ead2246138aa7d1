from gbtruss._graph.pattern import Ids, Pattern

def project(
    two_mode: Pattern,
    groups: int,
    min_shared: int,
    max_group: int,
    most_edges: int,
    threads: int,
    /,
) -> tuple[int, tuple[Ids, Ids, Ids] | None]:
    """Join the members who share groups, and return the number of edges and a pattern's arrays.

    The first `groups` vertices are the groups. If there are over `most_edges` edges, return only
    how many had been counted when that became clear.
    """
