"""Traces the streets of a tour's legs bit by bit, for a picture that cannot wait for all."""

import math
import time

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints
from solver.spaces import mercator
from solver.spaces.roads.roads import Roads, places_of
from solver.spaces.space import Lines, Pair


class RoadLegs:
    def __init__(self, roads: Roads, costs_per_unit: int) -> None:
        self.key = roads.fingerprint
        self._roads, self._costs_per_unit = roads, costs_per_unit

    def pairs(self, data: Floats2D, origins: Ints, targets: Ints) -> list[Pair]:
        """Return the keys of the legs between these stops."""
        numbers = self._roads.router.join(places_of(data))[1]
        return list(zip(numbers[origins].tolist(), numbers[targets].tolist(), strict=True))

    def missing(self, pairs: list[Pair]) -> list[Pair]:
        """Return the legs that are not traced yet, and can be."""
        known = self._roads.router.known_leg
        return [pair for pair in pairs if min(pair) >= 0 and known(pair) is None]

    def trace(self, pairs: list[Pair], seconds: float = math.inf) -> None:
        """Trace the legs that are missing, in order, until the time is up."""
        deadline = time.monotonic() + seconds
        for pair in self.missing(pairs):
            self._roads.router.leg(pair)
            if time.monotonic() > deadline:
                return

    def lengths(self, pairs: list[Pair]) -> Floats:
        """Return the lengths of the legs, with NaN for one that is not traced yet."""
        legs = map(self._roads.router.known_leg, pairs)
        return np.array([leg.cost if leg else math.nan for leg in legs]) / self._costs_per_unit

    def lines(self, pairs: list[Pair]) -> Lines:
        """Return the traced legs as lines in the picture."""
        tracks = [leg.places for leg in map(self._roads.router.known_leg, pairs) if leg]
        none = np.zeros((0, 2))
        starts = np.vstack([none, *(track[:-1] for track in tracks)])
        ends = np.vstack([none, *(track[1:] for track in tracks)])
        return mercator.uncut(starts), mercator.uncut(ends)
