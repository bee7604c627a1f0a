"""Makes the numbers of a matrix small, without changing which of two tours is the shorter.

A proof is only as fine as a share of the tour's length. So what all edges have in common is taken
off, and a huge number that stands for "no road" shrinks until it just outweighs the real costs.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from solver.base.limits import MAX_PROOF_CITIES
from solver.problem import Problem
from solver.problem.missing_edges import with_penalties


@dataclass(frozen=True)
class Conditioned:
    problem: Problem
    """This problem has the small numbers, and a finite distance for each pair."""
    offset: float = 0
    """This much was taken off every tour."""
    huge_cost: float = math.inf
    """A huge edge now costs this much, which is more than all else in a tour together."""
    huge_saving: float = 0
    """This much more was taken off each huge edge."""

    def real_bound(self, bound: float) -> float:
        """Return what a lower bound means in the original costs. Whole numbers stay exact."""
        return bound + self.offset + int(bound // self.huge_cost) * self.huge_saving


def conditioned(problem: Problem, length: float) -> Conditioned:
    """Condition a problem for the tours that are no longer than `length`."""
    if problem.space.has_coordinates or problem.size > MAX_PROOF_CITIES:
        return Conditioned(_finite(problem))
    exact = int if problem.integral else float
    usable = (problem.data <= length) & ~np.eye(problem.size, dtype=bool)
    least = exact(problem.data[usable].min())
    costs = np.where(usable, problem.data - least, np.inf)
    huge = usable & (costs > costs[usable].max() / 2)
    huge_cost, saving = math.inf, exact(0)
    if huge.any():
        least_huge = costs[huge].min()
        spread = max(costs[usable & ~huge].max(), costs[huge].max() - least_huge)
        if (enough := exact(2 * problem.size * spread or 1)) < least_huge:
            costs[huge] = costs[huge] - least_huge + enough
            huge_cost, saving = enough, exact(least_huge) - enough
    offset = least * (problem.size - 1 if problem.is_open else problem.size)
    return Conditioned(
        _finite(replace(problem, space=problem.space.with_data(costs))), offset, huge_cost, saving
    )


def _finite(problem: Problem) -> Problem:
    return with_penalties(problem) if problem.has_missing_edges else problem
