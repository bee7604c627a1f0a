"""Edits to a problem's cities. Each gives a new problem."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats2D
from solver.problem import Problem
from solver.problem.address_match import is_doubt
from solver.problem.constraints import Constraints
from solver.problem.source_table import BY_HAND, MATCH_TITLE, OUTDATED, Role, Sheet
from solver.problem.stop_list import StopList
from solver.spaces.validation import as_rows

WHOLE_ADDRESS = -1
"""In place of a column, this stands for a stop's address on one line."""
_EDITED = " (edited)"


def can_place_cities(problem: Problem) -> bool:
    """Tell whether a city's place in the picture decides its distances."""
    return problem.space.has_coordinates and problem.display is None


def with_city_added(problem: Problem, place: Floats2D) -> Problem:
    return with_city_at(problem, problem.space.coordinates_at(place.reshape(1, 2))[0])


def with_city_at(problem: Problem, coordinates: ArrayLike, name: str = "") -> Problem:
    added = np.zeros((1, problem.data.shape[1]))
    added[:, :2] = coordinates
    sheet = problem.sheet and problem.sheet.with_blank_row()
    grown = _with_more_cities(
        problem,
        added,
        ids=problem.ids and (*problem.ids, max(problem.ids) + 1),
        names=None if problem.names is None else (*problem.names, ""),
        sheet=sheet and sheet.with_coordinates({problem.size: added[0]}),
    )
    return with_city_named(grown, problem.size, name) if name else grown


def with_address_added(problem: Problem, address: str, place: ArrayLike, match: str) -> Problem:
    """Return the problem with one more stop, named after the address that was looked up."""
    if not (problem.size or problem.sheet):
        roles = Role.NAME, Role.LATITUDE, Role.LONGITUDE, Role.OTHER
        sheet = Sheet(("name", "latitude", "longitude", MATCH_TITLE), roles, ((),) * len(roles))
        problem = problem.with_stops(sheet=sheet)
    grown = with_city_at(problem, place, address)
    return _with_match(
        _with_address(_for_match(grown, match), problem.size, address), problem.size, match
    )


def with_address_found(
    problem: Problem, city: int, address: str, place: ArrayLike, match: str
) -> Problem:
    """Return the problem with a stop at another address, in its text and in its place."""
    moved = with_coordinates(_with_address(problem, city, address), [city], place)
    return _with_match(_for_match(moved, match), city, match)


def _for_match(problem: Problem, match: str) -> Problem:
    """Give the table a column of matches if it needs one, so that exports show a correction."""
    sheet = problem.sheet
    if sheet is None or MATCH_TITLE in sheet.header or not is_doubt(match):
        return problem
    header, roles = (*sheet.header, MATCH_TITLE), (*sheet.roles, Role.OTHER)
    columns = (*sheet.columns, ("",) * problem.size)
    return problem.with_stops(sheet=replace(sheet, header=header, roles=roles, columns=columns))


def _with_address(problem: Problem, city: int, address: str) -> Problem:
    if problem.sheet is None:
        return problem
    return _with_row_changed(problem, city, problem.sheet.with_address(city, address))


def _with_row_changed(problem: Problem, city: int, sheet: Sheet) -> Problem:
    """Take the changed table. The stop's name follows its cell, since addresses may be names."""
    changed = problem.with_stops(sheet=sheet)
    if Role.NAME in sheet.roles and (place := sheet.roles.index(Role.NAME)) in sheet.address_places:
        return with_city_named(changed, city, sheet.columns[place][city])
    return changed


def _with_match(problem: Problem, city: int, match: str) -> Problem:
    return problem.with_stops(sheet=problem.sheet and problem.sheet.with_match([city], match))


def with_cities_moved(problem: Problem, cities: list[int], places: Floats2D) -> Problem:
    return with_coordinates(problem, cities, problem.space.coordinates_at(places))


def with_coordinates(problem: Problem, cities: list[int], coordinates: ArrayLike) -> Problem:
    data = problem.data.copy()
    data[cities, :2] = coordinates
    moved = dict(zip(cities, data[cities].tolist(), strict=True))
    sheet = problem.sheet and problem.sheet.with_coordinates(moved).with_match(cities, BY_HAND)
    return _edited(problem, data, replace(problem.stop_list, sheet=sheet), problem.constraints)


