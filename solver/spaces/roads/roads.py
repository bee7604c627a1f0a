"""Combines a street map with the way of travel and what a route is to save."""

from dataclasses import dataclass, field
from enum import StrEnum
from threading import Lock
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import InputError, listed, quoted
from solver.base.work import Progress
from solver.spaces.mercator import wrapped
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
    _router: "Router | None" = field(default=None, init=False, repr=False)
    _preparing: Lock = field(default_factory=Lock, init=False, repr=False)

    def __post_init__(self) -> None:
        for name, kind in (("travel", Travel), ("minimise", Minimise)):
            if (value := getattr(self, name)) not in tuple(kind):
                raise InputError(f"{name} is one of {listed([*kind])}, not {quoted(value)}.")
            object.__setattr__(self, name, kind(value))
        object.__setattr__(self, "streets", self.streets.whole)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.streets, self.travel, self.minimise)

    @property
    def fingerprint(self) -> str:
        return f"{self.streets.fingerprint} {self.travel} {self.minimise}"

    @property
    def by_time(self) -> bool:
        return self.minimise == Minimise.TIME

    @property
    def router(self) -> "Router":
        return self._router or self.prepare()

    def prepare(self, progress: Progress | None = None) -> "Router":
        """Return the router. Making it takes a while on a large map, which `progress` may stop."""
        from solver.spaces.roads.router import Router  # loads numba

        with self._preparing:
            router = self._router or Router(self.streets, self.travel, self.by_time, progress)
            object.__setattr__(self, "_router", router)
        return router

    def around(self, data: Floats2D) -> Self:
        """Return the roads that stops at these coordinates need, which are now always all.

        Programs that were written against a release may still call this.
        """
        return self


def places_of(data: Floats2D) -> Floats2D:
    """Return coordinates with longitudes from -180 to 180, as maps have them."""
    return np.column_stack([data[:, 0], wrapped(data[:, 1])])
