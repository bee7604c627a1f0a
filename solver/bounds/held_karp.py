"""Computes the bound of Held and Karp (Operations Research 18(6), 1970).

Penalties on the cities change the cheapest 1-tree but not the shortest tour. They are raised
where the tree has too many edges and lowered where it has too few, by the volume algorithm of
Barahona and Anbil (Mathematical Programming 87, 2000).
"""

from collections.abc import Generator, Iterator

import numpy as np

from solver.base.arrays import Floats2D
from solver.bounds.clusters import clusters_of, spread
from solver.bounds.one_tree import OneTree, OneTrees

_STEPS_A_STAGE = 100
_MOST_STAGES = 60
# Large problems take fewer steps: their bound settles as soon, and each step takes long.
_CITY_STAGES = 100_000
_FEWEST_STAGES = 10
_MEMORY = 0.98
_FIRST_PACE, _FASTEST_PACE = 0.1, 2.0
_PATIENCE = 15
_SETTLED = 1e-6


def ascend(trees: OneTrees, length: float) -> Iterator[OneTree | None]:
    """Yield often, and now and then a tree whose bound holds on the whole graph.

    `length` is that of any tour.
    """
    best = yield from trees.cheapest(np.zeros((trees.hub + 1, 2)))
    yield best
    ascent = _Ascent(trees, length, best)
    for _ in range(min(max(_CITY_STAGES // trees.hub, _FEWEST_STAGES), _MOST_STAGES)):
        before = ascent.best.bound
        yield from ascent.climb()
        hoped = ascent.best.bound
        ascent.best = yield from trees.cheapest(ascent.best.penalties)
        yield ascent.best
        if max(hoped - before, hoped - ascent.best.bound) <= _SETTLED * length:
            return


class _Ascent:
    def __init__(self, trees: OneTrees, length: float, first: OneTree) -> None:
        self._trees, self._length = trees, length
        self.best = first
        self._direction: Floats2D = first.excess
        self._pace, self._failures = _FIRST_PACE, 0
        spanning = first.edges[:-1]  # one edge at the hub is enough
        self._clusters = clusters_of(spanning, trees.lengths(spanning))

    def climb(self) -> Generator[None, None, None]:
        for _ in range(_STEPS_A_STAGE):
            gap, direction = self._length - self.best.bound, self._direction
            spread(self._clusters, direction, moves := np.zeros((len(self._clusters.gaps), 2)))
            moves = moves[: len(direction)]
            slope = (moves * direction).sum()
            if gap <= 0 or slope <= 0 or not self.best.excess.any():
                return
            penalties = self.best.penalties + self._pace * gap / slope * moves
            tree = yield from self._trees.likely(penalties)
            self._direction = _MEMORY * direction + (1 - _MEMORY) * tree.excess
            if tree.bound > self.best.bound:
                self.best, self._failures = tree, 0
                if (tree.excess * moves).sum() >= 0:
                    self._pace = min(1.1 * self._pace, _FASTEST_PACE)
            elif self._failures < _PATIENCE:
                self._failures += 1
            else:
                self._pace, self._failures = 0.66 * self._pace, 0
            yield
