"""Rewrites other usual layouts of a distance table as a plain square with names on two sides."""

from solver.base.limits import check_cell_count
from solver.formats.cells import titles
from solver.formats.cells.rows import Cells, Row
from solver.formats.cells.thresholds import FEWEST_STOPS, MOST_TITLE_ROWS
from solver.formats.cells.values import is_value

_SIDE_TITLES = ("from", "origin", "source", "von", "de", "desde", "da", "van")


def without_side_title(cells: Cells) -> Cells:
    """Drop the row that a pivot table gives to "From", between the header and the stops."""
    for place, row in enumerate(cells.rows[1:MOST_TITLE_ROWS], 1):
        title, stops = titles.key("".join(row.cells)), cells.rows[place - 1].cells[row.width :]
        if title in _SIDE_TITLES and title not in map(titles.key, stops):
            return Cells([each for each in cells.rows if each is not row], cells.separator)
    return cells


def with_names_first(cells: Cells) -> Cells:
    """Move a last column of names to the front, if what stands before it is square."""
    size = cells.rows[-1].width - 1
    if size < FEWEST_STOPS or not size <= len(cells.rows) <= size + MOST_TITLE_ROWS:
        return cells
    if not all(is_value(row.at(0)) and not is_value(row.at(size)) for row in cells.rows[-size:]):
        return cells
    moved = [
        Row(row.number, [row.at(size), *row.cells[:size]]) if row.width >= size else row
        for row in cells.rows
    ]
    return Cells(moved, cells.separator)


def reshaped(cells: Cells, header_row: int | None) -> Cells | None:
    """Return the plain square, or None if the table has neither of the two layouts below."""
    for start, first in enumerate(cells.possible_headers()):
        count, width = len(cells.rows) - start, max(first.width, cells.rows[-1].width)
        if header_row in (None, first.number) and FEWEST_STOPS <= count <= width:
            rows = cells.rows[start:]
            if found := _names_from_diagonal(rows) or _one_column_of_names(first, rows[1:]):
                return Cells(found, cells.separator)
    return None


def _names_from_diagonal(rows: list[Row]) -> list[Row] | None:
    """Rewrite a table that has its names on the diagonal, as in a road atlas."""
    side = max(rows[0].width, rows[-1].width) - len(rows)
    names = [row.at(side + place) for place, row in enumerate(rows)]
    if any(map(is_value, names)) or any("".join(row.cells[:side]).strip() for row in rows):
        return None
    if rows[0].width == side + 1 and not any(row.at(side).strip() for row in rows[1:]):
        return None  # a title that happens to stand on the diagonal
    check_cell_count(len(rows) ** 2)
    body = [
        Row(number, [names[place], *cells[side : side + place], "0", *cells[side + place + 1 :]])
        for place, (number, cells) in enumerate(rows)
    ]
    if not all(is_value(cell) for row in (body[0], body[-1]) for cell in row.cells[1:]):
        return None
    return [Row(rows[0].number - 1, ["", *names]), *body]


def _one_column_of_names(head: Row, body: list[Row]) -> list[Row] | None:
    """Rewrite a table with several columns before the distances, one of them like the header."""
    first = head.width - len(body)
    top = [name.strip() for name in head.cells[first : head.width]]
    if first < 2 or len(body) < FEWEST_STOPS or len(set(top) - {""}) < len(top):
        return None
    columns = [[row.at(place).strip() for row in body] for place in range(first)]
    key_place = next((p for p, column in enumerate(columns) if set(column) == set(top)), None)
    # With no header, the first row of a symmetric table also repeats a column.
    if key_place is None or (is_value(top[0]) and is_value(head.at(key_place))):
        return None
    keys = columns[key_place]
    texts = (c for c in (keys, *columns) if len(set(c)) == len(c) and not any(map(is_value, c)))
    name_of = dict(zip(keys, next(texts, keys), strict=True))
    return [
        Row(head.number, ["", *(name_of[key] for key in top)]),
        *(
            Row(n, [name_of[key], *cells[first:]])
            for key, (n, cells) in zip(keys, body, strict=True)
        ),
    ]
