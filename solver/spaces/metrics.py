"""The distance rules. One formula serves numpy arrays and the compiled kernels."""

from enum import IntEnum
from typing import Any

import numpy as np

from solver.base.arrays import Floats2D


class Metric(IntEnum):
    """A metric says how a distance comes about. ROUNDED to GEO are TSPLIB's whole-number rules."""

    MATRIX = 0
    EUCLIDEAN = 1
    ROUNDED = 2
    CEILING = 3
    MANHATTAN = 4
    MAXIMUM = 5
    ATT = 6
    GEO = 7
    GRID = 8
    """A distance is the length of the shortest path between two tiles of a map."""
    SPHERE = 9
    """A distance is the great-circle kilometres between places in decimal degrees."""


EARTH_RADIUS_KM = 6371.0088
KM_PER_MILE = 1.609344
# Published GEO lengths depend on these inexact values.
_GEO_PI = 3.141592
_GEO_RADIUS = 6378.388


def geo_degrees(coordinates: Floats2D) -> Floats2D:
    """Convert TSPLIB's DDD.MM, which is degrees and minutes, to decimal degrees."""
    degrees = np.trunc(coordinates)
    return degrees + 5.0 * (coordinates - degrees) / 3.0


def geo_minutes(decimal_degrees: Floats2D) -> Floats2D:
    """Convert decimal degrees to TSPLIB's DDD.MM."""
    degrees = np.trunc(decimal_degrees)
    return degrees + 0.6 * (decimal_degrees - degrees)


def unit_vectors(degrees: Floats2D) -> Floats2D:
    """Return latitudes and longitudes as points in space: east, north, and towards longitude 0."""
    latitude, longitude = np.radians(degrees).T
    ring = np.cos(latitude)
    return np.column_stack([ring * np.sin(longitude), np.sin(latitude), ring * np.cos(longitude)])


def as_points(metric: Metric, coordinates: Floats2D) -> Floats2D:
    """Return coordinates as `measure` takes them: in three columns, and for GEO in radians."""
    if metric == Metric.SPHERE:
        return unit_vectors(coordinates)
    points = np.zeros((len(coordinates), 3))
    if metric == Metric.GEO:
        coordinates = _GEO_PI * geo_degrees(coordinates) / 180.0
    points[:, : coordinates.shape[1]] = coordinates
    return points


def measure(metric: int, ax: Any, ay: Any, az: Any, bx: Any, by: Any, bz: Any) -> Any:
    """Return the distance between points a and b, which are given as numbers or as arrays."""
    dx, dy, dz = np.abs(ax - bx), np.abs(ay - by), np.abs(az - bz)
    square = dx * dx + dy * dy + dz * dz
    if metric == Metric.ROUNDED:
        return np.floor(np.sqrt(square) + 0.5)
    if metric == Metric.EUCLIDEAN:
        return np.sqrt(square)
    if metric == Metric.CEILING:
        return np.ceil(np.sqrt(square))
    if metric == Metric.ATT:
        return np.ceil(np.sqrt(square / 10.0))
    if metric == Metric.MANHATTAN:
        return np.floor(dx + dy + dz + 0.5)
    if metric == Metric.MAXIMUM:
        return np.floor(np.maximum(np.maximum(dx, dy), dz) + 0.5)
    if metric == Metric.SPHERE:
        return 2.0 * EARTH_RADIUS_KM * np.arcsin(np.minimum(0.5 * np.sqrt(square), 1.0))
    longitudes = np.cos(dy)
    cosine = 0.5 * ((1.0 + longitudes) * np.cos(dx) - (1.0 - longitudes) * np.cos(ax + bx))
    return np.floor(_GEO_RADIUS * np.arccos(np.maximum(np.minimum(cosine, 1.0), -1.0)) + 1.0)
