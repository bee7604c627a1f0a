"""The route as a table: the user's own rows in its order, or on a map a row a tile."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solver.base.arrays import Floats
from solver.base.limits import check_cell_count
from solver.base.notices import Notify, warning
from solver.formats.cells.bad_rows import LEFT_OUT_TITLE, tell_of, with_left_out
from solver.formats.cells.rows import Row
from solver.problem import Problem
from solver.problem.source_table import Role, Sheet
from solver.runs.catalogue import TOUR
from solver.runs.project import Project
from solver.spaces.grid.tile_map import step_lengths

_OWN = [re.compile(f"(?:route_)*{title}") for title in ("stop", "leg(_km|_mi)?", "total(_km|_mi)?")]
_OWN_MINUTES = re.compile("(?:route_)*leg_min (?:route_)*total_min")
_ROLES = {"x": Role.X, "y": Role.Y, "latitude": Role.LATITUDE, "longitude": Role.LONGITUDE}
_BLANK = Sheet((), (), ())


def own_columns(header: list[str]) -> list[int]:
    """The places of the columns that a route adds to a table, if this is a route."""
    places = []
    for own in _OWN:
        # Ours got as many prefixes as it took to differ from the user's.
        found = [place for place, title in enumerate(header) if own.fullmatch(title)]
        places += sorted(found, key=lambda place: -len(header[place]))[:1]
    fits = len(places) == len(_OWN) and places[0] + 1 < places[1] == places[2] - 1
    if fits and _OWN_MINUTES.fullmatch(" ".join(header[places[2] + 1 : places[2] + 3])):
        places += [places[2] + 1, places[2] + 2]
    return places if fits else []


def ends_of_route(rows: list[Row], stop_place: int) -> tuple[Row, Row] | None:
    """Return the rows with the first and the last stop's number, however they are sorted."""
    stops = {row.at(stop_place).strip(): row for row in rows}
    last = max(stops, key=lambda stop: (len(stop), stop), default="")
    return (stops["1"], stops[last]) if "1" in stops and last != "1" else None


def length_places(sheet: Sheet) -> range:
    """Return the places of the legs and totals that end a route's table."""
    end = len(sheet.header) - (sheet.header[-1] == LEFT_OUT_TITLE)
    return range(end - (4 if _OWN_MINUTES.fullmatch(" ".join(sheet.header[:end][-2:])) else 2), end)


def sheet_of(problem: Problem) -> Sheet:
    """The user's table, or one made for cities that came from elsewhere."""
    if problem.sheet:
        return problem.sheet
    header, roles = ["name" if problem.names else "city"], [Role.NAME]
    columns = [problem.names or tuple(map(str, problem.labels))]
    for title, values in problem.space.columns().items():
        header.append(title)
        roles.append(_ROLES.get(title, Role.OTHER))
        columns.append(tuple(map(_BLANK.number, values.tolist())))
    return Sheet(tuple(header), tuple(roles), tuple(columns))


def table_of(project: Project, notify: Notify) -> Sheet:
    """With no route, the cities or the distances as they are."""
    problem = project.problem
    if project.shown is None:
        if problem.space.has_coordinates:
            return with_left_out(sheet_of(problem))
        tell_of(problem.left_out, notify)  # a square has no room for them
        return _matrix_sheet(problem)
    if problem.grid:
        return _with_legs(*_tiles(project, notify), "")
    return with_left_out(stops_table(project))


def stops_table(project: Project) -> Sheet:
    problem, tour = project.problem, project.route().tour
    sheet = sheet_of(problem).with_rows(problem.stops(tour).tolist())
    numbers = tuple(map(str, range(1, len(sheet.columns[0]) + 1)))
    sheet = replace(
        sheet,
        header=(_unused("stop", sheet), *sheet.header),
        roles=(Role.OTHER, *sheet.roles),
        columns=(numbers, *sheet.columns),
    )
    if journey := problem.journey(tour):
        unit, kilometres = problem.labelling.distance_unit
        sheet = _with_legs(sheet, journey.kilometres / kilometres, unit)
        return _with_legs(sheet, journey.minutes, "min")
    return _with_legs(sheet, problem.legs(tour) / problem.unit_length, problem.unit)


def _unused(title: str, sheet: Sheet) -> str:
    taken = {each.strip().casefold() for each in sheet.header}
    while title in taken:
        title = f"route_{title}"
    return title


def _with_legs(sheet: Sheet, legs: Floats, unit: str) -> Sheet:
    legs, unit = np.append(0.0, legs), unit and f"_{unit}"
    # Spreadsheets hold 15 digits, and beyond those a sum shows only noise.
    lengths = (
        tuple(sheet.number(each if each.is_integer() else float(f"{each:.15g}")) for each in column)
        for column in (legs.tolist(), legs.cumsum().tolist())
    )
    return replace(
        sheet,
        header=(*sheet.header, _unused(f"leg{unit}", sheet), _unused(f"total{unit}", sheet)),
        roles=(*sheet.roles, Role.OTHER, Role.OTHER),
        columns=(*sheet.columns, *lengths),
    )


def _matrix_sheet(problem: Problem) -> Sheet:
    check_cell_count((problem.size + 1) ** 2)
    sheet = sheet_of(problem)
    names = tuple(map(problem.name_of, range(problem.size)))
    columns = (
        tuple("" if np.isinf(each) else sheet.number(each) for each in column)
        for column in problem.data.T
    )
    roles = (Role.NAME, *[Role.OTHER] * problem.size)
    return replace(sheet, header=("from", *names), roles=roles, columns=(names, *columns))


def _tiles(project: Project, notify: Notify) -> tuple[Sheet, Floats]:
    from solver.spaces.grid.paths import PathFinder  # loads numba

    problem, grid, route = project.problem, project.grid(), project.route()
    if route.task == TOUR:
        stops, finder = problem.stops(route.tour), PathFinder(grid)
        numbers = grid.numbers(problem.data[stops]).tolist()
        # A leg leaves out the tile that it starts on, unless two cities share that tile.
        legs = [finder.path(a, b)[int(a != b) :] for a, b in pairwise(numbers)]
        tiles = grid.tiles(np.concatenate([numbers[:1], *legs]))
        city_at = dict(zip(np.cumsum([0, *map(len, legs)]).tolist(), stops, strict=True))
    else:
        tiles, city_at = route.tile_path, {0: route.tour[0]}
        if np.isfinite(route.length):
            city_at[len(tiles) - 1] = route.tour[1]
        else:
            notify(warning("goal-not-reached"))
    steps = range(len(tiles))
    cities = (problem.name_of(city_at[step]) if step in city_at else "" for step in steps)
    columns = tuple(tuple(map(str, each)) for each in (steps, *tiles.T, cities))
    roles = (Role.OTHER, Role.X, Role.Y, Role.NAME)
    return Sheet(("step", "x", "y", "city"), roles, columns), step_lengths(tiles)
