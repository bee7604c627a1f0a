"""A planned day as lines of text and as data for JSON, and what a plan takes no account of."""

import math
from collections.abc import Iterator
from typing import Any

from solver.base.clock import amount_text
from solver.base.errors import listed
from solver.problem import Problem
from solver.problem.day import BALANCE, Window
from solver.problem.reasons import broken_limits, load_text, span_text, time_text
from solver.problem.timetable import Call, Timetable, departure_of
from solver.problem.travel import has_times
from solver.reporting.wording import count_text, distance_text
from solver.runs.solution import Solution


def day_remarks(problem: Problem) -> list[str]:
    """Return a sentence for each thing that is said of the day and has no effect, or is assumed."""
    day, space, remarks = problem.day, problem.space, []
    depots = [stop for stop in sorted(problem.constraints.depots) if stop < problem.size]
    if busy := [s for s in depots if day.terms_of(s).load or day.terms_of(s).service]:
        remarks.append(
            f"Nothing is served at a start or an end, so the load and the time given for "
            f"{listed([*map(problem.mention, busy)])} do not count."
        )
    is_timed = day.departure is not None or day.service or any(each.service for each in day.terms)
    if not has_times(problem) and (is_timed or day.has_time_limits):
        remarks.append("With no streets and no speed, the hours and the minutes do not count.")
    given = day.departure if day.has_clock and day.vehicles[0].departure is None else None
    if given is not None and (leave := departure_of(problem, 0) or 0.0) > given:
        start = problem.mention(problem.constraints.ends_of(0)[0])
        remarks.append(
            f"The start, {start}, opens at {time_text(problem, leave)}, so the day begins then."
        )
    if day.has_clock and (night := _stops_of_the_next_day(problem)):
        names = listed([*map(problem.mention, night)])
        remarks.append(f"The hours of {names} are taken to follow the evening, on the next day.")
    if space.travel and day.speed is not None:
        remarks.append("The streets give the times, so the speed does not count.")
    if problem.has_day and day.has_clock and day.speed is None and not space.has_coordinates:
        remarks.append(
            "The table's values are taken as minutes. If they are kilometres, give a speed."
        )
    if not day.has_loads and any(each.capacity < math.inf for each in day.vehicles):
        remarks.append("No stop has a load, so the capacity has no effect.")
    if day.balance and len(day.vehicles) == 1:
        remarks.append("There is one vehicle, so there is nothing to balance.")
    return remarks


def _stops_of_the_next_day(problem: Problem) -> list[int]:
    before = problem.constraints.next_day_before
    hours = enumerate(terms.windows for terms in problem.day.terms)
    return [stop for stop, windows in hours if windows and windows[0].latest < before]


def balance_text(problem: Problem, tables: list[Timetable]) -> str:
    """Say how far apart the days are, if they were to be balanced and are not."""
    day = problem.day
    days = [table.working if table.has_times else table.length for table in tables]
    if not day.balance or len(day.vehicles) == 1:
        return ""
    if idle := len(day.vehicles) - len(tables):
        return f"The days are not balanced: no work was found for {count_text(idle, 'vehicle')}."
    if max(days) <= BALANCE * min(days):
        return ""
    text = span_text if tables[0].has_times else lambda problem, d: distance_text(d, problem)
    return (
        f"No plan was found with the days within 10% of each other. They run from "
        f"{text(problem, min(days))} to {text(problem, max(days))}."
    )


def faults(problem: Problem, solution: Solution) -> list[str]:
    """Return a line for each limit that is broken and each stop that is not served."""
    broken = (broken_limits(problem, table) for table in solution.timetables(problem))
    lines = [f"Limit broken: {phrase}" for phrases in broken for phrase in phrases]
    return lines + [f"Not served: {problem.name_of(s)}: {why}" for s, why in solution.unserved]


def timetable_lines(problem: Problem, solution: Solution) -> Iterator[str]:
    """Yield each vehicle's day, with a line for each call."""
    tables = solution.timetables(problem)
    for table in tables:
        yield ""
        yield _heading(problem, table)
        if not (table.has_times and (problem.day.has_clock or problem.day.has_time_limits)):
            names = (problem.name_of(call.stop) for call in table.calls)
            yield "  " + (" → " if problem.names else " ").join(names)
            continue
        times = [time_text(problem, call.start) for call in table.calls]
        width, sign = max(map(len, times)), "" if table.has_departure else "+"
        for time, call in zip(times, table.calls, strict=True):
            details = _details(problem, call) if call in table.served else ""
            yield f"  {sign}{time:>{width}}  {problem.name_of(call.stop)}{details}"
    if closing := [*filter(None, [balance_text(problem, tables)]), *faults(problem, solution)]:
        yield ""
        yield from closing


def _heading(problem: Problem, table: Timetable) -> str:
    day = problem.day
    parts = [count_text(len(table.served), "stop")]
    if table.has_times and day.has_clock:
        waiting = f", of which {span_text(problem, table.waiting)} waiting" if table.waiting else ""
        parts.append(f"{span_text(problem, table.working)}{waiting}")
    length = distance_text(table.length, problem)
    parts.append(f"{length} on the way" if problem.unit else f"length {length}")
    if day.has_loads:
        capacity = day.vehicles[table.vehicle].capacity
        share = f"{amount_text(table.load)} of {load_text(problem, capacity)}"
        parts.append(f"load {share if capacity < math.inf else load_text(problem, table.load)}")
    return f"{day.vehicle_title(table.vehicle)}: {' · '.join(parts)}"


def _details(problem: Problem, call: Call) -> str:
    load = problem.day.terms_of(call.stop).load
    carried = load_text(problem, load) if problem.day.load_unit else f"load {amount_text(load)}"
    parts = [
        _window_text(problem, call.window),
        f"waits {span_text(problem, call.waiting)}" if call.waiting >= 0.5 else "",
        carried if load else "",
    ]
    return f"  ({', '.join(filter(None, parts))})" if any(parts) else ""


def _window_text(problem: Problem, window: Window) -> str:
    earliest, latest = (time_text(problem, time) for time in window)
    if window.latest == math.inf:
        return f"from {earliest}" if window.earliest else ""
    if window.earliest == window.latest:
        return f"at {earliest}"
    return f"{earliest}–{latest}" if window.earliest else f"by {latest}"


def day_facts(problem: Problem, solution: Solution) -> dict[str, Any]:
    """Return `routes` and `unserved` for JSON, if the problem has a day. Stops count from 1."""
    if not problem.has_day:
        return {}
    routes = [
        {
            "vehicle": problem.day.vehicle_name(table.vehicle),
            "stops": [call.stop + 1 for call in table.served],
            "departure": table.departure if table.has_times else None,
            "starts": [call.start for call in table.served] if table.has_times else None,
            "end": table.end if table.has_times else None,
            "load": table.load,
            "length": int(table.length)
            if _is_whole(problem)
            else table.length / problem.unit_length,
            "broken_limits": broken_limits(problem, table),
        }
        for table in solution.timetables(problem)
        if table.served or table.length or problem.is_plain
    ]
    unserved = [{"stop": stop + 1, "reason": reason} for stop, reason in solution.unserved]
    return {"routes": routes, "unserved": unserved}


def _is_whole(problem: Problem) -> bool:
    return problem.integral and not problem.in_miles
