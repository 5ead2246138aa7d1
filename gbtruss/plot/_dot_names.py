"""Which dots of a graph are named, and on which side."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from gbtruss._graph import Counts, Mask, pattern_of
from gbtruss.plot._canvas import SMALL_FONT
from gbtruss.plot._layout import Floats
from gbtruss.plot._names import Names
from gbtruss.plot._packing import Component
from gbtruss.plot._subject import Subject

if TYPE_CHECKING:
    from gbtruss.plot._lettering import Lettering

_ALL_NAMED_UP_TO = 120
_ON_LINES_UP_TO = 40  # Among more dots, a line from a name would be lost among the edges.
_LEADERS_NAMED = 30
_HUBS = 5  # their names matter most, and they are where dots are closest
_LISTED = 10  # the communities in the command's table, whose numbers may cover dots
_MOST_NAMED = 500
_MOST_CAPTIONS = 150
_AROUND = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_BOLD: dict[str, Any] = {"weight": "bold", "fontsize": SMALL_FONT + 1}


class DotNames:
    """The vertices to name, in the order of their claim to room, and the components' captions."""

    def __init__(
        self, subject: Subject, components: list[Component], marked: Mask, names: Names
    ) -> None:
        self._components, self._marked, self._numbers = components, marked, subject.numbers
        self.vertices, self._captions = _worth_naming(subject, components, marked, names)
        if len(components) == 1:  # given positions put a vertex of two communities in one place
            firsts = np.unique(subject.origin[self.vertices], return_index=True)[1]
            self.vertices = self.vertices[np.sort(firsts)]
        self.texts = names.of(self.vertices)
        # In a crowd of dots, no name would find a place that covers none.
        crowd = sum(len(part.vertices) for part in components) > _ALL_NAMED_UP_TO
        self._over_dots = marked | (names.chosen_by_caller or crowd)
        self._over_dots[self.vertices[:_HUBS]] = True
        self._far = sum(len(part.vertices) for part in components) <= _ON_LINES_UP_TO

    def write(self, lettering: Lettering, points: Floats, radii: Floats, inside: bool) -> None:
        """Name the marked vertices, then the components, and then the other vertices."""
        outwards = _outwards(points, self._components)

        def name(vertex: int, text: str) -> None:
            style = _BOLD if self._marked[vertex] else {}
            if inside:
                lettering.add(text, points[vertex], [(0, 0)], over_dots=True, **style)
                return
            sides = sorted(_AROUND, key=lambda x: -(outwards[vertex] @ x) / np.hypot(*x))
            style = style | {"over_dots": self._over_dots[vertex], "far": self._far}
            lettering.add(text, points[vertex], sides, radii[vertex], **style)

        pairs = list(zip(self.vertices.tolist(), self.texts, strict=True))
        marked = np.count_nonzero(self._marked[self.vertices])
        for pair in pairs[:marked]:
            name(*pair)
        for part, text in self._captions:
            own = points[part.vertices]
            foot = (own[:, 0].min() + own[:, 0].max()) / 2, own[:, 1].min()
            has_names = not inside and np.isin(self.vertices, part.vertices).any()
            drop = radii[part.vertices].max() + 1 + 1.3 * SMALL_FONT * has_names
            insist = self._numbers is not None and self._numbers[part.vertices[0]] < _LISTED
            lettering.add(
                text, foot, [(0, -1)], drop, over_dots=insist, color="0.35", style="italic"
            )
        for pair in pairs[marked:]:
            name(*pair)


def _worth_naming(
    subject: Subject, components: list[Component], marked: Mask, names: Names
) -> tuple[Counts, list[tuple[Component, str]]]:
    """Of many vertices, choose only the best connected.

    The leader of a small component is then its caption, after the number that a community has.
    """
    degrees = pattern_of(subject.found.graph).degrees.astype(np.int64)
    ranked = [x.vertices[np.argsort(-degrees[x.vertices], kind="stable")] for x in components]
    shown = np.concatenate(ranked)
    sparing = len(shown) > _ALL_NAMED_UP_TO and not names.chosen_by_caller
    wanted, captions = [], []
    for place, (part, members) in enumerate(zip(components, ranked, strict=True)):
        words = []
        if subject.numbers is not None and len(components) > 1:
            words.append(f"#{subject.numbers[members[0]]}")
        share = _LEADERS_NAMED * len(members) // len(shown) if sparing else len(members)
        if sparing and share < 3:
            share = 0
            has_room = not words or len(components) <= _LEADERS_NAMED
            if has_room and part.k >= min(3, components[0].k) and not marked[members[0]]:
                words += names.of(members[:1])
        elif sparing:  # of equals, as in a mesh, a few would be an arbitrary choice
            share = int(np.count_nonzero(degrees[members] > degrees[members[share]]))
        wanted.append(members[:share])
        if words and place < _MOST_CAPTIONS:
            # Bare, a number would read as a size. A longer word would crowd other captions out.
            captions.append((part, (" id " if words[-1].isdecimal() else " ").join(words)))
    others = np.concatenate(wanted)
    named = names.having_one(np.append(shown[marked[shown]], others[~marked[others]]))
    return named[:_MOST_NAMED], captions


def _outwards(points: Floats, components: list[Component]) -> Floats:
    """Return the way from the middle of its component to each vertex, where fewest lines are."""
    ways = points.copy()
    for part in components:
        ways[part.vertices] -= points[part.vertices].mean(axis=0)
    return ways
