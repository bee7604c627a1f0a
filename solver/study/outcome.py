"""Makes one run of a study, and finds the length that the runs are measured against."""

from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from solver.base.arrays import Floats2D, Ints, Ints2D
from solver.base.errors import InputError
from solver.base.limits import QUICK_PROOF_CITIES, QUICK_PROOF_SECONDS
from solver.problem import Problem
from solver.reporting.optima import known_optimum
from solver.runs.history import late_reward
from solver.runs.released import solution_of
from solver.runs.result import Result
from solver.runs.settings import Settings
from solver.runs.solution import Solution
from solver.solving.prove import prove
from solver.solving.solve import solve

_FULL_SEARCH_CITIES, _SHORT_SEARCH = 1000, 60
_REWARD_POINTS = 100
_MISSED = "The policy does not reach the goal. More episodes or other rates may help."


@dataclass(frozen=True, eq=False)
class Outcome:
    length: float = np.nan
    iterations: int = 0
    seconds: float = 0.0
    tour: Ints = field(default_factory=lambda: np.empty(0, dtype=np.int32))
    records: Floats2D = field(default_factory=lambda: np.empty((0, 3)))
    """Each route that was the best so far has a row: its iteration, seconds and length.

    A policy's path may also get longer. Its rows begin after it last missed the goal.
    """
    fault: str = ""
    """This says why the run gave no route."""
    path: Ints2D | None = None
    """A run in the tile world has a path and the fields below, even if it missed its goal."""
    shortest: float | None = None
    late_reward: float = np.nan
    rewards: Floats2D = field(default_factory=lambda: np.empty((0, 2)))
    """Each stretch of episodes has a row: its middle, and the mean reward of an episode."""

    @property
    def solution(self) -> Solution:
        return solution_of(self.tour, self.path, self.shortest)


class Reference(NamedTuple):
    length: float
    kind: Literal["published optimum", "proven optimum", "shortest route found"]


def run_once(problem: Problem, settings: Settings, seed: int) -> Outcome:
    """Solve on one thread, since the cores are shared out among the runs."""
    try:
        result = solve(problem, replace(settings, seed=seed, threads=1))
    except InputError as error:
        return Outcome(fault=str(error))
    outcome = Outcome(
        result.length, result.iterations, result.seconds, result.tour, _records(result)
    )
    if result.path is None:
        return outcome
    return replace(
        outcome,
        fault=_MISSED if np.isinf(result.length) else "",
        path=result.path,
        shortest=result.solution.shortest,
        late_reward=late_reward(result.history),
        rewards=_mean_rewards(result),
    )


def _records(result: Result) -> Floats2D:
    lacking = np.flatnonzero(np.isnan(result.history["best"]))
    rows = result.history[lacking.max(initial=-1) + 1 :]
    change = np.diff(rows["best"], prepend=np.inf)
    rows = rows[(change < 0) | (change > 1e-9 * rows["best"])]
    records = np.column_stack([rows["iteration"], rows["seconds"], rows["best"]])
    records[-1:, 2] = result.length  # a length that is kept up move by move drifts
    return records


def _mean_rewards(result: Result) -> Floats2D:
    rows = np.column_stack([result.history["iteration"], result.rewards])[1:]
    stretches = np.array_split(rows, min(len(rows), _REWARD_POINTS))
    return np.array([stretch.mean(axis=0) for stretch in stretches])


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
