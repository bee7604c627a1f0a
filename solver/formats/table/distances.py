"""Makes a problem of a square table of distances, times or costs."""

import math
import re
from collections.abc import Sequence

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import quoted
from solver.base.limits import MAX_MAGNITUDE, check_city_count
from solver.base.notices import Notify, Remedy, note, summary
from solver.formats.cells import titles, values
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.errors import BadRow, TableError
from solver.formats.cells.rows import Row
from solver.formats.cells.values import NO_ROAD
from solver.formats.table.choices import Choices
from solver.formats.table.square import Square
from solver.problem import Problem
from solver.problem.source_table import Role, Sheet

_WITH_UNIT = re.compile(r"([$€£¥]?) ?(.*\d) ?(km|mi|miles|m|min|h|s|[$€£¥]|)", re.IGNORECASE)
_SPOKEN = re.compile(r"hour|hr|mins|minute|h ?\d", re.IGNORECASE)
_DURATION = "h:mm"


def read_distances(
    square: Square, separator: str, choices: Choices, notify: Notify, bad_rows: BadRows
) -> Problem:
    """Return the problem of a square table. A row that is left out takes its column along."""
    check_city_count(len(square.rows), matrix=True)
    for name, row in zip(square.names or (), square.rows, strict=False):
        if titles.key(name) in titles.TOTALS and row.number not in bad_rows.reasons:
            cure = "Remove the row and its column, or rename the stop."
            bad_rows.add(BadRow(row.number, "This looks like totals.", cure))
    square = square.among(bad_rows.good(square.rows))
    rows = [Row(n, [*cells[:p], "0", *cells[p + 1 :]]) for p, (n, cells) in enumerate(square.rows)]
    matrix, decimal = distance_values(rows, separator, choices, notify, bad_rows)
    if len(good := bad_rows.good(rows)) < len(rows):
        square, matrix = square.among(good), matrix[np.ix_(good, good)]
    _mirror_triangle(matrix, choices.zero_triangle)
    if missing := int(np.isinf(matrix).sum()):
        notify(note("empty-cells", count=missing))
    problem = matrix_problem(matrix, square.names, separator, decimal)
    ways = "the same both ways" if problem.symmetric else "from row to column"
    notify(summary("square", count=problem.size, direction=ways))
    return problem


def distance_values(
    rows: list[Row], separator: str, choices: Choices, notify: Notify, bad_rows: BadRows
) -> tuple[Floats2D, str]:
    """Return the numbers of rows of equal length, infinite for no road, and their decimal mark."""
    rows = _without_unit(rows, notify, bad_rows)
    decimal = choices.decimal or values.decimal_mark(
        ((number, cell) for number, cells in rows for cell in cells), separator
    )
    return np.array([_distances(row, decimal, bad_rows) for row in rows]), decimal


def matrix_problem(
    matrix: Floats2D, names: Sequence[str] | None, separator: str, decimal: str
) -> Problem:
    """Return the problem, with a table of one column that lists its stops."""
    column = tuple(names or map(str, range(1, len(matrix) + 1)))
    separator = ";" if separator == ";" or decimal == "," else ","
    sheet = Sheet(("name" if names else "city",), (Role.NAME,), (column,), separator, decimal)
    return Problem.from_matrix(matrix, names=column if names else None, sheet=sheet)


def _without_unit(rows: list[Row], notify: Notify, bad_rows: BadRows) -> list[Row]:
    """A unit may stand in the cells, as long as it is the same in all."""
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
                bad_rows.add(BadRow(number, fault, "Use one."))
        bare.append(Row(number, texts))
    if first and first[0] == _DURATION:
        notify(note("hours-and-minutes"))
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
            bad_rows.add(BadRow(row.number, fault, cure))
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
