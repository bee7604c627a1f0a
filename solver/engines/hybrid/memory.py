"""The learner remembers a Q value for each candidate edge, and for a few other edges."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Floats2D, Ints2D, unsigned
from solver.compiled.kernel import helper, inline
from solver.learning.rules import blend, future_value, updated
from solver.runs.catalogue import Rule
from solver.runs.schedule import Rates
from solver.tours.candidates import Candidates

REWARD, NO_REWARD = 1.0, 0.02
"""Q starts at `NO_REWARD`, which is above 0 so that a draw by weight can reach any edge."""
SPARE_COLUMNS = 2


class Memory(NamedTuple):
    q: Floats2D
    targets: Ints2D
    """The entries of Q lead to these cities: the candidates, then others from good tours."""


def empty_memory(candidates: Candidates) -> Memory:
    targets = np.pad(candidates.cities, ((0, 0), (0, SPARE_COLUMNS)), constant_values=NO_CITY)
    return Memory(np.full(targets.shape, NO_REWARD), targets)


@inline
def column_for(memory: Memory, city: int, target: int) -> int:
    """Return the column of an edge. One that has none takes the weaker of the spare ones."""
    targets, values = memory.targets[unsigned(city)], memory.q[unsigned(city)]
    for column in range(len(targets)):
        if targets[column] == target:
            return column
    column = len(targets) - 1 - (values[-2] < values[-1])
    targets[column], values[column] = target, NO_REWARD
    return column


@helper
def learn_move(
    memory: Memory, city: int, target: int, following: int, reward: float, rule: Rule, rates: Rates
) -> float:
    """Update the move from a city to a target, which `following` came after; return its value."""
    targets, values = memory.targets[unsigned(target)], memory.q[unsigned(target)]
    best, taken = int(targets[0] == city), 0
    for column in range(len(targets)):
        if targets[column] == following:
            taken = column
        if values[column] > values[best] and targets[column] != city:
            best = column
    future, column = future_value(rule, values, best, taken), column_for(memory, city, target)
    value = memory.q[city, column]
    if rule.delays_reward:
        # An ant wears the pheromone off as it goes. The reward comes with the evaporation.
        value = blend(updated(value, 0.0, future, rates), reward, rates.rho)
    else:
        value = updated(value, reward, future, rates)
    memory.q[city, column] = value
    return value
