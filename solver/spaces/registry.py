"""The one place that knows which metric means which space."""

from collections.abc import Callable

from numpy.typing import ArrayLike

from solver.base.arrays import Floats2D
from solver.base.errors import InputError
from solver.spaces.globe import Globe, TsplibGlobe
from solver.spaces.grid.space import GridSpace
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.matrix import Matrix
from solver.spaces.metrics import Metric
from solver.spaces.plane import Plane
from solver.spaces.roads.roads import Roads
from solver.spaces.roads.space import RoadSpace
from solver.spaces.space import Space
from solver.spaces.validation import as_rows

_SPACES: dict[Metric, Callable[[Metric, Floats2D], Space]] = {
    Metric.SPHERE: Globe,
    Metric.GEO: TsplibGlobe,
}


def space_of(
    metric: Metric,
    data: ArrayLike,
    grid: TileMap | None,
    penalty: float | None,
    roads: Roads | None,
) -> Space:
    """Build the space of a problem, or raise `InputError` if its data does not fit."""
    data = as_rows(data)
    if (grid is None) == (metric == Metric.GRID):
        raise InputError("A map and Metric.GRID go together. Use Problem.from_map.")
    if roads and metric != Metric.SPHERE:
        raise InputError(
            "A street map needs stops with a latitude and a longitude, or with addresses. If the "
            "table has degrees, name its columns latitude and longitude."
        )
    if roads:
        return RoadSpace(roads, data)
    if metric == Metric.MATRIX:
        return Matrix(data, penalty or 0.0)
    return GridSpace(grid, data) if grid else _SPACES.get(metric, Plane)(metric, data)
