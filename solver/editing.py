"""Edits to a problem's cities. Each gives a new problem."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from solver.arrays import FloatTable
from solver.layout import coordinates_at
from solver.problem import Problem

_EDITED = " (edited)"


def can_place_cities(problem: Problem) -> bool:
    """Whether a city's place in the picture decides its distances."""
    return not problem.is_matrix and problem.display is None


def with_city_added(problem: Problem, place: FloatTable) -> Problem:
    added = np.zeros((1, problem.data.shape[1]))
    added[:, :2] = coordinates_at(problem, place.reshape(1, 2))
    ids = problem.ids and (*problem.ids, max(problem.ids) + 1)
    end = None if problem.end == problem.start else problem.end  # a lone city may be both
    return _edited(problem, data=np.vstack([problem.data, added]), ids=ids, end=end)


def with_cities_moved(problem: Problem, cities: list[int], places: FloatTable) -> Problem:
    data = problem.data.copy()
    data[cities, :2] = coordinates_at(problem, places)
    return _edited(problem, data=data)


def without_cities(problem: Problem, cities: Collection[int]) -> Problem:
    """The other cities are numbered afresh, and fixed edges go with their cities."""
    kept = np.ones(problem.size, dtype=bool)
    kept[list(cities)] = False
    moved_to = kept.cumsum() - 1
    return _edited(
        problem,
        data=problem.data[np.ix_(kept, kept)] if problem.is_matrix else problem.data[kept],
        display=None if problem.display is None else problem.display[kept],
        fixed_edges=[
            (moved_to[a], moved_to[b]) for a, b in problem.fixed_edges if kept[[a, b]].all()
        ],
        ids=None,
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
    """Make the city the route's start or end, or free that end if it already is."""
    ends: dict[str, Any] = {"start": problem.start, "end": problem.end}
    freed = {name: None if held == city else held for name, held in ends.items()}
    return replace(problem, **(freed if ends[end] == city else freed | {end: city}))


def _renumbered(city: int | None, kept: np.ndarray) -> int | None:
    return int(kept[:city].sum()) if city is not None and kept[city] else None


def _edited(problem: Problem, **changes: Any) -> Problem:
    # Under its old name it would pass for the published instance, here and in exported files.
    name = problem.name
    if name and not problem.grid:  # a map keeps the name that its scenarios know it by
        name = name.removesuffix(_EDITED) + _EDITED
    return replace(problem, name=name, **changes)
