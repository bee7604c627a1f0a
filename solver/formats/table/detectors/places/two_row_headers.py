"""Makes one header of titles that take two rows."""

from itertools import zip_longest

from solver.formats.cells import titles
from solver.formats.cells.rows import Row, filled
from solver.formats.cells.values import coordinate_count

_MARKS = dict.fromkeys("°º˚", "deg") | dict.fromkeys("'′’", "min") | dict.fromkeys('"″”', "sec")


def with_units(head: Row, body: list[Row]) -> tuple[Row, list[Row]]:
    """Return the header and the body, with a first row of units moved into the header."""
    if not body or any(map(coordinate_count, (below := body[0]).titles)):
        return head, body
    axes = {p for names in titles.COORDINATES.values() for p in titles.matching(head.titles, names)}
    if len(axes) < 2 or not all(_is_unit(below.at(place)) for place in axes):
        return head, body
    merged, spanning = [], ""
    for place, (title, unit) in enumerate(zip_longest(head.cells, below.cells, fillvalue="")):
        # A title that spans several columns stands only in the first.
        spanning = title if place in axes else "" if title.strip() else spanning
        unit = _MARKS.get(unit := unit.strip(" ()[]"), unit)
        title = title.strip() or (spanning if unit else "")
        merged.append(f"{title} ({unit})" if title and unit not in ("", title) else title or unit)
    return Row(head.number, merged), body[1:]


def _is_unit(cell: str) -> bool:
    words = titles.words(cell)
    known = {*titles.UNITS, *titles.HEMISPHERES}.union(*titles.ANGLE_PARTS, *titles.SIDES.values())
    return cell.strip(" ()[]") in _MARKS or (bool(words) and {*words} <= known)


def with_titles_above(head: Row, above: Row, axes: list[int]) -> Row:
    """Return the header with its gaps filled from the row above, if that one spans the axes."""
    first, last = min(axes), max(axes)
    if not above.at(first).strip() or above.at(last).strip() or first == last:
        return head
    if len(filled(above.cells)) < 2:
        return head  # the title of the table
    pairs = zip_longest(head.cells, above.cells, fillvalue="")
    return Row(head.number, [own if own.strip() else upper for own, upper in pairs])
