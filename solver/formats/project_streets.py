"""Keeps the routes of a saved project true to its streets."""

from dataclasses import replace
from math import isclose

import numpy as np

from solver.base.notices import Notify, warning
from solver.runs.project import Project
from solver.runs.result import Result
from solver.spaces.roads import cropping
from solver.spaces.roads.roads import places_of
from solver.spaces.roads.space import RoadSpace

FIRST_VERSION_WITH_THESE_RULES = 5
_SAME_LENGTH = 1e-6


def with_streets_to_save(project: Project) -> Project:
    """Of a map that is too large to save, keep the streets around the stops and on the routes.

    So each route has the same length when it is opened again, and no stop is cut off.
    """
    problem, space = project.problem, project.problem.space
    if not isinstance(space, RoadSpace) or not cropping.is_too_large_to_save(space.roads.streets):
        return project
    reachable = np.setdiff1d(np.arange(problem.size, dtype=np.int32), [*space.faults()])
    legs = [(reachable, np.roll(reachable, -1))]
    current = [run for run in project.runs if run.fingerprint == problem.fingerprint]
    legs += [run.solution.edges(problem) for run in current]
    ways = space.ways_taken(*np.hstack(legs))
    part = cropping.streets_to_save(space.roads.streets, places_of(problem.data), ways)
    saved = problem.on_roads(replace(space.roads, streets=part))
    runs = (
        replace(run, fingerprint=saved.fingerprint)
        if run.fingerprint == problem.fingerprint
        else run
        for run in project.runs
    )
    return replace(project, problem=saved, runs=tuple(runs))


def measured_again(project: Project, notify: Notify) -> Project:
    """Give the routes of an earlier release their lengths under today's rules of the road."""
    problem = project.problem
    if not (project.runs and isinstance(problem.space, RoadSpace)):
        return project

    def measured(run: Result) -> Result:
        if run.fingerprint != problem.fingerprint:
            return run
        if problem.space.faults():  # it is kept like a run on earlier stops
            return replace(run, fingerprint="", problem=None)
        if isclose(length := problem.length(run.tour), run.length, rel_tol=_SAME_LENGTH):
            return run
        return replace(run, length=length, optimal=False, lower_bound=None)

    runs = tuple(map(measured, project.runs))
    if all(new is old for new, old in zip(runs, project.runs, strict=True)):
        return project
    notify(warning("routes-measured-again"))
    return replace(project, runs=runs, shown=None if problem.space.faults() else project.shown)
