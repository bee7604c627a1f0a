"""Makes one run of a study, and finds the length that the runs are measured against."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from solver.base.arrays import Floats2D, Ints
from solver.base.errors import InputError
from solver.base.limits import QUICK_PROOF_CITIES, QUICK_PROOF_SECONDS
from solver.problem import Problem
from solver.reporting.optima import known_optimum
from solver.runs.settings import Settings
from solver.solving.prove import prove
from solver.solving.solve import solve

_FULL_SEARCH_CITIES, _SHORT_SEARCH = 1000, 60


@dataclass(frozen=True, eq=False)
class Outcome:
    length: float = np.nan
    iterations: int = 0
    seconds: float = 0.0
    tour: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int32))
    records: Floats2D = field(default_factory=lambda: np.empty((0, 3)))
    """Each route that was the best so far has a row: its iteration, seconds and length."""
    fault: str = ""
    """This says why the run gave no route."""


class Reference(NamedTuple):
    length: float
    kind: Literal["published optimum", "proven optimum", "shortest route found"]


def run_once(problem: Problem, settings: Settings, seed: int) -> Outcome:
    """Solve on one thread, since the cores are shared out among the runs."""
    try:
        result = solve(problem, replace(settings, seed=seed, threads=1))
    except InputError as error:
        return Outcome(fault=str(error))
    rows = result.history[~np.isnan(result.history["best"])]
    rows = rows[np.diff(rows["best"], prepend=np.inf) < 0]
    records = np.column_stack([rows["iteration"], rows["seconds"], rows["best"]])
    records[-1:, 2] = result.length  # a length that is kept up move by move drifts
    return Outcome(result.length, result.iterations, result.seconds, result.tour, records)


def find_reference(problem: Problem) -> Reference | None:
    """Return the length that gaps are measured from, or None if no route can be found."""
    if (optimum := known_optimum(problem)) and optimum.by_content:
        return Reference(optimum.length, "published optimum")
    iterations = None if problem.size <= _FULL_SEARCH_CITIES else _SHORT_SEARCH
    try:
        result = solve(problem, Settings(seed=0, threads=1, iterations=iterations))
    except InputError:
        return None
    if problem.size <= QUICK_PROOF_CITIES:
        result = prove(problem, result, QUICK_PROOF_SECONDS)
    return Reference(result.length, "proven optimum" if result.optimal else "shortest route found")
