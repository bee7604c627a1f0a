"""What a run looks for: routes through the cities, or a path of tiles.

Whatever draws, lists or exports a solution goes through its `routes` or its `visits`, and so
serves any number of routes.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats, Ints, Ints2D
from solver.problem import Problem
from solver.problem.timetable import Timetable, timetable
from solver.problem.travel import Travel
from solver.runs.catalogue import TILE_WORLD, TOUR
from solver.spaces.grid.space import GridSpace, grid_of
from solver.spaces.grid.tile_map import step_lengths
from solver.spaces.space import Journey


class Visits(NamedTuple):
    """This table of a solution has a row for each city or each tile as it is passed."""

    cities: Ints
    """A tile with no city has `NO_CITY`."""
    places: Ints
    """Each route counts its rows from 0."""
    tiles: Ints2D | None = None

    @classmethod
    def of(cls, cities: list[Ints], tiles: list[Ints2D] | None = None) -> "Visits":
        """Join the rows of several routes."""
        places = np.concatenate([np.arange(len(each), dtype=np.int32) for each in cities])
        return cls(np.concatenate(cities), places, np.concatenate(tiles) if tiles else None)

    @property
    def route_numbers(self) -> Ints:
        """Each row has the number of its route, from 1."""
        return (self.places == 0).cumsum()

    def tile_steps(self) -> Floats:
        """Return the length of each move from one tile to the next."""
        assert self.tiles is not None
        return step_lengths(self.tiles)[self.places[1:] > 0]

    def legs_and_totals(self, legs: Floats) -> tuple[Floats, Floats]:
        """Return, for each row, the leg that leads to it and its route's sum up to there."""
        by_row = np.zeros(len(self.places))
        by_row[self.places > 0] = legs
        routes = np.split(by_row, np.flatnonzero(self.places == 0)[1:])
        return by_row, np.concatenate([each.cumsum() for each in routes])


def stop_numbers(routes: tuple[Ints, ...], size: int) -> Ints:
    """Return each city's number in its route from 1, or with no route its number in the table."""
    numbers = np.arange(1, size + 1, dtype=np.int32)
    for route in routes:
        numbers[route] = np.arange(1, len(route) + 1)
    return numbers


class Unserved(NamedTuple):
    stop: int
    reason: str
    """It reads on from the stop's name, as in "closes at 06:30; the earliest arrival is 06:41"."""


class Solution(ABC):
    task: str
    """This is the key in `TASKS` of what it solves."""
    routes: tuple[Ints, ...]
    """Each route has its cities in order, once each. A path of tiles has no routes."""
    tiles: Ints2D | None
    """A path has the (x, y) of its tiles. Routes have none."""
    shortest: float | None
    """This is the least possible length, where that is known without a search."""
    vehicles: tuple[int, ...] = ()
    """Each route is driven by the vehicle at this place among the day's vehicles."""
    unserved: tuple[Unserved, ...] = ()

    @property
    @abstractmethod
    def cities(self) -> Ints:
        """These are the cities that it serves, in order."""

    @abstractmethod
    def visits(self, problem: Problem, by_tile: bool = False) -> Visits:
        """Return it as a table. With `by_tile`, legs that cross tiles get a row for each."""

    @abstractmethod
    def check_fits(self, problem: Problem) -> None:
        """Raise `ValueError` unless it is a solution of this problem."""

    def state_name(self, problem: Problem, state: int) -> str:
        """Return what users call the city or the tile that a row of Q stands for."""
        return problem.name_of(state)

    def first_state(self, problem: Problem) -> int:
        """Return the row of Q that stands for the start."""
        return problem.start or 0

    def edges(self, problem: Problem) -> tuple[Ints, Ints]:
        """Return the origin and the target of each leg of all routes."""
        ends = [np.array(problem.edges(route)) for route in self.routes]
        origins, targets = np.hstack([np.zeros((2, 0), dtype=np.int32), *ends])
        return origins, targets

    def journey(self, problem: Problem) -> Journey | None:
        """Return the legs of all routes in kilometres and minutes, where they follow streets."""
        return problem.space.journey(*self.edges(problem))

    def timetables(self, problem: Problem, travel: Travel | None = None) -> list[Timetable]:
        """Return the times and the load of each route."""
        pairs = zip(self.routes, self.vehicles, strict=True)
        return [timetable(problem, route, vehicle, travel) for route, vehicle in pairs]


