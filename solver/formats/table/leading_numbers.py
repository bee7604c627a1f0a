"""Numbers at the edge of a table that are no data: a count, a size, or the numbers of the stops."""

from dataclasses import replace

import numpy as np

from solver.base.errors import quoted
from solver.formats.files import Notify
from solver.formats.table.cells import Cells, Row
from solver.formats.table.choices import TableError, doubt
from solver.formats.table.square import Square, is_nothing, is_value
from solver.formats.table.values import first_of_count, is_number, number

_FEWEST_STOPS = 3
_MOST_TITLE_ROWS = 5
_SAMPLE_ROWS = 60
# Among whole numbers up to this, a city can look like a size by chance.
_SMALL_GRID = 20


def _first_numbers(cells: Cells) -> tuple[Row, list[Row]] | None:
    """The first row that starts with a number, and the rows below it."""
    for place, row in enumerate(cells.rows[:_MOST_TITLE_ROWS]):
        if is_number(row.at(0)):
            return row, cells.rows[place + 1 :]
    return None


def _whole_numbers(row: Row) -> list[int]:
    texts = [cell.strip() for cell in row.cells[: row.width]]
    is_whole = len(texts) < 3 and all(text.isdecimal() and len(text) < 10 for text in texts)
    return [*map(int, texts)] if is_whole else []


def without_size_line(cells: Cells, notify: Notify) -> Cells:
    """Drop a first row of two numbers that gives the size of what follows."""
    first, rest = _first_numbers(cells) or (Row(0, []), [])
    sizes = _whole_numbers(first)
    if len(sizes) != 2 or len(rest) < _FEWEST_STOPS:
        return cells
    count, width = len(rest), rest[-1].width
    if rest[0].width != width and count in sizes and width != 2:
        return cells if sizes[0] != sizes[1] else _without(cells, first, notify)
    if width != 2:
        return _without(cells, first, notify) if count in sizes and width > 2 else cells
    # Here the row could also be a city.
    if first is not cells.rows[0] and cells.rows[cells.rows.index(first) - 1].width == 2:
        return cells  # it stands under a header
    others = np.array([[number(row.at(p), ".") for p in (0, 1)] for row in rest[:_SAMPLE_ROWS]])
    if sorted(sizes) == [2, count]:
        if (np.abs(others) <= _SMALL_GRID).all() and (others == others.round()).all():
            raise TableError(
                f"This row could be a city, or the size of the table: {count:,} rows follow. "
                "Choose the header row.",
                f"Use --header-row 0 for a city, or --header-row {first.number} for a size.",
                first.number,
            )
        return _without(cells, first, notify)
    is_field = sizes[0] % 100 == sizes[1] % 10 == 0 and (others < sizes).all()
    if is_field or (sizes[0] == count and not (others[:, 0] <= count).any()):
        message = f"Row {first.number} was read as a city, but could be a count or a size."
        notify(doubt(message, f"If so, use --header-row {first.number}."))
    return cells


def _without(cells: Cells, row: Row, notify: Notify) -> Cells:
    text = quoted(" ".join(row.cells).strip())
    message = f"{text} in row {row.number} was taken for the size of the table."
    notify(doubt(message, "If it is data, use --header-row 0."))
    return replace(cells, rows=cells.below(row.number))


def wrapped_square(cells: Cells) -> Square | None:
    """Return the matrix that follows a count, in lines that need not be its rows."""
    first, rest = _first_numbers(cells) or (Row(0, []), [])
    if len(sizes := _whole_numbers(first)) != 1 or (size := sizes[0]) < _FEWEST_STOPS:
        return None
    total = sum(row.width for row in rest)
    layouts = [[(0, size)] * size] if total == size * size else []
    if total == size * (size + 1) // 2:
        layouts = [[(0, row + 1) for row in range(size)], [(row, size) for row in range(size)]]
    words = [(row.number, cell) for row in rest if layouts for cell in row.cells[: row.width]]
    for spans in layouts:
        rows, taken = [], 0
        for start, end in spans:
            texts = [cell for _, cell in words[taken : taken + end - start]]
            rows.append(Row(words[taken][0], [""] * start + texts + [""] * (size - end)))
            taken += end - start
        if _has_diagonal(rows):
            return Square(rows)
    return None


def _has_diagonal(rows: list[Row]) -> bool:
    """Whether the distances from each stop to itself are nothing, or all the same."""
    diagonal = [row.at(place) for place, row in enumerate(rows)]
    return all(map(is_nothing, diagonal)) or (len(set(diagonal)) == 1 and is_value(diagonal[0]))


def numbered_square(cells: Cells, notify: Notify) -> Square | None:
    """Return the matrix whose stops are numbered on one side, or on both with 0 in the corner."""
    first, rest = _first_numbers(cells) or (Row(0, []), [])
    if len(rest) > first.width or len(rest) < _FEWEST_STOPS - 1:
        return None
    width = max(row.width for row in (first, *rest))
    top = [cell.strip() for cell in first.cells[:width]]
    down = [row.at(0).strip() for row in (first, *rest)]

    def square(rows: list[Row], start: int, labels: list[str]) -> Square | None:
        rows = [Row(row.number, [row.at(p) for p in range(start, width)]) for row in rows]
        fits = len(set(labels)) == len(rows) == width - start >= _FEWEST_STOPS
        is_numbered = fits and all(map(str.isdecimal, labels)) and _has_diagonal(rows)
        return Square(rows, labels) if is_numbered else None

    if top == down and top[0] == "0" and first_of_count(top[1:]) is not None:
        inner = square(rest, 1, top[1:])
        return inner if inner and _holds_numbers_of_stops(first, inner, notify) else None
    return square(rest, 0, top) or square([first, *rest], 1, down)


def _holds_numbers_of_stops(first: Row, inner: Square, notify: Notify) -> bool:
    """Weigh 0, 1, 2, … as the numbers of the stops against the distances from a first stop."""
    size = len(inner.rows)
    sample = [number(cell, ".") for cell in inner.rows[0].cells[1:] + inner.rows[-1].cells[:-1]]
    if sample[: size - 1] == list(range(1, size)):
        return False  # stops along a line
    as_numbers, as_distances = f"--header-row {first.number}", "--header-row 0"
    # As distances, all stops would be near the first and yet far from each other.
    if sum(each > 3 * int(first.cells[size]) for each in sample) > len(sample) / 2:
        message = "The first row and column were taken for the numbers of the stops."
        notify(doubt(message, f"If they are distances, use {as_distances}."))
        return True
    if size > _FEWEST_STOPS:
        raise TableError(
            "The first row could be the stops' numbers, or distances. Choose the header row.",
            f"Use {as_numbers} if they are numbers of stops, else {as_distances}.",
        )
    message = "The first row and column were read as distances, but could number the stops."
    notify(doubt(message, f"If so, use {as_numbers}."))
    return False
