"""Finds the places in a list that are probably mistakes, by where the others are."""

import numpy as np

from solver.base.arrays import Floats2D
from solver.spaces.metrics import unit_vectors

NO_POSITION_FAULT = 'is at 0, 0, far from all others, which usually stands for "no position".'
NO_POSITION_CURE = "Give its position, or 0.0001, 0 if it really is there."
# The nearest coast is five degrees from 0, 0.
_OPEN_SEA_DEGREES = 3
_TIMES_FURTHER, _TIMES_FURTHER_AT_ORIGIN = 100, 10
_TIMES_NEARER_WITH_SIGN = 10
_FEWEST_PLACES = 4
_MOST_NAMED = 5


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


def stray_places(data: Floats2D, on_globe: bool) -> list[int]:
    """Return the first few rows that lie far beyond the others."""
    lost = (_with_lost_sign(data, on_globe, axes) for axes in ([0], [1], [0, 1]))
    return (next(filter(None, lost), None) or _furthest(data, on_globe))[:_MOST_NAMED]


def _with_lost_sign(data: Floats2D, on_globe: bool, axes: list[int]) -> list[int]:
    """Return the rows that another sign on these axes would bring from afar to the others."""
    signs = np.where(2 * (data[:, axes] < 0).sum(axis=0) >= len(data), -1, 1)
    mended = data.copy()
    mended[:, axes] = np.abs(data[:, axes]) * signs
    moved = np.flatnonzero((mended != data).any(axis=1))
    # A plane is often laid out around its origin, so there the strays must be the fewer.
    if len(data) < 3 or not len(moved) or (not on_globe and 2 * len(moved) >= len(data)):
        return []
    before, after = (unit_vectors(data), unit_vectors(mended)) if on_globe else (data, mended)
    reach = np.linalg.norm(after - np.median(after, axis=0), axis=1).max()
    way = np.linalg.norm(before[moved] - after[moved], axis=1).min()
    return moved.tolist() if way > _TIMES_NEARER_WITH_SIGN * reach > 0 else []


def _furthest(data: Floats2D, on_globe: bool) -> list[int]:
    """Return the row that is furthest from the middle, if it is far beyond most others."""
    if len(data) < _FEWEST_PLACES:
        return []
    points = unit_vectors(data) if on_globe else data
    reach = np.linalg.norm(points - np.median(points, axis=0), axis=1)
    usual, furthest = np.quantile(reach, 0.75, method="lower"), int(reach.argmax())
    times = _TIMES_FURTHER if data[furthest].any() else _TIMES_FURTHER_AT_ORIGIN
    return [furthest] if reach[furthest] > times * usual > 0 else []
