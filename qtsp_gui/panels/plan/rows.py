"""The rows of Plan's list: the routes in order, and under them whatever is on no route."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from solver import Problem
from solver.base.arrays import NO_CITY
from solver.problem.address_match import address_doubt
from solver.problem.editing import can_place_cities
from solver.problem.not_today import NOT_TODAY
from solver.problem.timetable import Call, Timetable
from solver.reporting.plan_wording import lateness_text, route_facts, route_faults
from solver.runs.route_edits import fixed_ends
from solver.runs.solution import Solution

# A benchmark's file may have a vehicle for each stop, and use a few.
_MOST_IDLE_VEHICLES = 5


class Kind(Enum):
    STOP = auto()
    LEFT_OUT = auto()
    HEADING = auto()
    REMARK = auto()
    """It says what is wrong with the row above it."""
    NEW = auto()


class Row(NamedTuple):
    kind: Kind
    stop: int = NO_CITY
    vehicle: int | None = None
    """The row belongs to the route of this vehicle."""
    place: int = 0
    """This is its place among the visits of all routes, or among the rows that are left out."""
    text: str = ""
    """This is a stop's number, or all that a heading or a remark says."""
    call: Call | None = None
    fault: str = ""
    """This says why the row is late, is on no route, or is left out."""
    is_end: bool = False
    """If true, a route must start or end here."""
    is_locked: bool = False


class Showing(Enum):
    ALL = "All stops"
    ATTENTION = "To be checked"
    LEFT_OUT = "Not today"


@dataclass(frozen=True)
class Sieve:
    """This says which rows are listed, and in which order."""

    showing: Showing = Showing.ALL
    vehicle: int | None = None
    search: str = ""
    sorted_by: str = ""
    """This is the title of a column. Without one, the rows are in the order of the routes."""
    is_descending: bool = False


class Section(NamedTuple):
    heading: Row | None
    rows: list[Row]


def sections_of(
    problem: Problem, solution: Solution | None, timetables: Sequence[Timetable]
) -> list[Section]:
    """Return every row. With no solution, the stops come as they stand in the table."""
    if solution is None:
        ends = {problem.start, problem.end} if problem.is_plain else problem.constraints.depots
        rows = [Row(Kind.STOP, s, text=str(s + 1), is_end=s in ends) for s in range(problem.size)]
        sections = [Section(None, rows)]
    else:
        unserved = [Row(Kind.STOP, stop, fault=reason) for stop, reason in solution.unserved]
        sections = [*_headed("Not served", unserved), *_routes(problem, solution, timetables)]
    absent, unread = [], []
    for place, row in enumerate(problem.left_out):
        if row.absent:
            fault = "" if row.reason == NOT_TODAY else row.reason
            absent.append(Row(Kind.LEFT_OUT, place=place, fault=fault))
        else:
            unread.append(Row(Kind.LEFT_OUT, place=place, fault=row.explanation))
    return [*sections, *_headed("Not today", absent), *_headed("Left out of the file", unread)]


def _headed(title: str, rows: list[Row]) -> list[Section]:
    return [Section(Row(Kind.HEADING, text=f"{title} ({len(rows):,})"), rows)] if rows else []


def _routes(
    problem: Problem, solution: Solution, timetables: Sequence[Timetable]
) -> Iterator[Section]:
    day, ends, first = problem.day, fixed_ends(problem), 0
    has_headings = len(day.vehicles) > 1 or bool(solution.unserved)
    routes = dict(zip(solution.vehicles, solution.routes, strict=True))
    times = {each.vehicle: each for each in timetables}
    idle = [vehicle for vehicle in range(len(day.vehicles)) if vehicle not in routes]
    for vehicle in sorted([*routes, *idle[:_MOST_IDLE_VEHICLES]]):
        passed = problem.stops(routes[vehicle]).tolist() if vehicle in routes else []
        own, locked, rows = times.get(vehicle), set(day.vehicles[vehicle].locked), []
        for place, stop in enumerate(passed):
            call = own.calls[place] if own and own.has_departure else None
            number = "back" if place and stop == passed[0] else str(place + 1)
            fault = lateness_text(problem, call) if call else ""
            is_end, is_locked = stop in ends, stop in locked
            rows.append(
                Row(Kind.STOP, stop, vehicle, first + place, number, call, fault, is_end, is_locked)
            )
        first += len(passed)
        faults = route_faults(problem, own) if own else []
        facts = route_facts(problem, own) if own else ["no stops"]
        title = " · ".join([day.vehicle_title(vehicle), *faults, *facts])
        heading = Row(Kind.HEADING, vehicle=vehicle, text=title, fault=", ".join(faults))
        yield Section(heading if has_headings else None, rows)


def listed_rows(
    problem: Problem,
    sections: Sequence[Section],
    sieve: Sieve,
    is_found: Callable[[Row], bool],
    sort_key: Callable[[Row], Any] | None,
) -> list[Row]:
    """Return the rows that pass the sieve, with their headings and remarks."""

    def passes(row: Row) -> bool:
        if sieve.showing is Showing.LEFT_OUT and row.kind is not Kind.LEFT_OUT:
            return False
        if sieve.showing is Showing.ATTENTION and not (row.fault or doubt_of(problem, row)):
            return False
        return sieve.vehicle in (None, row.vehicle) and (not sieve.search or is_found(row))

    shows_all = sieve.showing is Showing.ALL and not sieve.search
    if sort_key:  # one list, with each stop once
        once: dict[tuple[Kind, int], Row] = {}
        for row in (row for section in sections for row in section.rows if passes(row)):
            once.setdefault((row.kind, row.stop if row.kind is Kind.STOP else row.place), row)
        rows = sorted(once.values(), key=sort_key, reverse=sieve.is_descending)
        sections = [Section(None, rows)]
    listed = []
    for heading, rows in sections:
        kept = [row for row in rows if passes(row)]
        is_idle_vehicle = (
            heading and not rows and shows_all and sieve.vehicle in (None, heading.vehicle)
        )
        if heading and (kept or is_idle_vehicle):
            listed.append(heading)
        for row in kept:
            listed.append(row)
            is_checking = sieve.showing is Showing.ATTENTION
            if remark := row.fault or (doubt_of(problem, row) if is_checking else ""):
                listed.append(row._replace(kind=Kind.REMARK, text=remark[0].upper() + remark[1:]))
    return [*listed, Row(Kind.NEW)] if shows_all and can_place_cities(problem) else listed


def doubt_of(problem: Problem, row: Row) -> str:
    """Return what is doubtful about the place of a row's stop."""
    if row.kind is not Kind.STOP:
        return ""
    space = problem.space
    about_place = space.faults().get(row.stop) or space.warnings().get(row.stop)
    return about_place or address_doubt(problem, row.stop)
