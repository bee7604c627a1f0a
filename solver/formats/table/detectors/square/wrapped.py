"""Finds the matrix or triangle that follows a count, in lines that need not be its rows."""

from itertools import combinations

from solver.base.notices import Notify, doubt
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Cells, Row
from solver.formats.cells.thresholds import FEWEST_STOPS
from solver.formats.cells.values import is_value
from solver.formats.table.detectors.size_line import first_numbers, whole_numbers
from solver.formats.table.detectors.square.shape import by_pattern, has_diagonal, sample
from solver.formats.table.reading import Evidence, Kind, Reading

_WIDTHS_OF_LISTS = ({2}, {3})
_Spans = list[tuple[int, int]]
"""The columns that each row fills."""


def wrapped_square(cells: Cells, is_chosen: bool, notify: Notify) -> Reading | None:
    """Return the distances after a count. `is_chosen` if the user says that they are distances."""
    first, rest = first_numbers(cells)
    sizes = whole_numbers(Row(first.number, first.cells[:1]))
    if not sizes or (size := sizes[0]) < FEWEST_STOPS:
        return None
    lines = [Row(first.number, first.cells[1:]), *rest] if first.width > 1 else rest
    widths = [line.width for line in lines]
    layouts: list[_Spans] = []
    if sum(widths) == size * size:
        layouts = [[(0, size)] * size]
    elif sum(widths) == size * (size + 1) // 2:
        layouts = [[(0, row + 1) for row in range(size)], [(row, size) for row in range(size)]]
    rows = next(filter(has_diagonal, (_laid_out(lines, spans) for spans in layouts)), None)
    # With no diagonal to go by, lines of two or three numbers are rather points or pairs.
    is_list = set(widths) in _WIDTHS_OF_LISTS and not is_chosen
    if sum(widths) == size * (size - 1) // 2 and first.width == 1 and not is_list:
        rows = _without_diagonal(lines, size, notify)
    if rows and len(lines) == size > widths[0] and len(set(widths)) == 1:
        return Reading(Kind.SQUARE, Evidence.WEAK_PATTERN, body=rows)  # as many points would fit
    return by_pattern(rows) if rows else None


def _laid_out(lines: list[Row], spans: _Spans) -> list[Row]:
    words = [(line.number, cell) for line in lines for cell in line.cells[: line.width]]
    rows, taken = [], 0
    for start, end in spans:
        texts = [cell for _, cell in words[taken : taken + end - start]]
        number = words[taken][0] if texts else 0
        rows.append(Row(number, [""] * start + texts + [""] * (len(spans) - end)))
        taken += end - start
    return rows


def _without_diagonal(lines: list[Row], size: int, notify: Notify) -> list[Row] | None:
    if not all(is_value(cell) for line in (lines[0], lines[-1]) for cell in line.cells):
        return None
    lower = _laid_out(lines, [(0, row) for row in range(size)])
    upper = _laid_out(lines, [(row + 1, size) for row in range(size)])
    widths = [line.width for line in lines]
    if widths == list(range(1, size)) or size == FEWEST_STOPS:
        return lower
    if widths == list(range(size - 1, 0, -1)):
        return upper
    cure = "Put each row of the triangle on a line of its own."
    below, above = _detours(lower), _detours(upper)
    if 2 * min(below, above) >= max(below, above):
        message = f"The distances could be the upper or the lower triangle of a table. {cure}"
        raise TableError(message, row=lines[0].number)
    notify(doubt("guessed-triangle", side="lower" if below < above else "upper"))
    return lower if below < above else upper


def _detours(triangle: list[Row]) -> int:
    """Return how often a way by a third stop is shorter, which the wrong layout makes frequent."""
    half = sample(triangle)
    half = half.T if triangle[1].at(0) else half
    triples = combinations(range(len(half)), 3)
    sides = (sorted((half[a, b], half[a, c], half[b, c])) for a, b, c in triples)
    return sum(bool(long > short + middle) for short, middle, long in sides)
