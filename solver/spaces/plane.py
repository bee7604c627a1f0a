"""Points in a plane or in three dimensions, with distances by a formula."""

from functools import cached_property

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.base.limits import check_city_count
from solver.spaces.metrics import Metric, measure
from solver.spaces.space import PLANE, Space
from solver.spaces.validation import checked_coordinates

_ALSO_IN_3D = (Metric.EUCLIDEAN, Metric.ROUNDED, Metric.CEILING, Metric.MANHATTAN, Metric.MAXIMUM)


class FormulaSpace(Space):
    """In such a space, `metrics.measure` has the formula for a distance."""

    def __init__(self, metric: Metric, data: Floats2D) -> None:
        check_city_count(len(data))
        columns = (2, 3) if metric in _ALSO_IN_3D else (2,)
        super().__init__(metric, checked_coordinates(data, columns))

    def distances(self, origins: np.ndarray, targets: np.ndarray) -> Floats:
        a, b = ([axis[cities] for axis in self.points.T] for cities in (origins, targets))
        return np.where(origins == targets, 0.0, measure(self.metric, *a, *b))


class Plane(FormulaSpace):
    def __init__(self, metric: Metric, data: Floats2D) -> None:
        super().__init__(metric, data)
        heights = self.data[:, 2:]
        self.surface = PLANE if (heights == heights[:1]).all() else ""

    @cached_property
    def integral(self) -> bool:
        return self.metric != Metric.EUCLIDEAN
