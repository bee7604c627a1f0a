"""Finds the places in a list that are probably mistakes, by where the others are."""

import numpy as np

from solver.base.arrays import Floats2D
from solver.spaces.metrics import unit_vectors

NO_POSITION_FAULT = 'is at 0, 0, far from all others, which usually stands for "no position".'
NO_POSITION_CURE = "Give its position, or 0.0001, 0 if it really is there."
STRAY_TEXT = "lies much further off than all others. Check it for a lost minus sign or digit."
# The nearest coast is five degrees from 0, 0.
_OPEN_SEA_DEGREES = 3
_TIMES_FURTHER, _TIMES_FURTHER_AT_ORIGIN = 100, 10
_FEWEST_PLACES = 4


def without_position(degrees: Floats2D) -> list[int]:
    """Return the rows whose 0, 0 stands for "no position". Rows with NaN are passed over."""
    is_zero = (degrees == 0).all(axis=1)
    others = degrees[~is_zero & np.isfinite(degrees).all(axis=1)]
    if not is_zero.any() or not len(others):
        return []
    nearest = np.abs(others).max(axis=1).min()
    # An exercise in whole degrees may well use the origin.
    is_measured = 2 * (others != others.round()).any(axis=1).sum() > len(others)
    is_apart = len(others) > 2 and nearest > 2 * np.ptp(others, axis=0).max()
    is_missing = nearest > _OPEN_SEA_DEGREES and (is_measured or is_apart)
    return np.flatnonzero(is_zero).tolist() if is_missing else []


def stray_place(data: Floats2D, on_globe: bool) -> int | None:
    """Return the row that is furthest from the middle, if it is far beyond most of the others."""
    if len(data) < _FEWEST_PLACES:
        return None
    points = unit_vectors(data) if on_globe else data
    reach = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    usual, furthest = np.quantile(reach, 0.75, method="lower"), int(reach.argmax())
    times = _TIMES_FURTHER if data[furthest].any() else _TIMES_FURTHER_AT_ORIGIN
    return furthest if reach[furthest] > times * usual > 0 else None
