"""The flat form in which `Problem` was released: plain values in place of three parts.

The `from_` constructors and project files use it too. Other code works with the parts.
"""

from dataclasses import fields, replace
from typing import Any, Self

from solver.base.arrays import Floats2D, Ints
from solver.base.released import Arguments
from solver.problem.constraints import Constraints
from solver.problem.stop_list import StopList
from solver.spaces.grid.tile_map import TileMap
from solver.spaces.metrics import Metric
from solver.spaces.registry import space_of
from solver.spaces.roads.roads import Roads
from solver.spaces.space import Space

FLAT_ORDER = (
    "metric data name comment display fixed_edges ids grid is_open start end names sheet in_miles "
    "penalty roads day"
)
_OF_SPACE = ("metric", "data", "grid", "penalty", "roads")


def in_parts(values: Arguments) -> Arguments:
    """Move each flat value into its part. A part that gets none stays as it is."""
    if changes := {name: values.pop(name) for name in _OF_SPACE if name in values}:
        before: Arguments = {name: getattr(values.get("space"), name, None) for name in _OF_SPACE}
        values["space"] = space_of(**before | changes)
    size = values["space"].size
    for field, kind in (("stop_list", StopList), ("constraints", Constraints)):
        changes = {each.name: values.pop(each.name) for each in fields(kind) if each.name in values}
        if field not in values:
            values[field] = kind(size, **changes)
        elif changes or values[field].size != size:
            values[field] = replace(values[field], size=size, **changes)
    return values


class ReleasedProblem:
    space: Space
    stop_list: StopList
    constraints: Constraints

    def __reduce__(self) -> tuple[Any, ...]:
        """Build a copy anew, since a pickled array would come back writeable."""
        return type(self), tuple(getattr(self, name) for name in FLAT_ORDER.split())

    @property
    def grid(self) -> TileMap | None:
        """This is the map on whose tiles the cities stand, if there is one."""
        return getattr(self.space, "grid", None)

    @property
    def roads(self) -> Roads | None:
        """These are the streets along which distances run, if there are any."""
        return getattr(self.space, "roads", None)

    def on_roads(self, roads: Roads | None) -> Self:
        """Return the problem with distances along these roads, or with None in straight lines."""
        return replace(self, roads=roads)  # type: ignore[type-var]

    @property
    def metric(self) -> Metric:
        return self.space.metric

    @property
    def penalty(self) -> float:
        return self.space.penalty

    @property
    def is_matrix(self) -> bool:
        return self.metric == Metric.MATRIX

    @property
    def on_globe(self) -> bool:
        return self.metric == Metric.SPHERE

    @property
    def points(self) -> Floats2D:
        return self.space.points

    @property
    def labelling(self) -> StopList:
        return self.stop_list

    @property
    def has_missing_roads(self) -> bool:
        return self.space.has_missing_edges

    @property
    def has_one_route(self) -> bool:
        return self.constraints.allow_one_tour(self.space.symmetric)

    def any_route(self) -> Ints:
        return self.constraints.any_tour(self.space.symmetric, self.stop_list.numbers)

    def route_of_circuit(self, circuit: Ints) -> Ints:
        return self.constraints.tour_of_circuit(circuit)
