"""Reads a column of minutes at a stop, of loads, or of vehicles."""

import math
import re
import statistics

from solver.base.errors import quoted
from solver.base.limits import MAX_DAY_VALUE
from solver.base.notices import Remedy, doubt
from solver.formats.cells import clock, day_vocabulary, titles, values
from solver.formats.cells.errors import TableError
from solver.formats.table.builders.context import Context
from solver.formats.table.choices import SERVICE_UNITS

Texts = dict[int, str]
"""The cells of one column that say something, by the numbers of their rows."""

_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d_]+[23³]?)\.?")
_TWO_PARTS = re.compile(r"(\d{1,3}):([0-5]\d)")
_LONG_STOP = 120
"""A usual stop of this many minutes could as well be one of so many seconds."""
_LONG_STOP_HOURS = 3


def split_unit(cell: str) -> tuple[str, str]:
    """Return the number and the unit of a cell such as "12 kg"."""
    found = None if values.is_number(cell) else _WITH_UNIT.fullmatch(values.tidy(cell))
    return (found[1], found[2]) if found else (cell, "")


def unit_in_title(title: str) -> float | None:
    """Return the minutes in the unit of time that a title names."""
    return next(filter(None, map(clock.unit_in_minutes, day_vocabulary.words_of(title))), None)


def services(cells: Texts, title: str, context: Context) -> dict[int, float]:
    """Return the minutes at each stop."""
    numbers = _numbers(cells, context)
    unit = SERVICE_UNITS.get(context.choices.service_unit or "")
    if unit is None and not re.search("h:m", title.lower()):
        unit = unit_in_title(title) or _usual_unit(cells, numbers)
    found = {}
    for row, cell in cells.items():
        text = clock.plain(cell)
        minutes = values.minutes(text) if ":" in text else clock.spoken_duration(text)
        if row in numbers:
            minutes = numbers[row] * (unit or 1)
        elif (parts := _TWO_PARTS.fullmatch(text)) and int(parts[1]) >= _LONG_STOP_HOURS:
            if unit is None and not re.search("h:m", title.lower()):
                question = f"{quoted(cell)} could be hours and minutes, or minutes and seconds."
                raise _question(question, ("hours", "minutes"), row)
            minutes = int(parts[1]) + int(parts[2]) / 60 if unit and unit <= 1 else minutes
        elif parts and context.choices.service_unit == "minutes":
            minutes = int(parts[1]) + int(parts[2]) / 60
        if minutes is not None and 0 <= minutes <= 2 * clock.DAY:
            found[row] = minutes
        else:
            fault = f"{quoted(cell)} under {quoted(title)} is not a time to spend at a stop."
            context.bad_rows.add(row, fault, "Write it like 5, 1:30 or 1 h 25 min.")
    return found


def _usual_unit(cells: Texts, numbers: dict[int, float]) -> float | None:
    """Return None, for minutes, unless the numbers could as well be seconds or hours."""
    if not (given := {row: number for row, number in numbers.items() if number > 0}):
        return None
    row = max(given, key=given.__getitem__)
    if statistics.median(given.values()) >= _LONG_STOP:
        question = f"{quoted(cells[row])} at a stop could be minutes or seconds."
        raise _question(question, ("minutes", "seconds"), row)
    if given[row] <= _LONG_STOP_HOURS and min(given.values()) < 1:
        question = f"{quoted(cells[row])} at a stop could be minutes or hours."
        raise _question(question, ("minutes", "hours"), row)
    return None


def _question(text: str, units: tuple[str, ...], row: int) -> TableError:
    answers = tuple({"service_unit": unit} for unit in units)
    return TableError(f"{text} Choose which.", Remedy("either", answers), row)


def _numbers(cells: Texts, context: Context) -> dict[int, float]:
    numeric = {row: cell for row, cell in cells.items() if values.is_number(cell)}
    mark = context.choices.decimal or values.decimal_mark(numeric.items(), context.separator)
    return {row: values.number(cell, mark) for row, cell in numeric.items()}


def loads(cells: Texts, title: str, context: Context) -> tuple[dict[int, float], str]:
    """Return each stop's load, and the unit of all."""
    split = {row: split_unit(cell) for row, cell in cells.items()}
    numbers = _numbers({row: number for row, (number, _) in split.items()}, context)
    named = [unit for row, (_, unit) in split.items() if unit and row in numbers]
    usual = statistics.mode(named) if named else ""
    found = {}
    for row, (_, unit) in split.items():
        if not 0 <= numbers.get(row, math.nan) <= MAX_DAY_VALUE:
            fault = f"{quoted(cells[row])} under {quoted(title)} is not a load."
            context.bad_rows.add(row, fault, "Write one number, which is 0 or more.")
        elif unit and _singular(unit) != _singular(usual):
            fault = f"{quoted(cells[row])} is not in {quoted(usual)}, as the other loads are."
            context.bad_rows.add(row, fault, "Use one unit.")
        else:
            found[row] = numbers[row]
    in_title = day_vocabulary.measure_in(title)
    if named and len(named) < len(found) and in_title and _singular(in_title) != _singular(usual):
        row = next(row for row in found if split[row][1])
        fault = f"{quoted(cells[row])} is not in the unit of its title {quoted(title)}."
        raise TableError(f"{fault} Use one unit.", row=row)
    return found, usual or in_title


def _singular(unit: str) -> str:
    return re.sub("(?<=..)(?:es?|e?n|s)$", "", unit.casefold())


def vehicles(cells: Texts, first_row: int, context: Context) -> Texts:
    """Return each stop's vehicle, spelt as it first was."""
    spellings: dict[str, str] = {}
    names = {row: " ".join(values.label(cell).split()) for row, cell in cells.items()}
    if [row for row, name in names.items() if name == "0"] == [first_row]:
        del names[first_row]  # a depot's row is often filled with zeros
    found = {row: spellings.setdefault(titles.loosely(name), name) for row, name in names.items()}
    for key, name in spellings.items():
        parts = re.split(r" ?[,;/|+&] ?| or | oder ", key)
        if len(parts) > 1 and all(part in spellings for part in parts):
            context.notify(doubt("several-vehicles", name=name))
    return found
