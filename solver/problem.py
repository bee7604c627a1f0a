"""The cities and the distances between them."""

import hashlib
import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import Floats, FloatTable, Ints
from solver.distances import Metric, as_points, measure
from solver.errors import InputError
from solver.fixed_edges import Edge, order_keeping
from solver.limits import MAX_MAGNITUDE, check_city_count

# A large matrix is examined in bands, so that no temporary is as large as it is.
_BAND = 256


@dataclass(frozen=True, eq=False)
class Problem:
    """An immutable problem. Cities are positions from 0; build one with a `from_` method."""

    metric: Metric
    data: FloatTable
    """The coordinates, a row a city, or under `Metric.MATRIX` the distances from row to column."""
    name: str = ""
    comment: str = ""
    display: FloatTable | None = None
    """Where to draw the cities; it has no effect on distances."""
    fixed_edges: tuple[Edge, ...] = ()
    """Edges that every route keeps; they are directed if the distances are asymmetric."""
    ids: tuple[int, ...] | None = None
    """The numbers that the cities had in their file, unless those were 1, 2, 3, …"""

    @classmethod
    def from_coordinates(
        cls, coordinates: ArrayLike, metric: Metric = Metric.EUCLIDEAN, **details: Any
    ) -> Self:
        return cls(metric, _table(coordinates), **details)

    @classmethod
    def from_matrix(cls, distances: ArrayLike, **details: Any) -> Self:
        """The diagonal is ignored."""
        return cls(Metric.MATRIX, _table(distances), **details)

    def __post_init__(self) -> None:
        data = _table(self.data)
        check_city_count(len(data), matrix=self.is_matrix)
        if self.is_matrix:
            self._set("data", _checked_matrix(data))
        else:
            flat = self.metric in (Metric.GEO, Metric.ATT)
            self._set("data", _checked_coordinates(data, (2,) if flat else (2, 3)))
        if self.display is not None:
            self._set("display", _checked_coordinates(_table(self.display), (2,)))
            if len(self.display) != self.size:
                raise InputError("Give one display position for each city.")
        if self.ids is not None:
            ids = tuple(int(number) for number in self.ids)
            if not len(ids) == len(set(ids)) == self.size:
                raise InputError("Give each city one id of its own.")
            self._set("ids", None if ids == tuple(range(1, self.size + 1)) else ids)
        self._set("fixed_edges", tuple((int(a), int(b)) for a, b in self.fixed_edges))
        if any(not 0 <= city < self.size for edge in self.fixed_edges for city in edge):
            raise InputError("A fixed edge names a city that does not exist. Remove it.")
        if self.fixed_edges:
            self.any_route()

    def _set(self, field: str, value: object) -> None:
        object.__setattr__(self, field, value)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Problem)
            and (self.name, self.comment, self.ids) == (other.name, other.comment, other.ids)
            and self.fingerprint == other.fingerprint
            and np.array_equal(np.asarray(self.display), np.asarray(other.display))
        )

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @property
    def size(self) -> int:
        return len(self.data)

    @property
    def is_matrix(self) -> bool:
        return self.metric == Metric.MATRIX

    @property
    def labels(self) -> tuple[int, ...] | range:
        """What users call each city."""
        return self.ids or range(1, self.size + 1)

    @cached_property
    def symmetric(self) -> bool:
        return not self.is_matrix or all(
            np.array_equal(self.data[band], self.data[:, band].T) for band in _bands(self.size)
        )

    @cached_property
    def integral(self) -> bool:
        """Whether every distance is a whole number."""
        if not self.is_matrix:
            return self.metric != Metric.EUCLIDEAN
        return all(
            np.array_equal(self.data[band], np.floor(self.data[band])) for band in _bands(self.size)
        )

    @cached_property
    def fingerprint(self) -> str:
        """Equal for problems in which every route has the same length, whatever their names."""
        edges = {edge if not self.symmetric else tuple(sorted(edge)) for edge in self.fixed_edges}
        digest = hashlib.sha256(repr((self.metric.name, self.data.shape, sorted(edges))).encode())
        for band in _bands(self.size):
            digest.update((self.data[band] + 0.0).astype("<f8").tobytes())  # -0.0 + 0.0 is 0.0
        return digest.hexdigest()[:32]

    @cached_property
    def points(self) -> FloatTable:
        points = np.zeros((0, 3)) if self.is_matrix else as_points(self.metric, self.data)
        points.flags.writeable = False
        return points

    def distances(self, origins: ArrayLike, targets: ArrayLike) -> Floats:
        """The distance from each origin to its target, with numpy's broadcasting."""
        origins, targets = np.asarray(origins), np.asarray(targets)
        if self.is_matrix:
            return self.data[origins, targets]
        a, b = ([axis[cities] for axis in self.points.T] for cities in (origins, targets))
        return np.where(origins == targets, 0.0, measure(self.metric, *a, *b))

    def legs(self, tour: Ints) -> Floats:
        """The length of each edge of a tour, ending with the edge home."""
        return self.distances(tour, np.roll(tour, -1))

    def length(self, tour: ArrayLike) -> float:
        """The length of a tour; an `int` where distances are whole numbers."""
        legs = self.legs(self.checked_tour(tour)).tolist()
        total = math.fsum(legs)
        if not self.integral:
            return total
        return int(total) if total < 2**53 else sum(map(int, legs))

    def checked_tour(self, tour: ArrayLike) -> Ints:
        order = np.asarray(tour)
        if order.shape != (self.size,) or not np.array_equal(np.sort(order), np.arange(self.size)):
            raise InputError(f"A tour must visit each of the {self.size:,} cities exactly once.")
        return order.astype(np.int32)

    def missing_fixed_edges(self, tour: Ints) -> list[Edge]:
        following = np.empty_like(tour)
        following[tour] = np.roll(tour, -1)
        return [
            (a, b)
            for a, b in self.fixed_edges
            if following[a] != b and not (self.symmetric and following[b] == a)
        ]

    def any_route(self) -> Ints:
        """A valid route that took no search."""
        if not self.fixed_edges:
            return np.arange(self.size, dtype=np.int32)
        order = order_keeping(self.fixed_edges, self.labels, directed=not self.symmetric)
        return np.array(order, dtype=np.int32)


