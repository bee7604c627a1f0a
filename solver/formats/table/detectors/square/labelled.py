"""Detects a square by the same names along the top and down the side."""

from collections import Counter

from solver.base.errors import quoted
from solver.base.limits import check_cell_count
from solver.base.notices import Notify
from solver.formats.cells.day_vocabulary import senses_of
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import WHITESPACE, Cells, Row, filled
from solver.formats.cells.thresholds import MOST_TITLE_ROWS
from solver.formats.cells.values import first_of_count, is_nothing, is_number, is_value, label
from solver.formats.table.choices import Choices
from solver.formats.table.detectors.square import reshaping, shape
from solver.formats.table.reading import Evidence, Kind, Reading


def detect(cells: Cells, choices: Choices, notify: Notify) -> Reading | None:
    """Return the square, also from the layouts of a road atlas or a pivot table."""
    cells = reshaping.without_side_title(cells)
    if plain := reshaping.reshaped(cells, choices.header_row):
        # The other columns before its distances could as well be coordinates.
        return _square(plain, plain.rows[0].number or None, Evidence.TITLES)
    cells = reshaping.with_names_first(cells)
    return _square(cells, choices.header_row, Evidence.NAMES_ON_BOTH_SIDES)


def _square(cells: Cells, header_row: int | None, evidence: Evidence) -> Reading | None:
    for head in cells.possible_headers(header_row) if header_row != 0 else ():
        body = cells.below(head.number) if head.width + MOST_TITLE_ROWS >= len(cells.rows) else []
        if not body:
            continue
        side = shape.indent(body)
        has_corner = _has_corner(head, body, side, cells.separator)
        corner = head.at(side) if has_corner else ""
        down = [label(row.at(side)) for row in body]
        top = shape.spelled_as([*map(label, head.cells[side + has_corner : head.width])], down)
        rows = [Row(row.number, row.cells[side + 1 :]) for row in body]
        is_numbered = all(map(is_value, top)) and not header_row
        if top != down and not _are_alike(top, down, corner, rows, is_numbered):
            continue
        if is_numbered and (len(top) < 2 or not _numbers_are_names(corner, top, rows, head.number)):
            return None
        while len(top) > len(down) and top[-1] not in down:
            if not (_holds_text(rows, len(top) - 1) or senses_of(top[-1])):
                break
            top.pop()  # a column of notes, or one of hours or loads
            rows = [Row(number, values[: len(top)]) for number, values in rows]
        rows, names = _by_names(top, down, shape.aligned(rows, len(top)), head.number)
        return Reading(Kind.SQUARE, evidence, body=rows, names=names)
    return None


def _has_corner(head: Row, body: list[Row], side: int, separator: str) -> bool:
    """Tell whether a cell stands above the names. R writes none, and nor can spaces show one."""
    if head.at(side).strip() and len(head.cells) < max(row.width for row in body):
        return False
    is_point = head.width < 3 and is_value(head.at(0))
    repeats_first = body[0].at(0) == head.at(0) != head.at(1) and not is_point
    return not (separator == WHITESPACE and repeats_first)


def _are_alike(
    top: list[str], down: list[str], corner: str, rows: list[Row], is_numbered: bool
) -> bool:
    """Tell whether two sides that differ are still meant to name the same stops."""
    shared = len(set(top) & set(down) - {""})
    if 2 * shared < max(len(top), len(down)) or shared <= bool(corner.strip()):
        return False
    if is_numbered:
        return set(top) == set(down) and not is_number(corner)
    return not _holds_text(rows, 0)  # the first row of a list of pairs names stops too


def _holds_text(rows: list[Row], place: int) -> bool:
    cells = filled(row.at(place) for row in rows)
    return bool(cells) and not any(map(is_value, cells))


def _numbers_are_names(corner: str, top: list[str], rows: list[Row], header_row: int) -> bool:
    """Tell numbered stops from a symmetric table, whose first row equals its first column too."""
    if corner.strip() == rows[0].at(0).strip():
        if not corner.strip() and first_of_count(top) in (0, 1):
            raise shape.numbers_or_distances(header_row)
        return False
    return not is_number(corner) and (len(top) > 2 or is_nothing(rows[0].at(0)))


def _by_names(
    top: list[str], down: list[str], rows: list[Row], header_row: int
) -> tuple[list[Row], list[str]]:
    """Return the rows with their cells in the order of the names, and the names."""
    for row in rows:
        if row.width > len(top):
            fault = f"This row has more than {len(top):,} distances, one for each stop. Correct it."
            raise TableError(fault, row=row.number)
    if top == down:
        return shape.padded(rows, len(top)), down
    _check_distinct(top, [header_row] * len(top))
    _check_distinct(down, [row.number for row in rows])
    names = _all_names(top, down, rows, header_row)
    check_cell_count(len(names) ** 2)
    column_of, row_of = {name: p for p, name in enumerate(top)}, dict(zip(down, rows, strict=True))
    ordered = [row_of.get(name, Row(header_row, [])) for name in names]
    places = [column_of.get(name, len(top)) for name in names]
    return [Row(row.number, [row.at(place) for place in places]) for row in ordered], names


def _check_distinct(names: list[str], numbers: list[int]) -> None:
    counts = Counter(names)
    for name, row in zip(names, numbers, strict=True):
        if not name or counts[name] > 1:
            fault = f"{quoted(name)} stands twice" if name else "A name is missing"
            raise TableError(f"{fault}. Give each stop one name.", row=row)


def _all_names(top: list[str], down: list[str], rows: list[Row], header_row: int) -> list[str]:
    """Return all names. A triangle without a diagonal may lack the first or the last on a side."""
    strays = set(top) ^ set(down)
    if not strays:
        return down
    if top[1:] in (down, down[:-1]) and shape.is_triangle(rows, lower=True, beyond=1):
        return [top[0], *down]
    if down in (top[:-1], [down[0], *top[:-1]]) and shape.is_triangle(rows, lower=False):
        return [*down, top[-1]]
    stray = next(name for name in (*down, *top) if name in strays)
    lack = "row but no column" if stray in down else "column but no row"
    raise TableError(
        f"{quoted(stray)} has a {lack}. Give the rows and the columns the same names.",
        row=rows[down.index(stray)].number if stray in down else header_row,
    )
