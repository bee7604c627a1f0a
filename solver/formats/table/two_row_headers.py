"""Makes one header of titles that take two rows."""

from itertools import zip_longest

from solver.formats.cells import titles
from solver.formats.cells.rows import Row
from solver.formats.cells.values import coordinate_count

_MARKS = dict.fromkeys("°º˚", "deg") | dict.fromkeys("'′’", "min") | dict.fromkeys('"″”', "sec")
_MOST_COLUMNS = 500


def with_units(head: Row, below: Row) -> Row | None:
    """Return the header with the units from the row below, or None if that row has none."""
    if any(map(coordinate_count, below.cells[:_MOST_COLUMNS])):
        return None
    top = head.cells[:_MOST_COLUMNS]
    axes = {place for names in titles.COORDINATES.values() for place in titles.matching(top, names)}
    if len(axes) < 2 or not all(_is_unit(below.at(place)) for place in axes):
        return None
    merged, spanning = [], ""
    for place, (title, unit) in enumerate(zip_longest(head.cells, below.cells, fillvalue="")):
        # A title that spans several columns stands only in the first.
        spanning = title if place in axes else "" if title.strip() else spanning
        unit = _MARKS.get(unit := unit.strip(" ()[]"), unit)
        title = title.strip() or (spanning if unit else "")
        merged.append(f"{title} ({unit})" if title and unit not in ("", title) else title or unit)
    return Row(head.number, merged)


def _is_unit(cell: str) -> bool:
    words = titles.words(cell)
    known = {*titles.UNITS, *titles.HEMISPHERES}.union(*titles.ANGLE_PARTS, *titles.SIDES.values())
    return cell.strip(" ()[]") in _MARKS or (bool(words) and {*words} <= known)


def with_titles_above(head: Row, above: Row, axes: list[int]) -> Row:
    """Return the header with its gaps filled from the row above, if that one spans the axes."""
    first, last = min(axes), max(axes)
    if not above.at(first).strip() or above.at(last).strip() or first == last:
        return head
    if sum(bool(cell.strip()) for cell in above.cells) < 2:
        return head  # the title of the table
    pairs = zip_longest(head.cells, above.cells, fillvalue="")
    return Row(head.number, [own if own.strip() else upper for own, upper in pairs])
