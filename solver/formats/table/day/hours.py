"""Reads the columns of hours. What one cell leaves open is settled by all of them, or is asked."""

import datetime
import math
import re
import statistics
from collections.abc import Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

from solver.base.errors import listed, quoted
from solver.base.notices import Remedy, doubt, note, propose
from solver.formats.cells import clock
from solver.formats.cells.clock import DAY, NOON, Span, Window, Written
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row
from solver.formats.table.builders.context import Context
from solver.formats.table.choices import TIME_NUMBERS, WEEKDAYS
from solver.formats.table.day import weekdays
from solver.formats.table.day.amounts import unit_in_title
from solver.formats.table.day.columns import DayColumns
from solver.problem.source_table import HOUR_ROLES, Role, Typed

_SMALL_HOURS = 60, 6 * 60
"""Without AM or PM, a time from the first of these to the second may be in the afternoon."""
_FIRST_SERIAL = 36_500
"""Spreadsheets count the days since 1900, and had reached this number in 1999."""
_NUMBERS_BY_UNIT = {60.0: "hours", 1.0: "minutes", 1 / 60: "seconds"}


class _Cell(NamedTuple):
    row: int
    place: int
    text: str
    spans: list[Span]


def windows_by_row(
    header: Row, rows: list[Row], columns: DayColumns, context: Context
) -> dict[int, tuple[Window, ...]]:
    """Return the windows of the rows that have any. Where two roles give some, both must hold."""
    cells = _on_one_weekday([*_read_cells(header, rows, columns, context)], context)
    cells = _on_one_date(_in_right_half(_without_numbers(cells, header, context), context), context)
    by_row: dict[int, dict[int, _Cell]] = {}
    for cell in cells:
        by_row.setdefault(cell.row, {})[cell.place] = cell
    found: dict[int, tuple[Window, ...]] = {}
    overnight: list[int] = []
    for row, own in by_row.items():
        allowed: tuple[Window, ...] = ((0, math.inf),)
        for group in filter(None, _groups(own, columns)):
            windows = [_window(span, text, row, overnight, context) for span, text in group]
            allowed = _common(allowed, clock.merged([*filter(None, windows)]))
        if allowed:
            found[row] = allowed
        elif row not in context.bad_rows.reasons:
            texts = listed([quoted(cell.text) for cell in own.values()])
            context.bad_rows.add(row, f"No time fits all of {texts}.", "Correct one of them.")
    lone = (c for c in cells if columns.roles[c.place] == Role.WINDOW and len({*c.spans[0]}) == 1)
    for cell in islice(lone, 1):
        context.notify(doubt("lone-time", text=cell.text, row=cell.row))
    if overnight:
        context.notify(doubt("past-midnight", rows=sorted(set(overnight))))
    return found


def _read_cells(
    header: Row, rows: list[Row], columns: DayColumns, context: Context
) -> Iterator[tuple[_Cell, list[weekdays.Rule]]]:
    places = [place for place, role in columns.roles.items() if role in HOUR_ROLES]
    known: dict[str, list[weekdays.Rule] | None] = {}
    for row in rows:
        for place in places:
            if clock.says_nothing(cell := row.at(place)):
                continue
            text = clock.plain(cell)
            if isinstance(cell, Typed) and re.match(r"0[1-9]:", text):
                text = text[1:]  # the zero is ours, and so does not say that morning was meant
            if text not in known:
                known[text] = weekdays.written_rules(text)
            rules = known[text]
            is_one_end = columns.roles[place] in (Role.EARLIEST, Role.LATEST)
            if rules is not None and (not is_one_end or _has_one_end(rules, columns.roles[place])):
                yield _Cell(row.number, place, cell, []), rules
            else:
                what, like = "a time", "9:15 or 2:30 pm"
                if not is_one_end:
                    what, like = "a time or a window", "9:15, 8:00-12:00 or until 10:00"
                fault = f"{quoted(cell)} under {header.mention(place)} is not {what}."
                context.bad_rows.add(row.number, fault, f"Write it like {like}.")


def _has_one_end(rules: list[weekdays.Rule], role: Role) -> bool:
    for _, spans in rules:
        if len(spans) > 1:
            return False
        for span in spans:
            own, other = span if role == Role.EARLIEST else span[::-1]
            if own is None or other not in (None, own):
                return False
    return True


