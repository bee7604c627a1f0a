"""Finds the columns that say north or south, and east or west, of an angle beside them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from solver.base.notices import Notify, doubt
from solver.formats.cells import titles
from solver.formats.cells.rows import Row, filled, sample_columns, share
from solver.formats.cells.thresholds import MOSTLY, SPARSE_SAMPLE_ROWS
from solver.formats.cells.titles import HEMISPHERE_LETTERS, hemisphere
from solver.formats.cells.values import angle, tidy
from solver.problem.source_table import Role


class Hemispheres(NamedTuple):
    place: int
    meaning_of_o: str
    """O is east in some languages and west in others. It stays O where nothing tells which."""

    def letter(self, row: Row) -> str:
        """Return N, S, E or W for the row, or else the cell as it is."""
        letter = tidy(hemisphere(row.at(self.place)))
        return self.meaning_of_o if letter == "O" else letter


def hemisphere_columns(
    header: Row, rows: list[Row], groups: Mapping[Role, Sequence[int]], notify: Notify
) -> dict[Role, Hemispheres]:
    """Return the column for each angle that has one. `groups` are the angles' other columns."""
    taken = {place for group in groups.values() for place in group}
    columns = enumerate(sample_columns(rows, SPARSE_SAMPLE_ROWS))
    letters = {p: [*map(hemisphere, filled(cells))] for p, cells in columns if p not in taken}
    possible = {
        role: [p for p, each in letters.items() if share(x in own for x in each) > MOSTLY]
        for role, own in HEMISPHERE_LETTERS.items()
    }
    clear, likely = {}, {}
    for role, places in possible.items():
        strange = {"N", "S", "E", "W"}.difference(HEMISPHERE_LETTERS[role])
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
                title = "".join(HEMISPHERE_LETTERS[role][:2])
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
    """Tell whether heeding the letters would move a stop."""
    for row in rows:
        letter = hemisphere(row.at(place))
        if letter in ("S", "W", "O") and angle(row.at(angles))[0] > 0:
            return True
        if is_titled and letter in ("N", "E") and angle(row.at(angles))[0] < 0:
            return True
    return False


def _meaning_of_o(header: Row, place: int, angles: int, letters: list[str]) -> str:
    """Return what O stands for: beside W it is east, and beside E it is west."""
    words = titles.words(header.at(place))
    if "W" in letters or {"ow", "wo", "ost"} & {*words} or {"o", "w"} <= {*words}:
        return "O" if "E" in letters else "E"
    says_west = {"eo", "oe", "oeste", "ouest", "ovest"} & {*words} or {"e", "o"} <= {*words}
    if "E" in letters or says_west:
        return "W"
    return "E" if titles.matching([header.at(angles)], titles.WITH_O_FOR_EAST) else "O"
