"""The timetable of one route: its arrivals, waiting, lateness and load.

It takes any order of stops and reports what that breaks. Every time that is shown comes from here,
and so does the check of what a solver returns.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.base.arrays import Ints
from solver.problem import Problem
from solver.problem.day import MINUTES_A_DAY, Window
from solver.problem.travel import Travel, travel_along

TOLERANCE = 1e-6
"""Sums of times or loads may be out by this much through rounding."""
_ANY_TIME = (Window(),)
_USUAL_DEPARTURE = 8 * 60.0


class Call(NamedTuple):
    """A vehicle calls at a stop. The start and the end of its route are calls too."""

    stop: int
    arrival: float
    start: float
    """The service begins now, which is as early as it can."""
    leave: float
    window: Window
    """Of the stop's windows, this one is met, or is the last one that is missed."""
    on_board: float
    """The vehicle leaves with this load."""

    @property
    def waiting(self) -> float:
        return self.start - self.arrival

    @property
    def late(self) -> float:
        return _excess(self.start, self.window.latest)


@dataclass(frozen=True)
class Timetable:
    vehicle: int
    """This is its place among the day's vehicles."""
    calls: tuple[Call, ...]
    """There is one for each of `problem.stops(route)`."""
    served: tuple[Call, ...]
    """These are the calls without the start and the end."""
    length: float
    """This is the sum of the legs, in the problem's own distances."""
    driving: float
    load: float
    overload: float
    overtime: float
    """The vehicle ends this long after its hours or its shift."""
    misplaced: tuple[int, ...]
    """These stops ask for another vehicle."""
    has_times: bool
    """If false, no leg's time is known, and no time here has a meaning."""
    has_departure: bool
    """If false, nothing ties the route to the clock, and times count from 0 at its start."""

    @property
    def departure(self) -> float:
        return self.calls[0].leave

    @property
    def end(self) -> float:
        return self.calls[-1].leave

    @property
    def working(self) -> float:
        return self.end - self.departure

    @property
    def waiting(self) -> float:
        return sum(call.waiting for call in self.calls)

    @property
    def late_calls(self) -> tuple[Call, ...]:
        return tuple(call for call in self.calls if call.late)

    @property
    def keeps_limits(self) -> bool:
        is_broken = self.late_calls or self.overload or self.overtime or self.misplaced
        return not is_broken and self.length < math.inf


class _Step(NamedTuple):
    minutes: float
    windows: tuple[Window, ...]
    service: float


def _excess(value: float, limit: float) -> float:
    return value - limit if value > limit + TOLERANCE else 0.0


def departure_of(problem: Problem, vehicle: int) -> float | None:
    """Return when a vehicle leaves, if that is fixed. It waits for its start to open."""
    day = problem.day
    given = day.vehicles[vehicle].departure
    given = day.departure if given is None else given
    windows = day.terms_of(problem.constraints.ends_of(vehicle)[0]).windows
    if not windows:
        return given
    if given is None:
        return windows[0].earliest or None
    return max(given, _window_for(given, windows_of(problem, windows)).earliest)


def windows_of(problem: Problem, windows: tuple[Window, ...]) -> tuple[Window, ...]:
    """Return a stop's windows on the day's own clock.

    Those of the small hours may follow the evening. One that runs past midnight, as 22:00-06:00
    does, is also still open for a departure at 04:00.
    """
    if not windows or not problem.day.has_clock:
        return windows or _ANY_TIME
    constraints, (opens, closes) = problem.constraints, windows[-1]
    if passed := [each for each in windows if each.latest < constraints.next_day_before]:
        moved = [Window(a + MINUTES_A_DAY, b + MINUTES_A_DAY) for a, b in passed]
        return tuple(sorted([*windows[len(passed) :], *moved]))
    if MINUTES_A_DAY / 2 < opens < MINUTES_A_DAY < closes < opens + MINUTES_A_DAY / 2:
        # A departure at 0 is that of a table in plain minutes, whose times do not come round.
        last_night = Window(0.0, closes - MINUTES_A_DAY)
        if 0 < (constraints.first_departure or 0) < last_night.latest < windows[0].earliest:
            return (last_night, *windows)
    return windows


def latest_end(problem: Problem, vehicle: int) -> float:
    """Return the end of a vehicle's hours, which is on the next day if it is before they begin."""
    latest, departure = problem.day.vehicles[vehicle].latest, departure_of(problem, vehicle)
    begins_later = problem.day.has_clock and departure is not None and latest < departure
    return latest + MINUTES_A_DAY if begins_later else latest


