"""The one place that knows which metric means which space."""

from collections.abc import Callable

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

_SPACES: dict[Metric, Callable[[Metric, Floats2D], Space]] = {
    Metric.SPHERE: Globe,
    Metric.GEO: TsplibGlobe,
}


def space_of(
    metric: Metric,
    data: Floats2D,
    grid: TileMap | None,
    penalty: float = 0,
    roads: Roads | None = None,
) -> Space:
    """Build the space of a problem, or raise `InputError` if its data does not fit."""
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
        return Matrix(metric, data, penalty)
    return GridSpace(grid, data) if grid else _SPACES.get(metric, Plane)(metric, data)
