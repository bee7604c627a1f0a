"""Builds the problem of a table of coordinates."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from solver.base.arrays import Floats
from solver.base.errors import quoted
from solver.base.limits import MAX_MAGNITUDE
from solver.base.notices import Notify, doubt, note, summary
from solver.formats.cells import titles, values
from solver.formats.cells.bad_rows import BadRows
from solver.formats.cells.rows import columns_of
from solver.formats.cells.thresholds import SAMPLE_ROWS
from solver.formats.stray_places import (
    NO_POSITION_CURE,
    NO_POSITION_FAULT,
    stray_places,
    without_position,
)
from solver.formats.table.builders.context import Context
from solver.formats.table.builders.doubts import doubts_about
from solver.formats.table.builders.split_angles import with_whole_angles
from solver.formats.table.reading import Reading, Roles
from solver.formats.table.route import own_columns, repeated_ends
from solver.problem import Problem
from solver.problem.source_table import AXES, DAY_ROLES, ON_GLOBE, Column, Role, Sheet
from solver.spaces.metrics import Metric

_TITLES = {Role.LATITUDE: "latitude", Role.LONGITUDE: "longitude"}
_HEMISPHERES = ("NS", "EW")
_SIDES = (("n", "north", "s", "south"), ("e", "east", "w", "west"))
_SWAPPED = "If latitude and longitude are swapped, swap the two columns' titles."


def build(reading: Reading, context: Context) -> Problem:
    """Return the stops of a table of coordinates, with the table itself as their sheet."""
    choices, bad_rows, notify = context.choices, context.bad_rows, context.notify
    address_titles = reading.address.titles_in(reading.header.cells) if reading.address else ()
    reading = _without_route(reading)
    roles = reading.roles
    head, rows = with_whole_angles(reading.header, context.data_rows(reading), roles, notify)
    header = head.cells
    width = max(len(header), *(len(row.cells) for row in rows), *(p + 1 for p in roles.values()))
    columns, numbers = columns_of(rows, width), [row.number for row in rows]
    texts = _coordinate_texts(columns, roles, numbers, bad_rows)
    if on_globe := any(role in ON_GLOBE for role in roles):
        data = np.column_stack([_degrees(texts[axis], axis, numbers, bad_rows) for axis in (0, 1)])
        for axis, role in enumerate(_TITLES):
            if role in roles:
                _follow_title(data[:, axis], texts[axis], head.at(roles[role]), axis, notify)
        for place in without_position(data):
            bad_rows.add(numbers[place], f"This stop {NO_POSITION_FAULT}", NO_POSITION_CURE)
        decimal = choices.decimal or ("," if "," in texts[0][0] + texts[1][-1] else ".")
    else:
        both = chain(*(zip(numbers, cells, strict=True) for cells in texts))
        decimal = choices.decimal or values.decimal_mark(both, context.separator)
        axes = zip(texts, "xy", strict=True)
        data = np.column_stack([_plane(*axis, decimal, numbers, bad_rows) for axis in axes])
        if any(titles.key(title) in titles.HEIGHTS for title in header):
            notify(note("heights-unused"))
    if len(good := bad_rows.good(rows)) < len(rows):
        rows, data = [rows[place] for place in good], data[good]
        columns = columns_of(rows, width)

    context.stop_rows[:] = [row.number for row in rows]
    is_chosen = choices.columns.keys() - DAY_ROLES
    for notice in () if is_chosen else doubts_about(replace(reading, body=rows), data):
        notify(notice)
    for stray in stray_places(data, on_globe):
        notify(doubt("stray-place", which=f"The stop in row {rows[stray].number}"))
    sources = {role: reading.header.mention(place) for role, place in roles.items()}
    notify(summary("places" if on_globe else "points", count=len(rows), columns=sources))

    header = titles_of(replace(reading, header=head), width)
    kept = [p for p in range(width) if head.at(p).strip() or any(map(str.strip, columns[p]))]
    role_at = {**reading.day_roles, **{place: role for role, place in roles.items()}}
    sheet = Sheet(
        tuple(header[place] for place in kept),
        tuple(role_at.get(place, Role.OTHER) for place in kept),
        tuple(columns[place] for place in kept),
        separator=context.separator_of_exports(decimal),
        decimal=decimal,
        address_titles=address_titles,
    )
    names = tuple(map(str.strip, columns[roles[Role.NAME]])) if Role.NAME in roles else None
    metric = Metric.SPHERE if on_globe else Metric.EUCLIDEAN
    return Problem.from_coordinates(data, metric, names=names, sheet=sheet)


def titles_of(reading: Reading, width: int) -> list[str]:
    """Return the title of each column. One that has none goes by its role."""
    own = {place: _TITLES.get(role, role.value) for role, place in reading.roles.items()}
    own |= {place: role.value for place, role in reading.day_roles.items()}
    return [reading.header.at(p) or own.get(p, "") for p in range(width)]


def _follow_title(
    degrees: Floats, cells: Sequence[str], title: str, axis: int, notify: Notify
) -> None:
    """Give bare numbers the side that their title names, as "Longitude (°W)" does."""
    said = {word[0] for word in titles.words(title) if word in _SIDES[axis]}
    side = ("south", "west")[axis]
    if said == {side[0]}:
        bare = np.array([not values.angle(cell)[1] for cell in cells])
        mixed = bool((degrees[bare] < 0).any() and (degrees[bare] > 0).any())
        degrees[bare] = -np.abs(degrees[bare])
        notify((doubt if mixed else note)("side-from-title", title=title, side=side))


def _without_route(reading: Reading) -> Reading:
    """Return an exported route without its own columns, and without the rows for the way home."""
    own = own_columns(reading.header.cells)
    if not own or any(reading.roles.get(role) in own for role in AXES):
        return reading
    body = reading.body
    stops = (row.at(own[0]).strip() for row in body)
    legs = (leg for row in body[:SAMPLE_ROWS] if (leg := row.at(own[1]).strip()))
    if not all(stop.isdecimal() for stop in stops if stop) or not all(map(values.is_number, legs)):
        return reading

    repeated = repeated_ends(reading.header.cells, body)
    body = [row.blanked(own) for row in body if row.number not in repeated]
    roles = {role: place for role, place in reading.roles.items() if place not in own}
    return replace(reading, header=reading.header.blanked(own), body=body, roles=roles)


def _coordinate_texts(
    columns: list[Column], roles: Roles, numbers: list[int], bad_rows: BadRows
) -> list[Sequence[str]]:
    """Return the cells of each axis, with those that hold both split in two."""
    texts: list[Sequence[str]] = [(), ()]
    for role, place in roles.items():
        if len(axes := AXES.get(role, ())) == 1:
            texts[axes[0]] = columns[place]
        elif axes:
            cells = zip(columns[place], numbers, strict=True)
            texts = list(zip(*(_pair(c, role, row, bad_rows) for c, row in cells), strict=True))
    return texts


def _pair(cell: str, role: Role, row: int, bad_rows: BadRows) -> tuple[str, str]:
    pair = values.halves(cell)
    if pair is None:
        fault = f"{quoted(cell)} is not a pair of coordinates."
        bad_rows.add(
            row, fault if cell else "The position is missing.", "Write it like 47.37, 8.54."
        )
        return "", ""
    has_letter = role in ON_GLOBE and any(map(str.isalpha, pair[0]))
    side = values.angle(pair[0])[1] if has_letter else ""
    is_east_first = side in "EW" if side else role == Role.LON_LAT
    return pair[::-1] if is_east_first else pair


def _unreadable(cell: str, what: str) -> tuple[str, str]:
    """Return the fault of a coordinate that is no number, and its cure."""
    if not cell.strip():
        return f"The city's {what} is missing.", "Add it, or leave the row out."
    cure = "Correct it."
    if cell.startswith("="):
        cure = "Save the file from a spreadsheet program, which works out its formulas."
    elif what == "longitude" and re.findall(r"[^\W\d_]+", cell.upper()) == ["O"]:
        cure = "O is east in some languages and west in others. Write E or W."
    elif what in "xy" and values.is_angle(cell):
        cure = "Name the columns latitude and longitude."
    return f"The {what} {quoted(cell)} is not a number.", cure


def _plane(
    cells: Sequence[str], what: str, decimal: str, numbers: list[int], bad_rows: BadRows
) -> Floats:
    found = values.plain_numbers(cells, decimal)
    if found is None:
        found = np.array([values.number(cell, decimal) for cell in cells])
    for bad in np.flatnonzero(~(np.abs(found) <= MAX_MAGNITUDE)).tolist():
        if math.isnan(found[bad]):
            bad_rows.add(numbers[bad], *_unreadable(cells[bad], what))
        else:
            fault = f"The {what} {quoted(cells[bad])} is beyond ±{MAX_MAGNITUDE:g}."
            bad_rows.add(numbers[bad], fault, "Correct it.")
    return found


def _degrees(cells: Sequence[str], axis: int, numbers: list[int], bad_rows: BadRows) -> Floats:
    """Return the latitudes or the longitudes, with NaN for a bad row."""
    what, lowest, highest = (("latitude", -90, 90), ("longitude", -180, 360))[axis]
    found = values.plain_numbers(cells, "," if "," in "".join(cells) else ".")
    if found is None:
        angles = [values.angle(cell) for cell in cells]
        for cell, (_, side), row in zip(cells, angles, numbers, strict=True):
            if side not in _HEMISPHERES[axis]:
                bad_rows.add(row, f"{quoted(cell)} is not a {what}.", _SWAPPED)
        found = np.array([degrees for degrees, _ in angles])
    for bad in np.flatnonzero(~((found >= lowest) & (found <= highest))).tolist():
        if math.isnan(found[bad]):
            bad_rows.add(numbers[bad], *_unreadable(cells[bad], what))
        else:
            fault = f"The {what} {quoted(cells[bad])} is off the globe: it must be from {lowest}"
            cure = f"Correct it. {'' if axis else _SWAPPED}".strip()
            bad_rows.add(numbers[bad], f"{fault} to {-lowest}.", cure)
        found[bad] = math.nan
    return found
