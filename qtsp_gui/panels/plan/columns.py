"""The columns of Plan's list: what each shows of a row, and how a typed text changes a stop."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from typing import NamedTuple

from qtsp_gui.model.day_editor import TERM_TITLES
from qtsp_gui.panels.plan.rows import Kind, Row
from qtsp_gui.panels.route_table import RouteRows
from qtsp_gui.state.app_state import AppState
from solver.base.errors import quoted
from solver.formats.cells import values
from solver.formats.numbers import number_text
from solver.formats.table.day.edits import term_text
from solver.formats.table.stop_details import DetailColumns
from solver.problem.editing import WHOLE_ADDRESS, can_place_cities
from solver.problem.reasons import time_text
from solver.problem.source_table import MATCH_TITLE, Role, Sheet

TICK, NUMBER, TIME, NAME, ADDRESS = "Today", "No.", "Time", "Name", "Address"
_NUMBERS = re.compile(r"(\d+(?:\.\d+)?)")


class Column(NamedTuple):
    title: str
    text: Callable[[Row], str]
    edit: Callable[[int, str], object] | None = None
    """It takes a stop and the text that was typed."""
    is_number: bool = False
    value: Callable[[Row], float] | None = None
    """The rows are sorted by this, where their texts would give another order."""

    def sort_key(self, row: Row) -> object:
        """Empty cells come last, and the numbers within a text count as numbers."""
        if not (text := self.text(row)):
            return (1,)
        if self.value:
            return 0, self.value(row)
        parts = _NUMBERS.split(searchable(text))
        return 0, [float(part) if place % 2 else part for place, part in enumerate(parts)]


def searchable(text: str) -> str:
    """Return a text without capitals and accents, so that "cafe" finds "Café"."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


