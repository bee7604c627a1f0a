"""Combines a street map with the way of travel and what a route is to save."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import InputError, listed, quoted
from solver.spaces.mercator import wrapped
from solver.spaces.roads.cropping import streets_around
from solver.spaces.roads.rules import Travel
from solver.spaces.roads.street_map import StreetMap

if TYPE_CHECKING:
    from solver.spaces.roads.router import Router


class Minimise(StrEnum):
    TIME = "time"
    DISTANCE = "distance"


@dataclass(frozen=True, eq=False)
class Roads:
    """Problems that share one also share the ways that were found on it."""

    streets: StreetMap
    travel: Travel = Travel.CAR
    minimise: Minimise = Minimise.TIME

    def __post_init__(self) -> None:
        for name, kind in (("travel", Travel), ("minimise", Minimise)):
            if (value := getattr(self, name)) not in tuple(kind):
                raise InputError(f"{name} is one of {listed([*kind])}, not {quoted(value)}.")
            object.__setattr__(self, name, kind(value))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.streets, self.travel, self.minimise)

    @property
    def fingerprint(self) -> str:
        return f"{self.streets.fingerprint} {self.travel} {self.minimise}"

    @property
    def by_time(self) -> bool:
        return self.minimise == Minimise.TIME

    @cached_property
    def router(self) -> "Router":
        from solver.spaces.roads.router import Router  # loads numba

        return Router(self.streets, self.travel, self.by_time)

    def around(self, data: Floats2D) -> Self:
        """Return the roads with as much of the map as stops at these coordinates need."""
        streets = streets_around(self.streets, places_of(data))
        return self if streets is self.streets else replace(self, streets=streets)


def places_of(data: Floats2D) -> Floats2D:
    """Return coordinates with longitudes from -180 to 180, as maps have them."""
    return np.column_stack([data[:, 0], wrapped(data[:, 1])])
