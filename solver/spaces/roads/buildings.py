"""Keeps the outlines of buildings in few bytes. They are only drawn."""

from typing import NamedTuple, Self

import numpy as np

from solver.base.arrays import Ints2D

STEPS_PER_UNIT = 16
"""Corners and reaches count units of this many steps of a map's points, which is 18 cm."""
OUTLINE = np.dtype([("middle", "<i4", 2), ("count", "<i2"), ("reach", "<i2")])
"""An outline has `count` corners, which are at most `reach` units from its middle on each axis."""
CORNER = np.dtype([("offset", "<i2", 2)])


class Buildings(NamedTuple):
    """Outer walls run one way round and those of courtyards the other way."""

    outlines: np.ndarray = np.zeros(0, OUTLINE)
    corners: np.ndarray = np.zeros(0, CORNER)
    """These are the corners of all outlines, one outline after the other."""

    @property
    def is_whole(self) -> bool:
        counts = self.outlines["count"]
        return bool(counts.min(initial=3) >= 3 and counts.sum() == len(self.corners))

    def meeting(self, box: np.ndarray) -> Self:
        """Return those that may reach into a box, given by its low and its high point."""
        reach = self.outlines["reach"].astype(np.int32) * STEPS_PER_UNIT
        kept = np.ones(len(reach), dtype=bool)
        for middles, low, high in zip(self.outlines["middle"].T, *box.tolist(), strict=True):
            kept &= (middles + reach >= int(low)) & (middles - reach <= int(high))
        return type(self)(self.outlines[kept], self.corners[kept.repeat(self.outlines["count"])])

    def points(self) -> Ints2D:
        """Return all corners as points of the map."""
        middles = self.outlines["middle"].repeat(self.outlines["count"], axis=0)
        return middles + self.corners["offset"].astype(np.int32) * STEPS_PER_UNIT
