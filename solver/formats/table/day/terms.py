"""From the day's columns to what each stop asks for."""

from dataclasses import replace
from typing import NamedTuple

from solver.base.limits import MAX_VEHICLES
from solver.base.notices import Remedy, doubt, note, summary
from solver.formats.cells import clock
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row
from solver.formats.table.builders.context import Context
from solver.formats.table.day import amounts
from solver.formats.table.day.columns import DayColumns
from solver.formats.table.day.depots import with_depots
from solver.formats.table.day.hours import windows_by_row
from solver.problem import Problem
from solver.problem.day import Day, Terms, Vehicle, Window
from solver.problem.source_table import DAY_ROLES, Role


class TermsByRow(NamedTuple):
    terms: dict[int, Terms]
    load_unit: str


def read_terms(header: Row, rows: list[Row], columns: DayColumns, context: Context) -> TermsByRow:
    """Read the day's cells. A row with a faulty one is a bad row."""

    def column(role: Role) -> tuple[amounts.Texts, str]:
        for place in columns.places(role):
            cells = {row.number: row.at(place) for row in rows}
            said = {row: cell for row, cell in cells.items() if not clock.says_nothing(cell)}
            return said, header.at(place).strip() or role.value
        return {}, ""

    windows = windows_by_row(header, rows, columns, context)
    services = amounts.services(*column(Role.SERVICE), context)
    loads, unit = amounts.loads(*column(Role.LOAD), context)
    vehicles = amounts.vehicles(column(Role.VEHICLE)[0], rows[0].number if rows else 0, context)
    if (count := len(set(vehicles.values()))) > MAX_VEHICLES:
        fault = f"The table names {count:,} vehicles, but the limit is {MAX_VEHICLES:,}."
        raise TableError(f"{fault} Choose another column for them, or none.")
    terms = {
        row: Terms(
            tuple(Window(*each) for each in windows.get(row, ())),
            services.get(row),
            loads.get(row, 0.0),
            vehicles.get(row, ""),
        )
        for row in {*windows, *services, *loads, *vehicles}
    }
    return TermsByRow(terms, unit)


def with_terms(problem: Problem, read: TermsByRow, context: Context) -> Problem:
    """Return the problem that a builder has made, with its day."""
    terms = tuple(read.terms.get(row, Terms()) for row in context.stop_rows)
    names = [*dict.fromkeys(each.vehicle for each in terms if each.vehicle)]
    if all(map(str.isdecimal, names)):
        names.sort(key=lambda name: (len(name), name))
    day = Day(terms, tuple(map(Vehicle, names)))
    if not day.terms:
        return problem
    day = replace(day, load_unit=read.load_unit if day.has_loads else "")
    return with_depots(problem.with_constraints(day=day), context)


def tell_of_columns(header: Row, columns: DayColumns, context: Context) -> None:
    """Say which columns count, and which do not."""
    filled = [place for place in columns.roles if place not in columns.empty]
    if not context.choices.wants_day:
        if ignored := [header.mention(place) for place in sorted([*filled, *columns.unused])]:
            kinds = {columns.roles[place] for place in filled}
            remedy = Remedy("use-depart")
            if kinds and kinds <= {Role.LOAD, Role.VEHICLE}:
                remedy = Remedy("use-capacity") if Role.LOAD in kinds else Remedy("use-vehicles")
            context.notify(note("day-columns-ignored", remedy, columns=ignored))
        return
    if filled:
        places = {role: [p for p in columns.places(role) if p in filled] for role in DAY_ROLES}
        named = {r: " and ".join(map(header.mention, each)) for r, each in places.items() if each}
        context.notify(summary("day-columns", columns=named))
    if columns.unused:
        notice = note if context.choices.day_columns else doubt
        unused = [*map(header.mention, columns.unused)]
        context.notify(notice("day-columns-unused", Remedy("name-day-column"), columns=unused))
