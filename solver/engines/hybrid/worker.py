"""Does one thread's work for a learner, in buffers of its own."""

from typing import NamedTuple

import numpy as np

from solver.base.arrays import NO_CITY, Ints
from solver.base.work import Work
from solver.compiled.rng import seeded
from solver.engines.hybrid.construction import empty_walk
from solver.engines.hybrid.episode import Agent, play_episodes, reward_tour
from solver.engines.hybrid.memory import Memory
from solver.runs.catalogue import Rule
from solver.runs.schedule import Rates
from solver.tours.array_tour import empty_tour, loaded
from solver.tours.graph import Graph
from solver.tours.local_search import descend, no_pending, push_all

# Work on one episode grows with the cities, since a reversal can take half of them.
_CITY_EPISODES_AT_A_TIME = 600_000
_MOST_EPISODES_AT_A_TIME = 200
_POLISHED_CITIES_AN_EPISODE = 20


class Batch(NamedTuple):
    """Each thread plays one batch of episodes in an iteration."""

    episodes: int
    rule: Rule
    rates: Rates
    temperature: float


class Worker:
    def __init__(self, graph: Graph, seed: int) -> None:
        size = len(graph.candidates.cities)
        self.graph = graph
        self.rng = seeded(seed)
        self._agent = Agent(
            tour=empty_tour(size),
            links=np.empty((size, 2), dtype=np.int32),
            pending=no_pending(size),
            touched=no_pending(size),
            walk=empty_walk(graph),
            shortest=np.empty(0, dtype=np.int32),
            excess=np.zeros(1),
            rng=self.rng,
        )

    def polish(self, order: Ints) -> Work:
        """Improve a circuit in place to a local optimum. It is whole at every yield."""
        tour, pending = loaded(self._agent.tour, order), self._agent.pending
        push_all(pending, order)
        most_cities = _POLISHED_CITIES_AN_EPISODE * _batch_size(len(order))
        while pending.size[0]:
            descend(self.graph, tour, pending, most_cities)
            yield

    def play(self, memory: Memory, order: Ints, shortest: Ints, batch: Batch) -> Work:
        """Play on a circuit or a stretch of one, in place. `shortest` comes as a copy of it."""
        is_stretch = len(order) < len(memory.q)
        graph = self._closed_between_ends(order) if is_stretch else self.graph
        first, last, step = order[0], order[-1], _batch_size(len(order))
        agent = self._agent._replace(tour=loaded(self._agent.tour, order), shortest=shortest)
        agent.excess[0] = 0.0
        reward_tour(graph, memory, agent, batch.rule, batch.rates)
        for done in range(0, batch.episodes, step):
            count = min(step, batch.episodes - done)
            play_episodes(graph, memory, agent, count, batch.rule, batch.rates, batch.temperature)
            yield
        if is_stretch:  # its ends must be back where the rest of the tour joins them
            for stretch in (order, shortest):
                turned = np.roll(stretch, -int((stretch == first).argmax()))
                stretch[:] = turned if turned[-1] == last else np.roll(turned[::-1], 1)

    def _closed_between_ends(self, stretch: Ints) -> Graph:
        """A stretch is played as a round trip whose closing edge is fixed."""
        fixed, first, last = self.graph.fixed.copy(), stretch[0], stretch[-1]
        if not len(fixed):
            fixed = np.full(self._agent.links.shape, NO_CITY, dtype=np.int32)
        for end, inner, other in ((first, stretch[1], last), (last, stretch[-2], first)):
            fixed[end] = other, inner if inner in fixed[end] else other
        return self.graph._replace(fixed=fixed)


def _batch_size(size: int) -> int:
    return min(_CITY_EPISODES_AT_A_TIME // size, _MOST_EPISODES_AT_A_TIME)
