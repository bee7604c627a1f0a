"""Keeps many tours that improve each other, generation by generation."""

from itertools import pairwise

import numpy as np

from solver.base.arrays import Floats, Ints2D, Ints3D, RandomState
from solver.base.work import Work
from solver.compiled.rng import shuffle
from solver.engines.best.eax.crossover import CrossoverBuffers, Effort, cross, empty_buffers
from solver.tours.graph import Circuit, Graph
from solver.tours.links import follow, links_of
from solver.tours.parallel import ThreadPool

_MOST_TOURS = 300
# Parents and offspring take 8 bytes a city each.
_MOST_CITIES_IN_ALL_TOURS = 20_000_000
_CITY_PAIRS_AT_A_TIME = 20_000
_CITIES_A_CHANGE = 800
_CITIES_A_CYCLE_TAKEN_TOGETHER = 3000
_TRIALS_A_CHANGE, _SPARE_TRIALS = 2, 10
# When fewer than this share of the pairs gain, a trial may take several cycles together.
_STALLED_SHARE = 0.2
_DEPTH_WHEN_STALLED = 5
_IDLE_GENERATIONS = 10
_FEWEST_SURVIVORS = 4


def most_tours(size: int) -> int:
    return min(_MOST_TOURS, _MOST_CITIES_IN_ALL_TOURS // size)


class Population:
    def __init__(self, graph: Graph, thread_pool: ThreadPool, rngs: list[RandomState]) -> None:
        self._graph, self._thread_pool = graph, thread_pool
        self._size = len(graph.candidates.cities)
        self._buffers = [empty_buffers(self._size, rng) for rng in rngs]
        self._idle_generations = 0
        self._depth = 1

    def found(self, circuits: list[Circuit]) -> Work:
        """Take these tours as the members of the population."""
        self._first_count = len(circuits)
        self.lengths = np.array([circuit.length for circuit in circuits])
        self._links = np.empty((len(circuits), self._size, 2), dtype=np.int32)
        for member, circuit in enumerate(circuits):
            self._links[member] = links_of(circuit.order)
            if self._size > _CITY_PAIRS_AT_A_TIME:
                yield

    @property
    def has_converged(self) -> bool:
        alike = self.lengths.max() == self.lengths.min()
        return alike or self._idle_generations >= _IDLE_GENERATIONS

    def circuit(self, member: int) -> Circuit:
        order, position = np.empty((2, self._size), dtype=np.int32)
        follow(self._links[member], order, position)
        return Circuit.of(self._graph, order)

    def shrink_to(self, share: float) -> None:
        """Keep the shortest tours, at most this share of the first number."""
        count = max(int(share * self._first_count), _FEWEST_SURVIVORS)
        if count < len(self.lengths):
            # Only the gaps are filled: copying all of a large population would hold up Stop.
            kept, dropped = np.split(np.argsort(self.lengths, kind="stable"), [count])
            gaps, moved = dropped[dropped < count], kept[kept >= count]
            self._links[gaps], self.lengths[gaps] = self._links[moved], self.lengths[moved]
            self._links, self.lengths = self._links[:count], self.lengths[:count]

    def next_generation(self) -> Work:
        """In a random ring, each tour takes what helps it from the next."""
        ring = np.arange(len(self.lengths), dtype=np.int32)
        shuffle(self._buffers[0].rng, ring)
        pairs = np.column_stack([ring, np.roll(ring, -1)])
        offspring, gains = np.empty_like(self._links), np.empty(len(ring))
        changes = 1 + self._size // _CITIES_A_CHANGE
        effort = Effort(
            changes,
            trials=_TRIALS_A_CHANGE * changes + _SPARE_TRIALS,
            depth=self._depth,
            together=1 + self._size // _CITIES_A_CYCLE_TAKEN_TOGETHER if self._depth == 1 else 1,
            noise=1e-13 * self.lengths.max(),
        )
        cuts = np.linspace(0, len(ring), len(self._buffers) + 1).astype(int)
        works = [
            self._cross(buffers, pairs[a:b], offspring[a:b], gains[a:b], effort)
            for buffers, (a, b) in zip(self._buffers, pairwise(cuts), strict=True)
        ]
        yield from self._thread_pool.run(works)
        self._links, self.lengths = offspring, self.lengths[ring] - gains
        self._idle_generations = 0 if gains.any() else self._idle_generations + 1
        if np.count_nonzero(gains) < _STALLED_SHARE * len(gains):
            self._depth = _DEPTH_WHEN_STALLED

    def _cross(
        self,
        buffers: CrossoverBuffers,
        pairs: Ints2D,
        offspring: Ints3D,
        gains: Floats,
        effort: Effort,
    ) -> Work:
        graph, batch = self._graph, 1 + _CITY_PAIRS_AT_A_TIME // self._size
        for first in range(0, len(pairs), batch):
            some = slice(first, first + batch)
            cross(graph, self._links, pairs[some], offspring[some], gains[some], buffers, effort)
            yield
