"""The one place that knows which space has which adapter."""

from qtsp_gui.spaces.adapter import SpaceAdapter
from qtsp_gui.spaces.globe import GlobeAdapter, StreetAdapter, TsplibGlobeAdapter
from qtsp_gui.spaces.grid import GridAdapter
from solver import Problem
from solver.spaces.globe import Globe, TsplibGlobe
from solver.spaces.grid.space import GridSpace
from solver.spaces.roads.space import RoadSpace
from solver.spaces.space import Space

_ADAPTERS: dict[type[Space], type[SpaceAdapter]] = {
    Globe: GlobeAdapter,
    TsplibGlobe: TsplibGlobeAdapter,
    GridSpace: GridAdapter,
    RoadSpace: StreetAdapter,
}


def adapter_of(problem: Problem) -> SpaceAdapter:
    return _ADAPTERS.get(type(problem.space), SpaceAdapter)(problem)
