"""Withdraws the proofs that a project of format 1 or 2 may hold wrongly.

They were only as fine as about 1e-12 of the route that they started from, which is not saved.
"""

from dataclasses import replace

import numpy as np

from solver.base.notices import Notify, warning
from solver.problem import Problem
from solver.runs.project import Project
from solver.runs.result import Result

FIRST_SOUND_VERSION = 3
_HUGE = 1e9
# Real lengths have no smallest step, so a cost counts as huge in relation to the route.
_HUGE_IN_ROUTES = 1e3


def without_doubtful_proofs(project: Project, notify: Notify) -> Project:
    """Return the project with all its routes, but without claims that huge numbers can spoil."""
    if all(run.lower_bound is None for run in project.runs):
        return project
    largest = _largest_cost(project.problem)
    doubtful = [_is_doubtful(run, project.problem, largest) for run in project.runs]
    if not any(doubtful):
        return project
    notify(warning("proofs-withdrawn"))
    runs = (
        replace(run, optimal=False, lower_bound=None) if is_doubtful else run
        for run, is_doubtful in zip(project.runs, doubtful, strict=True)
    )
    return replace(project, runs=tuple(runs))


def _largest_cost(problem: Problem) -> float:
    """Return the largest cost of a matrix. Coordinates have none that stands for no road."""
    if problem.space.has_coordinates:
        return 0.0
    usable = np.isfinite(problem.data) & ~np.eye(problem.size, dtype=bool)
    return float(problem.data.max(where=usable, initial=0))


def _is_doubtful(run: Result, problem: Problem, largest: float) -> bool:
    if run.lower_bound is None:
        return False
    if run.length >= _HUGE:
        return True
    if run.fingerprint != problem.fingerprint:
        return False
    return largest >= _HUGE or (not problem.integral and largest > _HUGE_IN_ROUTES * run.length)
