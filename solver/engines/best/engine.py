"""Under `best`, the learners of `hybrid` build tours, and a population recombines them."""

import numpy as np

from solver.base.limits import MAX_EXACT_CITIES, MAX_LEARNING_STAGE_CITIES
from solver.base.work import Work
from solver.engines.best.eax.population import Population, most_tours
from solver.engines.hybrid.engine import HybridEngine
from solver.engines.hybrid.learner import Learner
from solver.engines.hybrid.worker import Batch, Worker
from solver.problem import Problem
from solver.runs.history import Stage
from solver.runs.schedule import Rates
from solver.runs.settings import Settings
from solver.tours.dynamic_programming import shorter_circuit
from solver.tours.graph import Circuit
from solver.tours.greedy import greedy_tour, with_noise

# One long run of the learner settles a small problem. On a larger one, many short runs do more.
_LONG_RUN_CITIES, _LONG_RUN_SHARES = (200, 400), (0.3, 0.0)
_FOUNDING_SHARE = 0.35
_FOUNDER_NOISE = 0.5
_FOUNDER_EPISODES_A_CITY = 0.05
_FEWEST_FOUNDERS = 6
_FEWEST_CITIES_TO_RECOMBINE = 8
# In this last share of a round the population shrinks, so that it converges in time.
_SHRINKING_SHARE = 0.35


class BestEngine(HybridEngine):
    """After the long run, the budget goes in rounds: found a population, and let it converge."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        super().__init__(problem, settings)
        self._founders_learn = problem.size <= MAX_LEARNING_STAGE_CITIES
        self._iterations = 1
        self._long_run = 0.0, float(np.interp(problem.size, _LONG_RUN_CITIES, _LONG_RUN_SHARES))
        """The learner's long run begins and ends at these shares of the budget."""
        self._round_began: float | None = None
        self._founders: list[Circuit] = []
        self._population: Population | None = None

    def finish(self) -> None:
        """Solve a small problem exactly. The search keeps the credit if its tour was as short."""
        if self._problem.size > MAX_EXACT_CITIES:
            return
        while (shorter := shorter_circuit(self._problem, self.best_tour)) is not None:
            self.best_tour, self.best_length = Circuit.of(self._graph, shorter)
            self.stage = Stage.PROOF
        self.is_optimal = True

    def learned_tour(self, rates: Rates) -> Circuit | None:
        """No one learner holds a tour while tours are founded and recombined."""
        is_learning = self._round_began is None and self._founders_learn
        return super().learned_tour(rates) if is_learning else None

    def _search(self, rates: Rates, share: float) -> Work:
        if self._cannot_recombine(share):
            self._long_run, self._round_began, self._founders = (share, np.inf), None, []
        began, ends = self._long_run
        if share < ends:
            yield from self._learn(rates, _share_between(share, began, min(ends, 1.0)))
        else:
            yield from self._go_on_with_round(rates, share)
        self._iterations += 1

    def _cannot_recombine(self, share: float) -> bool:
        """Tell whether, at the pace so far, the first round would found too few tours."""
        if self._round_began is None or self.handover is not None:
            return False
        used = min(_share_between(share, self._round_began, 1.0) / _FOUNDING_SHARE, 1.0)
        is_too_slow = len(self._founders) < _FEWEST_FOUNDERS * used
        return is_too_slow or len(self.tour) < _FEWEST_CITIES_TO_RECOMBINE

    def _go_on_with_round(self, rates: Rates, share: float) -> Work:
        if self._round_began is None:
            self._round_began = share
            self._founders = [learner.shortest for learner in self._learners]
            self._learners = []
        elif self._population and self._population.has_converged and share < 1:
            # A shorter round would hardly beat the last one, so it tries to improve on its result.
            if 1 - share < share - self._round_began:
                self._founders = [Circuit(self.best_tour, self.best_length)]
            self._population, self._round_began = None, share
        used = _share_between(share, self._round_began, 1.0)
        if self._population is None:
            has_room = len(self._founders) < most_tours(len(self.tour))
            if (used < _FOUNDING_SHARE and has_room) or len(self._founders) < 2:
                yield from self._add_founders(rates)
                return
            rngs = [worker.rng for worker in self._workers]
            self._population = Population(self._graph, self._thread_pool, rngs)
            yield from self._population.found(self._founders)
            self._founders, self.handover = [], self.handover or self._iterations
        yield from self._recombine(self._population, used)

    def _add_founders(self, rates: Rates) -> Work:
        """Each thread makes a first tour of its own, from which a new learner has a short run."""
        founders: dict[Worker, Circuit] = {}
        learners: dict[Worker, Learner] = {}
        episodes = 1 + int(_FOUNDER_EPISODES_A_CITY * len(self.tour))

        def build(worker: Worker) -> Work:
            noisy = with_noise(self._candidates, worker.rng, _FOUNDER_NOISE)
            order = yield from greedy_tour(self._problem, noisy)
            yield from worker.polish(order)
            founders[worker] = Circuit.of(self._graph, order)
            if self._founders_learn:
                learners[worker] = learner = Learner(self._graph, order)
                yield from learner.begin([worker], Batch(episodes, self._rule, rates, 0.0))[0]
                learner.finish()
                founders[worker] = learner.shortest

        yield from self._thread_pool.run([*map(build, self._workers)])
        self._founders += map(founders.__getitem__, self._workers)
        leading = min(self._workers, key=lambda worker: founders[worker].length)
        is_record = founders[leading].length < self.best_length and self.handover is None
        if learners and (is_record or self._shown_memory is None):
            self._shown_memory = learners[leading].memory
        self._show(founders[leading], Stage.LEARNING if learners else Stage.START)

    def _recombine(self, population: Population, used: float) -> Work:
        population.shrink_to((1 - used) / _SHRINKING_SHARE)
        yield from population.next_generation()
        if population.lengths.min() < self.best_length:
            self.offer(*population.circuit(int(population.lengths.argmin())), Stage.RECOMBINATION)
        self._show(population.circuit(0), Stage.RECOMBINATION)


def _share_between(share: float, first: float, last: float) -> float:
    return (share - first) / (last - first) if last > first else 1.0