class Columns:
    """What a driver needs comes first, and the coordinates come last."""

    def __init__(self, state: AppState, has_clock_times: bool) -> None:
        self._state, self._editor = state, state.editor
        self._details = details = DetailColumns.of(state.problem)
        self._problem = problem = details.problem
        self._sheet = sheet = problem.sheet
        matches = (
            [p for p, title in enumerate(sheet.header) if title == MATCH_TITLE] if sheet else []
        )
        time = Column(TIME, self._time, value=lambda row: row.call.start if row.call else 0)
        self.all = _with_distinct_titles([
            Column(TICK, lambda _: ""),
            Column(NUMBER, lambda row: row.text, is_number=True),
            *([time] if has_clock_times else []),
            Column(NAME, self._name, self._editor.rename),
            *([Column(ADDRESS, self._address, self._set_address)] if details.address else []),
            *map(self._own_column, details.notes),
            *self._term_columns(),
            *map(self._own_column, (*details.phones, *details.others)),
            *self._leg_columns(),
            *(Column("Found as", partial(self._cell, place)) for place in matches),
            *self._coordinate_columns(),
        ])  # fmt: skip

    def has_words(self, row: Row, search: str) -> bool:
        """Tell whether a row has each word of a search in one of its texts."""
        texts = searchable(" ".join(each.text(row) for each in self.all if not each.is_number))
        return all(word in texts for word in searchable(search).split())

    @cached_property
    def _left_out(self) -> Sheet:
        """This is a table of the rows that are left out."""
        sheet = self._sheet
        assert sheet is not None
        return replace(sheet, columns=tuple(zip(*map(sheet.cells_of, sheet.left_out), strict=True)))

    def _cell(self, place: int, row: Row) -> str:
        if row.kind is Kind.LEFT_OUT:
            return str(self._left_out.columns[place][row.place])
        return str(self._sheet.columns[place][row.stop]) if self._sheet else ""

    def _own_column(self, place: int) -> Column:
        title = " ".join(self._sheet.header[place].split()) if self._sheet else ""
        return Column(
            title,
            partial(self._cell, place),
            lambda stop, text: self._editor.set_cell(stop, place, text),
        )

    def _time(self, row: Row) -> str:
        return time_text(self._problem, row.call.start) if row.call else ""

    def _name(self, row: Row) -> str:
        if row.kind is Kind.STOP:
            return self._problem.name_of(row.stop)
        left_out, roles = self._problem.left_out[row.place], self._left_out.roles
        name = self._cell(roles.index(Role.NAME), row) if Role.NAME in roles else ""
        return name or next((text for _, text in left_out.cells if text.strip()), "")

    def _address(self, row: Row) -> str:
        if row.kind is Kind.LEFT_OUT:
            return self._left_out.address(row.place)
        return self._sheet.address(row.stop) if self._sheet else ""

    def _set_address(self, stop: int, text: str) -> None:
        self._editor.set_cell(stop, WHOLE_ADDRESS, text)

    def _term_columns(self) -> list[Column]:
        """A column is there once some stop has such a term. The form under the list adds one."""
        terms = self._problem.day.terms
        is_used = {
            Role.WINDOW: any(each.windows for each in terms),
            Role.SERVICE: any(each.service is not None for each in terms),
            Role.LOAD: any(each.load for each in terms),
            Role.VEHICLE: any(each.vehicle for each in terms),
        }
        return [self._term_column(role) for role in TERM_TITLES if is_used[role]]

    def _term_column(self, role: Role) -> Column:
        unit = self._problem.day.load_unit if role is Role.LOAD else ""
        return Column(
            f"{TERM_TITLES[role]} ({unit})" if unit else TERM_TITLES[role],
            lambda row: term_text(self._problem, row.stop, role) if row.kind is Kind.STOP else "",
            lambda stop, text: self._state.day.set_term([stop], role, text),
            is_number=role in (Role.SERVICE, Role.LOAD),
        )

    def _leg_columns(self) -> list[Column]:
        shown, problem = self._state.runs.shown, self._problem
        if not (shown and shown.result.solution.routes):
            return []
        measured = RouteRows(problem, shown.result.solution)

        def column(title: str, lengths: list[float]) -> Column:
            def text(row: Row) -> str:
                if row.vehicle is None:
                    return ""
                return f"{lengths[row.place] / problem.unit_length:,.{measured.decimals}f}"

            title += f" ({problem.unit})" if problem.unit else ""
            return Column(title, text, None, True, lambda row: lengths[row.place])

        return [column("Leg", measured.legs.tolist()), column("Total", measured.totals.tolist())]

    def _coordinate_columns(self) -> list[Column]:
        problem = self._problem

        def column(axis: int, title: str) -> Column:
            return Column(
                title,
                lambda row: (
                    number_text(problem.data[row.stop, axis]) if row.kind is Kind.STOP else ""
                ),
                partial(self._set_coordinate, axis),
                is_number=True,
                value=lambda row: problem.data[row.stop, axis],
            )

        titles = self._state.document.adapter.axes if can_place_cities(problem) else ()
        return [column(axis, title) for axis, title in enumerate(titles)]

    def _set_coordinate(self, axis: int, stop: int, text: str) -> None:
        adapter, place = self._state.document.adapter, self._problem.data[stop, :2].tolist()
        if not values.is_number(text) and (pair := values.halves(text)):  # from an online map
            place = [adapter.coordinate(half, each) for each, half in enumerate(pair)]
        else:
            place[axis] = adapter.coordinate(text, axis)
        if any(map(math.isnan, place)):
            self._editor.refused.emit(f"{quoted(text)} does not fit here. Type one like 47.37.")
        else:
            self._editor.set_coordinates(stop, place)


def _with_distinct_titles(columns: list[Column]) -> list[Column]:
    """A column is sorted by its title, which one of the user's may share with one of ours."""
    distinct: dict[str, Column] = {}
    for column in columns:
        title = column.title
        while title in distinct:
            title += " "
        distinct[title] = column._replace(title=title)
    return list(distinct.values())
