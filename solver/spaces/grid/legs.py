"""Traces the paths along which a tour's legs run, as they are asked for."""

import math
import time
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D
from solver.spaces.grid.placement import on_map
from solver.spaces.grid.tile_map import TileMap, step_lengths
from solver.spaces.space import Lines, Pair

if TYPE_CHECKING:
    from solver.spaces.grid.paths import PathFinder

_MOST_STRETCHES_KEPT = 2_000_000


class _Leg(NamedTuple):
    length: float
    stretches: Ints2D


_UNTRACED = _Leg(math.nan, np.zeros((0, 4), dtype=np.int32))


def straight_stretches(path: Ints2D) -> Ints2D:
    """Cut a path of (x, y) at its corners, and return the pieces as rows of x, y, x, y."""
    turns = np.flatnonzero(np.diff(path, n=2, axis=0).any(axis=1)) + 1
    corners = path[np.r_[0, turns, len(path) - 1]]
    return np.hstack([corners[:-1], corners[1:]])


class Legs:
    """One thread may trace while another reads."""

    def __init__(self, grid: TileMap) -> None:
        self.grid = grid
        self.key = grid.fingerprint
        self._legs: dict[Pair, _Leg] = {}
        self._size = 0
        self._finder: PathFinder | None = None

    def pairs(self, data: Floats2D, origins: Ints, targets: Ints) -> list[Pair]:
        """Return the keys of the legs between these cities, which are alike in both directions."""
        numbers = self.grid.numbers(data)
        a, b = numbers[origins], numbers[targets]
        return list(zip(np.minimum(a, b).tolist(), np.maximum(a, b).tolist(), strict=True))

    def missing(self, pairs: Iterable[Pair]) -> list[Pair]:
        return [pair for pair in pairs if pair not in self._legs]

    def trace(self, pairs: list[Pair], seconds: float = math.inf) -> None:
        """Trace the legs that are missing, in order, until the time is up."""
        from solver.spaces.grid.paths import PathFinder  # loads numba

        if self._size > _MOST_STRETCHES_KEPT:
            self._legs = {pair: self._legs[pair] for pair in pairs if pair in self._legs}
            self._size = 0
        self._finder = self._finder or PathFinder(self.grid)
        deadline = time.monotonic() + seconds
        for pair in self.missing(pairs):
            path = self.grid.tiles(self._finder.path(*pair))
            leg = _UNTRACED
            if len(path):
                leg = _Leg(step_lengths(path).sum(), straight_stretches(path))
            self._legs[pair] = leg
            self._size += len(leg.stretches) + 16  # and as much again as the entry itself takes
            if time.monotonic() > deadline:
                return

    def lengths(self, pairs: list[Pair]) -> Floats:
        """Return the lengths of the legs, with NaN for one that is not traced yet."""
        return np.array([self._legs.get(pair, _UNTRACED).length for pair in pairs])

    def stretches(self, pairs: list[Pair]) -> Ints2D:
        """Return the straight pieces of the legs that are traced."""
        legs = [_UNTRACED, *(self._legs.get(pair, _UNTRACED) for pair in pairs)]
        return np.concatenate([leg.stretches for leg in legs])

    def lines(self, pairs: list[Pair]) -> Lines:
        """Return the traced legs as lines in the picture."""
        starts, ends = np.hsplit(self.stretches(pairs), 2)
        return on_map(starts), on_map(ends)