def _on_one_weekday(read: list[tuple[_Cell, list[weekdays.Rule]]], context: Context) -> list[_Cell]:
    """Give each cell its windows on the day of the week that is planned."""
    chosen = context.choices.weekday
    days = [WEEKDAYS.index(chosen)] if chosen else sorted(weekdays.EVERY_DAY)
    named = [
        (cell, rules) for cell, rules in read if rules[0][0] != weekdays.EVERY_DAY or rules[1:]
    ]
    if named and not chosen:
        # There is nothing to ask if all days on which any stop is open give the same hours.
        hours = {day: [weekdays.spans_on(rules, day) for _, rules in named] for day in days}
        days = [day for day in days if any(hours[day])] or days
        if any(hours[day] != hours[days[0]] for day in days):
            cell = named[0][0]
            question = f"Hours such as {quoted(cell.text)} depend on the day of the week."
            remedy = propose("name-weekday", weekday=WEEKDAYS[days[0]])
            raise TableError(f"{question} Choose the day.", remedy, cell.row)
        context.notify(note("weekdays-assumed", days=[WEEKDAYS[day].title() for day in days]))
    cells = [cell._replace(spans=weekdays.spans_on(rules, days[0])) for cell, rules in read]
    for cell in (cell for cell in cells if not cell.spans):
        fault = f"By {quoted(cell.text)}, this stop is closed on that day."
        context.bad_rows.add(cell.row, fault, "Leave it out, or correct its hours.")
    return [cell for cell in cells if cell.spans]


def _times(cells: list[_Cell]) -> Iterator[tuple[_Cell, Written]]:
    return ((cell, time) for cell in cells for span in cell.spans for time in span if time)


def _changed(cells: list[_Cell], changes: dict[Written, Written]) -> list[_Cell]:
    def span_after(span: Span) -> Span:
        return Span(*(time and changes.get(time, time) for time in span))

    return [cell._replace(spans=[*map(span_after, cell.spans)]) for cell in cells]


def _as_minutes(number: str, meaning: str) -> float | None:
    """Return a bare number as a time of day, or None if it cannot have that meaning."""
    whole, _, fraction = number.partition(".")
    if meaning == "h.mm":
        hours, minutes = int(whole), int(fraction.ljust(2, "0"))
        found = 60 * hours + minutes if minutes < 60 and len(fraction) <= 2 else math.inf
    elif meaning == "hhmm":
        hours, minutes = divmod(int(whole), 100)
        found = 60 * hours + minutes if minutes < 60 and not fraction.strip("0") else math.inf
    else:
        size = {"hours": 60, "minutes": 1, "seconds": 1 / 60, "days": DAY}[meaning]
        found = round(float(number) * size * 60) / 60
    return found if found <= 2 * DAY or (meaning == "minutes" and found < math.inf) else None


def _meanings(numbers: set[str]) -> list[str]:
    """Return what bare numbers could mean, without what is far-fetched or gives the same times."""
    amounts = [float(number) for number in numbers]
    fractions = {number.partition(".")[2] for number in numbers} - {""}
    if max(amounts) < 2 and any(0 < amount < 1 for amount in amounts):
        possible = ["days"]
    elif max(amounts) <= 24:
        # 8.30 is half past eight, but 8.5 and 8.25 could be decimal hours.
        is_clock = {*map(len, fractions)} == {2} and fractions - {"00", "25", "50", "75"}
        fits_clock = all(_as_minutes(number, "h.mm") is not None for number in numbers)
        possible = ["h.mm"] if is_clock and fits_clock else ["hours", "h.mm"]
    elif any(re.fullmatch(r"0\d{3}", number) for number in numbers):
        possible = ["hhmm"]
    elif max(amounts) > 2 * DAY:
        possible = ["seconds"] if max(amounts) > 4 * DAY else ["seconds", "minutes"]
    else:
        is_military = all(not 0 < each < 100 for each in amounts)
        possible = ["minutes", *["hhmm"] * is_military, *["hours"] * (max(amounts) <= 36)]
    times = {name: tuple(_as_minutes(each, name) for each in sorted(numbers)) for name in possible}
    distinct = {each: name for name, each in reversed(times.items()) if None not in each}
    return [name for name in possible if name in distinct.values()] or possible[:1]


