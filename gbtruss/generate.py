"""The synthetic graphs of the Graph500 and GraphChallenge benchmarks."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gbtruss._common.arguments import check_integer
from gbtruss._common.machine import available_cores, check_memory
from gbtruss._graph import Graph, Pattern, graph_of_ids, graph_of_pattern, pattern_of, subgraph_of
from gbtruss._native import kernels as _kernels

__all__ = ["grid", "rmat", "theory"]

_MAX_SCALE = _kernels.MAX_VERTICES.bit_length() - 1


def rmat(scale: int, edge_factor: int = 16, *, seed: int = 0) -> Graph:
    """Draw a Graph500 R-MAT graph, with quadrant probabilities 0.57, 0.19, 0.19 and 0.05.

    Parameters
    ----------
    scale : int
        Ids are below ``2**scale``, and shuffled. Those that no edge touches are left out.
    edge_factor : int
        ``edge_factor * 2**scale`` edges are drawn, before loops and repeats go.
    seed : int
        The same seed gives the same graph on every machine.

    Returns
    -------
    Graph

    Examples
    --------
    >>> from gbtruss import generate
    >>> g = generate.rmat(10, seed=1)
    >>> g.num_edges + g.loops_dropped + g.repeats_merged
    16384
    """
    scale = check_integer("scale", scale, 0)
    seed = check_integer("seed", seed, 0)
    if scale > _MAX_SCALE:
        raise ValueError(f"scale is {scale}, and the limit is {_MAX_SCALE}")
    draws = check_integer("edge_factor", edge_factor, 1) << scale
    _check_size(1 << scale, draws, bytes_an_edge=12)
    # NumPy promises a stable stream for its bit generators, though not for `Generator`.
    random = np.random.PCG64(seed)
    shuffle = np.argsort(random.random_raw(1 << scale), kind="stable").astype(np.uint32)
    arrays, loops, repeats = _kernels.rmat(
        scale, draws, random.random_raw(), shuffle, available_cores()
    )
    drawn = graph_of_pattern(np.arange(1 << scale), Pattern(*arrays))
    used = subgraph_of(drawn, np.ones(drawn.num_edges, bool))
    return graph_of_pattern(used.labels, pattern_of(used), loops, repeats)


def theory(leaves: Sequence[int], variant: str = "B1k") -> Graph:
    """Make a GraphChallenge "Theory" graph: the Kronecker product of stars.

    Parameters
    ----------
    leaves : sequence of int
        The number of leaves of each star.
    variant : {"B1k", "B2k", "Bk"}
        Each star has a loop on its centre, on one leaf, or none. The product's loop is removed.

    Returns
    -------
    Graph

    Examples
    --------
    >>> from gbtruss import generate
    >>> generate.theory([3, 4, 5, 9, 16], "B1k").num_edges
    217255
    """
    loops = {"B1k": [0], "B2k": [1], "Bk": []}
    if variant not in loops:
        raise ValueError(f"variant must be one of {', '.join(loops)}, not {variant!r}")
    stars = [check_integer("a star's number of leaves", count, 1) for count in leaves]
    if not stars:
        raise ValueError("a Theory graph needs at least one star")
    loop = np.array(loops[variant], np.uint32)
    vertices = math.prod(count + 1 for count in stars)
    _check_size(vertices, math.prod(2 * count + len(loop) for count in stars) // 2)
    rows = columns = np.zeros(1, np.uint32)
    for count in stars:
        centre, tips = np.zeros(count, np.uint32), np.arange(1, count + 1, dtype=np.uint32)
        rows = np.add.outer(rows * (count + 1), np.concatenate([centre, tips, loop])).ravel()
        columns = np.add.outer(columns * (count + 1), np.concatenate([tips, centre, loop])).ravel()
    upper = rows < columns
    return graph_of_ids(np.arange(vertices), rows[upper], columns[upper])


def grid(rows: int, columns: int | None = None) -> Graph:
    """Make an image grid, in which each pixel is joined to its eight neighbours.

    Parameters
    ----------
    rows, columns : int
        The image is square unless `columns` is given. Pixel (i, j) is ``i * columns + j``.

    Returns
    -------
    Graph

    Examples
    --------
    >>> from gbtruss import generate
    >>> generate.grid(256).num_edges
    260610
    """
    rows = check_integer("rows", rows, 1)
    columns = rows if columns is None else check_integer("columns", columns, 1)
    _check_size(rows * columns, 4 * rows * columns)
    pixel = np.arange(rows * columns, dtype=np.uint32).reshape(rows, columns)
    sources = [pixel[:, :-1], pixel[:-1, 1:], pixel[:-1, :], pixel[:-1, :-1]]
    targets = [pixel[:, 1:], pixel[1:, :-1], pixel[1:, :], pixel[1:, 1:]]
    return graph_of_ids(np.arange(pixel.size), _joined(sources), _joined(targets))


def _joined(parts: Sequence[NDArray[np.uint32]]) -> NDArray[np.uint32]:
    return np.concatenate([part.ravel() for part in parts])


def _check_size(vertices: int, edges: int, bytes_an_edge: int = 40) -> None:
    for count, limit, what in (
        (vertices, _kernels.MAX_VERTICES, "vertices"),
        (edges, _kernels.MAX_EDGES, "edges"),
    ):
        if count > limit:
            raise ValueError(f"the graph would have {count:,} {what}, and the limit is {limit:,}")
    check_memory(bytes_an_edge * edges + 40 * vertices, f"generating {edges:,} edges")
