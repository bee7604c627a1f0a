"""Edits to what a stop asks for. Each changes the user's table and the day together."""

import math
import re
from dataclasses import replace

from solver.base.clock import clock_text
from solver.base.errors import InputError, quoted
from solver.formats.cells import clock, titles, values
from solver.formats.table.day.amounts import split_unit, unit_in_title
from solver.formats.table.route import sheet_of
from solver.problem import Problem
from solver.problem.day import Terms, Window
from solver.problem.source_table import HOUR_ROLES, Role, Sheet


def window_text(window: Window, has_clock: bool = True) -> str:
    """Return a window as it can be typed, such as "08:00–12:00", "until 10:00" or "09:15"."""
    begin, end = (
        clock_text(time).replace(" +", "+") if has_clock else f"{time:g}" for time in window
    )
    if window.earliest == window.latest:
        return begin
    if window.latest == math.inf:
        return f"from {begin}"
    return f"{begin}–{end}" if window.earliest else f"until {end}"


def term_text(problem: Problem, stop: int, role: Role) -> str:
    """Return a stop's windows, service, load or vehicle as it can be typed."""
    terms = problem.day.terms_of(stop)
    if role in HOUR_ROLES:
        return ", ".join(window_text(each, problem.day.has_clock) for each in terms.windows)
    return terms_text(terms, role)


def _plain_windows(text: str) -> list[tuple[float, float]]:
    """Read windows such as "20–75" or "until 90", in a day whose times are plain numbers."""
    found = []
    for part in filter(None, map(str.strip, text.split(","))):
        part = re.sub(r"^from (.*)", r"\1-inf", re.sub(r"^until ", "0-", part))
        try:
            ends = [float(end) for end in re.split("[-–]", part, maxsplit=1)]
        except ValueError:
            raise InputError(f"{quoted(text)} is not a window. Write it like 20-75.") from None
        found.append((ends[0], ends[-1]))
    return found


def terms_text(terms: Terms, role: Role) -> str:
    if role in HOUR_ROLES:
        return ", ".join(map(window_text, terms.windows))
    if role == Role.SERVICE:
        return "" if terms.service is None else f"{terms.service:.10g}"
    if role == Role.LOAD:
        return f"{terms.load:.10g}" if terms.load else ""
    return terms.vehicle


def with_term_typed(problem: Problem, stop: int, role: Role, text: str) -> Problem:
    """Return the problem with a stop's windows, service, load or vehicle as the user typed it."""
    terms, is_empty = problem.day.terms_of(stop), clock.says_nothing(text)
    if role in HOUR_ROLES:
        windows = clock.windows(text) if problem.day.has_clock else _plain_windows(text)
        terms = replace(terms, windows=tuple(Window(*each) for each in windows))
    elif role == Role.SERVICE:
        terms = replace(terms, service=None if is_empty else clock.duration(text))
    elif role == Role.LOAD:
        decimal = problem.sheet.decimal if problem.sheet else "."
        if math.isnan(load := 0.0 if is_empty else values.number(split_unit(text)[0], decimal)):
            raise InputError(f"{quoted(text)} is not a load. Write one number.")
        terms = replace(terms, load=load)
    else:
        names = map(problem.day.vehicle_name, range(len(problem.day.vehicles)))
        known = {titles.loosely(name): name for name in names}
        name = known.get(titles.loosely(text), " ".join(text.split()))
        terms = replace(terms, vehicle="" if is_empty else name)
    day = problem.day.with_terms(stop, terms).with_named_vehicles()
    sheet = with_terms_written(sheet_of(problem), stop, role, terms)
    return problem.with_constraints(day=day).with_stops(sheet=sheet)


def with_terms_written(
    sheet: Sheet, row: int, role: Role, terms: Terms, has_clock: bool = True
) -> Sheet:
    """Return the table with one of a stop's terms in its cells, in a new column if need be."""
    texts = _hour_texts(sheet, terms) if role in HOUR_ROLES else {role: terms_text(terms, role)}
    if role in HOUR_ROLES and not has_clock and len(terms.windows) == 1:
        ends = zip((Role.EARLIEST, Role.LATEST), terms.windows[0], strict=True)
        texts = {own: sheet.number(time) for own, time in ends if time < math.inf}
    for place, held in enumerate(sheet.roles):
        if held == role or (held in HOUR_ROLES and role in HOUR_ROLES):
            sheet = sheet.with_cell(row, place, "")
    for own, text in texts.items():
        if not text:
            continue
        if own not in sheet.roles:
            title = (
                f"{own} (min)" if own in (Role.SERVICE, Role.EARLIEST, Role.LATEST) else own.value
            )
            sheet = sheet.with_column(title, own, ("",) * len(sheet.columns[0]))
        place = sheet.roles.index(own)
        if own in (Role.SERVICE, Role.LOAD):
            text = text.replace(".", sheet.decimal)
        if own == Role.SERVICE and unit_in_title(sheet.header[place]) != 1:
            text += " min"  # the other cells may be in another unit
        sheet = sheet.with_cell(row, place, text)
    return sheet


def _hour_texts(sheet: Sheet, terms: Terms) -> dict[Role, str]:
    """Return the cells for a stop's windows, in the table's own columns if they fit there."""
    if len(terms.windows) == 1:
        (earliest, latest), text = terms.windows[0], terms_text(terms, Role.WINDOW)
        if earliest == latest and Role.APPOINTMENT in sheet.roles:
            return {Role.APPOINTMENT: text}
        ends = {Role.EARLIEST: earliest, Role.LATEST: latest}
        given = {role: time for role, time in ends.items() if 0 < time < math.inf}
        if given and all(role in sheet.roles for role in given):
            return {role: window_text(Window(time, time)) for role, time in given.items()}
    has_only_appointments = Role.APPOINTMENT in sheet.roles and Role.WINDOW not in sheet.roles
    return {
        Role.APPOINTMENT if has_only_appointments else Role.WINDOW: terms_text(terms, Role.WINDOW)
    }
