"""One thread's search. PyVRP changes a plan and improves it, and annealing decides whether to go on
from the result. Broken limits are allowed at a penalty, which rises while few plans keep them.
"""

import math
import random
from collections.abc import Sequence
from typing import TYPE_CHECKING

from solver.base.deferred import DeferredModule
from solver.base.work import Work
from solver.engines.fleet.translation import Translation, copied
from solver.problem.day import BALANCE

if TYPE_CHECKING:
    import pyvrp
    from pyvrp import search as local_search
else:
    pyvrp, local_search = DeferredModule("pyvrp"), DeferredModule("pyvrp.search")

Rank = tuple[float, ...]
_ROUNDS, _STEPS = 2, 25
_NEIGHBOURS = 30
# The temperature falls between these shares of the cost of an average leg of the plan.
_HOT, _COLD = 0.35, 0.02
_WEIGHTS_OF_OVERTIME = (2, 10, 100)


def rank(unserved: int, days: Sequence[float], cost: float) -> Rank:
    """Order plans, the best first. `days` are the working times, if they are to be balanced.

    Plans that are not balanced go by their longest day, so that none gains by a detour, and
    then by their idle vehicles.
    """
    is_balanced = not days or max(days) <= BALANCE * min(days)
    return unserved, 0 if is_balanced else round(max(days), 6), days.count(0), cost


class Search:
    def __init__(self, translation: Translation, balances: bool, seed: int) -> None:
        self._translation, self._balances = translation, balances
        self._random = random.Random(seed)
        self._rng = pyvrp.RandomNumberGenerator(seed=self._random.getrandbits(32))
        self.best: pyvrp.Solution | None = None
        """This is the best plan so far that keeps every limit."""
        self._best_rank: Rank = (math.inf,)
        self.current: pyvrp.Solution

    def begin(self, data: "pyvrp.ProblemData", is_optional: bool) -> Work:
        """Build a first plan."""
        translation, self._is_optional = self._translation, is_optional
        choice = local_search.NeighbourhoodParams(num_neighbours=_NEIGHBOURS)
        self._neighbours = local_search.compute_neighbours(data, choice)
        self._use(data)
        # A broken limit must cost more than what it gains, which with optional stops is a prize.
        gain = translation.prize if is_optional else translation.usual_leg
        self._penalties = [5 * gain / excess for excess in translation.usual_excesses]
        start = pyvrp.Solution.make_random(data, self._rng)
        self.current = self._improve(start, self._costs(1000), exhaustive=True)
        self._consider(self.current)
        yield from ()

    def _use(self, data: "pyvrp.ProblemData") -> None:
        self._data = data
        changes = local_search.PerturbationManager()  # the default one is shared by all threads
        self._improve = local_search.LocalSearch(data, self._rng, self._neighbours, changes)
        for operator in local_search.OPERATORS:
            if operator.supports(data):
                self._improve.add_operator(operator(data))

    def _costs(self, factor: float = 1.0) -> "pyvrp.CostEvaluator":
        limited = zip(self._penalties, self._translation.most_penalties, strict=True)
        *loads, time, distance = (min(factor * penalty, most) for penalty, most in limited)
        return pyvrp.CostEvaluator(loads, time, distance)

    def go_on_from(self, solution: "pyvrp.Solution") -> None:
        self.current = copied(solution, self._data)

    def iterate(self, share: float) -> Work:
        if self._balances:
            self._set_fair_day()
        translation = self._translation
        leg = self.current.distance() / (self.current.num_clients() + 1)
        leg = min(leg * translation.cost_of_distance, translation.usual_leg)
        temperature = leg * _HOT * (_COLD / _HOT) ** share
        for _ in range(_ROUNDS):
            costs, kept = self._costs(), [0] * len(self._penalties)
            cost = costs.penalised_cost(self.current)
            for _ in range(_STEPS):
                plan = self._improve(self.current, costs)
                self._consider(plan)
                excesses = (*plan.excess_load(), plan.time_warp(), plan.excess_distance())
                kept = [count + (not excess) for count, excess in zip(kept, excesses, strict=True)]
                allowed = cost - temperature * math.log(1 - self._random.random())
                if (new_cost := costs.penalised_cost(plan)) <= allowed:
                    self.current, cost = plan, new_cost
                yield
            self._adapt_penalties(kept)

    def _adapt_penalties(self, kept: list[int]) -> None:
        """Steer towards half of the plans keeping each limit."""
        translation = self._translation
        for limit, count in enumerate(kept):
            factor = 2.0 if count == 0 else 1.15 if 2 * count < _STEPS else 0.87
            least = 0.01 * translation.usual_leg / translation.usual_excesses[limit]
            penalty = max(self._penalties[limit] * factor, least)
            self._penalties[limit] = min(penalty, translation.most_penalties[limit])

    def _consider(self, plan: "pyvrp.Solution") -> None:
        if plan.is_feasible():
            days = self._translation.working_times(plan) if self._balances else ()
            cost = plan.distance() + self._translation.time_cost * plan.duration()
            if (
                ranked := rank(self._translation.unserved_count(plan), days, cost)
            ) < self._best_rank:
                self.best, self._best_rank = plan, ranked

    def _set_fair_day(self) -> None:
        """Charge for work beyond some day: below the longest until the days are close together."""
        if not (days := self._translation.working_times(self.current)):
            return
        mean, longest = sum(days) / len(days), days[0]
        if longest <= BALANCE * days[-1]:
            fair_day = mean * self._random.uniform(1.0, 1.05)
        else:
            fair_day = self._random.uniform(max(mean, 0.7 * longest), longest)
        # A heavy charge would outweigh the prize of an optional stop.
        weight = self._random.choice(_WEIGHTS_OF_OVERTIME[: 2 if self._is_optional else None])
        vehicles = self._translation.vehicle_types(fair_day, weight)
        self._use(self._data.replace(vehicle_types=vehicles))
        self.go_on_from(self.current)
