"""Handles rectangles and short distances on the globe. A place is a latitude and a longitude."""

from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Flags, Floats, Floats2D
from solver.spaces.metrics import EARTH_RADIUS_KM

METRES_PER_DEGREE = float(np.radians(1000 * EARTH_RADIUS_KM))


def metres_per_degree(latitude: ArrayLike) -> Floats2D:
    """Return the length of a degree northwards and eastwards, along a new last axis."""
    east = np.maximum(np.cos(np.radians(latitude)), 1e-3)
    return METRES_PER_DEGREE * np.stack([np.ones_like(east), east], axis=-1)


def offsets(starts: ArrayLike, ends: ArrayLike) -> Floats2D:
    """Return the metres north and east from each start to its end."""
    steps = np.subtract(ends, starts)
    middles = np.add(starts, ends)[..., 0] / 2
    return (steps - 360 * np.round(steps / 360)) * metres_per_degree(middles)


def metres_between(starts: ArrayLike, ends: ArrayLike) -> Floats:
    return np.linalg.norm(offsets(starts, ends), axis=-1)


class Area(NamedTuple):
    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, places: Floats2D) -> Self:
        """Return the smallest area with all these places."""
        return cls(*places.min(axis=0).tolist(), *places.max(axis=0).tolist())

    @property
    def corners(self) -> Floats2D:
        return np.reshape(self, (2, 2))

    @property
    def diagonal_metres(self) -> float:
        return float(metres_between(*self.corners))

    def widened(self, metres: float) -> Self:
        margin = metres / metres_per_degree(max(abs(self.south), abs(self.north)))
        return self.around(self.corners + np.array([-margin, margin]))

    def within(self, other: "Area") -> Self:
        """Return the part of this area that is in the other."""
        return self.around(self.corners.clip(*other.corners))

    def contains(self, places: Floats2D) -> Flags:
        return self.overlaps(places, places)

    def overlaps(self, lows: Floats2D, highs: Floats2D) -> Flags:
        """Tell for each box, given by two corners, whether it meets the area."""
        low, high = self.corners
        return ((highs >= low) & (lows <= high)).all(axis=-1)
