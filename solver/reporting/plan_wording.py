"""A plan in the words of someone with stops to visit."""

import math
from collections.abc import Sequence

import numpy as np

from solver.base.clock import amount_text, duration_text
from solver.problem import Problem
from solver.problem.reasons import load_text, span_text, time_text
from solver.problem.timetable import Call, Timetable
from solver.problem.travel import has_times
from solver.reporting.day_report import balance_text, day_remarks
from solver.reporting.wording import (
    bound_text,
    count_text,
    distance_text,
    journey_facts,
    saving_text,
    used_up_text,
)
from solver.runs.history import Stage
from solver.runs.result import Ending, Result
from solver.spaces.space import Journey

WARNING = "△"
"""A line that tells of a fault begins with this."""


def plan_lines(
    result: Result, problem: Problem, timetables: Sequence[Timetable] | None = None
) -> list[str]:
    """Return the totals, then how good the plan is and who made it, and then any faults."""
    if timetables is None:
        timetables = result.solution.timetables(problem) if problem.has_day else []
    quiet = [_origin_text(result, problem), used_up_text(result)]
    if problem.is_plain:
        quiet.append(saving_text(result.length, problem, in_hours=problem.unit == "min"))
    if problem.space.travel:
        quiet.append("times are estimates without traffic")
    if unread := sum(row.absent is None for row in problem.left_out):
        quiet.append(f"{count_text(unread, 'row')} of the file left out")
    lines = [_totals_text(result, problem, timetables), " · ".join(filter(None, quiet))]
    if timetables and result.settings:  # otherwise nothing has tried to make the shares fair
        lines.append(balance_text(problem, list(timetables)))
    journey = result.solution.journey(problem)
    ferries = [journey.ferry_text] if journey and journey.ferry_text else []
    lines += day_lines(problem, [*plan_faults(result, problem, timetables), *ferries])
    return [line[0].upper() + line[1:] for line in lines if line]


def tells_times(problem: Problem) -> bool:
    """Without a clock and without hours, as in a benchmark of loads, times only repeat lengths."""
    return has_times(problem) and (problem.day.has_clock or problem.day.has_time_limits)


def day_lines(problem: Problem, faults: Sequence[str] = ()) -> list[str]:
    """Return what a plan ignores or assumes, and then one line with all faults."""
    lines = [] if _lacks_speed(problem) else day_remarks(problem)
    if _lacks_speed(problem):
        faults = [*faults, "the hours and minutes need a speed: type one above the list"]
    text = " · ".join(faults)
    return [*lines, f"{WARNING} {text[0].upper()}{text[1:]}"] if text else lines


def _lacks_speed(problem: Problem) -> bool:
    """Tell whether the day has times that count for nothing, since no leg's time is known."""
    day = problem.day
    has_minutes = day.service or any(terms.service for terms in day.terms)
    departures = (day.departure, *(vehicle.departure for vehicle in day.vehicles))
    has_clock = day.has_time_limits or any(each is not None for each in departures)
    return bool(has_clock or has_minutes) and not has_times(problem)


def _totals_text(result: Result, problem: Problem, timetables: Sequence[Timetable]) -> str:
    stops = count_text(problem.stop_count, "stop")
    if unserved := len(result.solution.unserved):
        stops = f"{problem.stop_count - unserved:,} of {stops}"
    parts, journey = [stops], result.solution.journey(problem)
    if len(timetables) > 1:
        parts.append(count_text(len(timetables), "vehicle"))
    if timetables and tells_times(problem):
        working = span_text(problem, math.fsum(each.working for each in timetables))
        is_plain_span = len(timetables) == 1 and problem.day.has_clock
        parts.append(working if is_plain_span else f"{working} of work")
    elif journey:
        parts.append(duration_text(math.fsum(journey.minutes)))
    length = _length_text(problem, result.length, journey)
    return ", ".join([*parts, f"{length} {problem.space.length_remark}".strip()])


def _length_text(problem: Problem, length: float, journey: Journey | None) -> str:
    if journey is None:
        return (
            distance_text(length, problem)
            if problem.unit
            else f"a length of {distance_text(length, problem)}"
        )
    unit, kilometres = problem.distance_unit
    return f"{journey_facts(journey)['kilometres'] / kilometres:,.1f} {unit}"


