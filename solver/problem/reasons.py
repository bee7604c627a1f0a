"""Says why a stop is not served, and which limits a route breaks."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from solver.base.arrays import Floats, Floats2D
from solver.base.clock import amount_text, clock_text, duration_text
from solver.base.errors import quoted
from solver.problem import Problem
from solver.problem.timetable import (
    TOLERANCE,
    Timetable,
    departure_of,
    latest_end,
    timetable,
    windows_of,
)
from solver.problem.travel import Travel

Served = Sequence[Sequence[int]]
"""Each vehicle serves these stops, without its start and its end."""
# Trying a stop in every place times about as many calls as the square of a route's length.
_MOST_CALLS_TRIED = 300_000


def time_text(problem: Problem, time: float) -> str:
    """Return a time of the day, on the clock or as the plain number of a file that has none."""
    return clock_text(time) if problem.day.has_clock else amount_text(time)


def span_text(problem: Problem, span: float) -> str:
    return duration_text(span) if problem.day.has_clock else amount_text(span)


def load_text(problem: Problem, load: float) -> str:
    return amount_text(load, problem.day.load_unit)


def broken_limits(problem: Problem, table: Timetable) -> list[str]:
    """Return a phrase for each limit that a route breaks."""
    title = problem.day.vehicle_title(table.vehicle)
    broken = [
        f"{problem.mention(call.stop)} is {span_text(problem, call.late)} late"
        for call in table.late_calls
    ]
    if table.overload:
        broken.append(f"{title} carries {load_text(problem, table.overload)} too many")
    if table.overtime:
        broken.append(f"{title} works {span_text(problem, table.overtime)} too long")
    for stop in table.misplaced:
        broken.append(
            f"{problem.mention(stop)} asks for {quoted(problem.day.terms_of(stop).vehicle)}"
        )
    if table.length == math.inf:
        broken.append(f"{title} takes a missing road")
    return broken


def adds_no_fault(problem: Problem, table: Timetable) -> bool:
    """Tell whether a route keeps every limit, but for those that its locked stops alone break."""
    locked = problem.constraints.locked_stops(table.vehicle)
    free = {call.stop for call in table.served[len(locked) :]}
    if not free:
        return True
    is_overloaded = table.overload and any(problem.day.terms_of(stop).load for stop in free)
    is_late = any(call.stop not in locked for call in table.late_calls)
    is_broken = is_overloaded or is_late or table.overtime or free.intersection(table.misplaced)
    return not is_broken and table.length < math.inf


def _quickest(minutes: Floats2D, services: Floats, origin: int) -> Floats:
    """Return the least time from a stop to each, which in a table may lead by other stops."""
    times, is_open = minutes[origin].copy(), np.ones(len(minutes), dtype=bool)
    for _ in range(len(minutes)):
        nearest = int(np.where(is_open, times, np.inf).argmin())
        is_open[nearest] = False
        np.minimum(times, times[nearest] + services[nearest] + minutes[nearest], out=times)
    return times


class Reasons:
    def __init__(self, problem: Problem, travel: Travel) -> None:
        self._problem, self._day, self._travel = problem, problem.day, travel
        minutes = travel.lengths if travel.minutes is None else travel.minutes
        services = np.array([*map(problem.day.service_at, range(problem.size))])
        self._from = cache(lambda stop: _quickest(minutes, services, stop))
        self._to = cache(lambda stop: _quickest(minutes.T, services, stop))
        self._locked_part = cache(self._time_locked_part)

    def timed(self, vehicle: int, stops: Sequence[int]) -> Timetable:
        route = self._problem.constraints.route_of(vehicle, stops)
        return timetable(self._problem, route, vehicle, self._travel)

    def _time_locked_part(self, vehicle: int) -> Timetable:
        return self.timed(vehicle, self._problem.constraints.locked_stops(vehicle))

    def _vehicles_for(self, stop: int) -> list[int]:
        return [each for each in range(len(self._day.vehicles)) if self._day.may_serve(each, stop)]

    def impossible(self, stop: int) -> str:
        """Return why no plan at all can serve a stop, or nothing if one might."""
        day, problem = self._day, self._problem
        terms = day.terms_of(stop)
        if not (vehicles := self._vehicles_for(stop)):
            return f"asks for {quoted(terms.vehicle)}, and no vehicle has that name"
        misses = []
        for vehicle in vehicles:
            if terms.load <= day.vehicles[vehicle].capacity + TOLERANCE:
                if (miss := self._miss(vehicle, stop)) is None:
                    return ""
                misses.append(miss)
        if misses:
            return min(misses)[1]
        most = load_text(problem, max(day.vehicles[each].capacity for each in vehicles))
        carrier = day.vehicle_title(vehicles[0]) if terms.vehicle else "the largest vehicle"
        return f"has a load of {load_text(problem, terms.load)}; {carrier} carries {most}"

    def _miss(self, vehicle: int, stop: int) -> tuple[float, str] | None:
        """Return by how much, and how, a vehicle with nothing else to do would miss a limit."""
        problem, day = self._problem, self._day
        locked, end = self._locked_part(vehicle), problem.constraints.ends_of(vehicle)[1]
        last = locked.calls[len(locked.served)]
        there, back = self._from(last.stop)[stop], 0.0 if end is None else self._to(end)[stop]
        if there + back == math.inf:
            return math.inf, "has no road to it" if there == math.inf else "has no road back"
        if not locked.has_times:
            return None
        is_fixed = departure_of(problem, vehicle) is not None or locked.served
        arrival = (last.leave if is_fixed else 0.0) + there
        windows = windows_of(problem, day.terms_of(stop).windows)
        if arrival > (closing := windows[-1].latest) + TOLERANCE:
            verb = "is due at" if windows[-1].earliest == closing else "closes at"
            shown = arrival
            if time_text(problem, arrival) == time_text(problem, closing):
                shown = closing + 1
            times = time_text(problem, closing), time_text(problem, shown)
            return arrival - closing, f"{verb} {times[0]}; the earliest arrival is {times[1]}"
        opening = next(each.earliest for each in windows if arrival <= each.latest + TOLERANCE)
        done = max(arrival, opening) + day.service_at(stop) + back
        latest = latest_end(problem, vehicle)
        if end is not None:
            latest = min(latest, windows_of(problem, day.terms_of(end).windows)[-1].latest)
        if done > latest + TOLERANCE:
            times = time_text(problem, done), time_text(problem, latest)
            return done - latest, f"would end the day at {times[0]}; it must end by {times[1]}"
        working = done - locked.departure if is_fixed else there + day.service_at(stop) + back
        if working > day.shift + TOLERANCE:
            spans = span_text(problem, working), span_text(problem, day.shift)
            return working - day.shift, f"needs a day of {spans[0]}; a shift is {spans[1]}"
        return None

    def _has_room(self, served: Served, vehicle: int, stop: int) -> bool:
        load = math.fsum(self._day.terms_of(each).load for each in (*served[vehicle], stop))
        is_within = load <= self._day.vehicles[vehicle].capacity + TOLERANCE
        return is_within or not self._day.terms_of(stop).load

    def can_try_every_place(self, served: Served) -> bool:
        """Tell whether `trials` is quick enough for all the stops that are not served."""
        left = self._problem.size - len(self._problem.constraints.depots) - sum(map(len, served))
        return left * sum((len(stops) + 5) ** 2 for stops in served) <= _MOST_CALLS_TRIED

    def trials(self, served: Served, stop: int) -> Iterator[Timetable]:
        """Yield the timetable with the stop in each place of each vehicle that has room for it."""
        for vehicle in self._vehicles_for(stop):
            if self._has_room(served, vehicle, stop):
                stops, locked = served[vehicle], self._problem.constraints.locked_stops(vehicle)
                for place in range(min(len(locked), len(stops)), len(stops) + 1):
                    yield self.timed(vehicle, [*stops[:place], stop, *stops[place:]])

    def why(self, served: Served, stop: int) -> str:
        """Return why these routes leave a stop out. The text reads on from the stop's name."""
        if reason := self.impossible(stop):
            return reason
        if not any(self._has_room(served, each, stop) for each in self._vehicles_for(stop)):
            return self._lack_of_room(stop)
        if not self.can_try_every_place(served):
            return "no time was found for it beside the other stops"
        trials = list(self.trials(served, stop))
        if any(adds_no_fault(self._problem, table) for table in trials):
            return "is in no route yet, although one has room for it"
        broken = broken_limits(self._problem, min(trials, key=_harm))
        more = f", and {len(broken) - 1} more limits break" if len(broken) > 2 else ""
        faults = broken[0] if more else " and ".join(broken)
        return f"does not fit beside the other stops: in its best place, {faults}{more}"

    def _lack_of_room(self, stop: int) -> str:
        problem, day = self._problem, self._day
        name, vehicles = day.terms_of(stop).vehicle, self._vehicles_for(stop)
        asked = math.fsum(
            terms.load
            for each, terms in enumerate(day.terms)
            if each not in problem.constraints.depots and name in ("", terms.vehicle)
        )
        excess = asked - math.fsum(day.vehicles[each].capacity for each in vehicles)
        if excess <= TOLERANCE:
            return f"no room is left for its load of {load_text(problem, day.terms_of(stop).load)}"
        fleet = "one vehicle" if len(vehicles) == 1 else f"{len(vehicles):,} vehicles"
        carrier = day.vehicle_title(vehicles[0]) if name else fleet
        if day.load_unit:
            return f"{load_text(problem, excess)} too many for {carrier}"
        return f"the loads are {amount_text(excess)} too much for {carrier}"


def _harm(table: Timetable) -> tuple[bool, float]:
    return table.length == math.inf, sum(call.late for call in table.calls) + table.overtime
