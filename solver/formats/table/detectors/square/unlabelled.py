"""Detects a square by the pattern of its numbers. It has names on one side at most."""

from dataclasses import replace

from solver.base.notices import Notify, doubt
from solver.formats.cells import titles
from solver.formats.cells.rows import NO_ROW, Cells, Row, share
from solver.formats.cells.thresholds import FEWEST_STOPS, SAMPLE_ROWS
from solver.formats.cells.values import is_number, is_value
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.square import shape
from solver.formats.table.detectors.square.numbered import numbered_square
from solver.formats.table.detectors.square.reshaping import with_names_first
from solver.formats.table.detectors.square.wrapped import wrapped_square
from solver.formats.table.reading import Reading


def detect(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return the square, also above a last row with one number, such as a known optimum."""
    if reading := _in_any_layout(cells, choices, notify):
        return reading
    last = cells.rows[-1]
    words = " ".join(last.cells).replace(":", " ").replace("=", " ").split()
    if len(cells.rows) < 2 or sum(map(is_number, words[:SAMPLE_ROWS])) != 1:
        return None
    notify(doubt("result-line", text=" ".join(words), row=last.number))
    return _in_any_layout(replace(cells, rows=cells.rows[:-1]), choices, notify)


def _in_any_layout(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    if choices.header_row is None and (
        found := numbered_square(cells, notify) or wrapped_square(cells, choices.distances, notify)
    ):
        return found
    return _row_by_row(with_names_first(cells), choices, notify)


def _row_by_row(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return a square with a line for each stop. It needs a diagonal, unless the user chose it."""
    header, rows = _below_titles(cells, choices.header_row)
    if not rows or len(rows) > max(row.width for row in rows) + 1:
        return None
    side, size = shape.indent(rows), len(rows)
    has_names = share(not is_value(row.at(side)) for row in rows) > 0.5
    names = [row.at(side).strip() for row in rows] if has_names else None
    rows = [Row(row.number, row.cells[side + has_names :]) for row in rows]
    if max(row.width for row in rows) not in (size, size - has_names):
        return None
    rows = shape.padded(shape.aligned(rows, size), size)
    is_empty = shape.has_empty_diagonal(rows)
    enlarged = None if is_empty or has_names or _has_barred_diagonal(rows) else _with_diagonal(rows)
    has_diagonal = enlarged or is_empty or len({row.at(p) for p, row in enumerate(rows)}) == 1
    if not choices.distances and (size < FEWEST_STOPS or not has_diagonal):
        return None
    rows = enlarged or rows
    top = [name.strip() for name in header.cells[: header.width][-len(rows) :]]
    if len(top) == len(rows) and all(top) and not all(map(titles.is_placeholder, top)):
        if names and names != shape.spelled_as(top, names):
            notify(doubt("unlike-names"))
        names = names or top
    return shape.by_pattern(rows, names)


def _below_titles(cells: Cells, header_row: int | None) -> tuple[Row, list[Row]]:
    if header_row is not None:
        return cells.row(header_row), cells.below(header_row)
    rows = cells.rows
    ends = (row.cells[row.width - 1] for row in cells.possible_headers())
    first = next((place for place, cell in enumerate(ends) if is_value(cell)), len(rows))
    is_above_square = first + 1 < len(rows) and rows[first + 1].width > 2
    if is_above_square and rows[first].cells[: rows[first].width] == [str(len(rows) - first - 1)]:
        first += 1  # it is a count
    if 0 < first < len(rows) and not is_value(rows[-1].at(0)):
        widths = rows[first - 1].width, rows[first].width, rows[-1].width
        if widths == (1, 2, len(rows) - first + 1):
            first -= 1  # the first row of a lower triangle is a bare name
    return rows[first - 1] if first else NO_ROW, rows[first:]


def _has_barred_diagonal(rows: list[Row]) -> bool:
    """Tell whether the diagonal holds one number such as 9999, above all distances."""
    sample = shape.sample(rows)
    itself = sample[0, 0]
    return bool((sample.diagonal() == itself).all() and (sample >= itself).sum() == len(sample) > 2)


def _with_diagonal(rows: list[Row]) -> list[Row] | None:
    """Return a triangle that lacks its diagonal, made one row and one column larger."""
    blank = Row(rows[0].number, [""] * (len(rows) + 1))
    if shape.is_triangle(rows, lower=True):
        return [blank, *(Row(number, [*cells, ""]) for number, cells in rows)]
    if shape.is_triangle(rows, lower=False):
        return [*(Row(number, ["", *cells]) for number, cells in rows), blank]
    return None