def _without_numbers(cells: list[_Cell], header: Row, context: Context) -> list[_Cell]:
    """Turn bare numbers into times, by the user's choice, their titles or their sizes."""
    bare = [(cell, time) for cell, time in _times(cells) if time.number]
    if not bare:
        return cells
    meaning = context.choices.time_numbers
    amounts = [float(time.number) for _, time in bare]
    if not meaning and min(amounts) > _FIRST_SERIAL and any(each % 1 for each in amounts):
        return _changed(cells, {time: _from_serial(time) for _, time in bare})
    units = {unit_in_title(header.at(place)) for place in {cell.place for cell, _ in bare}}
    # "Opening hours" names no unit, and hours can be written in several ways.
    if not meaning and len(units := units - {None, 60.0}) == 1:
        meaning = _NUMBERS_BY_UNIT[units.pop() or 1.0]
    if not meaning:
        meaning, *others = _meanings({time.number for _, time in bare})
        cell, time = max(
            bare, key=lambda each: (_is_telling(each[1], meaning, others), -each[0].row)
        )
        if others:
            ways = " or ".join(TIME_NUMBERS[name] for name in (meaning, others[0]))
            answers = tuple({"time_numbers": name} for name in (meaning, others[0]))
            question = f"Times such as {quoted(time.number)} could be {ways}. Choose which."
            raise TableError(question, Remedy("either", answers), cell.row)
        is_bare_hour = meaning == "hours" and all(c.spans[0][0] == c.spans[0][1] for c, _ in bare)
        is_all_night = meaning == "minutes" and max(amounts) < _SMALL_HOURS[1]
        notice = doubt if is_bare_hour or is_all_night else note
        remedy, words = Remedy("other-time-numbers"), TIME_NUMBERS[meaning]
        if meaning != "hours" or is_bare_hour:  # "8-12" needs no remark
            context.notify(notice("time-numbers", remedy, text=time.number, meaning=words))
    changes = {}
    for cell, time in bare:
        if (minutes := _as_minutes(time.number, meaning)) is None:
            fault = f"{quoted(cell.text)} is not a time in {TIME_NUMBERS[meaning]}."
            context.bad_rows.add(cell.row, fault, "Write it like 9:15.")
        is_open = meaning in ("hours", "h.mm") and not time.number.startswith("0")
        changes[time] = time._replace(minutes=minutes or 0.0, number="", could_be_afternoon=is_open)
    return _changed([cell for cell in cells if cell.row not in context.bad_rows.reasons], changes)


def _from_serial(time: Written) -> Written:
    """Return a date with its time that a spreadsheet has saved as its count of days."""
    days, seconds = divmod(round(float(time.number) * DAY * 60), DAY * 60)
    date = datetime.date(1899, 12, 30) + datetime.timedelta(days)
    return Written(seconds / 60, date=date.isoformat())


def _is_telling(time: Written, meaning: str, others: list[str]) -> bool:
    """Tell whether a number shows the difference between the meanings."""
    other = _as_minutes(time.number, others[0]) if others else 0
    return _as_minutes(time.number, meaning) != other


def _in_right_half(cells: list[_Cell], context: Context) -> list[_Cell]:
    """Ask about a 2:30 that follows 11:00, in a table that has no PM and no time after 13:00."""
    times = [(cell, time, time.minutes or 0) for cell, time in _times(cells) if not time.date]
    early, late = _SMALL_HOURS
    small = [each for each in times if each[1].could_be_afternoon and early <= each[2] < late]
    changes = {time: time._replace(minutes=minutes + NOON) for _, time, minutes in small}
    if context.choices.clock == "12":
        moved_cells = _changed(cells, changes)
        return [cell._replace(spans=[*map(_ending_later, cell.spans)]) for cell in moved_cells]
    has_afternoon = any(time.could_be_afternoon and at >= NOON + early for _, time, at in times)
    if not small or has_afternoon or context.choices.clock:
        return cells
    as_written = [minutes for *_, minutes in times if minutes]
    moved = [changes.get(time, time).minutes or 0 for _, time, minutes in times if minutes]
    is_shorter = max(moved) - min(moved) <= max(as_written) - min(as_written)
    if is_shorter or any(_ending_later(span) != span for cell, *_ in small for span in cell.spans):
        cell, _, minutes = small[0]
        time_text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}"
        if not isinstance(cell.text, Typed):
            remedy = Remedy("night-or-afternoon", ({"clock": "24"}, {"clock": "12"}))
            question = f"{time_text} could be at night or in the afternoon. Choose which."
            raise TableError(question, remedy, cell.row)
        # A workbook's time is a definite one, but its owner may have typed it loosely.
        context.notify(doubt("night-assumed", propose("if-so", clock="12"), time=time_text))
    return cells