def _bands(size: int) -> list[slice]:
    return [slice(start, start + _BAND) for start in range(0, size, _BAND)]


def _table(values: ArrayLike) -> FloatTable:
    try:
        table = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError("Give numbers only, in rows of equal length.") from None
    if table.shape == (0,):
        return table.reshape(0, 2)
    if table.ndim != 2:
        raise InputError("Give a table of numbers with one row for each city.")
    return table


def _is_frozen(table: FloatTable) -> bool:
    return table.flags.c_contiguous and table.flags.owndata and not table.flags.writeable


def _checked_coordinates(table: FloatTable, columns: tuple[int, ...]) -> FloatTable:
    if table.shape[1] not in columns:
        raise InputError(f"Give each city {' or '.join(map(str, columns))} coordinates.")
    bad = np.flatnonzero(~(np.abs(table) <= MAX_MAGNITUDE).all(axis=1))
    if len(bad):
        raise InputError(
            f"City {bad[0] + 1} has a coordinate that is not a number within "
            f"±{MAX_MAGNITUDE:g}. Correct it."
        )
    if not _is_frozen(table):
        table = table.copy()
        table.flags.writeable = False
    return table


def _checked_matrix(matrix: FloatTable) -> FloatTable:
    if matrix.shape[0] != matrix.shape[1]:
        raise InputError("A distance matrix must be square: one row and one column for each city.")
    if not _is_frozen(matrix) or matrix.diagonal().any():
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0.0)
        matrix.flags.writeable = False
    for band in _bands(len(matrix)):
        valid = (matrix[band] >= 0) & (matrix[band] <= MAX_MAGNITUDE)
        if not valid.all():
            row, column = np.argwhere(~valid)[0]
            raise InputError(
                f"The distance from city {band.start + row + 1} to city {column + 1} is "
                f"{matrix[band][row, column]:g}. Make it a number from 0 to {MAX_MAGNITUDE:g}."
            )
    return matrix
