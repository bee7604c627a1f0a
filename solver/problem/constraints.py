"""What a tour must keep to: whether it goes home, its ends, fixed edges, and the day.

A circuit is a tour as a closed loop. For an open tour it passes a dummy city, numbered `size`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.base.arrays import NO_CITY, Ints
from solver.base.errors import InputError
from solver.problem.day import MINUTES_A_DAY, NO_DAY, Day
from solver.problem.fixed_edges import Edge, order_keeping


@dataclass(frozen=True)
class Constraints:
    size: int
    is_open: bool = False
    """An open tour goes one way, with no edge home. A fixed `end` implies it."""
    start: int | None = None
    end: int | None = None
    fixed_edges: tuple[Edge, ...] = ()
    """Every tour keeps these edges. They are directed if the distances are asymmetric."""
    day: Day = NO_DAY
    """This has the hours, the loads and the vehicles."""

    def __post_init__(self) -> None:
        object.__setattr__(
            self, "fixed_edges", tuple((int(a), int(b)) for a, b in self.fixed_edges)
        )
        if any(not 0 <= city < self.size for edge in self.fixed_edges for city in edge):
            raise InputError("A fixed edge names a city that does not exist. Remove it.")
        for name, city in (("start", self.start), ("end", self.end)):
            if city is not None and city not in range(self.size):
                raise InputError(f"The route's {name} is not one of the cities. Choose one.")
            object.__setattr__(self, name, None if city is None else int(city))
        if self.end is not None and self.end == self.start and self.size > 1:
            raise InputError("The start and the end are one city. For a round trip, set no end.")
        object.__setattr__(self, "is_open", bool(self.is_open) or self.end is not None)
        self.day.check_size(self.size)

    @cached_property
    def is_plain(self) -> bool:
        """If true, the answer is one tour through all stops, and the day only gives it times."""
        day, vehicle = self.day, self.day.vehicles[0]
        if day == NO_DAY:
            return True
        has_own_route = vehicle.locked or (vehicle.start, vehicle.end) != (None, None)
        if len(day.vehicles) > 1 or has_own_route or min(day.shift, vehicle.latest) < math.inf:
            return False
        first = self.start if self.is_open else self.start or 0
        for stop, terms in enumerate(day.terms):
            only_opens = len(terms.windows) == 1 and terms.windows[0].latest == math.inf
            if terms.windows and not (only_opens and stop == first):
                return False
            if not day.may_serve(0, stop):
                return False
        return math.fsum(terms.load for terms in day.terms) <= vehicle.capacity

    def ends_of(self, vehicle: int) -> tuple[int, int | None]:
        """Return where a vehicle starts and ends. With no end, it stays at its last stop."""
        own = self.day.vehicles[vehicle]
        start = self.start if own.start is None else own.start
        if start is None:
            start = 1 if self.end == 0 and self.size > 1 else 0
        if own.end is not None:
            return start, own.end
        return start, self.end if self.is_open else start

    @cached_property
    def depots(self) -> frozenset[int]:
        """Some vehicle starts or ends at each of these stops, and so none serves it."""
        ends = (self.ends_of(vehicle) for vehicle in range(len(self.day.vehicles)))
        return frozenset(stop for pair in ends for stop in pair if stop is not None)

    @cached_property
    def first_departure(self) -> float | None:
        """The first vehicle leaves at this time, if any has a fixed one."""
        day, times = self.day, []
        for place, vehicle in enumerate(day.vehicles):
            windows = day.terms_of(self.ends_of(place)[0]).windows
            opening = [each.earliest for each in windows[:1] if each.earliest]
            given = [each for each in (vehicle.departure, day.departure) if each is not None]
            times += [*given, *opening][:1]
        return min(times, default=None)

    @cached_property
    def next_day_before(self) -> float:
        """A window that closes before this time is meant for the next day.

        That is twelve hours before the first departure. With none, it is twelve hours before the
        evening's first window, if all others have closed by then.
        """
        half_day = MINUTES_A_DAY / 2
        if self.first_departure is not None:
            return self.first_departure - half_day
        hours = [terms.windows for terms in self.day.terms if terms.windows]
        closings = [each[-1].latest for each in hours if each[-1].latest < half_day]
        evening = min(
            (each[0].earliest for each in hours if each[-1].latest >= half_day), default=0
        )
        return evening - half_day if closings and max(closings) < evening - half_day else 0.0

    def locked_stops(self, vehicle: int) -> list[int]:
        """Return the stops that a vehicle must serve first, but for any that became a depot."""
        return [stop for stop in self.day.vehicles[vehicle].locked if stop not in self.depots]

    def route_of(self, vehicle: int, served: Sequence[int]) -> Ints:
        """Return the route on which a vehicle serves these stops. `stops` adds any way home."""
        start, end = self.ends_of(vehicle)
        names_end = end is not None and (self.is_open or end != start)
        return np.array([start, *served, *([end] if names_end else [])], dtype=np.int32)

    def only(self, kept: np.ndarray) -> "Constraints":
        """Return what holds for the cities whose flag is set, once they are numbered afresh."""
        moved_to = kept.cumsum() - 1
        start, end = (
            moved_to[city] if city is not None and kept[city] else None
            for city in (self.start, self.end)
        )
        edges = tuple((moved_to[a], moved_to[b]) for a, b in self.fixed_edges if kept[[a, b]].all())
        day = self.day.for_stops(np.flatnonzero(kept).tolist()) if self.day != NO_DAY else NO_DAY
        return Constraints(int(kept.sum()), self.is_open, start, end, edges, day)

    def stops(self, tour: Ints) -> Ints:
        """Return the cities as they are passed: on a round trip, the first again at the end."""
        ends_elsewhere = not self.is_plain and len(tour) > 1 and int(tour[-1]) in self.depots
        return tour if self.is_open or ends_elsewhere else np.append(tour, tour[:1])

    def edges(self, tour: Ints) -> tuple[Ints, Ints]:
        """Return the origin and the target of each edge; a round trip's last one leads home."""
        stops = self.stops(tour)
        return stops[:-1], stops[1:]

    def allow_one_tour(self, symmetric: bool) -> bool:
        """Tell whether there is no choice, other than of a direction that makes no difference."""
        if not self.is_plain:
            return False
        if not self.is_open:
            return self.size <= (3 if symmetric else 2)
        loose = self.size - len({self.start, self.end} - {None})
        return loose <= 1 or (self.size == 2 and symmetric)

    def keeps_ends(self, tour: Ints) -> bool:
        """Tell whether a tour begins and ends where it must."""
        return self.start in (None, tour[0]) and self.end in (None, tour[-1])

    def missing_fixed_edges(self, tour: Ints, symmetric: bool) -> list[Edge]:
        """Return the fixed edges that a tour lacks."""
        origins, targets = self.edges(tour)
        following = np.full_like(tour, NO_CITY)
        following[origins] = targets
        return [
            (a, b)
            for a, b in self.fixed_edges
            if following[a] != b and not (symmetric and following[b] == a)
        ]

    @property
    def start_and_goal(self) -> tuple[int, int]:
        """A path of tiles joins the fixed ends, or else the first and the last city."""
        others = [city for city in range(self.size) if city not in (self.start, self.end)] or [0]
        start = others[0] if self.start is None else self.start
        return start, others[-1] if self.end is None else self.end

    @property
    def circuit_edges(self) -> tuple[Edge, ...]:
        """The circuit keeps the fixed edges, and those between a fixed end and the dummy."""
        ends = [(self.size, self.start), (self.end, self.size)] if self.is_open else []
        return (*self.fixed_edges, *((a, b) for a, b in ends if a is not None and b is not None))

    def tour_of_circuit(self, circuit: Ints) -> Ints:
        """Return a circuit that keeps `circuit_edges` as a tour from its first city to its last."""
        first = self.size if self.is_open else self.start or 0
        tour = np.roll(circuit, -int((circuit == first).argmax()))
        if self.is_open:
            tour = tour[1:]
        return tour if self.keeps_ends(tour) else tour[::-1].copy()

    def any_tour(self, symmetric: bool, numbers: Sequence[int]) -> Ints:
        """Return a valid tour that took no search. An error calls the cities by these numbers."""
        order: Sequence[int] = range(self.size)
        if self.fixed_edges:
            order = order_keeping(self.fixed_edges, numbers, not symmetric)
        if self.is_open:
            try:
                order = order_keeping(self.circuit_edges, range(self.size + 1), not symmetric)
            except InputError:
                raise InputError(
                    "No open route with these ends keeps all the fixed edges. Choose other ends."
                ) from None
        return self.tour_of_circuit(np.array(order, dtype=np.int32))
