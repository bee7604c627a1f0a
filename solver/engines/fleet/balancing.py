"""Evens out the vehicles' days where PyVRP has not.

PyVRP can only charge for a long day. If an appointment fixes the longest, the others must grow
towards it, which this annealing does by moving or swapping stops between two routes.
"""

import math
import random
from collections.abc import Callable, Iterator

import numpy as np

from solver.problem import Problem
from solver.problem.day import BALANCE
from solver.problem.reasons import Reasons, adds_no_fault
from solver.problem.timetable import Timetable
from solver.problem.travel import Travel

_PLACES_TRIED, _PLACES_COMPARED = 8, 2
# A minute of imbalance counts as this many minutes of work.
_WEIGHT = 4
# The temperature falls from this share of the longest day to nothing.
_HOT = 0.15


def days_of(tables: list[Timetable], vehicles: int) -> list[float]:
    """Return what is to be balanced. An idle vehicle counts if there are enough stops for it."""
    days = [table.working if table.has_times else table.length for table in tables if table.served]
    stops = sum(len(table.served) for table in tables)
    return days + [0.0] * (min(vehicles, stops) - len(days))


class Balancing:
    def __init__(
        self,
        problem: Problem,
        travel: Travel,
        reasons: Reasons,
        cost: Callable[[Timetable], float],
        seed: int,
    ) -> None:
        self._problem, self._lengths, self._reasons, self._cost = (
            problem,
            travel.lengths,
            reasons,
            cost,
        )
        self._random = random.Random(seed)
        self._tables: list[Timetable] = []

    @property
    def stop_count(self) -> int:
        """Its plan serves this many stops, and none before it has begun."""
        return sum(len(table.served) for table in self._tables)

    def go_on_from(self, served: list[list[int]]) -> None:
        self._tables = [self._reasons.timed(vehicle, stops) for vehicle, stops in enumerate(served)]

    def steps(self, count: int, share: float) -> Iterator[list[Timetable] | None]:
        """Yield after each step, with the plan that it tried, if that keeps the limits."""
        value = self._value(self._tables)
        for _ in range(count):
            tables = self._neighbour()
            longest = max(days_of(self._tables, len(self._tables)), default=0.0)
            allowed = value - _HOT * (1 - share) * longest * math.log(1 - self._random.random())
            if tables and (new_value := self._value(tables)) <= allowed:
                self._tables, value = tables, new_value
            yield tables

    def _excess(self, tables: list[Timetable]) -> float:
        days = days_of(tables, len(tables))
        return sum(max(max(days) - BALANCE * day, 0.0) for day in days)

    def _value(self, tables: list[Timetable]) -> float:
        return sum(days_of(tables, len(tables))) + _WEIGHT * self._excess(tables)

    def _neighbour(self) -> list[Timetable] | None:
        """Return the plan with one stop moved or two swapped, unless that breaks a limit."""
        giver, taker = self._random.sample(range(len(self._tables)), 2)
        stops = {each: [call.stop for call in self._tables[each].served] for each in (giver, taker)}
        given, returned = self._take(giver, stops[giver]), None
        if self._random.random() < 0.5:
            returned = self._take(taker, stops[taker])
        tables = list(self._tables)
        for vehicle, stop in ((taker, given), (giver, returned)):
            if given is None or not (table := self._with_stop(vehicle, stops[vehicle], stop)):
                return None
            tables[vehicle] = table
        return tables

    def _take(self, vehicle: int, stops: list[int]) -> int | None:
        """Remove a stop that another vehicle may serve, if there is one."""
        locked, day = self._problem.constraints.locked_stops(vehicle), self._problem.day
        if not (free := [s for s in stops[len(locked) :] if not day.terms_of(s).vehicle]):
            return None
        stops.remove(stop := self._random.choice(free))
        return stop

    def _with_stop(self, vehicle: int, stops: list[int], stop: int | None) -> Timetable | None:
        """Time the route with the stop in the best of the places that need the least detour."""
        problem, orders = self._problem, [stops]
        if stop is not None:
            passed = problem.stops(problem.constraints.route_of(vehicle, stops))
            lengths, before, after = self._lengths, passed[:-1], passed[1:]
            detours = lengths[passed[: len(stops) + 1], stop]
            detours[: len(after)] += lengths[stop, after] - np.nan_to_num(lengths[before, after])
            first = len(problem.constraints.locked_stops(vehicle))
            places = first + detours[first:].argsort(kind="stable")[:_PLACES_TRIED]
            orders = [[*stops[:place], stop, *stops[place:]] for place in places.tolist()]
        possible: list[Timetable] = []
        for order in orders:
            if adds_no_fault(problem, table := self._reasons.timed(vehicle, order)):
                possible.append(table)
            if table.overload or len(possible) == _PLACES_COMPARED:
                break
        return min(possible, key=self._cost, default=None)
