"""What a run found."""

from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from solver.base.arrays import Ints, Ints2D
from solver.problem import Problem
from solver.runs.catalogue import TILE_WORLD, TOUR
from solver.runs.history import ROW, History, Stage
from solver.runs.settings import Settings


class Ending(StrEnum):
    ITERATIONS = "iterations"
    TIME_LIMIT = "time-limit"
    TARGET = "target"
    STOPPED = "stopped"


@dataclass(frozen=True, eq=False)
class Result:
    tour: Ints
    """Each city once, as its position from 0. In the tile world, the start and the goal."""
    length: float
    """Recomputed from the problem; an `int` where distances are whole numbers."""
    fingerprint: str
    """That of the problem which this result belongs to."""
    settings: Settings | None = None
    """With the seed and defaults filled in, so they repeat the run. None for an opened tour."""
    iterations: int = 0
    seconds: float = 0.0
    ending: Ending | None = None
    history: History = field(default_factory=lambda: np.empty(0, dtype=ROW))
    optimal: bool = False
    """True only when it is proven that no tour is shorter."""
    lower_bound: float | None = None
    """No tour is shorter than this. In the tile world, the exact shortest length."""
    path: Ints2D | None = None
    """In the tile world, the (x, y) along the learned policy. If it misses the goal, the path
    ends where it would turn back on itself, and `length` is infinite."""
    found_by_proof: bool = False
    """Whether the tour is not the method's, but a shorter one that HiGHS found."""
    proof_seconds: float = 0.0
    """The time for the bound and the proof, which `seconds` leaves out."""
    stage: Stage | None = None
    """None for an opened tour, for the order of the input, and for a run saved without it."""
    handover: int | None = None
    """The last iteration before recombination began, if it did."""
    distance_seconds: float = 0.0
    """The part of `seconds` in which the distances on a map were computed."""

    @property
    def exact_solver(self) -> str | None:
        """The key of the exact solver that found the tour, if one did."""
        if self.found_by_proof:
            return "highs"
        return "dynamic-programming" if self.stage == Stage.PROOF else None

    @property
    def task(self) -> str:
        """The key in `TASKS` of what was solved."""
        return TOUR if self.path is None else TILE_WORLD

    @property
    def tile_path(self) -> Ints2D:
        """The `path` of a result that is known to be from the tile world."""
        assert self.path is not None
        return self.path

    @classmethod
    def of_tour(cls, problem: Problem, tour: Ints) -> "Result":
        """A tour that came from elsewhere."""
        return cls(problem.checked_tour(tour), problem.length(tour), problem.fingerprint)
