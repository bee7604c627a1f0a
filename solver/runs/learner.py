"""The class from which anyone can derive a learning method. See docs/reference/plugins.md."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints


class Step(NamedTuple):
    """In a tour, a state is a city and a move is the next city.

    In the tile world, a state is a tile and a move is a direction.
    """

    state: int
    move: int
    reward: float
    next_state: int
    next_moves: Ints
    """These moves are open from the next state. There are none at the end of the route."""


class Learner:
    """Override `update`, and whatever else your method does in its own way.

    Each run makes a new learner, gives it the attributes below, and then calls `start`.
    """

    q: Floats2D
    """It has a row for each state and a column for each move, and starts as zeros.

    The pictures show this table, and the learned route follows its highest values.
    """
    rng: np.random.Generator
    """Draw all random numbers from this, so that a seed repeats the run."""
    costs: Callable[[int], Floats]
    """It gives the length of each move from a state."""
    rho: float
    epsilon: float
    theta: float
    """The three rates follow the run's schedule."""

    def start(self) -> None:
        """Prepare for a run, for example by making further tables."""

    def choose(self, state: int, moves: Ints) -> int:
        """Return one of the open moves: a random one with the chance ε, and else the best."""
        if self.rng.random() < self.epsilon:
            return moves[self.rng.integers(len(moves))]
        return moves[self.q[state, moves].argmax()]

    def reward(self, state: int, move: int, cost: float) -> float:
        """Return what a move earns. The cost of a round trip's last move includes the way home."""
        return -cost

    def update(self, step: Step) -> None:
        """Learn from the step just taken."""

    def end_episode(self, steps: list[Step], cost: float) -> None:
        """Learn from a whole episode, which had this total cost."""
