"""Latitudes and longitudes whose minutes, seconds or hemisphere stand in columns of their own."""

from collections.abc import Callable
from typing import NamedTuple

from solver.base.errors import listed, quoted
from solver.formats.files import Notify
from solver.formats.table import titles
from solver.formats.table.cells import Row
from solver.formats.table.choices import Remark, doubt
from solver.formats.table.values import number, tidy
from solver.problem.source_table import Role

_SIDES = {
    Role.LATITUDE: ({"n", "north"}, {"s", "south"}),
    Role.LONGITUDE: ({"e", "east"}, {"w", "west", "o"}),
}
_MARKS = ("'", '"')
_MOST_COLUMNS = 500


class _Parts(NamedTuple):
    sixtieths: list[int]
    """The places of the minutes, and perhaps of the seconds."""
    hemisphere: int | None


def is_part_title(title: str) -> bool:
    """Tell whether a title such as `lat_min` names only a part of an angle."""
    parts = {*titles.ANGLE_PARTS[0], *titles.ANGLE_PARTS[1], *titles.HEMISPHERES}
    return not parts.isdisjoint(titles.words(title))


def with_whole_angles(
    header: Row, rows: list[Row], roles: dict[Role, int], notify: Notify
) -> tuple[Row, list[Row]]:
    """Return the header and the rows with each angle in one cell, and its other columns blank."""
    if Role.LATITUDE not in roles:
        return header, rows
    taken = {roles[role] for role in _SIDES}
    found = {role: _sixtieths(header, rows, role, roles[role], taken, notify) for role in _SIDES}
    if not all(found.values()):  # minutes beside one angle only are a time
        found = {role: [] for role in _SIDES}
    parts = {
        roles[role]: _Parts(places, _hemisphere(header, rows, role, [roles[role], *places], notify))
        for role, places in found.items()
    }
    used = {
        p for each in parts.values() for p in (*each.sixtieths, each.hemisphere) if p is not None
    }
    if not used:
        return header, rows
    names = [quoted(header.at(p)) if header.at(p) else f"column {p + 1}" for p in sorted(used)]
    notify(Remark.of(f"{listed(names, 6)} went into the latitude and the longitude."))

    def rewritten(row: Row, whole: dict[int, str]) -> Row:
        cells = ("" if p in used else whole.get(p, cell) for p, cell in enumerate(row.cells))
        return Row(row.number, list(cells))

    rows = [rewritten(r, {p: _joined(r, p, each) for p, each in parts.items()}) for r in rows]
    return rewritten(header, {}), rows


def _mostly(rows: list[Row], place: int, fits: Callable[[str], bool]) -> bool:
    """A few cells may be mistyped. They are refused once they are joined."""
    filled = [cell for row in rows[:200] if (cell := tidy(row.at(place)))]
    return 3 * sum(map(fits, filled)) > 2 * len(filled)


def _sixtieths(
    header: Row, rows: list[Row], role: Role, place: int, taken: set[int], notify: Notify
) -> list[int]:
    if not _mostly(rows, place, lambda cell: number(cell.rstrip("°"), ".").is_integer()):
        return []
    words = [set(titles.words(title)) for title in header.cells[:_MOST_COLUMNS]]
    found: list[int] = []
    for names, mark in zip(titles.ANGLE_PARTS, _MARKS, strict=True):
        named = (p for p, w in enumerate(words) if w & {*names} and w & {*titles.COORDINATES[role]})
        part = next((p for p in named if p not in taken), beside := (found or [place])[-1] + 1)
        if part in taken or not _mostly(
            rows, part, lambda c: 0 <= number(c.rstrip("'\""), ".") <= 60
        ):
            break
        title = tidy(header.at(part))
        if part == beside and title not in ("", mark) and not {*titles.words(title)} & {*names}:
            if not found:
                notify(
                    doubt(f"{quoted(title)} could hold the minutes of an angle, but was not used.")
                )
            break
        found.append(part)
    return found


def _hemisphere(
    header: Row, rows: list[Row], role: Role, group: list[int], notify: Notify
) -> int | None:
    positive, negative = _SIDES[role]
    letters = positive | negative
    for place in range(min(len(rows[0].cells), _MOST_COLUMNS)):
        if not _mostly(rows, place, lambda cell: cell.lower() in letters):
            continue
        is_beside = place in (min(group) - 1, max(group) + 1)
        known = {*titles.HEMISPHERES, *titles.COORDINATES[role]}
        title = header.at(place)
        if is_beside or known & {*titles.words(title), titles.key(title)}:
            return place
        if any(tidy(row.at(place)).lower() in negative for row in rows):
            notify(doubt(f"Column {place + 1} could hold hemispheres, but was not used."))
    return None


def _joined(row: Row, place: int, parts: _Parts) -> str:
    degrees = tidy(row.at(place))
    if not degrees:
        return ""
    side = "" if parts.hemisphere is None else tidy(row.at(parts.hemisphere)).upper()
    side = side[0] if side in ("NORTH", "SOUTH", "EAST", "WEST") else side
    pieces = [degrees.removeprefix("-") if side in ("S", "W") else degrees]
    if parts.sixtieths:
        pieces[0] = f"{pieces[0].rstrip('°')}°"
        texts = [tidy(row.at(part)).rstrip("'\"") or "0" for part in parts.sixtieths]
        texts = texts[:1] if texts[1:] == ["0"] else texts
        pieces += [text + mark for text, mark in zip(texts, _MARKS, strict=False)]
    return " ".join([*pieces, side]).strip()
