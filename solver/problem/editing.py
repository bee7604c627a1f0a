"""Edits to a problem's cities. Each gives a new problem."""

from collections.abc import Collection
from dataclasses import replace
from itertools import compress
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from solver.base.arrays import Floats2D
from solver.problem import Problem
from solver.problem.source_table import BY_HAND, MATCH_TITLE, OUTDATED, Role, Sheet

_EDITED = " (edited)"


def can_place_cities(problem: Problem) -> bool:
    """Whether a city's place in the picture decides its distances."""
    return problem.space.has_coordinates and problem.display is None


def with_city_added(problem: Problem, place: Floats2D) -> Problem:
    return with_city_at(problem, problem.space.coordinates_at(place.reshape(1, 2))[0])


def with_city_at(problem: Problem, coordinates: ArrayLike, name: str = "") -> Problem:
    added = np.zeros((1, problem.data.shape[1]))
    added[:, :2] = coordinates
    sheet = problem.sheet and problem.sheet.with_blank_row()
    grown = _edited(
        problem,
        data=np.vstack([problem.data, added]),
        ids=problem.ids and (*problem.ids, max(problem.ids) + 1),
        end=None if problem.end == problem.start else problem.end,  # a lone city may be both
        names=None if problem.names is None else (*problem.names, ""),
        sheet=sheet and sheet.with_coordinates({problem.size: added[0]}),
    )
    return with_city_named(grown, problem.size, name) if name else grown


def with_address_added(problem: Problem, address: str, place: ArrayLike, match: str) -> Problem:
    """Return the problem with one more stop, named after the address that was looked up."""
    if not (problem.size or problem.sheet):
        roles = Role.NAME, Role.LATITUDE, Role.LONGITUDE, Role.OTHER
        sheet = Sheet(("name", "latitude", "longitude", MATCH_TITLE), roles, ((),) * len(roles))
        problem = replace(problem, sheet=sheet)
    grown = with_city_at(problem, place, address)
    return _with_match(_with_address(grown, problem.size, address), problem.size, match)


def with_address_found(
    problem: Problem, city: int, address: str, place: ArrayLike, match: str
) -> Problem:
    """Return the problem with a stop at another address, in its text and in its place."""
    moved = with_coordinates(_with_address(problem, city, address), [city], place)
    return _with_match(moved, city, match)


def _with_address(problem: Problem, city: int, address: str) -> Problem:
    if problem.sheet is None:
        return problem
    return _with_row_changed(problem, city, problem.sheet.with_address(city, address))


def _with_row_changed(problem: Problem, city: int, sheet: Sheet) -> Problem:
    """The stop's name follows its cell, since a column of addresses may also give the names."""
    changed = replace(problem, sheet=sheet)
    if Role.NAME in sheet.roles and (place := sheet.roles.index(Role.NAME)) in sheet.address_places:
        return with_city_named(changed, city, sheet.columns[place][city])
    return changed


def _with_match(problem: Problem, city: int, match: str) -> Problem:
    return replace(problem, sheet=problem.sheet and problem.sheet.with_match([city], match))


def with_cities_moved(problem: Problem, cities: list[int], places: Floats2D) -> Problem:
    return with_coordinates(problem, cities, problem.space.coordinates_at(places))


def with_coordinates(problem: Problem, cities: list[int], coordinates: ArrayLike) -> Problem:
    data = problem.data.copy()
    data[cities, :2] = coordinates
    moved = dict(zip(cities, data[cities].tolist(), strict=True))
    sheet = problem.sheet and problem.sheet.with_coordinates(moved).with_match(cities, BY_HAND)
    return _edited(problem, data=data, sheet=sheet)


def with_city_named(problem: Problem, city: int, name: str) -> Problem:
    names, sheet = problem.names or ("",) * problem.size, problem.sheet
    if sheet:
        cells = sheet.columns[sheet.roles.index(Role.NAME)] if Role.NAME in sheet.roles else names
        sheet = sheet.with_names((*cells[:city], name, *cells[city + 1 :]))
    return replace(problem, names=(*names[:city], name, *names[city + 1 :]), sheet=sheet)


def with_cell(problem: Problem, city: int, place: int, text: str) -> Problem:
    """Return the problem with one cell of the user's other columns changed."""
    assert problem.sheet is not None
    changed = _with_row_changed(problem, city, problem.sheet.with_cell(city, place, text))
    return (
        _with_match(changed, city, OUTDATED) if place in problem.sheet.address_places else changed
    )


def with_cities_of(problem: Problem, more: Problem) -> Problem:
    """Return the problem with another's cities appended. Both come from tables of one space."""
    assert problem.sheet is not None and more.sheet is not None
    added = dict(enumerate(more.data.tolist(), problem.size))
    names = [each.names or ("",) * each.size for each in (problem, more)]
    return _edited(
        problem,
        data=np.vstack([problem.data, more.data]),
        ids=None,
        end=None if problem.end == problem.start else problem.end,
        names=(*names[0], *names[1]) if problem.names or more.names else None,
        sheet=problem.sheet.with_rows_of(more.sheet).with_coordinates(added),
    )


def without_cities(problem: Problem, cities: Collection[int]) -> Problem:
    """The other cities are numbered afresh, and fixed edges go with their cities."""
    kept = np.ones(problem.size, dtype=bool)
    kept[list(cities)] = False
    moved_to = kept.cumsum() - 1
    return _edited(
        problem,
        data=problem.space.data_of(kept),
        display=None if problem.display is None else problem.display[kept],
        fixed_edges=[
            (moved_to[a], moved_to[b]) for a, b in problem.fixed_edges if kept[[a, b]].all()
        ],
        ids=None,
        names=problem.names and tuple(compress(problem.names, kept)),
        sheet=problem.sheet and problem.sheet.with_rows(np.flatnonzero(kept)),
        start=_renumbered(problem.start, kept),
        end=_renumbered(problem.end, kept),
    )


def with_other_cities(problem: Problem, tiles: ArrayLike) -> Problem:
    """The same map with all its cities replaced."""
    assert problem.grid is not None
    return Problem.from_map(
        problem.grid, tiles, name=problem.name, comment=problem.comment, is_open=problem.is_open
    )


def with_end_toggled(problem: Problem, end: Literal["start", "end"], city: int) -> Problem:
    """Make the city the tour's start or end, or free that end if it already is.

    A round trip that is given an end keeps its start, which is the first city if none was fixed.
    """
    ends: dict[str, Any] = {"start": problem.start, "end": problem.end}
    if end == "end" and not problem.is_open and problem.start is None:
        ends["start"] = 0
    freed = {name: None if held == city else held for name, held in ends.items()}
    return replace(problem, **(freed if ends[end] == city else freed | {end: city}))


def _renumbered(city: int | None, kept: np.ndarray) -> int | None:
    return int(kept[:city].sum()) if city is not None and kept[city] else None


def _edited(problem: Problem, **changes: Any) -> Problem:
    # Under its old name it would pass for the published instance, here and in exported files.
    name = problem.name
    # A map keeps the name that its scenarios know it by, and a table is the user's own.
    if name and not problem.space.is_named_after_map and not problem.sheet:
        name = name.removesuffix(_EDITED) + _EDITED
    roads = problem.roads and problem.roads.around(changes["data"])
    return replace(problem, name=name, roads=roads, **changes)
