"""Takes the shortest edge that gives no city a third edge and closes no loop, again and again.

All edges count, unlike in `solver.tours.greedy`, which looks only at candidates.
"""

import sys

import numpy as np

from solver.base.arrays import NO_CITY, Floats, Ints
from solver.compiled.kernel import inline, kernel
from solver.engines.baselines.engine import DISTANCES_AT_A_TIME, BaselineEngine, Building
from solver.tours.distance import Distances, distance
from solver.tours.greedy import IN, OUT, Paths, fixed_paths, follow_path, join, open_link

# An edge of the dummy city is taken last, so that the free ends fall where the real edges end.
_LAST = sys.float_info.max


class GreedyEdge(BaselineEngine):
    def first_circuit(self) -> Building:
        paths = fixed_paths(self.problem)
        size = len(paths.links)
        targets, lengths = np.arange(size, dtype=np.int32), np.full(size, -np.inf)
        while _join_shortest(self.distances, paths, targets, lengths):
            yield
        circuit = np.empty(size, dtype=np.int32)
        follow_path(paths, int(paths.entries()[0]), circuit)
        return circuit


@inline
def _can_join(paths: Paths, origin: int, target: int) -> bool:
    has_room = open_link(paths, origin, OUT) >= 0 and open_link(paths, target, IN) >= 0
    return has_room and target != origin and target != paths.other_end[origin]


@kernel
def _join_shortest(distances: Distances, paths: Paths, targets: Ints, lengths: Floats) -> bool:
    """Join paths for a while, and tell whether any are left.

    Each city keeps its shortest edge in `targets` and `lengths`. Once that edge can no longer be
    taken, the next is looked for only when its turn has come.
    """
    for _ in range(1 + DISTANCES_AT_A_TIME // len(targets)):
        origin, shortest = NO_CITY, np.inf
        for city in range(len(lengths)):
            if lengths[city] < shortest:
                origin, shortest = city, lengths[city]
        if origin == NO_CITY:
            return False
        if _can_join(paths, origin, targets[origin]):
            join(paths, origin, targets[origin])
        lengths[origin] = np.inf
        for city in range(len(targets) if open_link(paths, origin, OUT) >= 0 else 0):
            if _can_join(paths, origin, city):
                is_real = distances.dummy_city not in (origin, city)
                length = distance(distances, origin, city) if is_real else _LAST
                if length < lengths[origin]:
                    targets[origin], lengths[origin] = city, length
    return True
