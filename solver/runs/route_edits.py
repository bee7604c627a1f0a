"""Changes to the order of the stops, as a dispatcher makes them by hand."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solver.base.arrays import Ints
from solver.base.errors import InputError
from solver.problem import Problem
from solver.problem.reasons import Reasons
from solver.problem.travel import travel_between_all
from solver.runs.result import Result
from solver.runs.solution import Routes, Solution, Unserved


def fixed_ends(problem: Problem) -> frozenset[int]:
    """Return the stops at which a route must start or end, and which so have no other place."""
    if problem.is_plain and problem.is_open:
        return frozenset(stop for stop in (problem.start, problem.end) if stop is not None)
    return problem.constraints.depots


def route_through(problem: Problem, vehicle: int, stops: Iterable[int]) -> Ints:
    """Return a vehicle's route through these stops, with the ends that are fixed."""
    route = problem.constraints.route_of(vehicle, [*stops])
    return route if route[0] in fixed_ends(problem) else route[1:]


@dataclass(frozen=True)
class StopOrder:
    """This says which vehicle serves which stops in which order. Each edit gives a new one."""

    problem: Problem
    served: tuple[tuple[int, ...], ...]
    """Each of the day's vehicles has its stops here, without its fixed ends."""
    unserved: tuple[int, ...] = ()

    @classmethod
    def of(cls, problem: Problem, solution: Solution) -> Self:
        ends = fixed_ends(problem)
        served: list[tuple[int, ...]] = [()] * len(problem.day.vehicles)
        for vehicle, route in zip(solution.vehicles, solution.routes, strict=True):
            served[vehicle] = tuple(stop for stop in route.tolist() if stop not in ends)
        return cls(problem, tuple(served), tuple(stop for stop, _ in solution.unserved))

    @classmethod
    def as_in_file(cls, problem: Problem) -> "StopOrder":
        """Go through the table from top to bottom. Several vehicles get equal parts of it."""
        day, count = problem.day, len(problem.day.vehicles)
        locked = [problem.constraints.locked_stops(vehicle) for vehicle in range(count)]
        placed = fixed_ends(problem).union(*locked)
        free = [stop for stop in range(problem.size) if stop not in placed]
        served, unserved = locked, []
        names = {day.vehicle_name(vehicle): vehicle for vehicle in range(count)}
        for place, stop in enumerate(free):
            asked = day.terms_of(stop).vehicle
            if asked and asked not in names:
                unserved.append(stop)
            else:
                served[names.get(asked, place * count // len(free))].append(stop)
        return cls(problem, tuple(map(tuple, served)), tuple(unserved))

    def vehicle_of(self, stop: int) -> int | None:
        """Return the vehicle that serves a stop, if one does."""
        return next((vehicle for vehicle, own in enumerate(self.served) if stop in own), None)

    def locked_count(self, vehicle: int) -> int:
        return len(self.problem.constraints.locked_stops(vehicle))

    def with_served(self, vehicle: int, stops: Iterable[int]) -> Self:
        served = (*self.served[:vehicle], tuple(stops), *self.served[vehicle + 1 :])
        return replace(self, served=served)

    def without(self, stops: Collection[int]) -> Self:
        """Take stops off their routes and off the list of the unserved."""
        gone = set(stops)
        served = tuple(tuple(stop for stop in own if stop not in gone) for own in self.served)
        unserved = tuple(stop for stop in self.unserved if stop not in gone)
        return replace(self, served=served, unserved=unserved)

    def moved(self, stops: Collection[int], vehicle: int, place: int) -> Self:
        """Put stops before the one that a vehicle now has at this place, or last if it has none.

        They keep their order among themselves.
        """
        self._check_movable(stops)
        if place < self.locked_count(vehicle):
            raise InputError(
                "The stops up to there are locked. Unlock them, or choose a later place."
            )
        chosen, own = set(stops), self.served[vehicle]
        listed = [*(s for each in self.served for s in each), *self.unserved]
        before, after = (
            [s for s in part if s not in chosen] for part in (own[:place], own[place:])
        )
        between = [stop for stop in listed if stop in chosen]
        return self.without(chosen).with_served(vehicle, [*before, *between, *after])

    def made_first(self, stops: Collection[int]) -> Self:
        """Put stops right after the start of their route, or after its locked stops."""
        vehicle = self._vehicle_for(stops)
        return self.moved(stops, vehicle, self.locked_count(vehicle))

    def made_last(self, stops: Collection[int]) -> Self:
        vehicle = self._vehicle_for(stops)
        return self.moved(stops, vehicle, len(self.served[vehicle]))

    def shifted(self, stops: Collection[int], is_later: bool) -> Self:
        """Move stops past their neighbour in their route."""
        self._check_movable(stops)
        vehicle, chosen = self._vehicle_for(stops), set(stops)
        places = [place for place, stop in enumerate(self.served[vehicle]) if stop in chosen]
        if not places:
            return self.made_last(stops)
        return self.moved(stops, vehicle, places[-1] + 2 if is_later else max(places[0] - 1, 0))

    def reversed(self, vehicle: int) -> Self:
        """Turn a route round. Its fixed ends and its locked stops stay."""
        own, locked = self.served[vehicle], self.locked_count(vehicle)
        return self.with_served(vehicle, own[:locked] + own[locked:][::-1])

    def in_file_order(self) -> "StopOrder":
        """Let each vehicle take its own stops as they stand in the table. A lone one takes all."""
        if len(self.served) == 1:
            return self.as_in_file(self.problem)
        order = self
        for vehicle, own in enumerate(self.served):
            locked = self.locked_count(vehicle)
            order = order.with_served(vehicle, [*own[:locked], *sorted(own[locked:])])
        return order

    def locked_up_to(self, stops: Collection[int]) -> Self:
        """Lock the route of each of these stops as far as that stop, so that Solve keeps it."""
        problem, chosen = self.problem, set(stops)
        vehicles = list(problem.day.vehicles)
        for vehicle, own in enumerate(self.served):
            if places := [place for place, stop in enumerate(own) if stop in chosen]:
                vehicles[vehicle] = replace(vehicles[vehicle], locked=own[: places[-1] + 1])
        if tuple(vehicles) == problem.day.vehicles:
            raise InputError("Select the last stop of a route that is to stay as it is.")
        if problem.constraints.ends_of(0)[0] not in fixed_ends(problem):
            first = self.served[0][0]  # the start was free, and is now settled
            problem = problem.with_constraints(start=first)
            return replace(
                self.without([first]), problem=problem.with_day(vehicles=tuple(vehicles))
            )
        return replace(self, problem=problem.with_day(vehicles=tuple(vehicles)))

    def routes(self) -> Routes:
        if self.problem.is_plain:
            return Routes.of_tour(route_through(self.problem, 0, self.served[0]))
        return Routes.of_served(self.problem, self.served, self._explained())

    def _explained(self) -> list[Unserved]:
        if not self.unserved:
            return []
        reasons = Reasons(self.problem, travel_between_all(self.problem))
        return [Unserved(stop, reasons.why(self.served, stop)) for stop in self.unserved]

    def result(self) -> Result:
        """Measure the routes. They may be late or overloaded, but keep to roads and fixed edges."""
        problem, routes = self.problem, self.routes()
        if problem.fixed_edges and (lost := problem.missing_fixed_edges(np.hstack(routes.routes))):
            a, b = (problem.mention(stop, "stop") for stop in lost[0])
            raise InputError(f"The route must keep the fixed edge from {a} to {b}.")
        return Result.of_routes(problem, routes)

    def _vehicle_for(self, stops: Collection[int]) -> int:
        """Return the vehicle that serves the first of these stops, or else one that may."""
        stop = next(iter(stops))
        if (vehicle := self.vehicle_of(stop)) is not None:
            return vehicle
        allowed = (
            each for each in range(len(self.served)) if self.problem.day.may_serve(each, stop)
        )
        return next(allowed, 0)

    def _check_movable(self, stops: Collection[int]) -> None:
        problem = self.problem
        locked = {stop for vehicle in problem.day.vehicles for stop in vehicle.locked}
        ends = fixed_ends(problem)
        for stop in stops:
            if stop in ends:
                raise InputError(
                    f"A route starts or ends at {problem.mention(stop, 'stop')}. To change that, "
                    "select another stop and choose Start here or End here."
                )
            if stop in locked:
                raise InputError(f"To move {problem.mention(stop)}, unlock the stops first.")