def _origin_text(result: Result, problem: Problem) -> str:
    """Say how good the plan is, as far as that is known, or else what made it."""
    least = problem.space.least
    if result.is_drawn or result.is_kept:
        origin = (
            "ordered by hand" if result.is_drawn else "the earlier order, kept through your changes"
        )
        if result.optimal:
            return f"{origin} · no order is {'quicker' if least == 'quickest' else 'shorter'}"
        is_locked = any(vehicle.locked for vehicle in problem.day.vehicles)
        advice = (
            "Solve plans the stops after the locked ones" if is_locked else "Solve plans afresh"
        )
        return f"{origin} · {bound_text(result, least) or advice}"
    if result.optimal:
        return f"the {least} possible order, proven"
    parts = ["planned by PyVRP" if result.stage == Stage.ROUTING else bound_text(result, least)]
    if locked := sum(len(vehicle.locked) for vehicle in problem.day.vehicles):
        parts.append(f"after {count_text(locked, 'locked stop')}")
    if result.ending == Ending.STOPPED and not result.lower_bound:
        parts.append("stopped early, so a better order may exist")
    return " · ".join(filter(None, parts))


def plan_faults(result: Result, problem: Problem, timetables: Sequence[Timetable]) -> list[str]:
    """Return a short phrase for what is not served, and for each kind of limit that is broken."""
    faults = []
    if unserved := len(result.solution.unserved):
        faults.append(f"{count_text(unserved, 'stop')} not served")
    if late := sum(len(each.late_calls) for each in timetables):
        faults.append(f"{count_text(late, 'stop')} late")
    for times in timetables:
        title = problem.day.vehicle_title(times.vehicle)
        faults += [f"{title}: {fault}" for fault in _vehicle_faults(problem, times)]
    return faults


def _vehicle_faults(problem: Problem, times: Timetable) -> list[str]:
    faults = []
    if times.overload:
        faults.append(f"{load_text(problem, times.overload)} over its capacity")
    if times.overtime:
        faults.append(f"{span_text(problem, times.overtime)} past its hours")
    if times.misplaced:
        faults.append(f"{count_text(len(times.misplaced), 'stop')} of another vehicle")
    return faults


def route_faults(problem: Problem, times: Timetable) -> list[str]:
    """Return a short phrase for each kind of limit that one route breaks."""
    late = [f"{count_text(len(times.late_calls), 'stop')} late"] if times.late_calls else []
    return [*late, *_vehicle_faults(problem, times)]


def route_facts(problem: Problem, times: Timetable) -> list[str]:
    """Return one route's hours, load and length, a short phrase each."""
    facts, capacity = [], problem.day.vehicles[times.vehicle].capacity
    if times.has_departure and tells_times(problem):
        facts.append(f"{time_text(problem, times.departure)}–{time_text(problem, times.end)}")
    if times.has_times and problem.day.has_clock:
        facts.append(span_text(problem, times.working))
    if problem.day.has_loads or capacity < math.inf:
        load = load_text(problem, times.load)
        if capacity < math.inf:
            load = f"{amount_text(times.load)} of {load_text(problem, capacity)}"
        facts.append(load if problem.day.load_unit else f"load {load}")
    passed = np.array([call.stop for call in times.calls], dtype=np.int32)
    journey = problem.space.journey(passed[:-1], passed[1:])
    facts.append(_length_text(problem, times.length, journey))
    if times.waiting >= 1:
        facts.append(f"{span_text(problem, times.waiting)} of waiting")
    return facts


def lateness_text(problem: Problem, call: Call) -> str:
    """Return by how much a call is late, or nothing if it is in time."""
    if not call.late:
        return ""
    verb = "is due at" if call.window.earliest == call.window.latest else "closes at"
    return (
        f"{span_text(problem, call.late)} late: it {verb} {time_text(problem, call.window.latest)}"
    )


def call_text(problem: Problem, call: Call) -> str:
    """Return all the times of a call."""
    parts = [f"Arrives at {time_text(problem, call.arrival)}"]
    if call.waiting:
        parts.append(f"waits {span_text(problem, call.waiting)}")
    if call.leave > call.arrival:
        parts.append(f"leaves at {time_text(problem, call.leave)}")
    if problem.day.has_loads:
        parts.append(f"{load_text(problem, call.on_board)} still on board")
    return ", ".join(parts)
