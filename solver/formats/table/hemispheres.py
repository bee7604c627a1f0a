"""Finds the columns that say north or south, and east or west, of an angle beside them."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from solver.base.notices import Notify, doubt
from solver.formats.cells import titles
from solver.formats.cells.rows import Row
from solver.formats.cells.values import angle, tidy
from solver.problem.source_table import Role

_LETTERS = {Role.LATITUDE: ("N", "S"), Role.LONGITUDE: ("E", "W", "O")}
_SAMPLE_ROWS = 200
_MOST_COLUMNS = 500


class Hemispheres(NamedTuple):
    place: int
    meaning_of_o: str
    """O is east in some languages and west in others. It stays O where nothing tells which."""

    def letter(self, row: Row) -> str:
        """Return N, S, E or W for the row, or else the cell as it is."""
        letter = _letter(row.at(self.place))
        return self.meaning_of_o if letter == "O" else letter


@lru_cache(1000)
def _letter(cell: str) -> str:
    word = "".join(titles.words(cell))
    return next((side for side, names in titles.SIDES.items() if word in names), tidy(cell))


def holds_hemispheres(cells: Sequence[str]) -> bool:
    """Tell whether the cells are all north or south, or all east or west."""
    return any(all(_letter(cell) in own for cell in cells) for own in _LETTERS.values())


def hemisphere_columns(
    header: Row, rows: list[Row], groups: Mapping[Role, Sequence[int]], notify: Notify
) -> dict[Role, Hemispheres]:
    """Return the column for each angle that has one. `groups` are the angles' other columns."""
    width = min(max(len(row.cells) for row in rows[:_SAMPLE_ROWS]), _MOST_COLUMNS)
    taken = {place for group in groups.values() for place in group}
    letters = {
        place: [_letter(cell) for row in rows[:_SAMPLE_ROWS] if (cell := row.at(place).strip())]
        for place in range(width)
        if place not in taken
    }
    # A few cells may be mistyped. They are refused once they are joined.
    possible = {
        role: [p for p, each in letters.items() if 3 * sum(map(each.count, own)) > 2 * len(each)]
        for role, own in _LETTERS.items()
    }
    clear, likely = {}, {}
    for role, places in possible.items():
        strange = {"N", "S", "E", "W"}.difference(_LETTERS[role])
        for place in reversed(places):
            if _is_titled(header.at(place), role):
                clear[role] = place
            elif strange.isdisjoint(letters[place]) and _is_likely(header, place, groups[role]):
                likely[role] = place
    unsigned = {role for role in clear | likely if _is_unsigned(rows, groups[role][0])}
    used = (likely | clear) if len(unsigned) == 2 else clear
    found = {
        role: Hemispheres(place, _meaning_of_o(header, place, groups[role][0], letters[place]))
        for role, place in used.items()
        if role in unsigned
    }
    for role in (role for role in possible if role not in found):
        for place in possible[role]:
            if _contradicts(rows, place, groups[role][0], place == clear.get(role)):
                title = "".join(_LETTERS[role][:2])
                notify(doubt("hemispheres-unused", column=place + 1, title=title))
    return found


def _is_titled(title: str, role: Role) -> bool:
    known = {*titles.HEMISPHERES, *titles.COORDINATES[role]}
    endings = (*titles.HEMISPHERES, *titles.DIRECTIONS)
    words = titles.words(title)
    return bool(known & {*words, "".join(words)}) or titles.is_glued(title, role, endings)


def _is_likely(header: Row, place: int, group: Sequence[int]) -> bool:
    is_beside = min(group) - 1 <= place <= max(group) + 1
    words = set(titles.words(header.at(place)))
    return is_beside or not words or not words.isdisjoint(titles.DIRECTIONS)


def _is_unsigned(rows: list[Row], place: int) -> bool:
    return not any(degrees < 0 or side for degrees, side in (angle(r.at(place)) for r in rows))


def _contradicts(rows: list[Row], place: int, angles: int, is_titled: bool) -> bool:
    """Whether heeding the letters would move a stop."""
    for row in rows:
        letter = _letter(row.at(place))
        if letter in ("S", "W", "O") and angle(row.at(angles))[0] > 0:
            return True
        if is_titled and letter in ("N", "E") and angle(row.at(angles))[0] < 0:
            return True
    return False


def _meaning_of_o(header: Row, place: int, angles: int, letters: list[str]) -> str:
    """The other side tells: O beside W is east, and beside E it is west."""
    words = titles.words(header.at(place))
    if "W" in letters or {"ow", "wo", "ost"} & {*words} or {"o", "w"} <= {*words}:
        return "O" if "E" in letters else "E"
    if (
        "E" in letters
        or {"eo", "oe", "oeste", "ouest", "ovest"} & {*words}
        or {"e", "o"} <= {*words}
    ):
        return "W"
    return "E" if titles.matching([header.at(angles)], titles.WITH_O_FOR_EAST) else "O"
