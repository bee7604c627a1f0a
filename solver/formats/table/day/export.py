"""A day as a table: the user's rows, with the vehicle and the times that were planned."""

from dataclasses import replace

from solver.base.clock import clock_text
from solver.base.errors import InputError
from solver.base.notices import Notify, ignore
from solver.formats.cells.bad_rows import with_left_out
from solver.formats.cells.clock import DAY
from solver.formats.table import route
from solver.formats.table.choices import Choices
from solver.formats.table.day.columns import DayColumns
from solver.formats.table.day.day_table import rows_of_sheet
from solver.formats.table.day.edits import with_terms_written
from solver.formats.table.day.terms import read_terms
from solver.problem import Problem
from solver.problem.day import NO_TERMS, Terms, Window
from solver.problem.source_table import HOUR_ROLES, Role, Sheet, Typed
from solver.problem.timetable import Call, Timetable
from solver.runs.project import Project

_FIELDS = {
    "windows": HOUR_ROLES,
    "service": (Role.SERVICE,),
    "load": (Role.LOAD,),
    "vehicle": (Role.VEHICLE,),
}
"""The roles of the columns that give each field of `Terms`."""
_FIRST = tuple(route.PLANNED + each for each in ("vehicle", "arrival", "start", "departure"))


def table_of(project: Project, notify: Notify) -> Sheet:
    """Return what a table export holds, with a day or without one."""
    problem = project.problem
    if not problem.has_day:
        return route.table_of(project, notify)
    problem = problem.with_stops(sheet=sheet_with_day(problem))
    project = replace(project, problem=problem)
    if project.shown is None or not project.route().solution.routes:
        return route.table_of(project, notify)
    solution, sheet = project.route().solution, route.stops_table(project, numbers_routes=False)
    tables = solution.timetables(problem)
    rows = [planned_cells(problem, table, call) for table in tables for call in table.calls]
    for title in dict.fromkeys(title for row in rows for title in row):
        sheet = sheet.with_column(title, Role.OTHER, tuple(row.get(title, "") for row in rows))
    sheet = _with_times_first(sheet)
    if solution.unserved:
        sheet = _with_unserved(sheet, problem, dict(solution.unserved))
    return with_left_out(sheet)


def planned_cells(problem: Problem, table: Timetable, call: Call) -> dict[str, str]:
    """Return what was planned for a call, by the titles of `route.is_planned`."""
    cells = {"vehicle": problem.day.vehicle_name(table.vehicle)}
    if table.has_times:
        times = {"arrival": call.arrival, "start": call.start, "departure": call.leave}
        if table.has_departure and problem.day.has_clock:
            cells |= {title: _clock_cell(time) for title, time in times.items()}
        else:
            cells |= {title: _number_cell(problem, time) for title, time in times.items()}
        if call is table.calls[0]:
            cells |= {"arrival": "", "start": ""}
        elif call is table.calls[-1] and call not in table.served[-1:]:
            cells |= {"start": "", "departure": ""}
        if problem.day.has_time_limits:
            late = max(call.late, table.overtime if call is table.calls[-1] else 0)
            cells["wait_min"] = _number_cell(problem, call.waiting)
            cells["late_min"] = _number_cell(problem, late)
    if problem.day.has_loads:
        cells["on_board"] = _number_cell(problem, call.on_board, 6)
    return {route.PLANNED + title: cell for title, cell in cells.items()}


def _clock_cell(minutes: float) -> str:
    if not minutes < DAY - 0.5:
        return clock_text(minutes)  # a workbook's time would not show that it is the next day
    return Typed.of(clock_text(minutes), int(minutes + 0.5) / DAY, "hh:mm")


def _number_cell(problem: Problem, value: float, decimals: int = 1) -> str:
    rounded = round(value, decimals if problem.day.has_clock else 6)
    text = f"{rounded:.15g}".replace(".", problem.sheet.decimal if problem.sheet else ".")
    return Typed.of(text, rounded, "General")


def _with_times_first(sheet: Sheet) -> Sheet:
    first = [0, *(place for place, title in enumerate(sheet.header) if title in _FIRST)]
    order = [*first, *(place for place in range(len(sheet.header)) if place not in first)]
    return replace(
        sheet,
        header=tuple(sheet.header[place] for place in order),
        roles=tuple(sheet.roles[place] for place in order),
        columns=tuple(sheet.columns[place] for place in order),
    )


def _with_unserved(sheet: Sheet, problem: Problem, reasons: dict[int, str]) -> Sheet:
    """Put the unserved stops under the routes, with a column of their reasons."""
    own, added = route.own_columns([*sheet.header]), iter(route.sheet_of(problem).columns)
    count, blank = len(sheet.columns[0]), ("",) * problem.size
    sources = [blank if place in own else next(added) for place in range(len(sheet.header))]
    columns = tuple(
        (*column, *(source[stop] for stop in reasons))
        for column, source in zip(sheet.columns, sources, strict=True)
    )
    cells = (*[""] * count, *reasons.values())
    return replace(sheet, columns=columns).with_column(route.UNSERVED, Role.OTHER, cells)


def terms_to_write(problem: Problem, stop: int) -> Terms:
    """Return a stop's terms. The start has the departure as its earliest time."""
    terms, departure = problem.day.terms_of(stop), problem.day.departure
    if departure is None or terms.windows or stop != problem.constraints.ends_of(0)[0]:
        return terms
    return replace(terms, windows=(Window(departure),))


def sheet_with_day(problem: Problem) -> Sheet:
    """Return the user's table, in which any cell that would not read back as the day is renewed."""
    sheet, day = route.sheet_of(problem), problem.day
    if not problem.has_day:
        return sheet
    terms = [terms_to_write(problem, stop) for stop in range(problem.size)]
    for field, roles in _FIELDS.items():
        written = _written_terms(sheet, roles)
        for stop, meant in enumerate(terms):
            found = None if written is None else written.get(stop + 1, NO_TERMS)
            if found is None or getattr(found, field) != getattr(meant, field):
                sheet = with_terms_written(sheet, stop, roles[0], meant, day.has_clock)
    return sheet


def _written_terms(sheet: Sheet, roles: tuple[Role, ...]) -> dict[int, Terms] | None:
    """Return what some columns say by themselves, or None if that needs an answer from the user."""
    places = {place: role for place, role in enumerate(sheet.roles) if role in roles}
    if not places:
        return {}
    header, rows, context = rows_of_sheet(sheet, Choices(), ignore)
    try:
        return read_terms(header, rows, DayColumns(places, [], set()), context).terms
    except InputError:
        return None
