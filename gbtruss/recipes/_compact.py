"""Running a recipe without the empty rows of a hypersparse matrix.

Among ids that are spread over 2^40, every product must hash and every transpose must sort. The
decorators here number the vertices that have an edge from 0, and put the result back on the
caller's ids. They change no result, and a printed recipe leaves them out.
"""

import functools
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numpy as np
from graphblas import Matrix, Vector

from ._checks import as_pattern
from ._memory import free
from ._orientation import on_every_vertex

Recipe = TypeVar("Recipe", bound=Callable[..., Any])


def is_mostly_empty(A: Matrix) -> bool:
    """Tell whether a pass over the rows would cost more than renumbering the entries."""
    return bool(A.nrows > 4 * A.nvals + 1024)


def spread(result: Any, ids: Any, A: Matrix) -> Any:
    """Put a result on the rows `ids` of something with the shape of A."""
    if isinstance(result, Iterator):
        return ((k, spread(truss, ids, A)) for k, truss in result)
    if isinstance(result, Vector):
        whole, (i, values) = on_every_vertex(A, result.dtype), result.to_coo()
        whole("plus") << Vector.from_coo(ids[i], values, result.dtype, size=A.nrows)
        return whole
    if isinstance(result, Matrix):
        i, j, values = result.to_coo()
        free(result)
        return Matrix.from_coo(ids[i], ids[j], values, result.dtype, nrows=A.nrows, ncols=A.ncols)
    return result


def compacting(recipe: Recipe, put_back: Callable[..., Any] = spread) -> Recipe:
    @functools.wraps(recipe)
    def on_used_rows(A: Any, *arguments: Any, **options: Any) -> Any:
        A = as_pattern(A)
        if A.nvals and is_mostly_empty(A):
            ids, offsets, columns, _ = A.to_dcsr()
            # A column that is no row is left for the recipe's check to refuse.
            if (places := places_among(ids, columns)) is not None:
                B = Matrix.from_csr(offsets, places, True, ncols=len(ids))
                return put_back(recipe(B, *arguments, **options), ids, A)
        return recipe(A, *arguments, **options)

    return cast(Recipe, on_used_rows)


def compacting_values_too(recipe: Recipe) -> Recipe:
    """For a recipe that gives some vertices the id of another."""

    def put_back(result: Vector, ids: Any, A: Matrix) -> Vector:
        return Vector.from_coo(*(ids[x] for x in result.to_coo()), result.dtype, size=A.nrows)

    return compacting(recipe, put_back)


def places_among(ids: Any, sought: Any) -> Any:
    """Find each among the rising ids, or return None. A hash spares most a binary search."""
    bits = len(ids).bit_length() + 3
    golden, shift = np.uint64(0x9E3779B97F4A7C15), np.uint64(64 - bits)
    table = np.zeros(1 << bits, np.uint32)
    table[ids * golden >> shift] = np.arange(len(ids))
    places = table.take((sought * golden >> shift).view(np.int64))
    missed = np.flatnonzero(ids.take(places) != sought)
    places[missed] = ids[:-1].searchsorted(sought[missed])
    return places if (ids[places[missed]] == sought[missed]).all() else None
