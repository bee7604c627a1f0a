"""The step of the table reader that adds a day to a problem of places or of distances."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self

from solver.base.notices import Notice, Notify, warning
from solver.formats.cells import titles
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import NO_ROW, Cells, Row, filled
from solver.formats.table.builders.context import Context
from solver.formats.table.choices import Choices
from solver.formats.table.day import terms
from solver.formats.table.day.columns import DayColumns, detect
from solver.formats.table.detectors.places.columns import with_names
from solver.formats.table.reading import Kind, Reading
from solver.formats.table.route import own_columns
from solver.problem import Problem
from solver.problem.source_table import Role, Sheet


@dataclass(frozen=True)
class DayTable:
    """A table's rows as the file has them, and which of their columns are about the day."""

    header: Row
    rows: list[Row]
    columns: DayColumns
    context: Context

    @classmethod
    def of(cls, reading: Reading, cells: Cells, context: Context) -> Self:
        header, rows = reading.header, reading.body
        taken = {place for role, place in reading.roles.items() if role != Role.NAME}
        taken |= {*own_columns(header.cells), *(reading.address.places if reading.address else ())}
        if reading.kind is Kind.SQUARE and reading.names:
            # Its reading has only the distances, but other columns may stand beside them.
            rows = [cells.row(row.number) for row in rows]
            header = next(reversed(cells.above(min(row.number for row in rows))), NO_ROW)
            width = max(row.width for row in (header, *rows))
            names = {*map(titles.key, reading.names)}
            named = (p for p, title in enumerate(header.titles, 1) if titles.key(title) in names)
            end = max(named, default=header.width)
            taken = {0, *range(max(end - len(rows), 0), end), *range(header.width, width)}
        elif reading.kind in (Kind.SQUARE, Kind.PAIRS):
            return cls(NO_ROW, [], DayColumns({}, [], set()), context)
        elif name := context.choices.columns.get(Role.NAME):
            taken.add(header.place_of(name))
        rows = [row for row in rows if row.cells != header.cells]
        return cls(header, rows, detect(header, rows, taken, context.choices), context)

    def with_roles(self, reading: Reading) -> Reading:
        """Return the reading with the day's roles, and with no such column taken for names."""
        roles = self.columns.roles
        if not self.context.choices.wants_day or not roles:
            return reading
        if reading.roles.get(Role.NAME) in roles:
            others = {role: place for role, place in reading.roles.items() if place not in roles}
            rows = [row.blanked(roles) for row in reading.body]
            named = with_names(reading.header.blanked(roles), rows, others, self.context.choices)
            reading = replace(reading, roles=named)
        return replace(reading, day_roles=roles)

    def problem(self, reading: Reading, build: Callable[[Reading, Context], Problem]) -> Problem:
        """Read the day's cells, so that the builder leaves out bad rows, and add the day."""
        context = self.context
        if not reading.day_roles:
            problem = build(reading, context)
            terms.tell_of_columns(self.header, self.columns, context)
            return problem
        rows = [row for row in self.rows if row.number not in context.bad_rows.reasons]
        if rows and titles.is_total(next(iter(filled(rows[-1].cells)), "")):
            rows.pop()  # the builder has the better word for it
        read = terms.read_terms(self.header, rows, self.columns, context)
        problem = build(reading, context)
        if reading.kind is Kind.SQUARE:
            problem = self._with_columns(problem)
        terms.tell_of_columns(self.header, self.columns, context)
        return terms.with_terms(problem, read, context)

    def _with_columns(self, problem: Problem) -> Problem:
        assert problem.sheet is not None
        sheet, rows = problem.sheet, {row.number: row for row in self.rows}
        for place, role in self.columns.roles.items():
            cells = tuple(rows[number].at(place) for number in self.context.stop_rows)
            sheet = sheet.with_column(self.header.at(place) or role.value, role, cells)
        return problem.with_stops(sheet=sheet)


def rows_of_sheet(sheet: Sheet, choices: Choices, notify: Notify) -> tuple[Row, list[Row], Context]:
    """Return a problem's own table as the reader takes it, with its rows numbered from 1."""
    rows = [Row(n, [*cells]) for n, cells in enumerate(zip(*sheet.columns, strict=True), 1)]
    context = Context(
        choices, sheet.separator, notify, BadRows(False), [row.number for row in rows]
    )
    return Row(0, [*sheet.header]), rows, context


def with_day_of_sheet(problem: Problem, choices: Choices, notify: Notify) -> Problem:
    """Return the stops of a file that is no table, with the day that their own columns give.

    No preview could cure a fault in such a file, so it opens without its day, with a warning.
    """
    assert problem.sheet is not None
    sheet, notices = problem.sheet, list[Notice]()
    header, rows, context = rows_of_sheet(sheet, choices, notices.append)
    # A waypoint's "time" is when it was marked.
    taken = {p for p, role in enumerate(sheet.roles) if role or sheet.header[p] == "time"}
    columns = detect(header, rows, taken, choices)
    terms.tell_of_columns(header, columns, context)
    if choices.wants_day and columns.roles:
        roles = tuple(columns.roles.get(place, role) for place, role in enumerate(sheet.roles))
        try:
            read = terms.read_terms(header, rows, columns, context)
        except TableError as fault:
            notify(warning("day-of-points-unread", point=fault.line, fault=str(fault)))
            return problem
        problem = problem.with_stops(sheet=replace(sheet, roles=roles))
        problem = terms.with_terms(problem, read, context)
    for notice in notices:
        notify(notice)
    return problem