def _ending_later(span: Span) -> Span:
    """Return a window such as "9-6" with its end in the afternoon."""
    begin, end = span
    if begin and end and end.could_be_afternoon and (end.minutes or 0) < (begin.minutes or 0):
        is_cured = (begin.minutes or 0) < (later := (end.minutes or 0) + NOON)
        return Span(begin, end._replace(minutes=later)) if is_cured else span
    return span


def _on_one_date(cells: list[_Cell], context: Context) -> list[_Cell]:
    """Count times with dates from the midnight before the day. Rows of other days are faulty."""
    if not (dated := [(cell, time) for cell, time in _times(cells) if time.date]):
        return cells
    if any(time.is_utc for _, time in dated):
        context.notify(doubt("times-in-utc"))
    dates = {time.date for _, time in dated}
    orders = [{date: clock.day_number(date, first) for date in dates} for first in (True, False)]
    whole = [{d: n or 0 for d, n in each.items()} for each in orders if None not in each.values()]
    whole = whole or [{date: orders[0][date] or orders[1][date] or 0 for date in dates}]
    days = min(whole, key=lambda each: max(each.values()) - min(each.values()))
    firsts: dict[int, tuple[float, _Cell]] = {}
    for cell, time in dated:
        moment = DAY * days[time.date] + (time.minutes or 0)
        firsts[cell.row] = min(firsts.get(cell.row, (moment, cell)), (moment, cell))
    moments = [moment for moment, _ in firsts.values()]
    day = min(moments) // DAY
    # A night's round has no long pause, whereas the rounds of two days have.
    if max(moments) // DAY > day and max(moments) - min(moments) > NOON:
        day = statistics.mode(moment // DAY for moment in moments)
        usual = next(date for date in sorted(dates) if days[date] == day)
        for row, (moment, cell) in firsts.items():
            if moment // DAY != day:
                fault = f"{quoted(cell.text)} is on another day than most rows, {quoted(usual)}."
                context.bad_rows.add(row, fault, "Plan one day at a time.")
    changes = {
        time: time._replace(minutes=(time.minutes or 0) + DAY * (days[time.date] - day))
        for _, time in dated
    }
    return _changed([cell for cell in cells if cell.row not in context.bad_rows.reasons], changes)


def _groups(cells: dict[int, _Cell], columns: DayColumns) -> Iterator[list[tuple[Span, str]]]:
    """Yield the windows that each role gives a row, with their texts."""
    pairs = []
    for places in zip_longest(columns.places(Role.EARLIEST), columns.places(Role.LATEST)):
        first, last = (cells.get(place) for place in places)
        if first or last:
            span = Span(first and first.spans[0].begin, last and last.spans[0].end)
            pairs.append((span, " to ".join(cell.text.strip() for cell in (first, last) if cell)))
    yield pairs
    for role in (Role.WINDOW, Role.APPOINTMENT):
        own = (cells[place] for place in columns.places(role) if place in cells)
        yield [(span, cell.text) for cell in own for span in cell.spans]


def _window(
    span: Span, text: str, row: int, overnight: list[int], context: Context
) -> Window | None:
    begin, end = (
        usual if time is None else (time.minutes or 0) + DAY * time.days_later
        for time, usual in zip(span, (0, math.inf), strict=True)
    )
    if end == 0 and not begin:  # "until 0:00", or zeros that stand for no hours
        return 0, DAY if span.begin is None else math.inf
    window = clock.ordered(begin, end)
    has_dates = span.begin and span.end and span.begin.date != span.end.date
    if window is None or (end < begin and has_dates):
        fault = f"The window {quoted(text, 60)} ends before it begins."
        context.bad_rows.add(row, fault, f"Correct it. {clock.REVERSED_CURE}")
        return None
    if window[1] != end and end:
        overnight.append(row)
    return window


def _common(first: tuple[Window, ...], second: tuple[Window, ...]) -> tuple[Window, ...]:
    overlaps = ((max(a[0], b[0]), min(a[1], b[1])) for a in first for b in second)
    return tuple((begin, end) for begin, end in overlaps if begin <= end)
