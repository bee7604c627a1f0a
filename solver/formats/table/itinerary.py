"""A plan in the words that its drivers get, on paper, on a phone or in a navigation app."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Ints
from solver.base.clock import duration_text
from solver.base.errors import quoted
from solver.formats.addresses.match import Kind
from solver.formats.table.day.edits import window_text
from solver.formats.table.stop_details import DetailColumns, StopDetails
from solver.problem import Problem
from solver.problem.address_match import address_doubt
from solver.problem.reasons import broken_limits, load_text, span_text, time_text
from solver.problem.source_table import MATCH_TITLE, ON_GLOBE, LeftOut
from solver.problem.timetable import Call, Timetable
from solver.reporting.day_report import day_remarks
from solver.reporting.wording import count_text, distance_text
from solver.runs.project import Project

_MOST_LEFT_OUT_LETTERS = 200


class Entry(NamedTuple):
    """This is one stop of a round. Each text is empty where there is nothing to say."""

    stop: int
    details: StopDetails
    number: int = 0
    """It is the number on the stop's pin. The way home and an unserved stop have 0."""
    part: str = ""
    """It is "Start", "End" or "Back" for a row at which nobody is served."""
    time: str = ""
    window: str = ""
    stay: str = ""
    """This is the time at the stop, with any wait before it."""
    load: str = ""
    leg: str = ""
    alerts: tuple[str, ...] = ()
    """The driver must not miss these, such as a doubtful address or a late arrival."""

    def lines(self) -> list[str]:
        """Return all but the name and the leg, for a format that has one field for them."""
        details = self.details
        times = " · ".join(filter(None, (self.time, self.window, self.stay, self.load)))
        others = (f"{title}: {cell}" if title else cell for title, cell in details.others)
        texts = times, *self.alerts, details.address, details.phone, details.notes, *others
        return [text for text in texts if text]


@dataclass(frozen=True)
class Round:
    """This is one vehicle's part of the plan."""

    vehicle: int
    title: str
    """It names the vehicle, unless the day has just one and that has no name."""
    route: Ints
    entries: tuple[Entry, ...]
    summary: str
    alerts: tuple[str, ...]


@dataclass(frozen=True)
class Itinerary:
    title: str
    rounds: tuple[Round, ...]
    unserved: tuple[Entry, ...]
    """The first alert of each is the reason."""
    left_out: tuple[str, ...]
    footnote: str
    """This says how far the figures can be trusted, and credits the map."""


def itinerary_of(project: Project) -> Itinerary:
    problem, solution = project.problem, project.route().solution
    writer = _Writer(problem)
    tables = solution.timetables(problem) if problem.has_day else [None] * len(solution.routes)
    rounds = tuple(map(writer.round, solution.routes, solution.vehicles, tables))
    unserved = tuple(writer.unserved(stop, reason) for stop, reason in solution.unserved)
    notes = [f"Distances are {problem.space.length_remark}." if problem.space.length_remark else ""]
    if problem.space.travel:
        notes = [f"Times are estimates without traffic. Streets: {problem.space.credit}."]
    notes += day_remarks(problem)
    left_out = tuple(_left_out_text(problem, each) for each in problem.left_out)
    return Itinerary(problem.name or "Route", rounds, unserved, left_out, " ".join(notes).strip())


def _left_out_text(problem: Problem, row: LeftOut) -> str:
    """Give enough of the row to ring the customer, but not what a look-up has added to it."""
    sheet = problem.sheet
    assert sheet is not None
    roles = zip(sheet.header, sheet.roles, strict=True)
    added = {MATCH_TITLE, *(title for title, role in roles if role in ON_GLOBE)}
    cells = [cell for title, cell in row.cells if cell.strip() and title not in added]
    content = " ".join(", ".join(cells or [cell for _, cell in row.cells]).split())
    return f"{quoted(content, _MOST_LEFT_OUT_LETTERS)} · {row.explanation}"


