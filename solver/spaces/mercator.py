"""Places on the globe as a flat picture: Mercator's projection, north up, in degrees."""

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats, Floats2D
from solver.spaces.metrics import EARTH_RADIUS_KM, unit_vectors

# Mercator's poles are infinitely far, so beyond this latitude the picture goes on evenly.
_LAST_LATITUDE = 84.0
_LAST_HEIGHT = float(np.degrees(np.arcsinh(np.tan(np.radians(_LAST_LATITUDE)))))
_LAST_STRETCH = float(1 / np.cos(np.radians(_LAST_LATITUDE)))


def height_of(latitudes: ArrayLike) -> Floats:
    usual = np.clip(latitudes, -_LAST_LATITUDE, _LAST_LATITUDE)
    beyond = np.subtract(latitudes, usual) * _LAST_STRETCH
    return np.degrees(np.arcsinh(np.tan(np.radians(usual)))) + beyond


def latitude_at(heights: ArrayLike) -> Floats:
    usual = np.clip(heights, -_LAST_HEIGHT, _LAST_HEIGHT)
    beyond = np.subtract(heights, usual) / _LAST_STRETCH
    return np.clip(np.degrees(np.arctan(np.sinh(np.radians(usual)))) + beyond, -90, 90)


def wrapped(longitudes: ArrayLike) -> Floats:
    """Bring longitudes between -180 and 180. Those that are already there keep every digit."""
    return np.subtract(longitudes, 360 * np.round(np.divide(longitudes, 360)))


def projected(places: Floats2D) -> Floats2D:
    """Return places in the picture. The globe is cut in their widest gap, so x may exceed 180."""
    x = wrapped(places[:, 1])
    if len(x):
        ordered = np.sort(x)
        gaps = np.diff(ordered, prepend=ordered[-1] - 360)
        x = np.where(x < ordered[gaps.argmax()], x + 360, x)
    return np.column_stack([x, height_of(places[:, 0])])


def uncut(places: Floats2D) -> Floats2D:
    """Return the places in the picture, each at its own longitude."""
    return np.column_stack([places[:, 1], height_of(places[:, 0])])


def unprojected(positions: Floats2D) -> Floats2D:
    """Return latitudes and longitudes to six decimals, which is a tenth of a metre."""
    return np.column_stack([latitude_at(positions[:, 1]), wrapped(positions[:, 0])]).round(6)


def kilometres_per_unit(height: float) -> float:
    """Return the kilometres that one unit of x has at this height of the picture."""
    return float(np.radians(EARTH_RADIUS_KM) * np.cos(np.radians(latitude_at(height))))


def great_circles(starts: Floats2D, ends: Floats2D, pieces: int) -> Floats2D:
    """Return for each leg `pieces` + 1 positions along the short way, with no jump in x."""
    a, b = (
        unit_vectors(np.column_stack([latitude_at(each[:, 1]), each[:, 0]]))[:, None]
        for each in (starts, ends)
    )
    angle = np.arccos(np.clip((a * b).sum(axis=2, keepdims=True), -1, 1)).clip(1e-9, np.pi - 1e-6)
    share = np.linspace(0, 1, pieces + 1)[:, None]
    east, north, front = np.moveaxis(
        a * np.sin((1 - share) * angle) + b * np.sin(share * angle), 2, 0
    )
    x = np.degrees(np.arctan2(east, front))
    x[:, 0], x[:, -1] = starts[:, 0], ends[:, 0]
    latitudes = np.degrees(np.arctan2(north, np.hypot(east, front)))
    return np.stack([np.unwrap(x, period=360), height_of(latitudes)], axis=2)
