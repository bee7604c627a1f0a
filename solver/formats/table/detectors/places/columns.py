"""What the detectors of places share: a check of the coordinates' columns, and that of names."""

from collections.abc import Mapping

from solver.base.notices import Remedy
from solver.formats.cells import titles
from solver.formats.cells.errors import TableError
from solver.formats.cells.rows import Row, mostly_differ, sample_columns
from solver.formats.cells.values import coordinate_count, is_number
from solver.formats.table.choices import Choices
from solver.formats.table.reading import Roles
from solver.formats.table.route import is_planned
from solver.problem.source_table import AXES, ON_GLOBE, Role


def has_coordinates(row: Row, roles: Roles) -> bool:
    """Tell whether a row has a number or an angle in each column of coordinates."""
    return all(coordinate_count(row.at(place)) for role, place in roles.items() if role in AXES)


def chosen_coordinates(choices: Choices) -> Mapping[Role, str | int]:
    """Return the columns of coordinates and names that the user gave, if there are coordinates."""
    return choices.single_columns if choices.columns.keys() & AXES else {}


def with_names(header: Row, body: list[Row], roles: Roles, choices: Choices) -> Roles:
    """Check the roles of the coordinates, and return them with that of the names."""
    axes = sorted(axis for role in roles for axis in AXES.get(role, ()))
    is_mixed = len({role in ON_GLOBE for role in roles if role in AXES}) > 1
    if axes != [0, 1] or is_mixed or len(set(roles.values())) < len(roles):
        message = "Choose a column each for x and y, or for latitude and longitude."
        raise TableError(message, Remedy("name-axes"))
    if (chosen := choices.columns.get(Role.NAME)) is None:
        name = _name_column(header.titles, body, roles)
    else:
        name = header.place_of(chosen) if chosen else None
    return roles if name is None or name in roles.values() else {**roles, Role.NAME: name}


def _name_column(header: list[str], body: list[Row], roles: Roles) -> int | None:
    columns = sample_columns(body)
    free = [p for p, cells in enumerate(columns) if p not in roles.values() and any(cells)]
    free = [place for place in free if not any(map(is_planned, header[place : place + 1]))]
    texts = [place for place in free if not all(map(is_number, filter(None, columns[place])))]
    if Role.LATITUDE in roles:
        texts = [place for place in texts if not titles.are_hemispheres(columns[place])]
    keys = [titles.key(title) for title in header]
    exact = [keys.index(name) for name in titles.NAMES if name in keys]
    by_word = [place for name in titles.NAMES for place in titles.matching(header, [name])]
    # Under "stop" there are mostly numbers, and then any text names the stops better.
    first_text = texts[:1] if all(keys[place] == "stop" for place in exact) else []
    preferred = (
        *(place for place in exact[:1] if keys[place] == "name"),
        *(place for place in by_word if place in texts and not titles.is_nested(header[place])),
        *(place for place in by_word if place in texts),
        *first_text,
        *exact,
        *titles.matching(header, titles.IDENTIFIERS),
    )
    usable = [place for place in preferred if place in free]
    if not usable or keys[usable[0] :][:1] == ["name"]:
        return next(iter(usable), None)
    # A column of towns names nothing if most stops are in the same one.
    return next((p for p in (*usable, *texts) if mostly_differ(columns[p])), usable[0])
