"""Builds the problem of a square table of distances, times or costs."""

import math
import re
from collections.abc import Sequence

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import quoted
from solver.base.limits import MAX_MAGNITUDE, check_city_count
from solver.base.notices import Remedy, note, summary
from solver.formats.cells import titles, values
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row
from solver.formats.cells.values import NO_ROAD
from solver.formats.table.builders.context import Context
from solver.formats.table.reading import Reading
from solver.problem import Problem
from solver.problem.source_table import Role, Sheet

_WITH_UNIT = re.compile(r"([$€£¥]?) ?(.*\d) ?(km|mi|miles|m|min|h|s|[$€£¥]|)", re.IGNORECASE)
_SPOKEN = re.compile(r"hour|hr|mins|minute|h ?\d", re.IGNORECASE)
_DURATION = "h:mm"


def build(reading: Reading, context: Context) -> Problem:
    """Return the problem of a square table. A row that is left out takes its column along."""
    rows, names, bad_rows, notify = reading.body, reading.names, context.bad_rows, context.notify
    check_city_count(len(rows), matrix=True)
    for name, row in zip(names or (), rows, strict=False):
        if titles.is_total(name) and row.number not in bad_rows.reasons:
            cure = "Remove the row and its column, or rename the stop."
            bad_rows.add(row.number, "This looks like totals.", cure)
    if len(stops := bad_rows.good(rows)) < len(rows):
        rows = [Row(rows[p].number, [rows[p].cells[q] for q in stops]) for p in stops]
    rows = [Row(n, [*cells[:p], "0", *cells[p + 1 :]]) for p, (n, cells) in enumerate(rows)]
    matrix, decimal = distance_values(rows, context)
    if len(good := bad_rows.good(rows)) < len(rows):
        matrix = matrix[np.ix_(good, good)]
    names = names and [names[stops[place]] for place in good]
    context.stop_rows[:] = [rows[place].number for place in good]
    _mirror_triangle(matrix, context.choices.zero_triangle)
    if missing := int(np.isinf(matrix).sum()):
        notify(note("empty-cells", count=missing))
    problem = matrix_problem(matrix, names, decimal, context)
    ways = "the same both ways" if problem.symmetric else "from row to column"
    notify(summary("square", count=problem.size, direction=ways))
    return problem


def distance_values(rows: list[Row], context: Context) -> tuple[Floats2D, str]:
    """Return the numbers of rows of equal length, infinite for no road, and their decimal mark."""
    rows = _without_unit(rows, context)
    cells = ((number, cell) for number, cells in rows for cell in cells)
    decimal = context.choices.decimal or values.decimal_mark(cells, context.separator)
    return np.array([_distances(row, decimal, context.bad_rows) for row in rows]), decimal


def matrix_problem(
    matrix: Floats2D, names: Sequence[str] | None, decimal: str, context: Context
) -> Problem:
    """Return the problem, with a table of one column that lists its stops."""
    column = tuple(names or map(str, range(1, len(matrix) + 1)))
    separator = context.separator_of_exports(decimal)
    sheet = Sheet(("name" if names else "city",), (Role.NAME,), (column,), separator, decimal)
    return Problem.from_matrix(matrix, names=column if names else None, sheet=sheet)


def _without_unit(rows: list[Row], context: Context) -> list[Row]:
    """Return the rows as bare numbers. A unit may stand in the cells, if it is the same in all."""
    first: tuple[str, str] | None = None
    bare = []
    spoken = any(_SPOKEN.search("|".join(cells)) for _, cells in rows)
    as_minutes = values.spoken_minutes if spoken else values.minutes
    for number, cells in rows:
        marked = re.search(r"[^-+\d.,eE \t]", "".join(cells))
        texts = list(cells)
        for place, cell in enumerate(cells if marked or not first or first[0] else ()):
            unit, text = "", cell
            if not math.isnan(duration := as_minutes(cell)):
                unit, text = _DURATION, f"{duration:.15e}"
            elif not values.is_number(cell) and (match := _WITH_UNIT.fullmatch(values.tidy(cell))):
                unit, text = (match[1] + match[3]).lower(), match[2]
            texts[place] = text
            if not values.number(text, ".") > 0:
                continue
            first = first or (unit, cell)
            if unit != first[0]:
                fault = f"{quoted(cell)} and {quoted(first[1])} differ in their unit."
                context.bad_rows.add(number, fault, "Use one.")
        bare.append(Row(number, texts))
    if first and first[0] == _DURATION:
        context.notify(note("hours-and-minutes"))
    return bare


def _distances(row: Row, decimal: str, bad_rows: BadRows) -> Floats2D:
    found = values.plain_numbers([cell or "1e999" for cell in row.cells], decimal)
    if found is None:
        found = np.array([values.number(cell, decimal) for cell in row.cells])
    for place in np.flatnonzero(~((found >= 0) & (found <= MAX_MAGNITUDE))):
        cell = row.cells[place]
        if cell and values.tidy(cell).lower() not in NO_ROAD:
            fault = f"{quoted(cell)} is not a distance from 0 to {MAX_MAGNITUDE:g}."
            cure = "Correct it, or leave the cell empty if there is no road."
            bad_rows.add(row.number, fault, cure)
        found[place] = math.inf
    return found


def _mirror_triangle(matrix: Floats2D, zero_triangle: str | None) -> None:
    below = np.tri(len(matrix), k=-1, dtype=bool)
    for half in (below, below.T):
        unused = np.isinf(matrix[half]).all()
        if len(matrix) > 2 and not matrix[half].any() and matrix.any():
            if zero_triangle is None:
                raise TableError(
                    "One half of the table is all zeros. Choose whether they stand for empty "
                    "cells, so that the other half holds both ways, or are real distances.",
                    Remedy("either", ({"zero_triangle": "empty"}, {"zero_triangle": "real"})),
                )
            unused = zero_triangle == "empty"
        if unused:
            matrix[half] = matrix.T[half]
            return
