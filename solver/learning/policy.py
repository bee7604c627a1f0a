"""Chooses a move by the ε-greedy rule of every method and engine.

`values` rates the moves from one state, and `options` are the places in it of those that are open.
A choice is given as its place in `options`. Ties go to the first.
"""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import Floats, Floats2D, Ints, RandomState, unsigned
from solver.compiled.kernel import helper, inline
from solver.compiled.rng import below, uniform

UNKNOWN = -1


class Policy(NamedTuple):
    values: Floats2D
    """These rate the moves, by city and column."""
    epsilon: float
    by_weight: bool
    """If true, exploring draws in proportion to the values, as ants do, and not uniformly."""


@inline
def _first_largest(values: Floats, options: Ints, ceiling: float) -> int:
    best, best_value = 0, -np.inf
    for place in range(len(options)):
        value = values[unsigned(options[place])]
        if value > best_value:
            best, best_value = place, value
            if value >= ceiling:
                break
    return best


@inline
def greedy(values: Floats, options: Ints) -> int:
    """Return the best-rated option."""
    return _first_largest(values, options, np.inf)


@inline
def greedy_by_cost(values: Floats, options: Ints) -> int:
    """Return the best-rated option where rewards are negative, so that 0 cannot be beaten."""
    return _first_largest(values, options, 0.0)


@inline
def epsilon_greedy(
    values: Floats, options: Ints, best: int, epsilon: float, by_weight: bool, rng: RandomState
) -> tuple[int, bool]:
    """Explore with probability ε, or else take `best`; return the choice and whether it explored.

    With negative rewards `best` may be UNKNOWN, and is then looked for only if it is taken.
    """
    if uniform(rng) >= epsilon:
        return greedy_by_cost(values, options) if best == UNKNOWN else best, False
    return _draw_by_weight(values, options, rng) if by_weight else below(rng, len(options)), True


@helper
def _draw_by_weight(values: Floats, options: Ints, rng: RandomState) -> int:
    total = 0.0
    for option in options:
        total += values[unsigned(option)]
    remaining = uniform(rng) * total
    for place in range(len(options) - 1):
        remaining -= values[unsigned(options[place])]
        if remaining < 0.0:
            return place
    return len(options) - 1
