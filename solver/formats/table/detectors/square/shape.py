"""What the detectors of squares share. A square is a list of rows with a cell for each stop."""

import numpy as np

from solver.base.arrays import Floats2D
from solver.base.limits import check_cell_count
from solver.base.notices import Remedy
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row
from solver.formats.cells.titles import loosely
from solver.formats.cells.values import is_nothing, is_value, number
from solver.formats.table.reading import Evidence, Kind, Reading

_SAMPLE_STOPS = 30


def by_pattern(rows: list[Row], names: list[str] | None = None) -> Reading:
    """Return the reading of a square for which nothing speaks but its numbers."""
    evidence = Evidence.PATTERN
    if has_empty_diagonal(rows):
        numbers = sample(rows)
        is_symmetric = np.array_equal(numbers, numbers.T, equal_nan=True)
        evidence = Evidence.CERTAIN_PATTERN if is_symmetric else Evidence.EMPTY_DIAGONAL
    return Reading(Kind.SQUARE, evidence, body=rows, names=names)


def sample(rows: list[Row]) -> Floats2D:
    """Return the numbers among the first stops, with NaN for any other cell."""
    rows = rows[:_SAMPLE_STOPS]
    return np.array([[number(row.at(p), ".") for p in range(len(rows))] for row in rows])


def has_empty_diagonal(rows: list[Row]) -> bool:
    """Tell whether the distance from each stop to itself is empty or zero."""
    return all(is_nothing(row.at(place)) for place, row in enumerate(rows))


def has_diagonal(rows: list[Row]) -> bool:
    """Tell whether the distances from each stop to itself are nothing, or all the same."""
    diagonal = {row.at(place) for place, row in enumerate(rows)}
    return has_empty_diagonal(rows) or (len(diagonal) == 1 and is_value(rows[0].at(0)))


def is_triangle(rows: list[Row], lower: bool, beyond: int = 0) -> bool:
    """Tell whether one half is empty. A lower triangle may reach `beyond` the diagonal."""
    unused = (row.cells[p + 1 + beyond :] if lower else row.cells[:p] for p, row in enumerate(rows))
    return not any(cell.strip() for cells in unused for cell in cells)


def indent(rows: list[Row]) -> int:
    """Return how many columns at the left are empty."""
    return min(next(p for p, cell in enumerate(row.cells) if cell.strip()) for row in rows)


def aligned(rows: list[Row], size: int) -> list[Row]:
    """Return the rows with an upper triangle that is written flush left moved into its place."""
    lengths = [len(row.cells) for row in rows]
    if len(rows) > 2 and lengths == list(range(lengths[0], lengths[0] - len(rows), -1)):
        return [Row(number, [""] * (size - len(cells)) + cells) for number, cells in rows]
    return rows


def padded(rows: list[Row], size: int) -> list[Row]:
    """Return the rows with exactly so many cells each."""
    check_cell_count(size * size)
    return [Row(number, (cells + [""] * size)[:size]) for number, cells in rows]


def spelled_as(top: list[str], down: list[str]) -> list[str]:
    """Return the names along the top with the case and the spaces of those down the side."""
    loose = {loosely(name): name for name in down}
    if len(loose) < len(set(down)):  # there, such a difference tells two stops apart
        return top
    return [loose.get(loosely(name), name) for name in top]


def numbers_or_distances(row: int) -> TableError:
    """Return the error that asks what the first row of a square is."""
    return TableError(
        "The first row could be the stops' numbers, or distances. Choose the header row.",
        Remedy("numbers-or-distances", ({"header_row": row}, {"header_row": 0})),
    )