def _window_for(arrival: float, windows: tuple[Window, ...]) -> Window:
    for window in windows:
        if arrival <= window.latest + TOLERANCE:
            return window
    return windows[-1]


def _times(departure: float, steps: Sequence[_Step]) -> list[tuple[float, float, float, Window]]:
    """Return the arrival, the start, the leaving and the window of each call after the first."""
    times, now = [], departure
    for minutes, windows, service in steps:
        arrival = now + minutes
        window = _window_for(arrival, windows)
        start = max(arrival, window.earliest)
        now = start + service
        times.append((arrival, start, now, window))
    return times


def _best_departure(steps: Sequence[_Step], latest_leave: float, latest: float) -> float:
    """Return the earliest departure that makes the day shortest and nothing later than it is."""
    best, departure = (math.inf, math.inf, 0.0), 0.0
    while departure <= latest_leave:
        # Leaving later uses up the waiting, until some call would miss its window.
        times, waited, slack = _times(departure, steps), 0.0, latest_leave - departure
        for arrival, start, _, window in times:
            waited += start - arrival
            slack = min(slack, waited + max(window.latest - start, 0.0))
        end = times[-1][2]
        slack = min(slack, waited + max(latest - end, 0.0))
        late = sum(_excess(start, window.latest) for _, start, _, window in times)
        late += _excess(end, latest)
        if not any(window.earliest for step in steps for window in step.windows):
            return min(slack, _USUAL_DEPARTURE)  # deadlines alone would have it leave at midnight
        leave = departure + min(slack, waited)
        if late > best[0] + TOLERANCE:
            break
        if end - leave < best[1] - TOLERANCE:
            best = late, end - leave, leave
        if slack >= waited:
            break
        departure += slack + 10 * TOLERANCE  # the call that was tight takes its next window
    return best[2]


def timetable(
    problem: Problem, route: Ints, vehicle: int = 0, travel: Travel | None = None
) -> Timetable:
    """Time a route, which begins with its start. Given `travel`, no leg is measured again."""
    day, passed = problem.day, problem.stops(route)
    lengths, minutes = travel_along(problem, passed, travel)
    stops: list[int] = passed.tolist()
    ends_at_stop = problem.is_open and problem.constraints.ends_of(vehicle)[1] is None
    served = stops[1:] if ends_at_stop else stops[1:-1]
    services = [day.service_at(stop) for stop in served] + [0.0]
    if minutes is None:
        steps = [_Step(0.0, _ANY_TIME, 0.0)] * len(lengths)
    else:
        windows = [windows_of(problem, day.terms_of(stop).windows) for stop in stops[1:]]
        if not ends_at_stop and stops[0] == stops[-1]:  # nobody waits to come home
            windows[-1:] = [(Window(0.0, each[-1].latest),) for each in windows[-1:]]
        steps = list(map(_Step, minutes.tolist(), windows, services))

    latest, departure = latest_end(problem, vehicle), departure_of(problem, vehicle)
    at_start = _ANY_TIME if minutes is None else windows_of(problem, day.terms_of(stops[0]).windows)
    is_on_clock = latest < math.inf or any(step.windows != _ANY_TIME for step in steps)
    if departure is None and is_on_clock and steps and math.isfinite(lengths.sum()):
        departure = _best_departure(steps, at_start[-1].latest, latest)
    leave = departure or 0.0

    load = on_board = math.fsum(day.terms_of(stop).load for stop in served)
    calls = [Call(stops[0], leave, leave, leave, _window_for(leave, at_start), load)]
    for stop, times in zip(stops[1:], _times(leave, steps), strict=True):
        on_board = max(on_board - day.terms_of(stop).load, 0.0)
        calls.append(Call(stop, *times, round(on_board, 9)))
    end_by = math.inf if minutes is None else min(latest, leave + day.shift)
    return Timetable(
        vehicle=vehicle,
        calls=tuple(calls),
        served=tuple(calls[1 : 1 + len(served)]),
        length=math.fsum(lengths.tolist()),
        driving=math.fsum(step.minutes for step in steps),
        load=load,
        overload=_excess(load, day.vehicles[vehicle].capacity),
        overtime=_excess(calls[-1].leave, end_by),
        misplaced=tuple(stop for stop in served if not day.may_serve(vehicle, stop)),
        has_times=minutes is not None,
        has_departure=minutes is not None and departure is not None,
    )
