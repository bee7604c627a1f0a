"""States what `solve` needs from a way of solving."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats2D, Ints, Ints2D
from solver.base.limits import MAX_INSPECTED_ENTRIES
from solver.base.work import Work
from solver.runs.history import Stage
from solver.runs.move import Move
from solver.runs.schedule import Rates

_ROUNDING = 1e-12


class Exploring(NamedTuple):
    by_weight: bool
    epsilon_factor: float = 1.0


def tries_for(shape: tuple[int, ...]) -> Ints2D:
    """Return a count for each entry of a table, or none if it is too large to be inspected."""
    return np.zeros(shape if math.prod(shape) <= MAX_INSPECTED_ENTRIES else (0, 0), dtype=np.int32)


class QView(NamedTuple):
    values: Floats2D
    origins: Ints | None = None
    """If the columns are candidates, this gives the city of each row."""
    targets: Ints2D | None = None
    """If the columns are candidates, this gives the city that each entry leads to, or NO_CITY."""
    candidates: int | None = None
    """This many columns are for candidates, if the table also has spare ones."""
    ratings: Callable[[Ints], Floats2D] | None = None
    """If moves are not chosen by Q alone, this gives for some rows what they are chosen by."""
    meaning: str = "Q table"
    """A picture of the ratings has this title."""
    tries: Ints2D | None = None
    """Each move has been made this often."""
    exploring: Exploring | None = None
    """This is given if a move is chosen by the plain ε-greedy rule among all that are free."""
    never_chosen: Ints | None = None
    """No choice leads to these cities of a full table, such as the start or a fixed end."""
    holds_q: bool = True
    """If false, the values are ratings that come from no table of Q."""


class Engine(ABC):
    tour: Ints
    """This is the tour of the latest iteration."""
    length: float
    best_tour: Ints
    best_length: float
    stage: Stage | None = Stage.START
    """This stage first found the best tour. None means that it is the order of the input."""
    has_early_tour = False
    """If true, a time limit may end the run before its first iteration has finished."""
    is_optimal = False
    """It becomes true if `finish` shows that no tour is shorter than the best one."""
    handover: int | None = None
    """This was the last iteration before recombination, once that has begun."""
    follows_moves = False
    """If true, an engine that reports single moves yields after each `move`."""
    move: Move | None = None
    steered_rates: Rates | None = None
    """While moves are followed, these replace the rates with which the iteration began."""
    forgettings: tuple[int, ...] = ()
    """After each of these iterations, Q was wiped."""

    def prepare(self) -> Work:
        yield from ()

    def learned_tour(self, rates: Rates) -> tuple[Ints, float] | None:
        """Return the tour that the learner takes with no exploring, and its length.

        It always has the same start, and finding it changes neither Q nor the random numbers.
        """
        return None

    def finish(self) -> None:  # noqa: B027
        """Do any brief work that must follow the last iteration, however the run ended."""

    def close(self) -> None:  # noqa: B027
        """End any threads."""

    @abstractmethod
    def iterate(self, rates: Rates, share: float) -> Work:
        """Do one iteration, `share` of the way through the schedule."""


class TourEngine(Engine):
    """Its `best_tour` is valid at every moment."""

    def q_view(self) -> QView | None:
        """Return the Q table as it is now, if there is one yet."""
        return None

    def ratings_view(self) -> QView | None:
        """Return what moves are chosen by. Most engines have that in the view of Q."""
        return self.q_view()

    def as_tour(self, tour: Ints) -> Ints:
        """Return a copy of one of the engine's tours, from the tour's first city to its last."""
        return tour.copy()

    def offer(self, tour: Ints, length: float, stage: Stage = Stage.LEARNING) -> None:
        """Keep a tour if it is the shortest so far."""
        if self.stage is None and length <= self.best_length * (1 + _ROUNDING):
            self.stage = stage
        if length < self.best_length:
            # The same tour, summed from another city, is no find.
            if length < self.best_length * (1 - _ROUNDING) or length == round(length):
                self.stage = stage
            self.best_tour, self.best_length = tour.copy(), length
