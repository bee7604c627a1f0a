"""Chooses the streets that a project keeps of a map that is too large to save."""

from dataclasses import replace

import numpy as np

from solver.runs.project import Project
from solver.spaces.roads import cropping
from solver.spaces.roads.roads import places_of
from solver.spaces.roads.space import RoadSpace


def with_streets_to_save(project: Project) -> Project:
    """Return the project on the streets around its stops, and those that its routes take.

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
