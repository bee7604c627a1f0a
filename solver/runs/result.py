"""What a run found."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, Ints2D
from solver.base.released import also_taking
from solver.problem import Problem
from solver.runs.history import ROW, History, Stage
from solver.runs.picture import picture
from solver.runs.released import RESULT_ORDER, ReleasedResult, with_solution
from solver.runs.settings import Settings
from solver.runs.solution import Routes, Solution


class Ending(StrEnum):
    ITERATIONS = "iterations"
    TIME_LIMIT = "time-limit"
    TARGET = "target"
    STOPPED = "stopped"


class QValues(NamedTuple):
    """A whole table of Q has a row for each city, or in the tile world for each tile."""

    values: Floats2D
    targets: Ints2D
    """Each entry leads to this city or tile. One that leads to -1 or to its own row is no move."""


@also_taking(RESULT_ORDER, with_solution)
@dataclass(frozen=True, eq=False, kw_only=True)
class Result(ReleasedResult):
    solution: Solution
    length: float
    """It is an `int` where distances are whole numbers, and infinite if a path misses its goal."""
    fingerprint: str
    """The result belongs to the problem with this fingerprint."""
    settings: Settings | None = None
    """They have the seed and the defaults, so they repeat the run. An opened tour has none."""
    iterations: int = 0
    seconds: float = 0.0
    ending: Ending | None = None
    history: History = field(default_factory=lambda: np.empty(0, dtype=ROW))
    optimal: bool = False
    """This is true only when it is proven that no solution is shorter."""
    lower_bound: float | None = None
    """No solution is shorter than this."""
    found_by_proof: bool = False
    """If true, the tour is not that of the method, but a shorter one that HiGHS found."""
    proof_seconds: float = 0.0
    """The bound and the proof took this long, which `seconds` leaves out."""
    stage: Stage | None = None
    """It is None for an opened tour, for the order of the input, and in some older projects."""
    handover: int | None = None
    """Recombination began after this iteration, if it did."""
    distance_seconds: float = 0.0
    """The distances on a map took this part of `seconds`."""
    problem: Problem | None = field(default=None, repr=False)
    """A notebook draws this problem. A project's runs on earlier cities have none."""
    learned_lengths: Floats = field(default_factory=lambda: np.empty(0))
    """For each row of the history, the learner would take this length with no exploring.

    It is NaN where there is no learner or no such route.
    """
    forgettings: tuple[int, ...] = ()
    """After each of these iterations, the learner's Q was wiped."""
    steerings: tuple[int, ...] = ()
    """After each of these iterations, a rate was changed by hand. Such a run does not repeat."""
    q: QValues | None = None
    """This is Q at the end of the run, if the method has a table."""
    is_drawn: bool = False
    """If true, the user drew the route by hand, or changed its order."""
    is_kept: bool = False
    """If true, the order was found before the problem last changed. New stops were fitted in."""

    @property
    def exact_solver(self) -> str | None:
        """This is the key of the exact solver that found the tour, if one did."""
        if self.found_by_proof:
            return "highs"
        return "dynamic-programming" if self.stage == Stage.PROOF else None

    @property
    def task(self) -> str:
        return self.solution.task

    @property
    def rewards(self) -> Floats:
        """Each row of the history has the reward of its episode, which is minus what it cost.

        In the tile world a fall from a cliff costs 100, and the first row has NaN.
        """
        return -self.history["length"]

    @classmethod
    def of_tour(cls, problem: Problem, tour: Ints) -> "Result":
        """Measure a tour that came from elsewhere."""
        solution = Routes.of_tour(problem.checked_tour(tour))
        length, fingerprint = problem.length(tour), problem.fingerprint
        return cls(solution=solution, length=length, fingerprint=fingerprint, problem=problem)

    @classmethod
    def of_routes(cls, problem: Problem, routes: Routes) -> "Result":
        """Measure routes that came from elsewhere. They may be late or overloaded."""
        routes.check_fits(problem)
        problem.check_reachable()
        length, fingerprint = problem.length_of_legs(*routes.edges(problem)), problem.fingerprint
        return cls(solution=routes, length=length, fingerprint=fingerprint, problem=problem)

    def _repr_svg_(self) -> str | None:
        if self.problem is None:
            return None
        return picture(self.problem, self.solution, self.length, self.history, self.learned_lengths)
