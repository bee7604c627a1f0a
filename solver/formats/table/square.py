"""Finds a square table of distances, and the names along its sides."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.errors import quoted
from solver.base.limits import check_cell_count
from solver.base.notices import Notify, Remedy, doubt
from solver.formats.cells import titles
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import WHITESPACE, Cells, Row
from solver.formats.cells.values import (
    first_of_count,
    is_nothing,
    is_number,
    is_value,
    label,
    number,
)
from solver.formats.table.choices import Choices
from solver.formats.table.columns import MOST_TITLE_ROWS

_SAMPLE_STOPS = 30


@dataclass(frozen=True)
class Square:
    rows: list[Row]
    """A row for each stop, with a cell for each stop."""
    names: list[str] | None = None

    def among(self, places: list[int]) -> "Square":
        """Return the table of these stops alone."""
        if len(places) == len(self.rows):
            return self
        rows = [Row(self.rows[p].number, [self.rows[p].cells[q] for q in places]) for p in places]
        return Square(rows, self.names and [self.names[place] for place in places])

    def sample(self) -> Floats2D:
        """Return the numbers among the first stops, with NaN for any other cell."""
        rows = self.rows[:_SAMPLE_STOPS]
        return np.array([[number(row.at(p), ".") for p in range(len(rows))] for row in rows])


def labelled_square(cells: Cells, choices: Choices) -> Square | None:
    """One with the same names along the top and down the side."""
    if choices.header_row == 0:
        return None
    heads = [cells.row(choices.header_row)] if choices.header_row else cells.rows[:MOST_TITLE_ROWS]
    for head in heads:
        body = cells.below(head.number) if head.width + MOST_TITLE_ROWS >= len(cells.rows) else []
        if not body:
            continue
        side = min(map(_indent, body))
        # Between spaces, and as R writes it, the corner is not there at all.
        cornerless = bool(head.at(side).strip()) and len(head.cells) < max(
            row.width for row in body
        )
        is_point = head.width < 3 and is_value(head.at(0))
        repeats_first = body[0].at(0) == head.at(0) != head.at(1) and not is_point
        cornerless |= cells.separator == WHITESPACE and repeats_first
        top = [label(name) for name in head.cells[side + 1 - cornerless : head.width]]
        down = [label(row.at(side)) for row in body]
        top = _spelled_as(top, down)
        corner = "" if cornerless else head.at(side)
        numbered = all(map(is_value, top)) and not choices.header_row
        shared = len(set(top) & set(down) - {""})
        alike = 2 * shared >= max(len(top), len(down)) and shared > bool(corner.strip())
        if top != down and (
            not alike or (numbered and (set(top) != set(down) or is_number(corner)))
        ):
            continue
        rows = [Row(row.number, row.cells[side + 1 :]) for row in body]
        if numbered and (len(top) < 2 or not _numbers_are_names(corner, top, rows, head.number)):
            return None
        while len(top) > len(down) and top[-1] not in down and _holds_notes(rows, len(top) - 1):
            top.pop()
            rows = [Row(number, values[: len(top)]) for number, values in rows]
        return _by_names(top, down, _aligned(rows, len(top)), head.number)
    return None


def _spelled_as(top: list[str], down: list[str]) -> list[str]:
    """Names that differ only by case or spaces are one, unless one side has both."""
    loose = {titles.loosely(name): name for name in down}
    if len(loose) < len(set(down)):
        return top
    return [loose.get(titles.loosely(name), name) for name in top]


def _holds_notes(rows: list[Row], place: int) -> bool:
    filled = [cell for row in rows if (cell := row.at(place)).strip()]
    return bool(filled) and not any(map(is_value, filled))


def _indent(row: Row) -> int:
    return next(place for place, cell in enumerate(row.cells) if cell.strip())


def has_diagonal(rows: list[Row]) -> bool:
    """Tell whether the distances from each stop to itself are nothing, or all the same."""
    diagonal = [row.at(place) for place, row in enumerate(rows)]
    return all(map(is_nothing, diagonal)) or (len(set(diagonal)) == 1 and is_value(diagonal[0]))


def _numbers_are_names(corner: str, top: list[str], rows: list[Row], header_row: int) -> bool:
    """The first row of a symmetric table without names also equals its first column."""
    if corner.strip() == rows[0].at(0).strip():
        if not corner.strip() and first_of_count(top) in (0, 1):
            raise numbers_or_distances(header_row)
        return False
    return not is_number(corner) and (len(top) > 2 or is_nothing(rows[0].at(0)))


def numbers_or_distances(row: int) -> TableError:
    """Return the error that asks what the first row of a square is."""
    return TableError(
        "The first row could be the stops' numbers, or distances. Choose the header row.",
        Remedy("numbers-or-distances", ({"header_row": row}, {"header_row": 0})),
    )


def _aligned(rows: list[Row], size: int) -> list[Row]:
    """An upper triangle may be written flush left, each row shorter than the last."""
    lengths = [len(row.cells) for row in rows]
    if len(rows) > 2 and lengths == list(range(lengths[0], lengths[0] - len(rows), -1)):
        return [Row(number, [""] * (size - len(cells)) + cells) for number, cells in rows]
    return rows


def _by_names(top: list[str], down: list[str], rows: list[Row], header_row: int) -> Square:
    _check_widths(rows, len(top))
    if top == down:
        return Square(_padded(rows, len(top)), down)
    _check_distinct(top, [header_row] * len(top))
    _check_distinct(down, [row.number for row in rows])
    names = _all_names(top, down, rows, header_row)
    check_cell_count(len(names) ** 2)
    column_of, row_of = {name: p for p, name in enumerate(top)}, dict(zip(down, rows, strict=True))
    ordered = [row_of.get(name, Row(header_row, [])) for name in names]
    places = [column_of.get(name, len(top)) for name in names]
    return Square([Row(row.number, [row.at(place) for place in places]) for row in ordered], names)


def _check_distinct(names: list[str], numbers: list[int]) -> None:
    counts = Counter(names)
    for name, row in zip(names, numbers, strict=True):
        if not name or counts[name] > 1:
            fault = f"{quoted(name)} stands twice" if name else "A name is missing"
            raise TableError(f"{fault}. Give each stop one name.", row=row)


def _all_names(top: list[str], down: list[str], rows: list[Row], header_row: int) -> list[str]:
    """A triangle without its diagonal may lack the first stop on one side, and the last on one."""
    strays = set(top) ^ set(down)
    if not strays:
        return down
    if top[1:] in (down, down[:-1]) and _is_triangle(rows, lower=True):
        return [top[0], *down]
    if down in (top[:-1], [down[0], *top[:-1]]) and _is_triangle(rows, lower=False):
        return [*down, top[-1]]
    stray = next(name for name in (*down, *top) if name in strays)
    lack = "row but no column" if stray in down else "column but no row"
    raise TableError(
        f"{quoted(stray)} has a {lack}. Give the rows and the columns the same names.",
        row=rows[down.index(stray)].number if stray in down else header_row,
    )


def _is_triangle(rows: list[Row], lower: bool) -> bool:
    unused = (row.cells[p + 2 :] if lower else row.cells[:p] for p, row in enumerate(rows))
    return not any(cell.strip() for cells in unused for cell in cells)


def _check_widths(rows: list[Row], size: int) -> None:
    for row in rows:
        if row.width > size:
            message = f"This row has more than {size:,} distances, one for each stop. Correct it."
            raise TableError(message, row=row.number)


def _padded(rows: list[Row], size: int) -> list[Row]:
    check_cell_count(size * size)
    return [Row(number, (cells + [""] * size)[:size]) for number, cells in rows]


def bare_square(cells: Cells, choices: Choices, notify: Notify) -> Square | None:
    """One with names on one side or none. Unless the user says so, it has to look the part."""
    head, rows = _below_titles(cells, choices.header_row)
    if not rows or len(rows) > max(row.width for row in rows) + 1:
        return None
    side = min(map(_indent, rows))
    has_names = 2 * sum(not is_value(row.at(side)) for row in rows) > len(rows)
    names = [row.at(side).strip() for row in rows] if has_names else None
    rows = [Row(row.number, row.cells[side + has_names :]) for row in rows]
    size = len(rows)
    if max(row.width for row in rows) not in (size, size - has_names):
        return None
    rows = _padded(_aligned(rows, size), size)
    diagonal = [row.cells[place] for place, row in enumerate(rows)]
    hollow = all(map(is_nothing, diagonal))
    whole = None if hollow or has_names or _is_barred(rows) else _with_diagonal(rows)
    if not choices.distances and (size < 3 or not (whole or hollow or len(set(diagonal)) == 1)):
        return None
    rows = whole or rows
    top = [name.strip() for name in head.cells[: head.width][-len(rows) :]] if head else []
    if len(top) == len(rows) and all(top) and not all(map(titles.is_placeholder, top)):
        if names and names != _spelled_as(top, names):
            notify(doubt("unlike-names"))
        names = names or top
    return Square(rows, names)


def _below_titles(cells: Cells, header_row: int | None) -> tuple[Row | None, list[Row]]:
    if header_row is not None:
        return cells.row(header_row), cells.below(header_row)
    rows = cells.rows
    ends = (row.cells[row.width - 1] for row in rows[:MOST_TITLE_ROWS])
    first = next((place for place, cell in enumerate(ends) if is_value(cell)), len(rows))
    if first + 1 < len(rows) and rows[first + 1].width > 2:
        first += rows[first].cells[: rows[first].width] == [str(len(rows) - first - 1)]  # a count
    # The first row of a lower triangle may be a bare name.
    if (
        0 < first < len(rows)
        and rows[first - 1].width == 1
        and rows[-1].width == len(rows) - first + 1
    ):
        first -= not is_value(rows[-1].at(0)) and rows[first].width == 2
    return rows[first - 1] if first else None, rows[first:]


def _is_barred(rows: list[Row]) -> bool:
    """Whether the diagonal holds one number such as 9999, above all distances."""
    sample = Square(rows).sample()
    itself = sample[0, 0]
    return bool((sample.diagonal() == itself).all() and (sample >= itself).sum() == len(sample) > 2)


def _with_diagonal(rows: list[Row]) -> list[Row] | None:
    """A triangle that lacks its diagonal, made one row and one column larger."""
    blank = Row(rows[0].number, [""] * (len(rows) + 1))
    if not any(cell.strip() for place, row in enumerate(rows) for cell in row.cells[place + 1 :]):
        return [blank, *(Row(number, [*cells, ""]) for number, cells in rows)]
    if _is_triangle(rows, lower=False):
        return [*(Row(number, ["", *cells]) for number, cells in rows), blank]
    return None