class _Writer:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._columns = problem, DetailColumns.of(problem)
        self._hard_to_reach = problem.space.warnings()
        self._has_vehicles = len(problem.day.vehicles) > 1 or problem.day.vehicles[0].name

    def round(self, route: Ints, vehicle: int, table: Timetable | None) -> Round:
        problem = self._problem
        stops, journey = problem.stops(route).tolist(), problem.journey(route)
        if journey:
            legs = [*map(self._drive_text, journey.kilometres.tolist(), journey.minutes.tolist())]
            total = self._drive_text(math.fsum(journey.kilometres), math.fsum(journey.minutes))
            total += " on the way"
        else:
            lengths = problem.legs(route).tolist()
            legs = [distance_text(length, problem) for length in lengths]
            total = distance_text(math.fsum(lengths), problem)
            total = total if problem.unit else f"a length of {total}"
        entries = []
        for place, stop in enumerate(stops):
            part = "Start" if not place else "Back" if place == len(route) else ""
            has_end = (
                problem.constraints.ends_of(vehicle)[1] == stop if table else problem.end == stop
            )
            part = part or ("End" if has_end and place == len(stops) - 1 else "")
            entry = self._entry(stop, [])
            entry = entry._replace(number=0 if part == "Back" else place + 1, part=part)
            if part == "Back":  # all was said at the start
                entry = entry._replace(
                    details=entry.details._replace(notes="", others=()), alerts=()
                )
            if place:
                ferries = journey.ferries[place - 1] if journey and journey.ferries else ()
                alerts = (*entry.alerts, *(f"On the way here, take {each}." for each in ferries))
                entry = entry._replace(leg=legs[place - 1], alerts=alerts)
            entries.append(self._timed(entry, table, table.calls[place]) if table else entry)
        count = problem.stop_count if table is None or problem.is_plain else len(table.served)
        facts = [count_text(count, "stop"), *(self._facts(table) if table else ()), total]
        title = f"Route {vehicle + 1}" if vehicle else ""
        title = problem.day.vehicle_title(vehicle) if self._has_vehicles else title
        alerts = tuple(map(_sentence, broken_limits(problem, table))) if table else ()
        return Round(vehicle, title, route, tuple(entries), " · ".join(facts), alerts)

    def _facts(self, table: Timetable) -> Iterator[str]:
        problem = self._problem
        if table.load:
            yield load_text(problem, table.load)
        if table.has_departure:
            yield f"{time_text(problem, table.departure)} to {time_text(problem, table.end)}"
        if table.has_times and problem.day.has_clock:
            yield f"{duration_text(table.working)} in all"

    def _drive_text(self, kilometres: float, minutes: float) -> str:
        unit, size = self._problem.distance_unit
        length = f"{kilometres / size:,.1f}" if kilometres / size >= 0.05 else "under 0.1"
        return f"{length} {unit}, {duration_text(minutes)}"

    def _entry(self, stop: int, alerts: list[str]) -> Entry:
        problem, terms = self._problem, self._problem.day.terms_of(stop)
        if doubt := address_doubt(problem, stop):
            doubt = doubt.removeprefix("house, ")
            doubt = doubt.replace(Kind.STREET, "house not found")
            alerts.append(f"Check the address: {doubt}.")
        if stop in self._hard_to_reach:
            alerts.append(f"This stop {self._hard_to_reach[stop]}.")
        windows = ", ".join(window_text(each, problem.day.has_clock) for each in terms.windows)
        if len(terms.windows) == 1 and np.ptp(terms.windows[0]) == 0:
            windows = f"appointment {windows}"
        load = load_text(problem, terms.load) if terms.load else ""
        load = f"load {load}" if load and not problem.day.load_unit else load
        details = self._columns.details(stop)
        return Entry(stop, details, window=windows, load=load, alerts=tuple(alerts))

    def _timed(self, entry: Entry, table: Timetable, call: Call) -> Entry:
        problem = self._problem
        if entry.part:
            entry = entry._replace(load="")  # a depot's own load is not carried
        if not table.has_times:
            return entry
        length_of = partial(span_text, problem)
        stay = [f"{length_of(call.leave - call.start)} here"] if call.leave > call.start else []
        if call.waiting >= 0.5:
            arrival = time_text(problem, call.arrival)
            stay.insert(0, f"arrive {arrival} and wait {length_of(call.waiting)}")
        late = (f"Late by {length_of(call.late)}.",) if call.late else ()
        time = time_text(problem, call.start) if table.has_departure else ""
        return entry._replace(time=time, stay=", ".join(stay), alerts=(*late, *entry.alerts))

    def unserved(self, stop: int, reason: str) -> Entry:
        return self._entry(stop, [f"Not served: {reason}."])


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:].removesuffix(".") + "."
