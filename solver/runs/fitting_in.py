"""Keeps the routes when the stops or the day change, and fits in what is new.

A new stop goes where it adds least and breaks no limit. The other stops keep their order.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.base.arrays import NO_CITY, Floats
from solver.problem import Problem
from solver.problem.timetable import TOLERANCE, Timetable, timetable
from solver.problem.travel import Travel, minimises_time, travel_between_all
from solver.runs.route_edits import StopOrder, fixed_ends, route_through

# The places with the least detour are timed first, and no more calls than this for each vehicle.
_MOST_TIMED_CALLS = 20_000


def carried_over(
    order: StopOrder, problem: Problem, origins: Sequence[int] | None = None
) -> StopOrder:
    """Return an order for the changed problem.

    `origins` has the former position of each stop, or `NO_CITY` for a new one. Without it, the
    stops have kept their positions, and any new ones come last.
    """
    before = order.problem
    if origins is None:
        origins = [stop if stop < before.size else NO_CITY for stop in range(problem.size)]
    staying = _staying(before, problem, origins)
    sequences = [[staying[stop] for stop in own if stop in staying] for own in order.served]
    if problem.is_plain and before.is_plain:
        route = [staying[stop] for stop in order.routes().routes[0].tolist() if stop in staying]
        start = problem.constraints.ends_of(0)[0]
        has_loop = not (before.is_open and problem.is_open)
        turn = route.index(start) if has_loop and start in {*route} & fixed_ends(problem) else 0
        sequences = [route[turn:] + route[:turn]]  # a round trip may begin anywhere

    ends, day = fixed_ends(problem), problem.day
    locked = [problem.constraints.locked_stops(each) for each in range(len(day.vehicles))]
    settled = ends.union(*locked)
    served = [list(each) for each in locked]
    for vehicle, own in zip(_vehicles_now(before, problem), sequences, strict=True):
        if vehicle is not None:
            served[vehicle] += [s for s in own if s not in settled and day.may_serve(vehicle, s)]
    carried = StopOrder(problem, tuple(map(tuple, served)))
    placed = ends.union(*served)
    waiting = [stop for stop in range(problem.size) if stop not in placed]
    return fitted_in(carried, waiting)


def _staying(before: Problem, problem: Problem, origins: Sequence[int]) -> dict[int, int]:
    """Return the new position of each stop that is still there, at the same spot."""
    former = np.asarray(origins, dtype=int)
    stops = np.flatnonzero(former != NO_CITY)
    if problem.space.has_coordinates:
        stops = stops[(problem.data[stops] == before.data[former[stops]]).all(axis=1)]
    return dict(zip(former[stops].tolist(), stops.tolist(), strict=True))


def _vehicles_now(before: Problem, problem: Problem) -> list[int | None]:
    """Return the place that each of the former vehicles has now, if it is still there."""
    count, former = len(problem.day.vehicles), before.day.vehicles
    if count >= len(former):
        return list(range(len(former)))
    named = {each.name: place for place, each in enumerate(problem.day.vehicles) if each.name}
    unnamed = (place for place, each in enumerate(problem.day.vehicles) if not each.name)
    return [named.get(each.name) if each.name else next(unnamed, None) for each in former]


def fitted_in(order: StopOrder, stops: Sequence[int]) -> StopOrder:
    """Add stops one by one. One for which no route has room is listed as unserved."""
    problem = order.problem
    if not stops:
        return order
    travel = _travel_for(problem)
    for stop in stops:
        vehicles = (each for each in range(len(order.served)) if problem.day.may_serve(each, stop))
        offers = [(*_best_place(order, each, stop, travel), each) for each in vehicles]
        cost, place, vehicle = min(offers, default=(math.inf, 0, 0))
        if cost < math.inf or problem.is_plain:
            own = order.served[vehicle]
            order = order.with_served(vehicle, (*own[:place], stop, *own[place:]))
        else:
            order = replace(order, unserved=(*order.unserved, stop))
    return order


def given_to(order: StopOrder, stops: Sequence[int], vehicle: int) -> StopOrder:
    """Put stops into a vehicle's route, each in its best place even if that breaks a limit."""
    order = order.moved(stops, vehicle, len(order.served[vehicle])).without(stops)
    travel = _travel_for(order.problem)
    for stop in stops:
        cost, place = _best_place(order, vehicle, stop, travel)
        if cost == math.inf:
            locked = order.locked_count(vehicle)
            place = locked + int(_detours(order, vehicle, stop, travel)[locked:].argmin())
        own = order.served[vehicle]
        order = order.with_served(vehicle, (*own[:place], stop, *own[place:]))
    return order


def _travel_for(problem: Problem) -> Travel | None:
    """A plain tour may be far too large for a matrix, and needs none unless it follows streets."""
    problem.check_reachable()
    needs_matrix = problem.space.needs_search or not problem.is_plain
    return travel_between_all(problem) if needs_matrix else None


def _best_place(
    order: StopOrder, vehicle: int, stop: int, travel: Travel | None
) -> tuple[float, int]:
    """Return what a stop adds at best to a vehicle's route, and the place where it does."""
    problem, own = order.problem, order.served[vehicle]
    detours = _detours(order, vehicle, stop, travel)
    if problem.is_plain:
        return float(detours.min()), int(detours.argmin())

    def timed(stops: Sequence[int]) -> Timetable:
        return timetable(problem, route_through(problem, vehicle, stops), vehicle, travel)

    now, best = timed(own), (math.inf, 0)
    by_time = minimises_time(problem)
    places = detours.argsort(kind="stable")
    places = places[(places >= order.locked_count(vehicle)) & np.isfinite(detours[places])]
    for place in places[: _MOST_TIMED_CALLS // (len(own) + 1) + 1].tolist():
        then = timed((*own[:place], stop, *own[place:]))
        if then.overload > now.overload:
            break
        if _delay(then) <= _delay(now) + TOLERANCE:
            cost = then.working if by_time else then.length
            if own and not problem.day.balance:  # fair shares favour the shortest day
                cost -= now.working if by_time else now.length
            if cost < best[0] - TOLERANCE:
                best = cost, place
    return best


def _delay(times: Timetable) -> float:
    return times.overtime + sum(call.late for call in times.calls)


def _detours(order: StopOrder, vehicle: int, stop: int, travel: Travel | None) -> Floats:
    """Return how much longer a route gets with the stop at each place, from first to last."""
    problem = order.problem
    start, end = problem.constraints.ends_of(vehicle)
    first = start if start in fixed_ends(problem) else NO_CITY
    passed = np.array([first, *order.served[vehicle], NO_CITY if end is None else end])

    def lengths(origins: np.ndarray, targets: np.ndarray) -> Floats:
        found = travel.lengths[origins, targets] if travel else problem.distances(origins, targets)
        return np.where((origins == NO_CITY) | (targets == NO_CITY), 0.0, found)

    new, origins, targets = np.full(len(passed) - 1, stop), passed[:-1], passed[1:]
    saved = np.nan_to_num(lengths(origins, targets))  # a missing road is well worth mending
    return lengths(origins, new) + lengths(new, targets) - saved
