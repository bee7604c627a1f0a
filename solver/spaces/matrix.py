"""Distances that are given, from row to column. An infinite one is a missing edge."""

import math
from functools import cached_property

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.base.limits import MAX_MAGNITUDE, check_city_count
from solver.base.work import Progress
from solver.spaces.metrics import Metric
from solver.spaces.schematic import schematic_positions
from solver.spaces.space import Space
from solver.spaces.validation import bands, checked_matrix


class Matrix(Space):
    has_coordinates = False
    has_geometry = False

    def __init__(self, data: Floats2D, penalty: float = 0.0) -> None:
        check_city_count(len(data), matrix=True)
        super().__init__(Metric.MATRIX, checked_matrix(data, max(penalty, MAX_MAGNITUDE)))
        self.penalty = penalty

    def with_data(self, data: Floats2D) -> "Matrix":
        return Matrix(data, self.penalty)

    def distances(self, origins: np.ndarray, targets: np.ndarray) -> Floats:
        return self.data[origins, targets]

    @cached_property
    def integral(self) -> bool:
        parts = (self.data[band] for band in bands(self.size))
        return all(np.array_equal(part, np.floor(part)) for part in parts)

    @cached_property
    def symmetric(self) -> bool:
        data = self.data
        return all(np.array_equal(data[band], data[:, band].T) for band in bands(self.size))

    @cached_property
    def has_missing_edges(self) -> bool:
        return self.data.max(initial=0.0) == math.inf

    def matrix(self, progress: Progress | None = None, threads: int | None = None) -> Floats2D:
        return self.data

    @cached_property
    def points(self) -> Floats2D:
        return np.zeros((0, 3))

    @property
    def kernel_data(self) -> Floats2D:
        return self.data

    def ranking_points(self) -> None:
        return None

    def data_of(self, kept: np.ndarray) -> Floats2D:
        return self.data[np.ix_(kept, kept)]

    def positions(self) -> Floats2D:
        return schematic_positions(self.data)

    def columns(self) -> dict[str, Floats]:
        return {}
