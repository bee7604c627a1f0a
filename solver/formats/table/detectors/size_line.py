"""Tells a first row that gives the count or the size of a table from its data."""

from dataclasses import replace

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.notices import Notify, Remedy, doubt, propose
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import NO_ROW, Cells, Row
from solver.formats.cells.thresholds import FEWEST_STOPS, SAMPLE_ROWS
from solver.formats.cells.values import is_number, is_value, label, number

_MOST_ROWS_ABOVE = 5
# Among whole numbers up to this, a city can look like a size by chance.
_SMALL_GRID = 20
# Among fewer, one city is often furthest out both ways.
_FEWEST_TO_BOUND = 8


def first_numbers(cells: Cells) -> tuple[Row, list[Row]]:
    """Return the first row that is no title, which is blank if there is none, and those below."""
    for place, row in enumerate(cells.rows[:_MOST_ROWS_ABOVE]):
        # A matrix may begin with a word for its diagonal, such as inf.
        if is_number(row.at(0)) or all(map(is_value, row.cells[:SAMPLE_ROWS])):
            return row, cells.rows[place + 1 :]
    return NO_ROW, []


def whole_numbers(row: Row) -> list[int]:
    """Return the one or two whole numbers that are all that a row holds."""
    texts = [*map(label, row.cells[: row.width])] if row.width < 3 else []
    return [*map(int, texts)] if all(text.isdecimal() and len(text) < 10 for text in texts) else []


def without_size_line(cells: Cells, notify: Notify) -> Cells:
    """Drop a first row of two numbers that gives the size of what follows."""
    first, rest = first_numbers(cells)
    is_whole = all(cell.strip().isdecimal() for cell in first.cells[: first.width])
    sizes = whole_numbers(first) if is_whole else []
    if len(sizes) != 2 or len(rest) < FEWEST_STOPS:
        return cells
    count, width = len(rest), rest[-1].width
    if rest[0].width != width and count in sizes and width != 2:
        return cells if sizes[0] != sizes[1] else _without(cells, first, notify)
    if width != 2:
        return _without(cells, first, notify) if count in sizes and width > 2 else cells
    # Here the row could also be a city.
    if [row.width for row in cells.above(first.number)][-1:] == [2]:
        return cells  # it stands under a header
    others = np.array([[number(row.at(p), ".") for p in (0, 1)] for row in rest[:SAMPLE_ROWS]])
    if sorted(sizes) == [2, count]:
        if (np.abs(others) <= _SMALL_GRID).all() and (others == others.round()).all():
            raise TableError(
                f"This row could be a city, or the size of the table: {count:,} rows follow. "
                "Choose the header row.",
                Remedy("city-or-size", ({"header_row": 0}, {"header_row": first.number})),
                first.number,
            )
        return _without(cells, first, notify)
    if count in sizes or _could_be_extent(sizes, others):
        remedy = propose("if-so", header_row=first.number)
        notify(doubt("possible-size-line", remedy, row=first.number))
    return cells


def _could_be_extent(sizes: list[int], others: Floats2D) -> bool:
    """Tell whether the sizes stand out as the only whole numbers, or as bounds of the others."""
    if (others != others.round()).mean() > 0.8 and all(sizes):
        return True
    is_round = sizes[0] == sizes[1] or any(size % 10 == 0 or size % 16 == 0 for size in sizes)
    return bool((others <= sizes).all()) and (is_round or len(others) >= _FEWEST_TO_BOUND)


def _without(cells: Cells, row: Row, notify: Notify) -> Cells:
    text = " ".join(row.cells).strip()
    notify(doubt("size-line", propose("if-data", header_row=0), text=text, row=row.number))
    return replace(cells, rows=cells.below(row.number))