def with_city_named(problem: Problem, city: int, name: str) -> Problem:
    names, sheet = problem.names or ("",) * problem.size, problem.sheet
    if sheet:
        cells = sheet.columns[sheet.roles.index(Role.NAME)] if Role.NAME in sheet.roles else names
        sheet = sheet.with_names((*cells[:city], name, *cells[city + 1 :]))
    return problem.with_stops(names=(*names[:city], name, *names[city + 1 :]), sheet=sheet)


def with_cell(problem: Problem, city: int, place: int, text: str) -> Problem:
    """Return the problem with a cell of the user's other columns changed, or a whole address."""
    assert problem.sheet is not None
    if place == WHOLE_ADDRESS:
        return _with_match(_with_address(problem, city, text), city, OUTDATED)
    changed = _with_row_changed(problem, city, problem.sheet.with_cell(city, place, text))
    return (
        _with_match(changed, city, OUTDATED) if place in problem.sheet.address_places else changed
    )


def with_cities_of(problem: Problem, more: Problem) -> Problem:
    """Return the problem with another's cities appended. Both come from tables of one space."""
    assert problem.sheet is not None and more.sheet is not None
    added = dict(enumerate(more.data.tolist(), problem.size))
    names = [each.names or ("",) * each.size for each in (problem, more)]
    grown = _with_more_cities(
        problem,
        more.data,
        ids=None,
        names=(*names[0], *names[1]) if problem.names or more.names else None,
        sheet=problem.sheet.with_rows_of(more.sheet).with_coordinates(added),
    )
    if not more.day.terms:
        return grown
    terms = (*map(problem.day.terms_of, range(problem.size)), *more.day.terms)
    unit = problem.day.load_unit or more.day.load_unit
    day = replace(problem.day, terms=terms, load_unit=unit).with_named_vehicles()
    return grown.with_constraints(day=day)


def _with_more_cities(problem: Problem, coordinates: Floats2D, **details: Any) -> Problem:
    """Append cities. The details are the fields of the longer list of stops."""
    data = np.vstack([problem.data, coordinates])
    end = None if problem.end == problem.start else problem.end  # a lone city may be both
    stop_list = replace(problem.stop_list, size=len(data), **details)
    return _edited(problem, data, stop_list, replace(problem.constraints, size=len(data), end=end))


def without_cities(problem: Problem, cities: Collection[int]) -> Problem:
    """The other cities are numbered afresh, and fixed edges go with their cities."""
    kept = np.ones(problem.size, dtype=bool)
    kept[list(cities)] = False
    data = problem.space.data_of(kept)
    return _edited(problem, data, problem.stop_list.only(kept), problem.constraints.only(kept))


def with_other_cities(problem: Problem, coordinates: ArrayLike) -> Problem:
    """Return the problem with all its cities replaced, in the same space."""
    space = problem.space.with_data(as_rows(coordinates))
    constraints = Constraints(space.size, problem.is_open, day=problem.day.for_stops(()))
    return replace(problem, space=space, stop_list=StopList(space.size), constraints=constraints)


def with_end_toggled(problem: Problem, end: Literal["start", "end"], city: int) -> Problem:
    """Make the city the tour's start or end, or free that end if it already is.

    A round trip that is given an end keeps its start, which is the first city if none was fixed.
    """
    ends: dict[str, Any] = {"start": problem.start, "end": problem.end}
    if end == "end" and not problem.is_open and problem.start is None:
        ends["start"] = 0
    freed = {name: None if held == city else held for name, held in ends.items()}
    return problem.with_constraints(**(freed if ends[end] == city else freed | {end: city}))


def _edited(
    problem: Problem, data: Floats2D, stop_list: StopList, constraints: Constraints
) -> Problem:
    # Under its old name it would pass for the published instance, here and in exported files.
    name = problem.name
    # A map keeps the name that its scenarios know it by, and a table is the user's own.
    if name and not problem.space.is_named_after_map and not problem.sheet:
        name = name.removesuffix(_EDITED) + _EDITED
    space = problem.space.with_data(data)
    return replace(problem, name=name, space=space, stop_list=stop_list, constraints=constraints)
