"""Building a tour, city by city, as an environment."""

from collections import defaultdict
from os import PathLike
from typing import Any

import numpy as np
from gymnasium.spaces import Dict, Discrete, MultiBinary

from solver.base.arrays import Flags
from solver.base.errors import InputError
from solver.gym.environment import Environment, Info
from solver.problem import Problem, missing_edges


class TourEnv(Environment):
    """An action is the next city, and the last one includes the way home on a round trip.

    An action that is not open leads nowhere, and costs as much as the longest edge from here.
    """

    def __init__(self, problem: Problem | str | PathLike[str]) -> None:
        super().__init__(problem)
        problem = self.problem
        if not problem.size:
            raise InputError("There are no cities to visit. Give a problem that has some.")
        if not problem.is_plain:
            raise InputError("This environment cannot keep hours or loads. Give a plain tour.")
        problem.check_reachable()
        missing_edges.check_tour_can_exist(problem)
        self._measured = problem.measured()
        if self._measured.has_missing_edges:
            self._measured = missing_edges.with_penalties(self._measured)
        self._first = _first_city(problem)
        self._last = problem.end if problem.is_open else self._first
        self._link_fixed_edges(problem)
        size = problem.size
        self.observation_space = Dict({"city": Discrete(size), "visited": MultiBinary(size)})
        self.action_space = Discrete(size)
        self._begin()

    def _link_fixed_edges(self, problem: Problem) -> None:
        """Note which cities must follow and precede each other, and which cannot be entered."""
        self._after: dict[int, set[int]] = defaultdict(set)
        self._before = self._after if problem.symmetric else defaultdict(set)
        for origin, target in problem.circuit_edges:
            self._after[origin].add(target)
            self._before[target].add(origin)
        most = 1 if problem.symmetric else 0
        self._inside_chains = [city for city, others in self._before.items() if len(others) > most]

    def action_masks(self) -> Flags:
        """Mark the cities not yet visited, less those that would break a fixed edge or end."""
        free = np.append(~self._visited, False)  # the last stands for an open tour's dummy city
        if bound := [city for city in self._after[self._tour[-1]] if free[city]]:
            return np.isin(np.arange(self.problem.size), bound)
        if len(ending := self._ending(free)) < free.sum():
            free[ending] = False
        free[self._inside_chains] = False
        return free[:-1]

    def _ending(self, free: Flags) -> list[int]:
        """Return the free cities that have to come last."""
        chain, ahead = set(), set() if self._last is None else {self._last}
        while ahead:
            chain |= ahead
            ahead = {other for city in ahead for other in self._before[city] if free[other]} - chain
        return [city for city in chain if free[city]]

    def _begin(self) -> None:
        self._tour = [self._first]
        self._visited = np.arange(self.problem.size) == self._first

    def _act(self, action: int) -> float:
        here, distances = self._tour[-1], self._measured.distances
        if not self.action_masks()[action]:
            others = np.delete(np.arange(self.problem.size), here)
            return distances(np.full_like(others, here), others).max()
        self._tour.append(action)
        self._visited[action] = True
        if self._is_over() and not self.problem.is_open:
            return distances([here, action], [action, self._first]).sum()
        return distances([here], [action]).sum()

    def _is_over(self) -> bool:
        return len(self._tour) == self.problem.size

    def _observation(self) -> dict[str, Any]:
        return {"city": self._tour[-1], "visited": self._visited.astype(np.int8)}

    def _info(self) -> Info:
        tour = {"tour": np.array(self._tour, dtype=np.int32)} if self._is_over() else {}
        return super()._info() | tour


def _first_city(problem: Problem) -> int:
    """Return the fixed start, or else the first city if a tour can begin there."""
    if problem.start is not None:
        return problem.start
    try:
        problem.with_constraints(start=0).any_tour()
    except InputError:  # it is the fixed end, or lies between two fixed edges
        return int(problem.any_tour()[0])
    return 0
