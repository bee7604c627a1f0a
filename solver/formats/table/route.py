"""The route as a table: the user's own rows in its order, or on a map a row a tile."""

import re
from dataclasses import replace

import numpy as np

from solver.base.arrays import NO_CITY, Floats
from solver.base.limits import check_cell_count
from solver.base.notices import Notify, warning
from solver.formats.cells.bad_rows import LEFT_OUT_TITLE, tell_of, with_left_out
from solver.formats.cells.rows import Row
from solver.problem import Problem
from solver.problem.source_table import Role, Sheet
from solver.runs.project import Project
from solver.runs.solution import Visits

_OWN = [re.compile(f"(?:route_)*{title}") for title in ("stop", "leg(_km|_mi)?", "total(_km|_mi)?")]
_OWN_MINUTES = re.compile("(?:route_)*leg_min (?:route_)*total_min")
_ROLES = {"x": Role.X, "y": Role.Y, "latitude": Role.LATITUDE, "longitude": Role.LONGITUDE}
_BLANK = Sheet((), (), ())
PLANNED, UNSERVED = "planned_", "unserved_reason"
_PLANNED = re.compile(
    f"{PLANNED}(vehicle|arrival|start|departure|wait_min|late_min|on_board|label)|{UNSERVED}"
)


def is_planned(title: str) -> bool:
    """Tell whether a column is one that the export of a day adds."""
    return bool(_PLANNED.fullmatch(title))


def own_columns(header: list[str]) -> list[int]:
    """Return the places of the columns that a route adds to a table, if this is a route."""
    places = []
    for own in _OWN:
        # Ours got as many prefixes as it took to differ from the user's.
        found = [place for place, title in enumerate(header) if own.fullmatch(title)]
        places += sorted(found, key=lambda place: -len(header[place]))[:1]
    fits = len(places) == len(_OWN) and places[0] + 1 < places[1] == places[2] - 1
    if fits and _OWN_MINUTES.fullmatch(" ".join(header[places[2] + 1 : places[2] + 3])):
        places += [places[2] + 1, places[2] + 2]
    return [*places, *(p for p, title in enumerate(header) if is_planned(title))] if fits else []


def repeated_ends(header: list[str], rows: list[Row]) -> set[int]:
    """Return the numbers of an exported route's rows that repeat a start or an end."""
    own, vehicle = own_columns(header), f"{PLANNED}vehicle"
    routes: dict[str, list[Row]] = {}
    for row in rows:
        routes.setdefault(row.at(header.index(vehicle)) if vehicle in header else "", []).append(
            row
        )
    ends = [pair for each in routes.values() if (pair := ends_of_route(each, own[0]))]
    seen, repeated = set(), set()
    # The first start stays at the top, and the last end at the bottom.
    for row in (*(first for first, _ in ends), *(last for _, last in reversed(ends))):
        if (cells := tuple(row.blanked(own).cells)) in seen:
            repeated.add(row.number)
        seen.add(cells)
    return repeated


def ends_of_route(rows: list[Row], stop_place: int) -> tuple[Row, Row] | None:
    """Return the rows with the first and the last stop's number, however they are sorted."""
    stops = {row.at(stop_place).strip(): row for row in rows}
    last = max(stops, key=lambda stop: (len(stop), stop), default="")
    return (stops["1"], stops[last]) if "1" in stops and last != "1" else None


def length_places(sheet: Sheet) -> range:
    """Return the places of the legs and totals that end a route's table."""
    end = len(sheet.header) - (sheet.header[-1] == LEFT_OUT_TITLE)
    while is_planned(sheet.header[end - 1]):
        end -= 1
    return range(end - (4 if _OWN_MINUTES.fullmatch(" ".join(sheet.header[:end][-2:])) else 2), end)


def sheet_of(problem: Problem) -> Sheet:
    """Return the user's table, or make one for cities that came from elsewhere."""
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
    """Return the route as a table, or with no route the cities or the distances."""
    problem = project.problem
    if project.shown is None:
        if problem.space.has_coordinates:
            return with_left_out(sheet_of(problem))
        tell_of(problem.left_out, notify)  # a square has no room for them
        return _matrix_sheet(problem)
    visits = project.route().solution.visits(problem, by_tile=True)
    if visits.tiles is None:
        return with_left_out(stops_table(project))
    if np.isinf(project.route().length):
        notify(warning("goal-not-reached"))
    names = ("" if city == NO_CITY else problem.name_of(city) for city in visits.cities.tolist())
    columns = tuple(tuple(map(str, each)) for each in (*visits.tiles.T, names))
    sheet = Sheet(("x", "y", "city"), (Role.X, Role.Y, Role.NAME), columns)
    return _with_legs(_numbered(sheet, visits, "step", 0), visits, visits.tile_steps(), "")


def stops_table(project: Project, numbers_routes: bool = True) -> Sheet:
    """Return the user's rows in the order of the routes, with their legs and totals."""
    problem, solution = project.problem, project.route().solution
    visits = solution.visits(problem)
    sheet = _numbered(
        sheet_of(problem).with_rows(visits.cities.tolist()), visits, "stop", 1, numbers_routes
    )
    if journey := solution.journey(problem):
        unit, kilometres = problem.distance_unit
        sheet = _with_legs(sheet, visits, journey.kilometres / kilometres, unit)
        return _with_legs(sheet, visits, journey.minutes, "min")
    legs = problem.distances(*solution.edges(problem)) / problem.unit_length
    return _with_legs(sheet, visits, legs, problem.unit)


def _numbered(
    sheet: Sheet, visits: Visits, title: str, first: int, with_route: bool = True
) -> Sheet:
    """Begin each row with its number in its route, and with that route's if there are several."""
    numbers = {title: visits.places + first}
    if with_route and visits.route_numbers[-1] > 1:
        numbers["route"] = visits.route_numbers
    return replace(
        sheet,
        header=(*(_unused(each, sheet) for each in numbers), *sheet.header),
        roles=(*(Role.OTHER for _ in numbers), *sheet.roles),
        columns=(*(tuple(map(str, each.tolist())) for each in numbers.values()), *sheet.columns),
    )


def _unused(title: str, sheet: Sheet) -> str:
    taken = {each.strip().casefold() for each in sheet.header}
    while title in taken:
        title = f"route_{title}"
    return title


def _with_legs(sheet: Sheet, visits: Visits, legs: Floats, unit: str) -> Sheet:
    unit = unit and f"_{unit}"
    # Spreadsheets hold 15 digits, and beyond those a sum shows only noise.
    lengths = (
        tuple(sheet.number(each if each.is_integer() else float(f"{each:.15g}")) for each in column)
        for column in np.array(visits.legs_and_totals(legs)).tolist()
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
