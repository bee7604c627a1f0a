"""Edits of the day: what stops ask for, which of them are due today, and the vehicles."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from qtsp_gui.model.document import Document
from qtsp_gui.model.editor import Editor
from solver import InputError, Problem
from solver.base.arrays import NO_CITY
from solver.base.errors import quoted
from solver.formats.cells import clock, values
from solver.formats.table.day.edits import with_term_typed
from solver.formats.table.further_rows import with_address_titles
from solver.formats.table.route import sheet_of
from solver.problem.day import Day
from solver.problem.not_today import with_stops_absent, with_stops_back
from solver.problem.source_table import Role
from solver.problem.travel import has_times
from solver.reporting.wording import count_text

TERM_TITLES = {
    Role.WINDOW: "Hours",
    Role.SERVICE: "Minutes",
    Role.LOAD: "Load",
    Role.VEHICLE: "Vehicle",
}
PROPOSED_SPEED = 30.0


def typed_amount(text: str) -> float | None:
    """Read a number with a decimal point or comma. Nothing typed gives None."""
    if not text.strip():
        return None
    if math.isnan(number := values.number(text, "." if "." in text else ",")):
        raise InputError(f"{quoted(text)} is not a number. Type one like 40 or 7.5.")
    return number


def typed_time(day: Day, text: str) -> float | None:
    return clock.clock_time(text) if day.has_clock and text.strip() else typed_amount(text)


def typed_duration(day: Day, text: str) -> float | None:
    return clock.duration(text) if day.has_clock and text.strip() else typed_amount(text)


class DayEditor:
    def __init__(self, document: Document, editor: Editor) -> None:
        self._document, self._editor = document, editor

    def set_term(self, stops: list[int], role: Role, text: str) -> bool:
        """Give these stops the hours, minutes, load or vehicle that was typed."""

        def change(problem: Problem) -> Problem:
            for stop in stops:
                problem = with_term_typed(problem, stop, role, text)
            return problem

        title = f"change the {TERM_TITLES[role].lower()}"
        return self._editor.may_edit() and self._editor.apply(title, change, stops)

    def set_departure(self, text: str) -> bool:
        """Straight lines get a speed as well if they have none, since a clock time needs one."""
        lacks_speed = bool(text.strip()) and not has_times(self._document.problem)

        def fields(day: Day) -> dict[str, Any]:
            speed = PROPOSED_SPEED if lacks_speed else day.speed
            return {"departure": typed_time(day, text), "speed": speed}

        is_done = self._change_day("change the departure", fields)
        if is_done and lacks_speed:
            self._editor.reported.emit(
                f"The times are for straight lines at {PROPOSED_SPEED:g} km/h. Type your own speed."
            )
        return is_done

    def set_service(self, text: str) -> bool:
        return self._change_day(
            "change the usual minutes", lambda day: {"service": typed_duration(day, text) or 0.0}
        )

    def set_speed(self, text: str) -> bool:
        """The speed is typed in the unit in which distances are shown."""
        kilometres = self._document.problem.distance_unit[1]

        def fields(_: Day) -> dict[str, Any]:
            speed = typed_amount(text)
            return {"speed": None if speed is None else speed * kilometres}

        return self._change_day("change the speed", fields)

    def set_vehicles(self, day: Day, origins: Sequence[int | None]) -> None:
        """Take the vehicles and the aims of this day. Each vehicle had a place before, or is new.

        Stops follow a vehicle's new name, and those of a vehicle that is gone are free for any.
        """
        before = self._document.problem
        names = dict.fromkeys(map(before.day.vehicle_name, range(len(before.day.vehicles))), "")
        for place, origin in enumerate(origins):
            if origin is not None:
                names[before.day.vehicle_name(origin)] = day.vehicle_name(place)
        asked = [terms.vehicle for terms in before.day.terms]
        changed = {stop: names[old] for stop, old in enumerate(asked) if names.get(old, old) != old}

        def change(problem: Problem) -> Problem:
            problem = problem.with_constraints(day=day)
            for stop, name in changed.items():
                problem = with_term_typed(problem, stop, Role.VEHICLE, name)
            return _with_absent_following(problem.with_day(vehicles=day.vehicles), names)

        if day == before.day or not self._editor.may_edit():
            return
        freed = sum(not name for name in changed.values())
        if self._editor.apply("change the vehicles", change, self._document.selection) and freed:
            self._editor.reported.emit(f"Any vehicle may now serve {count_text(freed, 'stop')}.")

    def take_out(self, stops: list[int]) -> None:
        """Leave these stops out for today, and keep their rows."""
        if not (stops and self._editor.may_remove()):
            return
        before = self._document.problem
        if self._editor.apply(
            f"take out {count_text(len(stops), 'stop')}",
            lambda problem: with_stops_absent(with_table(problem), stops),
            origins=sorted(set(range(before.size)) - set(stops)),
        ):
            who = (
                before.mention(stops[0], "stop")
                if len(stops) == 1
                else count_text(len(stops), "stop")
            )
            self._editor.reported.emit(f"Moved {who} to “Not today”, at the end of the list.")

    def bring_back(self, places: list[int]) -> None:
        """Restore the stops at these places among the rows that are left out."""
        if not (places and self._editor.may_edit()):
            return
        try:
            problem, origins = with_stops_back(self._document.problem, places)
        except InputError as error:
            self._editor.refused.emit(str(error))
            return
        back = [stop for stop, origin in enumerate(origins) if origin == NO_CITY]
        self._document.edit(f"bring back {count_text(len(back), 'stop')}", problem, back, origins)

    def _change_day(self, text: str, fields: Callable[[Day], dict[str, Any]]) -> bool:
        return self._editor.may_edit() and self._editor.apply(
            text, lambda problem: problem.with_day(**fields(problem.day)), self._document.selection
        )


def with_table(problem: Problem) -> Problem:
    """Give the stops a table if they have none, and names that last when others are taken out."""
    if problem.sheet:
        return with_address_titles(problem)
    named = problem.with_stops(names=tuple(map(problem.name_of, range(problem.size))))
    return named.with_stops(sheet=sheet_of(named))


def _with_absent_following(problem: Problem, names: dict[str, str]) -> Problem:
    """Give the stops that are out for today the new names of their vehicles."""
    if (sheet := problem.sheet) is None:
        return problem
    titles = {
        title for title, role in zip(sheet.header, sheet.roles, strict=True) if role == Role.VEHICLE
    }
    rows = list(sheet.left_out)
    for place, row in enumerate(rows):
        if row.absent and (name := names.get(row.absent.terms.vehicle)) is not None:
            absent = row.absent._replace(terms=replace(row.absent.terms, vehicle=name))
            cells = tuple((title, name if title in titles else text) for title, text in row.cells)
            rows[place] = row._replace(absent=absent, cells=cells)
    return problem.with_stops(sheet=replace(sheet, left_out=tuple(rows)))
