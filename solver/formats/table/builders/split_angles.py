"""Latitudes and longitudes whose minutes, seconds or hemisphere stand in columns of their own."""

import math
from collections.abc import Callable
from typing import NamedTuple

from solver.base.notices import Notify, doubt, note
from solver.formats.cells import titles
from solver.formats.cells.rows import Row, filled, share
from solver.formats.cells.thresholds import MOST_COLUMNS, MOSTLY, SPARSE_SAMPLE_ROWS
from solver.formats.cells.values import angle, tidy
from solver.formats.table.builders.hemispheres import Hemispheres, hemisphere_columns
from solver.formats.table.reading import Roles
from solver.problem.source_table import Role

_ANGLES = (Role.LATITUDE, Role.LONGITUDE)
_MARKS = ("'", '"')

_Groups = dict[Role, list[int]]
"""The places of each angle's degrees, and of its minutes and seconds if it has any."""


class _Parts(NamedTuple):
    sixtieths: list[int]
    """The places of the minutes, and perhaps of the seconds."""
    hemispheres: Hemispheres | None


def with_whole_angles(
    header: Row, rows: list[Row], roles: Roles, notify: Notify
) -> tuple[Row, list[Row]]:
    """Return the header and the rows with each angle in one cell, and its other columns blank."""
    if Role.LATITUDE not in roles:
        return header, rows
    groups = _with_sixtieths(header, rows, {role: [roles[role]] for role in _ANGLES}, notify)
    sides = hemisphere_columns(header, rows, groups, notify)
    used = {p for group in groups.values() for p in group[1:]} | {s.place for s in sides.values()}
    if not used:
        return header, rows
    parts = {
        group[0]: _Parts(group[1:], sides.get(role))
        for role, group in groups.items()
        if group[1:] or role in sides
    }
    names = [header.mention(place) for place in sorted(used)]
    notify(note("angles-joined", columns=names))

    whole = [row.blanked(used) for row in rows]
    for row, target in zip(rows, whole, strict=True):
        for place in (place for place in parts if place < len(row.cells)):
            target.cells[place] = _joined(row, place, parts[place])
    return header.blanked(used), whole


def _mostly(rows: list[Row], place: int, fits: Callable[[float], bool]) -> bool:
    cells = filled(tidy(row.at(place)) for row in rows[:SPARSE_SAMPLE_ROWS])
    return share(fits(angle(cell.rstrip("'\""))[0]) for cell in cells) > MOSTLY


def _with_sixtieths(header: Row, rows: list[Row], groups: _Groups, notify: Notify) -> _Groups:
    if not all(_mostly(rows, group[0], float.is_integer) for group in groups.values()):
        return groups
    degrees = [group[0] for group in groups.values()]
    width = min(max(len(header.cells), len(rows[0].cells)), MOST_COLUMNS)
    others = (place for place in range(width) if place not in degrees)
    free = [place for place in others if _mostly(rows, place, lambda value: 0 <= value <= 60)]
    minutes = _next_parts(header, groups, free, 0)
    if len(minutes) < len(groups):  # minutes beside one angle only may be a time
        for place in free:
            is_likely = place - 1 in degrees or place in minutes.values()
            if is_likely or _names_part(header.at(place), 0):
                notify(doubt("angle-part-unused", column=header.mention(place), part="minutes"))
        return groups
    groups = {role: [*group, minutes[role]] for role, group in groups.items()}
    free = [place for place in free if place not in minutes.values()]
    seconds = _next_parts(header, groups, free, 1)
    for place in free:
        if place not in seconds.values() and _names_part(header.at(place), 1):
            notify(doubt("angle-part-unused", column=header.mention(place), part="seconds"))
    for role, place in seconds.items():
        groups[role].append(place)
    return groups


def _names_part(title: str, part: int) -> bool:
    """Tell whether a title says only minutes, or only seconds, perhaps with a number."""
    words = {word for word in titles.words(title) if not word.isdecimal()}
    return tidy(title) == _MARKS[part] or (bool(words) and words <= {*titles.ANGLE_PARTS[part]})


def _next_parts(header: Row, groups: _Groups, free: list[int], part: int) -> dict[Role, int]:
    """Find each angle's minutes or seconds: by a title with its name, by order, or beside it."""
    names = titles.ANGLE_PARTS[part]
    bare = [place for place in free if _names_part(header.at(place), part)]
    in_order = dict(zip(sorted(groups, key=groups.__getitem__), bare, strict=False))
    found: dict[Role, int] = {}
    for role, group in groups.items():
        places = [
            place
            for place in free
            if titles.is_glued(title := header.at(place), role, names)
            or all(titles.has_word(title, each) for each in (names, titles.COORDINATES[role]))
        ]
        if len(bare) == len(groups):
            places.append(in_order[role])
        beside = group[-1] + 1
        if beside in bare or (beside in free and not header.at(beside).strip()):
            places.append(beside)
        if places:
            found[role] = places[0]
    return found if len(set(found.values())) == len(found) else {}


def _without_exponent(text: str) -> str:
    value = angle(text)[0] if "e" in text.lower()[1:-1] else math.nan
    return text if math.isnan(value) else f"{value:.12f}".rstrip("0").rstrip(".")


def _joined(row: Row, place: int, parts: _Parts) -> str:
    degrees = _without_exponent(tidy(row.at(place)))
    if math.isnan(angle(degrees)[0]):
        return degrees  # so that the error quotes the cell as it is
    side = parts.hemispheres.letter(row) if parts.hemispheres else angle(degrees)[1]
    pieces = [degrees]
    if parts.sixtieths:
        pieces = [f"{degrees.strip('NSEWnsew °')}°"]
        texts = [
            _without_exponent(tidy(row.at(part)).rstrip("'\"")) or "0" for part in parts.sixtieths
        ]
        texts = texts[:1] if len(texts) > 1 and angle(texts[1])[0] == 0 else texts
        pieces += [text + mark for text, mark in zip(texts, _MARKS, strict=False)]
    return " ".join([*pieces, side]).strip()
