"""A learner has a Q table, the tour that Q favours, and the shortest tour that it has built."""

import numpy as np

from solver.base.arrays import Ints
from solver.base.work import Work
from solver.engines.hybrid.memory import empty_memory
from solver.engines.hybrid.worker import Batch, Worker
from solver.tours.graph import Circuit, Graph

# Longer stretches make reversals slow; shorter ones leave out more of a city's neighbours.
_LONGEST_STRETCH = 20_000


class Learner:
    def __init__(self, graph: Graph, order: Ints) -> None:
        self._graph = graph
        self.memory = empty_memory(graph.candidates)
        self.current = self.shortest = Circuit.of(graph, order)
        self._order = self._shortest_order = order
        self._covered = 0

    def begin(self, workers: list[Worker], batch: Batch) -> list[Work]:
        """Return the work of each worker in one iteration. Once it is done, call `finish`."""
        size = len(self.current.order)
        length = min(size // len(workers), _LONGEST_STRETCH)
        if length < size:
            # The stretches move on round the tour, and their ends fall anew each time.
            shift = self._covered - int(workers[0].rng[0]) % (length // 2)
            self._order, self._covered = np.roll(self.current.order, -shift), length * len(workers)
        else:
            self._order = self.current.order.copy()
        self._shortest_order = self._order.copy()
        parts = (slice(place * length, (place + 1) * length) for place in range(len(workers)))
        return [
            worker.play(self.memory, self._order[part], self._shortest_order[part], batch)
            for worker, part in zip(workers, parts, strict=True)
        ]

    def finish(self) -> None:
        self.current = Circuit.of(self._graph, self._order)
        if (built := Circuit.of(self._graph, self._shortest_order)).length < self.shortest.length:
            self.shortest = built
