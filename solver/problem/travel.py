"""The length of each leg, and the time that it takes."""

from typing import NamedTuple

from solver.base.arrays import Floats, Floats2D, Ints
from solver.base.errors import InputError
from solver.base.notices import Remedy
from solver.base.work import Progress
from solver.problem import Problem

_MINUTES_AN_HOUR = 60


class Travel(NamedTuple):
    """Both matrices go from row to column."""

    lengths: Floats2D
    """These are the problem's own distances, which on the quickest streets are minutes."""
    minutes: Floats2D | None
    kilometres: Floats2D | None = None
    """These are given on streets."""


def _minutes_per_length(problem: Problem) -> float | None:
    """Return the pace where legs follow no streets. A matrix with no speed is a table of times."""
    if problem.day.speed is not None:
        return _MINUTES_AN_HOUR / problem.day.speed
    return None if problem.space.has_coordinates and problem.day.has_clock else 1.0


def has_times(problem: Problem) -> bool:
    """Tell whether the time of a leg is known. Straight lines need a speed for that."""
    return bool(problem.space.travel) or _minutes_per_length(problem) is not None


def check_has_times(problem: Problem) -> None:
    if not has_times(problem):
        raise InputError(
            "Clock times need streets, a table of times, or a speed for straight lines.",
            remedy=Remedy("speed"),
        )


def minimises_time(problem: Problem) -> bool:
    """Tell whether a plan is judged by its working time, and not by its distance."""
    wants_shortest_streets = bool(problem.space.travel) and problem.space.unit == "km"
    return problem.day.minimise == "time" and has_times(problem) and not wants_shortest_streets


def travel_between_all(problem: Problem, progress: Progress | None = None) -> Travel:
    """Measure all pairs of stops, so that many routes can be timed quickly."""
    lengths, minutes = problem.space.lengths_and_times(progress)
    if minutes is not None:
        return Travel(lengths if problem.space.unit == "km" else minutes, minutes, lengths)
    pace = _minutes_per_length(problem)
    return Travel(lengths, None if pace is None else lengths * pace)


def travel_along(
    problem: Problem, passed: Ints, travel: Travel | None = None
) -> tuple[Floats, Floats | None]:
    """Return the length and, if they are known, the minutes of each leg between these stops."""
    legs = passed[:-1], passed[1:]
    if travel is not None:
        return travel.lengths[legs], None if travel.minutes is None else travel.minutes[legs]
    lengths = problem.distances(*legs)
    if journey := problem.space.journey(*legs):
        return lengths, journey.minutes
    pace = _minutes_per_length(problem)
    return lengths, None if pace is None else lengths * pace