@dataclass(frozen=True, eq=False)
class Routes(Solution):
    """A vehicle that serves no stop has no route, but there is always at least one route."""

    routes: tuple[Ints, ...]
    vehicles: tuple[int, ...] = ()
    unserved: tuple[Unserved, ...] = ()
    task = TOUR
    tiles = None
    shortest = None

    def __post_init__(self) -> None:
        if not self.vehicles:
            object.__setattr__(self, "vehicles", tuple(range(len(self.routes))))

    @classmethod
    def of_served(
        cls, problem: Problem, served: Sequence[Sequence[int]], unserved: Sequence[Unserved] = ()
    ) -> "Routes":
        """Make the routes from the stops that each vehicle serves, without its start and end."""
        vehicles = tuple(vehicle for vehicle, stops in enumerate(served) if len(stops)) or (0,)
        routes = tuple(problem.constraints.route_of(each, served[each]) for each in vehicles)
        return cls(routes, vehicles, tuple(unserved))

    def served(self, problem: Problem) -> list[list[int]]:
        """Return the stops that each of the day's vehicles serves. It inverts `of_served`."""
        served: list[list[int]] = [[] for _ in problem.day.vehicles]
        for vehicle, route in zip(self.vehicles, self.routes, strict=True):
            served[vehicle] = [s for s in route.tolist() if s not in problem.constraints.depots]
        return served

    @classmethod
    def of_tour(cls, tour: Ints) -> "Routes":
        return cls((tour,))

    @property
    def cities(self) -> Ints:
        if len(self.routes) == 1 and self.routes[0][:1].tolist() != self.routes[0][-1:].tolist():
            return self.routes[0]
        passed = np.concatenate(self.routes)  # routes may share their start and their end
        return passed[np.sort(np.unique(passed, return_index=True)[1])]

    def visits(self, problem: Problem, by_tile: bool = False) -> Visits:
        passed = [problem.stops(route) for route in self.routes]
        if by_tile and isinstance(problem.space, GridSpace):
            cities, tiles = zip(*map(problem.space.tiles_along, passed), strict=True)
            return Visits.of(list(cities), list(tiles))
        return Visits.of(passed)

    def check_fits(self, problem: Problem) -> None:
        if problem.is_plain:
            problem.checked_tour(self.cities)
            return
        if sorted(set(self.vehicles) & set(range(len(problem.day.vehicles)))) != [*self.vehicles]:
            raise ValueError("a route has no vehicle of its own")
        served = self.served(problem)
        stops = [*(stop for each in served for stop in each), *(s for s, _ in self.unserved)]
        if sorted([*stops, *problem.constraints.depots]) != list(range(problem.size)):
            raise ValueError("a stop is not either served once or listed as unserved")
        for vehicle, route in zip(self.vehicles, self.routes, strict=True):
            if not np.array_equal(route, problem.constraints.route_of(vehicle, served[vehicle])):
                raise ValueError("a route does not run from its vehicle's start to its end")


@dataclass(frozen=True, eq=False)
class TilePath(Solution):
    """A path that misses its goal ends on a cliff, or where it would turn back on itself."""

    tiles: Ints2D
    start_and_goal: Ints
    shortest: float
    task = TILE_WORLD
    routes = ()

    @property
    def cities(self) -> Ints:
        return self.start_and_goal

    def visits(self, problem: Problem, by_tile: bool = False) -> Visits:
        cities = np.full(len(self.tiles), NO_CITY, dtype=np.int32)
        for city in self.start_and_goal:
            cities[(self.tiles == problem.data[city]).all(axis=1)] = city
        return Visits.of([cities], [self.tiles])

    def state_name(self, problem: Problem, state: int) -> str:
        return "({}, {})".format(*grid_of(problem.space).tiles(state))

    def first_state(self, problem: Problem) -> int:
        x, y = self.tiles[0].tolist()
        return y * grid_of(problem.space).width + x

    def check_fits(self, problem: Problem) -> None:
        space = problem.space
        is_on_map = isinstance(space, GridSpace) and space.grid.contains(self.tiles).all()
        if not (is_on_map and len(self.tiles) and tuple(self.cities) == problem.start_and_goal):
            raise ValueError("a path is not on the map")
